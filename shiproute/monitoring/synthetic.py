"""A generated record and log with known answers: a ship that shuttles across the North Atlantic.

Nothing here was measured. The record is made an hour at a time, each from its own seed, so it can be of any length
and be read from anywhere.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property

import numpy as np

from shiproute.base.errors import require_within
from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.base.units import MS_PER_KNOT, Array
from shiproute.geo.route import LegGeometry, Route, Waypoint
from shiproute.geo.track import sail
from shiproute.monitoring.campaign import SYNTHETIC_SOURCE
from shiproute.monitoring.record import Chunk, Mark, seconds_of
from shiproute.monitoring.record_choices import Channel, Unit
from shiproute.monitoring.sea_log import SeaLog
from shiproute.ship.simplified import CFactors, encounter_frequency_hz
from shiproute.waves.directions import relative_heading_deg

TRUE_C = CFactors((0, 90, 180), (13.0, 12.0, 18.5))
"""Of the first channel. The ends are those measured amidships by Mao (2010); the beam-sea value is made up."""
VIBRATION_HZ = 0.7
WESTBOUND = Route(
    "",
    tuple(
        Waypoint(*place, geometry=LegGeometry.GREAT_CIRCLE) for place in ((49.7, -6.5), (45.5, -52.0), (40.5, -69.3))
    ),
)

_START = datetime(2024, 1, 10, tzinfo=UTC)
_SPEED_KN = 17.5
_PORT_H = 18
_HOP_S = 1800
_GAUGES = (("midship", 1.0), ("aft", 0.5), ("fore", 0.4), ("bottom", -0.6))
_DAMPING = 0.02
_SLAM_SIZE = 0.55
_RESPONSE_PERIOD_S = 11.0


@dataclass(frozen=True)
class SyntheticRecord:
    """A `Record` whose wave stress has h_s = `TRUE_C` × Hs and skewness `skewness_per_m` × Hs.

    `whipping` scales the slams, and `log_error` is the scatter of ln Hs in the log about the truth.
    """

    days: float = 13.0
    rate_hz: float = 4.0
    channel_count: int = 2
    whipping: float = 1.0
    skewness_per_m: float = 0.03
    log_error: float = 0.05
    seed: int = 0

    name = SYNTHETIC_SOURCE
    dated = True
    warnings = ()

    def __post_init__(self) -> None:
        require_within("the number of days", self.days, 1 / 48, 3650)
        require_within("the sampling rate in Hz", self.rate_hz, 2, 100)
        require_within("the number of channels", self.channel_count, 1, len(_GAUGES))

    @property
    def channels(self) -> tuple[Channel, ...]:
        return tuple(Channel(name, Unit.MPA, unit_text="MPa") for name, _ in _GAUGES[: self.channel_count])

    def log(self) -> SeaLog:
        """Return the hourly log, with the errors of a hindcast."""
        truth, rows = self._truth, slice(0, self._hops + 2, 2)
        error = np.exp(self.log_error * self._weather(3, 6)[rows])
        return SeaLog(
            time_s=seconds_of(_START) + _HOP_S * np.arange(len(truth["hs_m"]))[rows],
            hs_m=np.round(truth["hs_m"][rows] * error, 2),
            lat=np.round(truth["lat"][rows], 4),
            lon=np.round(truth["lon"][rows], 4),
            period_s=np.round(truth["period_s"][rows], 1),
            waves_from_deg=np.round(truth["waves_from_deg"][rows]) % 360,
            speed_kn=truth["speed_kn"][rows],
            course_deg=np.round(truth["course_deg"][rows], 1),
            source=SYNTHETIC_SOURCE,
        )

    def chunks(self, checkpoint: Checkpoint = no_checkpoint, start: Mark | None = None) -> Iterator[Chunk]:
        size, truth = round(_HOP_S * self.rate_hz), self._truth
        first = start.row // size if start else 0
        share = np.arange(size) / size
        fading_in = np.sin(np.pi / 2 * share)
        fading_out = np.sqrt(1 - fading_in**2)
        gains = np.array([gain for _, gain in _GAUGES[: self.channel_count]])[:, None]
        earlier = self._piece(first, size)
        for hop in range(first, self._hops):
            checkpoint(hop / self._hops)
            later = self._piece(hop + 1, size)
            gaussian, slams = fading_out * earlier[:, size:] + fading_in * later[:, :size]
            std, hs_m, still_water = (
                truth[key][hop] + share * (truth[key][hop + 1] - truth[key][hop])
                for key in ("std_mpa", "hs_m", "still_water_mpa")
            )
            c2 = self.skewness_per_m * hs_m / 6
            waves = (gaussian + c2 * (gaussian**2 - 1)) / np.sqrt(1 + 2 * c2**2)
            time_s = _HOP_S * (hop + share)
            sun = 4 * np.sin(2 * np.pi * (time_s / 86_400 - 0.4))
            noise = self._random(5, hop).normal(0, 0.05, (len(gains), size))
            values = gains * (std * (waves + self.whipping * slams) + still_water + sun) + noise
            yield Chunk(seconds_of(_START) + time_s, np.round(values, 2), Mark(0, hop * size, hop * size))
            earlier = later

    @property
    def _hops(self) -> int:
        return round(self.days * 86_400 / _HOP_S)

    def _random(self, *purpose: int) -> np.random.Generator:
        return np.random.default_rng([self.seed, *purpose])

    def _weather(self, purpose: int, correlation_h: float) -> Array:
        """Return a smooth standard Gaussian process, by half hour. A longer record begins as a shorter one does."""
        kernel = np.exp(-((np.arange(-6 * correlation_h, 6 * correlation_h + 1) / (2 * correlation_h)) ** 2))
        noise = self._random(purpose).standard_normal(self._hops + 1 + len(kernel))
        return np.convolve(noise, kernel / np.linalg.norm(kernel), "valid")

    @cached_property
    def _truth(self) -> dict[str, Array]:
        """The ship and the sea at every half hour."""
        rounds = []
        for way, still_water_mpa, next_mpa in ((WESTBOUND, 60, 85), (WESTBOUND.reversed(), 85, 60)):
            track = sail(way, _START, _SPEED_KN)
            at_sea = np.array([track.lat, track.lon, track.course_deg, track.speed_kn, 0 * track.lat + still_water_mpa])
            in_port = np.tile(at_sea[:, -1:], 2 * _PORT_H)
            in_port[3], in_port[4] = 0, np.linspace(still_water_mpa, next_mpa, 2 * _PORT_H)
            rounds += [at_sea, in_port]
        steps = np.hstack(rounds)
        lat, lon, course_deg, speed_kn, still_water = steps[:, np.arange(self._hops + 2) % steps.shape[1]]
        hs_m = np.where(speed_kn > 0, 4.4 * np.exp(0.35 * self._weather(0, 10)), 0.2)
        period_s = np.sqrt(12 * hs_m + 55) * np.exp(0.06 * self._weather(1, 10))
        waves_from_deg = (265 + 45 * self._weather(2, 14)) % 360
        heading_deg = relative_heading_deg(waves_from_deg, course_deg)
        # A hull answers most to waves of its own length, whatever the sea's peak.
        met_hz = encounter_frequency_hz(
            (period_s + _RESPONSE_PERIOD_S) / 2, speed_kn * MS_PER_KNOT, np.radians(heading_deg)
        )
        return {
            "lat": lat,
            "lon": lon,
            "course_deg": course_deg,
            "speed_kn": speed_kn,
            "still_water_mpa": still_water,
            "hs_m": hs_m,
            "period_s": period_s,
            "waves_from_deg": waves_from_deg,
            "std_mpa": TRUE_C.at(heading_deg) * hs_m / 4,
            "met_hz": np.clip(0.9 * met_hz, 0.03, 0.18),
            "slamming": np.clip(hs_m / 5, 0, 1.3) * (0.25 + 0.75 * np.sin(np.radians(heading_deg / 2)) ** 2),
        }

    def _piece(self, hop: int, size: int) -> Array:
        """Return the hour about a half-hour mark: a Gaussian stress of unit variance, and the whipping it sets off."""
        frequency_hz = np.fft.rfftfreq(2 * size, _HOP_S / size)[1:]
        amplitude = np.exp(-((np.log(frequency_hz / self._truth["met_hz"][hop]) / 0.22) ** 2) / 4)
        phases = self._random(4, hop).standard_normal((2, size))
        terms = amplitude * (phases[0] + 1j * phases[1]) * size / np.linalg.norm(amplitude)
        gaussian = np.fft.irfft(np.append(0, terms))
        # The bow slams at the bottom of the deeper sags.
        sags = (gaussian < np.roll(gaussian, 1)) & (gaussian <= np.roll(gaussian, -1))
        blows = np.where(sags, np.minimum(gaussian + 1, 0), 0.0) * _SLAM_SIZE * self._truth["slamming"][hop]
        phase = 2 * np.pi * VIBRATION_HZ * np.arange(2 * size) * (_HOP_S / size)
        ringing = np.fft.rfft(np.exp(-_DAMPING * phase) * np.sin(phase))
        ringing[: np.searchsorted(frequency_hz, 0.65 * VIBRATION_HZ)] = 0  # Or the blows would add to the wave stress.
        return np.array([gaussian, np.fft.irfft(np.fft.rfft(blows) * ringing)])
