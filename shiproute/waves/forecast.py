"""The climate, conditioned on forecasts or hindcasts.

With H the file's Hs, m and σ the climate's, e the file's own error and a its weight, ln Hs is Gaussian with
mean a ln H + (1 − a) m and variance a² e² + (1 − a²) σ². That is the conditional law if a is the correlation.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, fields, replace
from datetime import datetime
from functools import partial
from typing import NamedTuple

import numpy as np

from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.base.units import Array, BoolArray, IntArray
from shiproute.geo.track import Track
from shiproute.waves.atlas import Atlas
from shiproute.waves.climate import Climate
from shiproute.waves.encountered import EncounteredSea, WaveSystems, climate_along, sea_along
from shiproute.waves.field import ClimateField
from shiproute.waves.forecast_axes import epoch_h, fading
from shiproute.waves.forecast_cautions import Met, file_warnings
from shiproute.waves.forecast_series import SYSTEM_CHANNELS, Channel, WaveSeries
from shiproute.waves.forecast_set import WaveFileSet
from shiproute.waves.forecast_skill import ForecastSkill

# Tp / √Hs of a fully developed sea, which the simplified model takes where it knows no better.
_USUAL_PERIOD_S_PER_ROOT_M = 4.9
# A search over an ocean may skip the nodes of a finer file. A voyage never does.
_COARSEST_DEG = 0.5
_PRESENT = 0.99


class _Sample(NamedTuple):
    """A series at those of the points that it has a say at."""

    points: IntArray
    indices: Array
    channels: Array
    presence: Array
    covered: BoolArray


class FileSea(NamedTuple):
    """The files' own values. Each is NaN where no file covers the point, or gives it."""

    hs_m: Array
    peak_period_s: Array
    zero_crossing_s: Array
    direction_from_deg: Array


@dataclass(frozen=True, eq=False)
class ForecastField:
    """A `WaveField` that follows wave files where they reach, and relaxes to the climate beyond them.

    `checkpoint` is called while a file is being read, and may raise to cancel.
    """

    files: WaveFileSet
    atlas: Atlas
    hindcast: bool = False
    skill: ForecastSkill = field(default_factory=ForecastSkill)
    notes: tuple[str, ...] = ()
    checkpoint: Checkpoint = no_checkpoint

    def at(self, lat: Array, lon: Array, start: datetime, hours: Array) -> Climate:
        shape, lat, lon, hours = _flattened(lat, lon, hours)
        climate = ClimateField(self.atlas).at(lat, lon, start, hours)
        law = self._conditioned(climate, self._samples(lat, lon, epoch_h(start) + hours, _COARSEST_DEG))
        return Climate(*(getattr(law, each.name).reshape(shape) for each in fields(law)))

    def along(self, track: Track) -> EncounteredSea:
        climate = climate_along(track, self.atlas)
        samples = self._samples(track.lat, track.lon, epoch_h(track.departure) + track.time_h)
        sea = sea_along(track, self._conditioned(climate, samples))
        has_systems = any(series.systems for series in self.files.series)
        return replace(sea, read_systems=partial(self._systems, sea, samples)) if has_systems else sea

    def warnings(self, track: Track, sea: EncounteredSea) -> Iterator[str]:
        yield from self.notes
        yield from self.files.notes
        if not (self.hindcast and sea.covered is not None and sea.covered.all()):
            yield from self.atlas.warnings(track.lat, track.lon)
        own = self.file_sea(track.lat, track.lon, track.departure, track.time_h)
        climate = climate_along(track, self.atlas)
        met = Met(track, sea, climate, own.hs_m, own.peak_period_s, own.direction_from_deg)
        yield from file_warnings(self.files, self.hindcast, met)

    def file_sea(self, lat: Array, lon: Array, start: datetime, hours: Array, coarsest_deg: float = 0) -> FileSea:
        """Return what the files themselves say, with nothing of the climate. The arrays broadcast together."""
        shape, lat, lon, hours = _flattened(lat, lon, hours)
        found = np.full((4, len(lat)), np.nan)
        for sample in self._samples(lat, lon, epoch_h(start) + hours, coarsest_deg):
            values = sample.channels[:, sample.covered]
            peak_s = np.where(values[Channel.HAS_PERIOD] > 0.5, _peak_period_s(values), np.nan)
            from_deg = np.degrees(np.arctan2(values[Channel.FROM_EAST], values[Channel.FROM_NORTH])) % 360
            found[:, sample.points[sample.covered]] = (
                values[Channel.HS_M],
                peak_s,
                peak_s / _peak_over_tz(values),
                np.where(values[Channel.HAS_DIRECTION] > 0.5, from_deg, np.nan),
            )
        return FileSea(*found.reshape(4, *shape))

    def _samples(self, lat: Array, lon: Array, hours: Array, coarsest_deg: float = 0) -> list[_Sample]:
        samples = []
        for series in self.files.series:
            when, where = series.times.place(hours), series.area.place(lat, lon)
            squared_reach = when.squared_reach + where.squared_reach
            nearness = fading(squared_reach)
            points = np.flatnonzero(nearness)
            index = np.array([axis[points] for axis in (*when.indices, *where.indices)])
            found = series.sea.look_up(index, coarsest_deg=coarsest_deg, checkpoint=self.checkpoint)
            channels = np.array(found.T, dtype=float, order="C")
            wet = _whole(channels[Channel.PRESENCE])
            covered = (squared_reach[points] == 0) & (wet >= _PRESENT)
            samples.append(_Sample(points, index, channels, nearness[points] * wet, covered))
        return samples

    def _trust(self, series: WaveSeries, sample: _Sample) -> Array:
        return np.ones(1) if self.hindcast else self.skill.weight(series.times.lead_h(sample.indices[0]))

    def _conditioned(self, climate: Climate, samples: list[_Sample]) -> Climate:
        """Lay each series over those before it: it takes the share `presence`, and gives `trust` of that to itself."""
        count = len(climate.ln_hs_mean)
        # Each pair is a weight, and that weight times the file's value.
        height, period, direction = np.zeros((2, count)), np.zeros((2, count)), np.zeros((3, count))
        covered, peak_over_tz = np.zeros(count, dtype=bool), np.full(count, np.nan)
        for series, sample in zip(self.files.series, samples, strict=True):
            values, trust = sample.channels, self._trust(series, sample)
            points = slice(None) if len(sample.points) == count else sample.points
            ln_hs = np.log(values[Channel.HS_M])
            stretch = np.log(_peak_period_s(values) / _USUAL_PERIOD_S_PER_ROOT_M) - ln_hs / 2
            towards = values[[Channel.FROM_EAST, Channel.FROM_NORTH]]
            towards /= np.maximum(np.sqrt(np.square(towards).sum(axis=0)), 1e-6)
            for sums, share, own in (
                (height, sample.presence, [ln_hs]),
                (period, sample.presence * _whole(values[Channel.HAS_PERIOD]), [stretch]),
                (direction, sample.presence * _whole(values[Channel.HAS_DIRECTION]), towards),
            ):
                for total, value in zip(sums, (1.0, *own), strict=True):
                    total[points] = total[points] * (1 - share) + share * trust * value
            covered[points] |= sample.covered
            ahead = (sample.presence > 0.5) | np.isnan(peak_over_tz[points])
            peak_over_tz[points] = np.where(ahead, _peak_over_tz(values), peak_over_tz[points])

        weight, error = height[0], 0.0 if self.hindcast else self.skill.initial_error
        ln_hs_mean = height[1] + (1 - weight) * climate.ln_hs_mean
        usual_rad, usual = np.radians(climate.direction_from_deg), (1 - direction[0]) * climate.direction_resultant
        sharpness = 1.0 if self.hindcast else self.skill.direction_resultant
        east = sharpness * direction[1] + usual * np.sin(usual_rad)
        north = sharpness * direction[2] + usual * np.cos(usual_rad)
        from_deg = np.degrees(np.arctan2(east, north))
        return replace(
            climate,
            ln_hs_mean=ln_hs_mean,
            ln_hs_std=np.sqrt((weight * error) ** 2 + np.maximum(1 - weight**2, 0) * climate.ln_hs_std**2),
            direction_from_deg=np.where(from_deg < 0, from_deg + 360, from_deg),
            direction_resultant=_whole(np.sqrt(east**2 + north**2)),
            estimated=climate.estimated & (weight < 0.5),
            covered=covered,
            file_weight=weight,
            peak_period_s=_USUAL_PERIOD_S_PER_ROOT_M * np.exp(ln_hs_mean / 2 + period[1]),
            period_weight=period[0],
            peak_over_tz=peak_over_tz,
        )

    def _systems(self, sea: EncounteredSea, samples: list[_Sample]) -> WaveSystems | None:
        """Systems come from the nearest node, since the first swell of one node may be the second of the next."""
        counts = [series.systems.channels // SYSTEM_CHANNELS for series in self.files.series if series.systems]
        if not counts or sea.peak_period_s is None:
            return None
        share, offset_deg = np.zeros((2, len(sea.time_h), max(counts)))
        period_ratio = np.ones_like(share)
        for series, sample in zip(self.files.series, samples, strict=True):
            share[sample.points] *= 1 - sample.presence[:, None]
            if series.systems is None or not len(sample.points):
                continue
            found = series.systems.look_up(sample.indices, nearest=True, checkpoint=self.checkpoint)
            own_share, peak_s, from_deg = found.reshape(len(found), -1, SYSTEM_CHANNELS).transpose(2, 0, 1)
            own_share = own_share * (sample.presence * self._trust(series, sample))[:, None]
            ahead = own_share.sum(axis=1) > share[sample.points].sum(axis=1)
            steps, systems = sample.points[ahead], slice(own_share.shape[1])
            growth = np.sqrt(sea.hs_m()[sample.points] / sample.channels[Channel.HS_M])[ahead, None]
            share[steps] = 0
            share[steps, systems] = own_share[ahead]
            period_ratio[steps, systems] = np.maximum(peak_s[ahead], 1) * growth / sea.peak_period_s[steps, None]
            offset_deg[steps, systems] = sea.waves_from_deg[steps, None] - from_deg[ahead]
        return WaveSystems(share, period_ratio, offset_deg)


def _flattened(lat: Array, lon: Array, hours: Array) -> tuple[tuple[int, ...], Array, Array, Array]:
    arrays = np.array(np.broadcast_arrays(lat, lon, hours), dtype=float)
    return arrays.shape[1:], arrays[0].ravel(), arrays[1].ravel(), arrays[2].ravel()


def _whole(share: Array) -> Array:
    """Return the share, with what rounding took from 1 given back."""
    return np.where(share > 1 - 1e-5, 1.0, share)


def _peak_period_s(channels: Array) -> Array:
    return np.maximum(channels[Channel.PEAK_PERIOD_S] / np.maximum(channels[Channel.HAS_PERIOD], 1e-9), 0.5)


def _peak_over_tz(channels: Array) -> Array:
    ratio = channels[Channel.PEAK_OVER_TZ] / np.maximum(channels[Channel.HAS_PERIOD], 1e-9)
    return np.where(ratio > 0.9, ratio, np.nan)
