"""Dates and times as people write them, always returned in UTC."""

import re
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta

from shiproute.base.errors import InputError
from shiproute.formats.text import quoted
from shiproute.geo.route import checked_utc

# Spelt out here, since the names in `calendar` follow the computer's language.
_MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
_YEAR = r"(?P<year>\d{4}|\d\d)"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_DATES = (
    r"(?P<year>\d{4})(?P<mark>[-/.])(?P<month>\d\d?)(?P=mark)(?P<day>\d\d?)",
    r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
    r"(?P<year>\d{4})[-/ ](?P<month>[a-z]{3,9})[-/ ](?P<day>\d\d?)",
    r"(?P<first>\d\d?)(?P<mark>[-/.])(?P<second>\d\d?)(?P=mark)" + _YEAR,
    _DAY + r"\.?[-/ ]?(?P<month>[a-z]{3,9})[.,]?[-/ ]?" + _YEAR,
    r"(?P<month>[a-z]{3,9})\.?[- ]" + _DAY + r"(?:, ?|[- ])(?P<year>\d{4})",
)
_CLOCK = (
    r"(?:(?:t|,? (?:at )?|_)(?P<hour>\d\d|\d(?!\d))"
    r"(?:[:.h]?(?P<minute>\d\d)(?:[:.]?(?P<seconds>\d\d(?:[.,]\d+)?))?)?(?: ?(?P<half>[ap])\.?m\.?)?"
    r"(?: ?(?:utc|gmt)? ?(?P<sign>[+-])(?P<zone_h>\d\d|\d(?!\d))(?::?(?P<zone_min>[0-5]\d))?)?)?"
    r"(?: ?\(?(?:z|utc|gmt|ut)\)?)?"
)
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"


def _fields(text: str) -> dict[str, str] | None:
    plain = " ".join(text.lower().replace("−", "-").replace("–", "-").split())
    for date in _DATES:
        if match := re.fullmatch(_WEEKDAY + date + _CLOCK, plain, re.ASCII):
            return {key: value for key, value in match.groupdict().items() if value}
    return None


def _month_and_day(fields: dict[str, str], day_first: bool | None) -> tuple[int, int]:
    if "month" in fields:
        month = fields["month"]
        named = [number for number, name in enumerate(_MONTHS, start=1) if name.startswith(month)]
        return named[0] if named else int(month), int(fields["day"])
    first, second = int(fields["first"]), int(fields["second"])
    if fields["mark"] == "-" and len(fields["year"]) == 2:
        raise InputError("the year could be first or last. Write it like 2024-01-15.")
    if day_first is None:
        # Whoever writes a date with dots puts the day first.
        if 0 < min(first, second) < max(first, second) <= 12 and fields["mark"] != ".":
            raise InputError(
                f"it could be {first} {_MONTHS[second - 1].title()} or {second} {_MONTHS[first - 1].title()}."
                " Write it like 2024-01-15, or name the month."
            )
        day_first = second <= 12
    return (second, first) if day_first else (first, second)


def _time(fields: dict[str, str], day_first: bool | None) -> datetime:
    year = int(fields["year"])
    if len(fields["year"]) == 2:
        year += 2000 if year < 70 else 1900
    hour, minute = int(fields.get("hour", 0)), int(fields.get("minute", 0))
    seconds = float(fields.get("seconds", "0").replace(",", "."))
    zone = timedelta(hours=int(fields.get("zone_h", 0)), minutes=int(fields.get("zone_min", 0)))
    if "half" in fields:
        if not 1 <= hour <= 12:
            raise ValueError
        hour = hour % 12 + (12 if fields["half"] == "p" else 0)
    if (hour, minute, seconds) > (24, 0, 0) or minute >= 60 or seconds >= 61 or zone > timedelta(hours=14):
        raise ValueError
    day = checked_utc(datetime(year, *_month_and_day(fields, day_first)))
    local = day + timedelta(hours=hour, minutes=minute, seconds=seconds)
    return checked_utc(local + zone if fields.get("sign") == "-" else local - zone)


def parse_time(text: str, day_first: bool | None = None) -> datetime:
    """Return a time in UTC. One without a zone is UTC, and a bare date is its midnight.

    A date such as 01/02/2024 is refused, unless `day_first` says which way round it is.
    """
    fields = _fields(text)
    if fields is None and re.fullmatch(r"[0-9]{5}([.,][0-9]+)?", text.strip()):
        raise InputError(f"{quoted(text)} looks like a spreadsheet's day count. Format the cell as a date.")
    if fields is None:
        raise InputError(
            f"{quoted(text)} is not a date and time. Write it like 2024-01-15 08:00 (UTC),"
            " or with a zone like 2024-01-15 09:00+01:00."
        )
    try:
        return _time(fields, day_first)
    except InputError as error:
        raise InputError(f"date {quoted(text)}: {error}") from error
    except ValueError as error:
        raise InputError(f"{quoted(text)} is not a date and time that exists.") from error


def day_first_in(cells: Iterable[str]) -> bool | None:
    """Return whether a column's dates put the day first, or None if they prove neither order or both."""
    orders = set()
    for cell in cells:
        if (fields := _fields(cell)) and "first" in fields:
            first, second = int(fields["first"]), int(fields["second"])
            if max(first, second) > 12:
                orders.add(first > 12)
    return orders.pop() if len(orders) == 1 else None


def iso_time(time: datetime) -> str:
    """Return a time like 2024-01-15T08:00:00Z. One without a zone is UTC already."""
    return (time.astimezone(UTC).replace(tzinfo=None) if time.tzinfo else time).isoformat() + "Z"
