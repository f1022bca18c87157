"""The sea that a ship meets along its track. Nothing downstream knows where it came from."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from shiproute.base.units import KMH_PER_KNOT, Array, BoolArray
from shiproute.geo.track import Track
from shiproute.waves.atlas import Atlas
from shiproute.waves.climate import Climate
from shiproute.waves.correlation import correlation_time_h
from shiproute.waves.directions import relative_heading_deg
from shiproute.waves.periods import median_tz_s
from shiproute.waves.seasons import day_of_year

Z_95 = 1.6448536269514722
"""The standard Gaussian's 95 % point."""


@dataclass(frozen=True, eq=False)
class WaveSystems:
    """Wind sea and swells, by step and system. What their shares leave of the energy is a sea like the whole.

    `period_ratio` is a system's peak period over the whole sea's, and `heading_offset_deg` its heading less the
    whole sea's.
    """

    energy_share: Array
    period_ratio: Array
    heading_offset_deg: Array


@dataclass(frozen=True, eq=False)
class EncounteredSea:
    """For each step of a track: ln Hs as a Gaussian process, and the waves' heading as a von Mises law.

    `peak_period_s` is None where the period is not known apart from Hs, as in a climate. Then it is
    distributed given Hs, about a median that follows from the place's mean Tz. Without a
    `period_weight` a given period holds at any Hs. With one, it and the fields after it are as in `Climate`.
    """

    time_h: Array
    step_h: Array
    speed_kn: Array
    ln_hs_mean: Array
    ln_hs_std: Array
    correlation_time_h: Array
    heading_deg: Array
    heading_resultant: Array
    waves_from_deg: Array
    tz_mean_s: Array
    estimated: BoolArray
    ice: BoolArray
    peak_period_s: Array | None = None
    period_weight: Array | None = None
    peak_over_tz: Array | None = None
    covered: BoolArray | None = None
    file_weight: Array | None = None
    read_systems: Callable[[], WaveSystems | None] | None = None

    @cached_property
    def systems(self) -> WaveSystems | None:
        """Wind sea and swells, read only when a model asks for them: they are most of a wave file."""
        return self.read_systems() if self.read_systems else None

    def hs_m(self, standard_score: float = 0.0) -> Array:
        """Return Hs so many standard deviations of ln Hs above its median."""
        return np.exp(self.ln_hs_mean + standard_score * self.ln_hs_std)

    def median_tz_s(self, hs_m: Array, steps: slice) -> Array:
        """Return the median zero-crossing period at wave heights that come in a row for each of the steps."""
        hs_mean_m = np.exp(self.ln_hs_mean[steps] + self.ln_hs_std[steps] ** 2 / 2)
        return median_tz_s(hs_m, self.tz_mean_s[steps, None], hs_mean_m[:, None])

    def as_head_seas(self, course_deg: Array) -> "EncounteredSea":
        """Return the same wave heights, all met head on."""

        def from_ahead() -> WaveSystems | None:
            systems = self.systems
            return systems and replace(systems, heading_offset_deg=np.zeros_like(systems.heading_offset_deg))

        return replace(
            self,
            heading_deg=np.full_like(self.heading_deg, 180.0),
            heading_resultant=np.ones_like(self.heading_resultant),
            waves_from_deg=course_deg,
            read_systems=from_ahead if self.read_systems else None,
        )


def sea_from_climate(track: Track, atlas: Atlas) -> EncounteredSea:
    """Return what the atlas expects along the track, on the days that the ship is there."""
    return sea_along(track, climate_along(track, atlas))


def climate_along(track: Track, atlas: Atlas) -> Climate:
    return atlas.sample(track.lat, track.lon, day_of_year(track.departure) + track.time_h / 24, track.departure.year)


def sea_along(track: Track, climate: Climate) -> EncounteredSea:
    """Return the sea as the ship meets it, from its law at each step of the track."""
    course_rad, speed_kmh = np.radians(track.course_deg), track.speed_kn * KMH_PER_KNOT
    relative_speed_kmh = np.hypot(
        speed_kmh * np.sin(course_rad) - climate.drift_east_kmh,
        speed_kmh * np.cos(course_rad) - climate.drift_north_kmh,
    )
    return EncounteredSea(
        time_h=track.time_h,
        step_h=track.step_h,
        speed_kn=track.speed_kn,
        ln_hs_mean=climate.ln_hs_mean,
        ln_hs_std=climate.ln_hs_std,
        correlation_time_h=correlation_time_h(climate.storm_size_km, climate.storm_life_h, relative_speed_kmh),
        heading_deg=relative_heading_deg(climate.direction_from_deg, track.course_deg),
        heading_resultant=climate.direction_resultant,
        waves_from_deg=climate.direction_from_deg,
        tz_mean_s=climate.tz_mean_s,
        estimated=climate.estimated,
        ice=climate.ice,
        peak_period_s=climate.peak_period_s,
        period_weight=climate.period_weight,
        peak_over_tz=climate.peak_over_tz,
        covered=climate.covered,
        file_weight=climate.file_weight,
    )
