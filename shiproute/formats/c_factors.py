"""Tables of C, to and from the ship's own type."""

from dataclasses import dataclass
from pathlib import Path

from shiproute.base.errors import InputError
from shiproute.formats.c_table import CTable, c_tables_from_text, read_c_tables, write_c_table
from shiproute.ship.simplified import CFactors

# A written table's name says what it holds, so that neither is lost when it is read again.
_WITH_SCF, _ESTIMATE = "hot-spot C with the SCF included", "estimated from the main dimensions"


@dataclass(frozen=True)
class CFactorFile:
    """A file's tables by name, what its reader had to assume, and whether it says that C includes the SCF."""

    tables: dict[str, CFactors]
    warnings: tuple[str, ...]
    includes_scf: bool


def _checked(found: tuple[CTable, ...], source: str) -> CFactorFile:
    try:
        tables = {
            table.name or f"table {number}": CFactors(
                table.heading_deg, table.c_mpa_per_m, table.speed_kn, _ESTIMATE in table.name
            )
            for number, table in enumerate(found, start=1)
        }
    except InputError as error:
        raise InputError(f"{source}: {error}") from error
    warnings = tuple(dict.fromkeys(text for table in found for text in table.warnings))
    return CFactorFile(tables, warnings, all(_WITH_SCF in name for name in tables))


def read_c_factors(path: str | Path) -> CFactorFile:
    """Return the tables of C in a CSV file or a workbook."""
    return _checked(read_c_tables(path), Path(path).name)


def c_factors_from_text(text: str) -> CFactorFile:
    """Return the tables of C in pasted text."""
    return _checked(c_tables_from_text(text), "The pasted table")


def write_c_factors(table: CFactors, path: str | Path) -> None:
    """Write hot-spot C as a CSV matrix, with a row for each heading and a column for each speed."""
    name = f"{_WITH_SCF} ({_ESTIMATE})" if table.estimate else _WITH_SCF
    write_c_table(CTable(table.heading_deg, table.speed_kn, table.c_mpa_per_m, name), path)
