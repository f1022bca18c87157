"""The along-route table as a CSV file."""

from pathlib import Path

from shiproute.formats.table import write_table
from shiproute.voyage.along_route import along_route_table
from shiproute.voyage.results import VoyageResult


def write_along_route(result: VoyageResult, path: str | Path) -> None:
    """Write a row for each half-hour step, with numbers to seven significant digits."""
    columns = along_route_table(result)
    rows = (
        [float(f"{cell:.7g}") if isinstance(cell, float) else cell for cell in row]
        for row in zip(*columns.values(), strict=True)
    )
    write_table(Path(path), list(columns), rows)
