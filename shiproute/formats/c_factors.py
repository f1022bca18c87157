"""Tables of C, to and from the ship's own type."""

from dataclasses import dataclass
from pathlib import Path

from shiproute.base.errors import InputError
from shiproute.formats.c_table import CTable, c_tables_from_text, read_c_tables, write_c_table
from shiproute.ship.simplified import CFactors


@dataclass(frozen=True)
class CFactorFile:
    """A file's tables by name, and what its reader had to assume."""

    tables: dict[str, CFactors]
    warnings: tuple[str, ...]


def _checked(found: tuple[CTable, ...], source: str) -> CFactorFile:
    try:
        tables = {
            table.name or f"table {number}": CFactors(table.heading_deg, table.c_mpa_per_m, table.speed_kn)
            for number, table in enumerate(found, start=1)
        }
    except InputError as error:
        raise InputError(f"{source}: {error}") from error
    return CFactorFile(tables, tuple(dict.fromkeys(text for table in found for text in table.warnings)))


def read_c_factors(path: str | Path) -> CFactorFile:
    """Return the tables of C in a CSV file or a workbook."""
    return _checked(read_c_tables(path), Path(path).name)


def c_factors_from_text(text: str) -> CFactorFile:
    """Return the tables of C in pasted text."""
    return _checked(c_tables_from_text(text), "The pasted table")


def write_c_factors(table: CFactors, path: str | Path) -> None:
    """Write a CSV matrix with a row for each heading and a column for each speed."""
    write_c_table(CTable(table.heading_deg, table.speed_kn, table.c_mpa_per_m, "", ()), path)
