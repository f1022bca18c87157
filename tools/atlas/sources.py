"""Reading the public data that the atlas is fitted to."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd  # type: ignore[import-untyped, unused-ignore]
import xarray as xr

from shiproute.base.units import Array, IntArray
from shiproute.geo.sailings import wrap_longitude
from shiproute.waves.fitting import ln_std_from_moments, mean_direction_vector
from tools.atlas.mesh import Grid

# Fewer days than this are a storm or a calm, and say little of the month.
_MIN_DAYS_IN_MONTH = 15
_ERA5_BIN_M = 0.5


@dataclass(frozen=True)
class Site:
    """Monthly statistics of one record, NaN in months that are too thinly covered."""

    name: str
    lat: float
    lon: float
    years: Array
    hs_mean_m: Array
    hs_cubed_m3: Array
    ln_hs_std: Array
    one_year_ln_hs_std: Array
    tz_mean_s: Array
    direction: Array

    @property
    def is_buoy(self) -> bool:
        """Whether the record is measured; the others are near-shore points of a reanalysis."""
        return not self.name.startswith("waverys")


@dataclass(frozen=True)
class Tracks:
    """Altimeter points in the order measured. A track is an unbroken run of one satellite."""

    lat: Array
    lon: Array
    day: Array
    hs_m: Array
    track: IntArray


def _read_grid(path: Path) -> Grid:
    with xr.open_dataset(path) as file:
        data = file.transpose("lat", "lon", "month")
        fields = {str(name): data[name].to_numpy().astype(float) for name in data}
        return Grid(data.lat.to_numpy().astype(float).round(3), data.lon.to_numpy().astype(float).round(3), fields)


def read_era40(folder: Path) -> Grid:
    """Return the global grid from 180°W to 180°E, both included."""
    grid = _read_grid(folder / "climate" / "era40_monthly.nc")
    raw, angle = grid.fields, np.radians(grid.fields["dir_from"])
    fields = {
        "ln_hs": np.log(raw["hs_mean"]),
        "ln_sigma": np.log(ln_std_from_moments(raw["hs_mean"], raw["hs_std"])),
        "ln_tz": np.log(raw["tz_mean"]),
        "east": np.sin(angle),
        "north": np.cos(angle),
    }
    order = (np.arange(len(grid.lon) + 1) + len(grid.lon) // 2) % len(grid.lon)
    lon = np.linspace(-180, 180, len(order))
    return Grid(grid.lat, lon, {name: field[:, order] for name, field in fields.items()})


def read_regional_grids(folder: Path) -> dict[str, Grid]:
    """Return the regional grids, the coarser first."""
    era5 = _read_grid(folder / "climate" / "era5_mediterranean_monthly.nc")
    waverys = _read_grid(folder / "climate" / "waverys_nw_europe_monthly.nc")
    mean_m = era5.fields["hs_mean"]
    # The moments are those of binned heights. Sheppard's correction takes the bins' own variance out,
    # and neither moment means much where the sea seldom leaves the first bin.
    variance_m2 = era5.fields["hs_std"] ** 2 - _ERA5_BIN_M**2 / 12
    resolved = (mean_m.mean(axis=-1, keepdims=True) > _ERA5_BIN_M) & (variance_m2 > 0.01)
    sigma = ln_std_from_moments(mean_m, np.sqrt(np.where(resolved, variance_m2, np.nan)))
    ln_hs = np.where(resolved.any(axis=-1, keepdims=True), np.log(mean_m), np.nan)
    return {
        "ERA5": Grid(era5.lat, era5.lon, {"ln_hs": ln_hs, "ln_sigma": np.log(sigma)}),
        "WAVERYS": Grid(waverys.lat, waverys.lon, {"ln_hs": np.log(waverys.fields["hs_mean"])}),
    }


def read_sites(folder: Path) -> list[Site]:
    """Return the buoys and near-shore points."""
    table = pd.read_csv(folder / "buoys" / "sites.csv")
    return [
        _read_site(folder / "buoys" / f"{name}.csv.gz", name, lat, lon)
        for name, lat, lon in zip(table["site"], table["lat"], table["lon"], strict=True)
    ]


def _read_site(path: Path, name: str, lat: float, lon: float) -> Site:
    record = pd.read_csv(path, parse_dates=["time"]).reindex(columns=["time", "hs_m", "tz_s", "from_deg"])
    record = record[record["hs_m"] > 0]
    time = record["time"].dt
    year, month, date = time.year.to_numpy(), time.month.to_numpy(), time.normalize().to_numpy()
    hs_m, tz_s, from_deg = (record[column].to_numpy(float) for column in ("hs_m", "tz_s", "from_deg"))

    def covered(rows: np.ndarray) -> bool:
        return len(np.unique(date[rows])) >= _MIN_DAYS_IN_MONTH

    def sigma(rows: np.ndarray) -> float:
        return float(ln_std_from_moments(hs_m[rows].mean(), hs_m[rows].std()))

    years, mean, cubed, pooled, single, period = np.full((6, 12), np.nan)
    direction = np.full((12, 2), np.nan)
    for index in range(12):
        rows = month == index + 1
        whole = [one for each in np.unique(year) if covered(one := rows & (year == each))]
        if not whole:
            continue
        years[index], mean[index], cubed[index] = len(whole), hs_m[rows].mean(), (hs_m[rows] ** 3).mean()
        pooled[index], single[index] = sigma(rows), np.exp(np.mean(np.log([sigma(one) for one in whole])))
        if covered(timed := rows & (tz_s > 0)):
            period[index] = tz_s[timed].mean()
        if covered(rows & np.isfinite(from_deg)):
            direction[index] = mean_direction_vector(from_deg[rows])
    return Site(name, lat, lon, years, mean, cubed, pooled, single, period, direction)


def read_tracks(folder: Path) -> Tracks:
    """Return the Sentinel-3 passes."""
    table = pd.read_csv(folder / "climate" / "sentinel3_tracks.csv.gz", parse_dates=["time"])
    table = table[table["hs_m"] > 0].sort_values(["satellite", "time"], kind="stable")
    time = table["time"]
    broken = (time.diff().dt.total_seconds().abs() > 10) | (table["satellite"] != table["satellite"].shift())
    day = (time.dt.dayofyear - 1 + time.dt.hour / 24).to_numpy()
    lat, lon, hs_m = (table[column].to_numpy() for column in ("lat", "lon", "hs_m"))
    return Tracks(lat, wrap_longitude(lon), day, hs_m, broken.cumsum().to_numpy())
