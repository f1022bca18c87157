"""A synthetic hindcast that obeys the wave model with known parameters, for testing and timing the fit."""

from dataclasses import dataclass
from pathlib import Path

import netCDF4
import numpy as np
from scipy import special, stats

from shiproute.base.units import Array


@dataclass(frozen=True)
class SyntheticSea:
    """The same climate at every node. None of its values is the bundled atlas's."""

    south_deg: float = 39.0
    west_deg: float = -45.0
    rows: int = 9
    columns: int = 11
    step_deg: float = 1.5
    step_h: int = 6
    harmonics: tuple[float, ...] = (1.2, 0.25, -0.15, 0.08, -0.06)
    trend_per_year: float = 0.0
    trend_origin_year: float = 2000.0
    ln_std: float = 0.3
    ln_std_yearly: float = 0.15
    tz_s: float = 8.5
    tz_yearly: float = 0.1
    from_deg: float = 340.0
    resultant: float = 0.75
    storm_size_km: float = 420.0
    storm_life_h: float = 28.0
    drift_kmh: tuple[float, float] = (30.0, -12.0)
    seed: int = 0

    @property
    def lat(self) -> Array:
        return self.south_deg + self.step_deg * np.arange(self.rows, dtype=float)

    @property
    def lon(self) -> Array:
        return self.west_deg + self.step_deg * np.arange(self.columns, dtype=float)

    def fields(self, times: np.ndarray) -> tuple[Array, Array, Array]:
        """Return Hs, Tz and direction as (time, row, column)."""
        hours = (times - np.datetime64("2000-01-01")) / np.timedelta64(1, "h")
        years = hours[:, None, None] / (24 * 365.25)
        phase = 2 * np.pi * years
        waves = [1, np.cos(phase), np.sin(phase), np.cos(2 * phase), np.sin(2 * phase)]
        mean = sum(b * wave for b, wave in zip(self.harmonics, waves, strict=True))
        mean = mean + self.trend_per_year * (2000 + years - self.trend_origin_year)
        hs_m = np.exp(mean + self.ln_std * np.exp(self.ln_std_yearly * np.cos(phase)) * self._scores(hours))
        random = np.random.default_rng([self.seed, abs(int(hours[0]))])
        tz_s = self.tz_s * np.exp(self.tz_yearly * np.cos(phase)) * random.uniform(0.8, 1.2, hs_m.shape)
        kappas = np.geomspace(0.01, 100, 400)
        kappa = np.interp(self.resultant, special.i1e(kappas) / special.i0e(kappas), kappas)
        return hs_m, tz_s, (self.from_deg + np.degrees(random.vonmises(0, kappa, hs_m.shape))) % 360

    def write(self, path: Path, start: str, end: str) -> Path:
        """Write the times from `start` up to `end` as NetCDF, with the names that Copernicus Marine uses."""
        times = np.arange(start, end, self.step_h, dtype="datetime64[h]")
        with netCDF4.Dataset(path, "w") as file:
            file.title = "Synthetic waves"
            axes = {"time": times.astype(float), "latitude": self.lat, "longitude": self.lon}
            units = "hours since 1970-01-01", "degrees_north", "degrees_east"
            for (name, values), unit in zip(axes.items(), units, strict=True):
                file.createDimension(name, len(values))
                file.createVariable(name, "f8", (name,))[:] = values
                file[name].units = unit
            names = {"VHM0": "m", "VTM02": "s", "VMDR": "degree"}
            for name, unit in names.items():
                file.createVariable(name, "f4", tuple(axes)).units = unit
            for first in range(0, len(times), 1000):
                for name, values in zip(names, self.fields(times[first : first + 1000]), strict=True):
                    file[name][first : first + len(values)] = values
        return path

    def _scores(self, hours: Array) -> Array:
        """Return a sum of plane waves drawn from the spectrum of exp(−|d − Vτ|²/2L² − τ²/2τ_T²)."""
        draws = stats.qmc.Sobol(4, seed=self.seed).random(512)
        east, north, ageing = stats.norm.ppf(draws[:, :3]).T
        east, north = east / self.storm_size_km, north / self.storm_size_km
        frequency = east * self.drift_kmh[0] + north * self.drift_kmh[1] + ageing / self.storm_life_h
        east_km = 111.2 * np.cos(np.radians(self.lat))[:, None] * (self.lon - self.lon.mean())
        north_km = np.broadcast_to(111.2 * self.lat[:, None], east_km.shape)
        in_space = np.outer(east, east_km) + np.outer(north, north_km) + 2 * np.pi * draws[:, 3:]
        in_time = np.outer(hours, frequency)
        scores = np.cos(in_time) @ np.cos(in_space) + np.sin(in_time) @ np.sin(in_space)
        return np.asarray(scores).reshape(-1, self.rows, self.columns) * np.sqrt(2 / len(draws))
