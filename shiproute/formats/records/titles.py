"""What a column's title says: its name, its unit, and whether it is a time."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace

from shiproute.base.errors import InputError
from shiproute.base.wording import unused_name
from shiproute.formats.records.source import Column, Content, listed
from shiproute.formats.table import title_words
from shiproute.formats.text import clean_name, quoted
from shiproute.monitoring.record_choices import Unit


def _by_spelling(table: dict[str, float]) -> dict[str, float]:
    return {spelling: value for spellings, value in table.items() for spelling in spellings.split()}


_MPA = _by_spelling(
    {
        "mpa n/mm2 nmm-2 mn/m2 megapascal megapascals": 1.0,
        "kpa kn/m2": 1e-3,
        "pa n/m2 nm-2": 1e-6,
        "gpa kn/mm2": 1e3,
        "ksi": 6.894757293,
        "psi": 6.894757293e-3,
        "kgf/mm2": 9.80665,
    }
)
_MICROSTRAIN = _by_spelling(
    {
        "microstrain microstrains ustrain ustr ust ue uε ueps uepsilon um/m umm-1 uin/in 1e-6": 1.0,
        "mm/m millistrain": 1e3,
        "m/m mm/mm in/in strain ε": 1e6,
    }
)
_SECONDS = _by_spelling(
    {
        "s sec secs second seconds sek": 1.0,
        "ms msec millis millisecond milliseconds": 1e-3,
        "us usec microsecond microseconds": 1e-6,
        "ns nanosecond nanoseconds": 1e-9,
        "min mins minute minutes": 60.0,
        "h hr hrs hour hours": 3600.0,
        "d day days": 86_400.0,
    }
)
_OTHER_UNITS = re.compile(
    r"-*|[(\[].*[)\]]|%|°[cf]?|deg[cf]?|rad|ts|rn|utc|units?|[kcm]?m(/s2?)?|[km]?n[·.*]?m?|m?v(/v)?|m?a|g|t|hz|kn|kts|bar"
    r"|[dmsyhtz:./ -]{5,}f*"
)
_TIME_WORDS = re.compile(
    r"(date)?time(stamp)?s?|date|datenum|elapsed|epoch|utc|unix|posix|zeit(stempel)?|uhrzeit|datum|tid|tijd|temps"
    r"|tiempo|tempo|aika|czas|время|時間|时间|시간"
)
_COUNTER = re.compile(
    r"(sample|record|row|scan|line|point|step|seq)?(s|no|nr|number|index|id)?|idx|i|n|count(er)?|unnamed0"
)
_STRESS_WORDS = re.compile(
    r"stress|strain|sigma|σ|gauge|gage|spannung|dehnung|spenning|contrainte|\b(sg|dms|lbsg)\d*\b"
)
_WIDE_BRACKETS = str.maketrans("（）［］", "()[]")
_BRACKETED = re.compile(r"(.*?)[\s_]*[(\[{]([^()\[\]{}]*)[)\]}]")
_SUFFIXED = re.compile(r"(.+?)(?:\s+in\s+|\s*[,/]\s*|[\s_-]+)(\S+)")


def _plain(unit_text: str) -> str:
    text = unicodedata.normalize("NFKC", unit_text).casefold().replace("μ", "u").replace("\\", "/")
    return re.sub(r"[\s^*()\[\]]|(?<=micro)[-_]", "", text)


def stress_unit(unit_text: str) -> tuple[Unit, float]:
    """Return the kind of a unit, and how many MPa or microstrain one of it is."""
    plain = _plain(unit_text)
    if plain in _MPA:
        return Unit.MPA, _MPA[plain]
    return (Unit.MICROSTRAIN, _MICROSTRAIN[plain]) if plain in _MICROSTRAIN else (Unit.OTHER, 1.0)


def seconds_in(unit_text: str) -> float | None:
    """Return the seconds in a unit of time, or None for any other unit."""
    return None if unit_text.strip() in ("µS", "μS", "uS") else _SECONDS.get(_plain(unit_text))


def is_unit(text: str) -> bool:
    """Return whether a cell could stand in a row of units."""
    plain = _plain(text)
    return plain in _MPA or plain in _MICROSTRAIN or plain in _SECONDS or bool(_OTHER_UNITS.fullmatch(text.casefold()))


def titled_column(title: str, unit_text: str = "", content: Content = Content.NUMBERS) -> Column:
    """Return the column of a title such as "Deck (MPa)" or "time_s". A unit in brackets leaves the name."""
    name, unit_text = clean_name(title)[:200], clean_name(unit_text).strip("()[] ")[:80]
    name = name.translate(_WIDE_BRACKETS)
    if (match := _BRACKETED.fullmatch(name)) and match[1] and stress_unit(unit_text)[0] == Unit.OTHER:
        # "Deck (port)" and "Deck (P)" keep their brackets.
        if name.endswith("]") or " since " in match[2] or (is_unit(match[2]) and match[2] not in ("S", "A", "M")):
            name, unit_text = match[1], match[2].strip()
    elif not unit_text:
        words = re.split(r"[\s_]+", name)
        for ending in (words[-1], *(match.groups()[1:] if (match := _SUFFIXED.fullmatch(name)) else ())):
            # "Hull strain" does not say that the values are plain strain, nor "Gauge PA" that they are pascals.
            stress = stress_unit(ending)[0] != Unit.OTHER and _plain(ending) not in ("strain", "ε", "pa", "psi", "ust")
            if stress or ending == "Pa" or (seconds_in(ending) and (names_time(name) or words[0].lower() == "t")):
                unit_text = ending
    return Column(name, "" if unit_text.strip("-") == "" else unit_text, content, titled=bool(name))


def named_apart(columns: Sequence[Column]) -> tuple[Column, ...]:
    """Return the columns, each with a name of its own."""
    taken: dict[str, Column] = {}
    for number, column in enumerate(columns, start=1):
        name = column.name or f"column {number}"
        if name in taken and column.unit_text != taken[name].unit_text:
            name = f"{name} ({column.unit_text})"
        name = unused_name(name, taken) if name in taken else name
        taken[name] = replace(column, name=name)
    return tuple(taken.values())


def names_time(name: str) -> bool:
    return any(_TIME_WORDS.fullmatch(word) for word in title_words(name))


def names_counter(column: Column) -> bool:
    return not column.titled or bool(_COUNTER.fullmatch("".join(title_words(column.name))))


def names_stress(column: Column) -> bool:
    """Return whether the title or the unit speaks of stress or strain."""
    words = " ".join(title_words(column.name))
    return stress_unit(column.unit_text)[0] != Unit.OTHER or bool(_STRESS_WORDS.search(words))


def column_named(columns: Sequence[Column], wanted: str, source: str) -> int:
    """Return the column that a user means: by name, with or without its unit and in any case, or by number from 1."""
    names = [column.name for column in columns]
    if wanted in names:
        return names.index(wanted)
    words = title_words(wanted)
    found = [
        index
        for index, column in enumerate(columns)
        if "".join(words) in {"".join(title_words(text)) for text in (column.name, f"{column.name} {column.unit_text}")}
    ]
    if len(found) == 1 and words:
        return found[0]
    if re.fullmatch(r"[0-9]{1,6}", wanted.strip()) and 1 <= int(wanted) <= len(columns):
        return int(wanted) - 1
    raise InputError(f"{source}: has no column {quoted(wanted)}. It has {listed(names, 20)}.")
