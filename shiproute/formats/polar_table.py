"""The heading-by-speed polar as a CSV file."""

from itertools import product
from pathlib import Path

from shiproute.formats.table import write_table
from shiproute.ship.sea_state import OperatingPolar


def write_polar(polar: OperatingPolar, path: str | Path) -> None:
    """Write a row for each speed and heading."""
    slowest, fastest = polar.judged_speeds_kn or (1, 0)
    figures = zip(polar.damage_per_day.flat, polar.expected_max_mpa.flat, strict=True)
    rows = (
        (
            speed,
            heading,
            damage,
            stress,
            "yes" if slowest <= speed <= fastest else "no",
            "yes" if polar.is_estimate else "no",
        )
        for (speed, heading), (damage, stress) in zip(product(polar.speed_kn, polar.heading_deg), figures, strict=True)
    )
    write_table(
        path, ("speed_kn", "heading_deg", "damage_per_day", "expected_max_mpa", "speed_is_judged", "estimate"), rows
    )
