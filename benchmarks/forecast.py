"""The conditioned field against the climate alone and against SciPy's interpolator, on a synthetic ocean forecast.

Times are processor time of this process, and so leave out the decoder's.
"""

import argparse
import tempfile
import time
from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path

import netCDF4
import numpy as np
from scipy.interpolate import RegularGridInterpolator

from shiproute import Route, Waypoint, assess, load_ship, open_waves
from shiproute.waves.atlas import bundled_atlas
from shiproute.waves.field import ClimateField

START = datetime(2027, 1, 15, tzinfo=UTC)
AXES = {"time": np.arange(0, 241.0, 3), "lat": np.arange(20, 66, 0.5), "lon": np.arange(-80, 10, 0.5)}


def write_forecast(path: Path) -> np.ndarray:
    hours, lat, lon = np.meshgrid(*AXES.values(), indexing="ij")
    swing = np.sin(lon / 9 - hours / 20) * np.cos(lat / 7)
    fields = {"swh": 4 + 2.5 * swing, "pp1d": 11 + 2 * swing, "mwd": 270 + 60 * swing}
    with netCDF4.Dataset(path, "w") as data:
        for name, axis in AXES.items():
            data.createDimension(name, len(axis))
            data.createVariable(name, "f8", (name,))[:] = axis
        data["time"].units = f"hours since {START:%Y-%m-%d}"
        for name, values in fields.items():
            data.createVariable(name, "f4", tuple(AXES))[:] = values
    return np.stack(list(fields.values()), axis=-1)


def best_s(run: Callable[[], object], rounds: int = 3) -> float:
    times = []
    for _ in range(rounds):
        start = time.process_time()
        run()
        times.append(time.process_time() - start)
    return min(times)


def main(path: Path, count: int) -> None:
    peer = RegularGridInterpolator(tuple(AXES.values()), write_forecast(path))
    hours, lat, lon = (
        np.random.default_rng(n).uniform(axis[0], axis[-1], count) for n, axis in enumerate(AXES.values())
    )
    field, climate = open_waves(path), ClimateField(bundled_atlas())
    ours, usual = (best_s(lambda each=each: each.at(lat, lon, START, hours)) for each in (field, climate))
    alone, scipy_s = (
        best_s(lambda: field.file_sea(lat, lon, START, hours, 0.5)),
        best_s(lambda: peer((hours, lat, lon))),
    )
    print(f"The law at {count:,} points: {ours:.2f} s, {ours / usual:.2f} times the climate's alone")
    print(f"The file's own values there: {alone:.2f} s, {alone / scipy_s:.2f} times SciPy's interpolator")
    route, ship = Route("", (Waypoint(49.7, -6.5), Waypoint(41, -60))), load_ship("2800teu")
    ours, usual = (best_s(lambda w=w: assess(route, ship, START, waves=w, paths=0), 20) for w in (field, climate))
    print(f"The estimate that follows a drag: {1000 * ours:.1f} ms, {ours / usual:.2f} times that in the climate")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--points", type=int, default=1_000_000)
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch) / "synthetic.nc", parser.parse_args().points)
