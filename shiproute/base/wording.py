"""Numbers and times as people read them, the same in the window and on the command line."""

import math
import re
from collections.abc import Collection, Iterable, Sequence
from datetime import datetime, timedelta
from itertools import count

WORKSPACES = ("plan", "compare", "ship", "measurements", "lifetime")
NOT_FOR_NAVIGATION = "A planning aid, not a navigation chart."


def significant(value: float, digits: int = 3) -> str:
    """Return the value to so many significant digits, with an exponent only when it is far from 1."""
    if value == 0 or not math.isfinite(value):
        return f"{value:g}"
    scientific = f"{value:.{digits - 1}e}"
    mantissa, exponent = scientific.split("e")
    if not -5 <= int(exponent) <= 5:
        return f"{mantissa}e{int(exponent)}"
    return f"{float(scientific):,.{max(0, digits - 1 - int(exponent))}f}"


def percent(share: float, digits: int = 3) -> str:
    """Return 0.0076 as "0.760 %"."""
    return f"{significant(100 * share, digits)} %"


def whole_percent(share: float) -> str:
    """Return a share to the nearest per cent, without rounding a little to nothing."""
    return "under 1 %" if 0 < share < 0.005 else f"{100 * share:.0f} %"


def distance_text(distance_nm: float) -> str:
    """Return "2,137 NM", or "8.4 NM" for a short way."""
    return f"{distance_nm:,.{0 if distance_nm >= 99.95 else 1}f} NM"


def duration_text(duration_h: float) -> str:
    """Return "5 d 2 h", or "3 h 20 min" for less than a day."""
    hours, minutes = divmod(round(duration_h * 60), 60)
    if hours < 24:
        return f"{hours} h {minutes} min"
    return "{} d {} h".format(*divmod(round(duration_h), 24))


def time_text(time: datetime) -> str:
    """Return a UTC time to the nearest minute."""
    return f"{time + timedelta(seconds=30):%Y-%m-%d %H:%M} UTC"


def heading_words(heading_deg: float) -> str:
    """Return where the waves meet the ship: 180° is head sea and 90° is from starboard."""
    sectors = (
        "following sea",
        "starboard quarter",
        "starboard beam",
        "starboard bow",
        "head sea",
        "port bow",
        "port beam",
        "port quarter",
    )
    return sectors[round(heading_deg / 45) % 8]


def unused_name(wanted: str, taken: Collection[str]) -> str:
    """Return the name, with a number after it if it is taken."""
    stem = re.sub(r" \d+$", "", wanted)
    stem = stem if stem in taken else wanted
    return next(name for n in count(1) if (name := wanted if n == 1 else f"{stem} {n}") not in taken)


def merged_warnings(warnings_by_name: Sequence[tuple[str, Iterable[str]]]) -> list[str]:
    """Return each warning once, after the names that it holds for unless it holds for all."""
    names_by_warning: dict[str, list[str]] = {}
    for name, warnings in warnings_by_name:
        for warning in warnings:
            names_by_warning.setdefault(warning, []).append(name)
    return [
        warning if len(names) == len(warnings_by_name) else f"{'; '.join(names)}: {warning}"
        for warning, names in names_by_warning.items()
    ]
