"""`SearchLimits` as a part of the project file."""

from datetime import datetime
from pathlib import Path

from shiproute.formats.mapping import Fields
from shiproute.routing.limits import NoGoArea, SearchLimits

_NUMBERS = (
    "land_margin_nm",
    "max_latitude_deg",
    "max_hs_m",
    "max_stress_mpa",
    "min_speed_kn",
    "max_speed_kn",
    "max_delay_percent",
)


def limits_to_table(limits: SearchLimits, folder: Path) -> dict[str, object]:
    """Return the limits that differ from the defaults."""
    table: dict[str, object] = {key: getattr(limits, key) for key in (*_NUMBERS, "avoid_ice")} | {
        "closed_passages": list(limits.closed_passages),
        "arrive_by": limits.arrive_by and limits.arrive_by.isoformat(),
        "no_go_areas": [
            {"name": area.name, "corners": [list(corner) for corner in area.corners]} for area in limits.no_go_areas
        ],
    }
    defaults = SearchLimits()
    return {key: value for key, value in table.items() if getattr(limits, key) != getattr(defaults, key)}


def limits_from_table(table: object, place: str, folder: Path) -> SearchLimits:
    fields = Fields(table, place, (*_NUMBERS, "avoid_ice", "closed_passages", "arrive_by", "no_go_areas"))
    areas = fields.tables("no_go_areas", "no-go area", ("name", "corners")) if fields.has("no_go_areas") else []
    with fields.blamed():
        return SearchLimits(
            closed_passages=tuple(map(str, fields.items("closed_passages") if fields.has("closed_passages") else ())),
            avoid_ice=fields.flag("avoid_ice") or not fields.has("avoid_ice"),
            no_go_areas=tuple(map(_area, areas)),
            arrive_by=_time(fields, "arrive_by") if fields.has("arrive_by") else None,
            **fields.given_numbers(*_NUMBERS),
        )


def _area(fields: Fields) -> NoGoArea:
    rows = fields.number_rows("corners")
    if any(len(row) != 2 for row in rows):
        raise fields.error("corners must be a list of [latitude, longitude] pairs.")
    with fields.blamed():
        return NoGoArea(tuple((lat, lon) for lat, lon in rows), fields.text("name", ""))


def _time(fields: Fields, key: str) -> datetime:
    written = fields.text(key)
    try:
        return datetime.fromisoformat(written)
    except ValueError:
        raise fields.error(f'{key} "{written[:40]}" is not an ISO 8601 time.') from None
