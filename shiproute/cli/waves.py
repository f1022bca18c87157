"""`shiproute waves`."""

import math
from argparse import Namespace

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.wording import time_text
from shiproute.cli.output import plain, print_json, print_table, print_warnings
from shiproute.cli.wave_options import wave_paths
from shiproute.formats.times import iso_time
from shiproute.formats.wave_files.reading import open_waves
from shiproute.geo.notation import format_position, parse_latitude, parse_longitude
from shiproute.geo.sailings import wrap_longitude
from shiproute.waves.forecast_axes import time_at
from shiproute.waves.forecast_series import WaveSeries
from shiproute.waves.forecast_summary import series_rows

_HEADER = ("Time", "Hs, m", "Tp, s", "Waves from, °")


def run(arguments: Namespace) -> None:
    if (arguments.lat is None) != (arguments.lon is None):
        raise InputError("--lat and --lon go together.")
    position = None if arguments.lat is None else (parse_latitude(arguments.lat), parse_longitude(arguments.lon))
    field = open_waves(wave_paths(arguments.files))
    files, warnings, states = field.files, list(field.files.notes), []
    if position:
        lat, lon = map(np.array, position)
        sea = field.file_sea(lat, lon, files.start, files.valid_h - files.valid_h[0])
        columns = (sea.hs_m, sea.peak_period_s, sea.direction_from_deg)
        states = [(time_at(hours), row) for hours, *row in zip(files.valid_h, *columns, strict=True)]
        if np.isnan(sea.hs_m).all():
            warnings.append(f"There are no waves at {format_position(*position)}: it is outside the area, or on land.")
    if arguments.json:
        keys = ("hs_m", "peak_period_s", "direction_from_deg")
        listed = [
            {"time": iso_time(time)} | {k: None if math.isnan(v) else float(v) for k, v in zip(keys, row, strict=True)}
            for time, row in states
        ]
        whole = {"start": iso_time(files.start), "end": iso_time(files.end), "seems_hindcast": files.seems_hindcast}
        grids = {"grids": [_as_json(series) for series in files.series], "warnings": warnings}
        print_json(whole | grids | ({"sea_states": listed} if position else {}))
        return
    for series in files.series:
        print("\n".join(plain(f"{what + ':':<22}{text}") for what, text in series_rows(series).rows), end="\n\n")
    print("It looks like a hindcast: add --hindcast." if files.seems_hindcast else "It may be a forecast.")
    if position:
        print(f"\nAt {format_position(*position)}:")
        rows = (
            [time_text(time), *("" if math.isnan(v) else f"{v:.{d}f}" for v, d in zip(row, (2, 1, 0), strict=True))]
            for time, row in states
        )
        print_table(_HEADER, rows, "<>>>")
    print_warnings(warnings)


def _as_json(series: WaveSeries) -> dict[str, object]:
    area, times = series.area, series.times
    return {
        "files": series.files,
        "south": float(area.lat[0]),
        "north": float(area.lat[-1]),
        "west": float(wrap_longitude(area.lon[0])),
        "east": float(wrap_longitude(area.lon[-1])),
        "all_longitudes": area.wraps,
        "spacing_deg": area.cell_deg,
        "start": iso_time(time_at(times.valid_h[0])),
        "end": iso_time(time_at(times.valid_h[-1])),
        "times": len(times.valid_h),
        "issued": iso_time(time_at(times.issued_h.max())) if series.issue_is_stated else None,
        "holds": {role.lower().replace(" ", "_").replace("-", "_"): text for role, text in series.holds},
    }
