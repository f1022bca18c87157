"""`shiproute climate`."""

from argparse import Namespace
from calendar import month_abbr
from dataclasses import asdict

from shiproute.cli.output import print_json, print_table, print_warnings
from shiproute.geo.notation import compass_point, format_position, parse_latitude, parse_longitude
from shiproute.waves.atlas_point import climate_at

_HEADER = ["Month", "Mean Hs, m", "Median Hs, m", "Std of ln Hs", "Tz, s", "Waves from", "Steadiness", "Ice"]


def run(arguments: Namespace) -> None:
    lat, lon = parse_latitude(arguments.lat), parse_longitude(arguments.lon)
    climate = climate_at(lat, lon)
    if arguments.json:
        print_json({"lat": lat, "lon": lon} | asdict(climate))
        return
    print(f"Wave climate at {format_position(lat, lon)} ({climate.source})\n")
    rows = (
        [
            month_abbr[month.month],
            f"{month.hs_mean_m:.2f}",
            f"{month.hs_median_m:.2f}",
            f"{month.ln_hs_std:.2f}",
            f"{month.tz_mean_s:.1f}",
            f"{round(month.direction_from_deg) % 360:03d}° {compass_point(month.direction_from_deg)}",
            f"{month.direction_resultant:.2f}",
            "possible" if month.ice else "",
        ]
        for month in climate.months
    )
    print_table(_HEADER, rows, "<>>>><><")
    print("\nSteadiness runs from 0 (waves from anywhere) to 1 (always from that direction).")
    print_warnings(climate.warnings)
