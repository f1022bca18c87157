"""`LongTermSettings` as a part of the project file."""

from dataclasses import asdict
from pathlib import Path

from shiproute.formats.mapping import Fields
from shiproute.voyage.long_term.settings import AreaMix, Headings, LongTermSettings, Operation
from shiproute.waves.period_kinds import PeriodKind
from shiproute.waves.scatter import MAX_CLASSES, ScatterDiagram

_KEYS = ("chosen", "diagrams", "mixes", "operation", "observed_hs_m")
_OPERATION_NUMBERS = ("speed_kn", "at_sea", "head_share", "following_share")
_DIAGRAM_KEYS = ("name", "period_kind", "hs_m", "period_s", "counts", "warnings")


def _line(values: tuple[float, ...]) -> str:
    """A row as one text takes one line of the file, and not one for each number."""
    return " ".join(repr(value).removesuffix(".0") for value in values)


def long_term_to_table(long_term: LongTermSettings, folder: Path) -> dict[str, object]:
    return {
        "chosen": list(long_term.chosen),
        "diagrams": [
            {
                "name": diagram.name,
                "period_kind": diagram.period_kind,
                "hs_m": _line(diagram.hs_m),
                "period_s": _line(diagram.period_s),
                "counts": [_line(row) for row in diagram.counts],
                "warnings": list(diagram.warnings),
            }
            for diagram in long_term.diagrams
        ],
        "mixes": [
            {"name": mix.name, "areas": [{"diagram": name, "share": share} for name, share in mix.shares]}
            for mix in long_term.mixes
        ],
        "operation": asdict(long_term.operation),
        "observed_hs_m": long_term.observed_hs_m,
    }


def _texts(fields: Fields, key: str) -> tuple[str, ...]:
    items = fields.items(key) if fields.has(key) else []
    return tuple(Fields({key: item}, fields.place, (key,)).text(key) for item in items)


def _numbers(fields: Fields, key: str, line: str) -> list[float]:
    try:
        return [float(word) for word in line.split(maxsplit=MAX_CLASSES)]
    except ValueError:
        raise fields.error(f"{key} must be at most {MAX_CLASSES} numbers with spaces between them.") from None


def _diagram(fields: Fields) -> ScatterDiagram:
    hs_m, period_s = (_numbers(fields, key, fields.text(key)) for key in ("hs_m", "period_s"))
    counts = [_numbers(fields, "counts", line) for line in _texts(fields, "counts")]
    kind = fields.choice("period_kind", PeriodKind)
    with fields.blamed():
        return ScatterDiagram(fields.text("name"), hs_m, period_s, counts, kind, _texts(fields, "warnings"))


def _mix(fields: Fields) -> AreaMix:
    areas = fields.tables("areas", "area", ("diagram", "share"))
    with fields.blamed():
        return AreaMix(fields.text("name"), tuple((area.text("diagram"), area.number("share")) for area in areas))


def _operation(fields: Fields) -> Operation:
    headings = fields.choice("headings", Headings) if fields.has("headings") else Headings.ALL
    with fields.blamed():
        return Operation(headings=headings, **fields.given_numbers(*_OPERATION_NUMBERS))


def long_term_from_table(table: object, place: str, folder: Path) -> LongTermSettings:
    fields, default = Fields(table, place, _KEYS), LongTermSettings()
    diagrams = fields.tables("diagrams", "diagram", _DIAGRAM_KEYS) if fields.has("diagrams") else []
    mixes = fields.tables("mixes", "mix", ("name", "areas")) if fields.has("mixes") else []
    operation = fields.table("operation", ("headings", *_OPERATION_NUMBERS)) if fields.has("operation") else None
    with fields.blamed():
        return LongTermSettings(
            chosen=_texts(fields, "chosen") if fields.has("chosen") else default.chosen,
            diagrams=tuple(map(_diagram, diagrams)),
            mixes=tuple(map(_mix, mixes)),
            operation=_operation(operation) if operation else default.operation,
            **fields.given_numbers("observed_hs_m"),
        )
