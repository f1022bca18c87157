"""Tables of a ship's positions with their times, as from AIS or noon reports."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime, timedelta

from shiproute.base.errors import InputError
from shiproute.formats.cells import Row
from shiproute.formats.numbers import is_number, parse_number
from shiproute.formats.route_columns import PositionColumns
from shiproute.formats.route_titles import columns_for
from shiproute.formats.routes.route_file import NOTHING
from shiproute.formats.routes.sailed_track import Fix, sailed_route
from shiproute.formats.table import Table, title_words
from shiproute.formats.text import quoted
from shiproute.geo.route import Route, checked_utc

_CLOCK = re.compile(r"[0-9]{1,2}[:.h]?[0-9]{2}(:[0-9.,]{2,})? ?([a-z]{1,3}|[+-][0-9:]+)?", re.IGNORECASE)
_LOCAL = re.compile(r"(?i)\b(lt|local|zt|smt|ship)\b|(utc|gmt) ?[+-]")
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_SPREADSHEET_EPOCH = datetime(1899, 12, 30)
_LEAST_TIMED_SHARE = 0.8


def has_track_titles(table: Table) -> bool:
    """Return whether the titles are those of a record of positions, and not of a plan."""
    planned = any(columns_for(table, role) for role in ("departure", "geometry", "great circle"))
    return bool(columns_for(table, "fix time")) and (not planned or bool(columns_for(table, "ship")))


def is_track(table: Table) -> bool:
    """Return whether the table gives a time for nearly every position."""
    if not has_track_titles(table) or len(table.rows) < 3:
        return False
    texts = [text for text in _time_texts(table)[0] if text]
    if len(texts) < max(2, _LEAST_TIMED_SHARE * len(table.rows)) or all(map(_CLOCK.fullmatch, texts)):
        return False
    # A plan may give each waypoint its day alone, or the hours of each leg.
    if all(is_number(text) and parse_number(text) < 1e4 for text in texts):
        return False
    return len(set(texts)) == len(texts) or any(":" in text or text.isdigit() for text in texts)


def _time_texts(table: Table) -> tuple[list[str], str]:
    """Return each row's time, from UTC columns if there is a choice, with the date and the time of day joined."""
    columns = sorted(columns_for(table, "fix time"), key=lambda column: bool(_LOCAL.search(table.title(column))))

    def filled(column: int) -> list[str]:
        return [cell for row in table.rows[:50] if not NOTHING.fullmatch(cell := row.cell(column))]

    columns = [column for column in columns if filled(column)] or columns
    clocks = [column for column in columns if all(map(_CLOCK.fullmatch, filled(column)))]
    dated = [column for column in columns if column not in clocks] or columns
    parts = dated[:1] if any(":" in cell for cell in filled(dated[0])) or dated is columns else dated[:1] + clocks[:1]
    cells = ([row.cell(column) for column in parts] for row in table.rows)
    texts = ["" if any(map(NOTHING.fullmatch, row)) else " ".join(row) for row in cells]
    return texts, " ".join(map(table.title, parts))


def _times(table: Table, warnings: list[str]) -> Sequence[datetime | None]:
    texts, title = _time_texts(table)
    if all(re.fullmatch(r"([0-9]{9,10}|1[0-9]{12})([.,][0-9]*)?|", text) for text in texts):
        counts = [float(text.replace(",", ".")) if text else None for text in texts]
        # Ten digits that all end in an hour of the day are a date and an hour, such as 2020012012.
        if not all(re.fullmatch(r"(19|20)[0-9]{2}[01][0-9][0-3][0-9][0-2][0-9]|", text) for text in texts):
            return [_EPOCH + timedelta(seconds=n / 1000 if n > 1e11 else n) if n else None for n in counts]
    texts = [_without_day_count(text) for text in texts]
    rows = tuple(Row(row.line, (text,)) for row, text in zip(table.rows, texts, strict=True))
    times = replace(table, rows=rows).times(0)
    if not any(re.search(r"(?i)(z|utc|:[0-9.]+ ?[+-][0-9:]+)$", text) for text in texts[:50]):
        zoned = [c for c in columns_for(table, "zone") if any(re.search("[1-9]", row.cell(c)) for row in table.rows)]
        if _LOCAL.search(title) or (zoned and not {"utc", "gmt"} & set(title_words(title))):
            warnings.append(
                f"{table.source}: times under {quoted(title)} were read as UTC. If they are local, the ship meets "
                "the waves of other hours: give UTC, or a zone with each time."
            )
    if all(time is None or (time.hour, time.minute) == (0, 0) for time in times) and ":" not in "".join(texts):
        warnings.append(f"{table.source}: it gives dates alone, so each position was taken at 00:00 UTC.")
    return times


def _without_day_count(text: str) -> str:
    """Return a time that a spreadsheet wrote as its count of days, from 1982 to 2064, in ISO form."""
    if not (match := re.fullmatch(r"([345][0-9]{4})(?:([.,][0-9]+)|( .+))?", text)):
        return text
    time = _SPREADSHEET_EPOCH + timedelta(seconds=round(86_400 * float(match[1] + (match[2] or "").replace(",", "."))))
    return time.isoformat() if match[2] else f"{time:%Y-%m-%d}{match[3] or ''}"


def _position(row: Row, positions: PositionColumns) -> tuple[float, float] | None:
    """AIS gives 91° and 181° where it has no position."""
    cells = [row.cell(column) for column in positions.columns]
    unknown = sum(not NOTHING.fullmatch(cell) for cell in cells) <= len(cells) // 2 or all(
        re.fullmatch(r"(91|181)([.,]0*)?", cell) for cell in cells
    )
    return None if unknown else positions.read(row)


def read_tracks(table: Table, positions: PositionColumns, name: str, warnings: list[str]) -> list[Route]:
    """Return a voyage for each ship of the table."""
    ship, ship_name, label = (columns_for(table, role)[:1] for role in ("ship", "ship name", "name"))
    if ship and not ship_name:
        ship_name, label = [column for column in label if title_words(table.title(column)) == ("name",)], []
    ships: dict[str, list[Fix]] = {}
    names: dict[str, str] = {}
    blank, key = [], ""
    for row, time in zip(table.rows, _times(table, warnings), strict=True):
        with table.reading(row):
            if any(row.cells[positions.width :]):
                advice = " Put quotes round any cell that holds a comma." if table.separator == "," else ""
                raise InputError(f"{len(row.cells)} cells, but the header has {positions.width}.{advice}")
            position = _position(row, positions)
            if position is None or time is None:
                blank.append(row)
                continue
            key = "".join(map(row.cell, ship or ship_name)) or key
            ships.setdefault(key, []).append(Fix(checked_utc(time), *position, "".join(map(row.cell, label)), row.line))
            names[key] = names.get(key) or "".join(map(row.cell, ship_name))
    if blank:
        more = f" So were {len(blank) - 1:,} more rows." if len(blank) > 1 else ""
        warnings.append(f"{table.place(blank[0])}: left out, as it has no time or no position.{more}")
    routes, refusals = [], []
    for key, fixes in sorted(ships.items(), key=lambda item: -len(item[1])):
        try:
            title = name if len(ships) == 1 else names[key] or key
            routes.append(sailed_route(fixes, title, table.source, warnings))
        except InputError as error:
            refusals.append(error)
    if not routes:
        raise next(iter(refusals), None) or InputError(f"{table.source}: no row has both a time and a position.")
    if refusals:
        warnings.append(
            f"{table.source}: {len(refusals):,} of its {len(ships):,} ships sail no voyage, and were left out."
        )
    return routes
