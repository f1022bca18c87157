"""Ports, and finding one by what a person types. `tools/build_ports.py` writes the list."""

import csv
import difflib
import re
import unicodedata
from dataclasses import dataclass
from functools import cache

from shiproute.base.errors import InputError
from shiproute.base.files import resource_path

# Of ports with one name, the first is meant if it has this many times the trade links of the next, plus one.
_DOMINANCE = 3
_PLAIN_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "ł": "l", "ı": "i", "đ": "d", "ð": "d", "þ": "th"})
_COUNTRY_NAMES = {
    "US": ("usa", "united states of america"),
    "GB": ("uk", "great britain", "england", "scotland", "wales"),
    "AE": ("uae",),
    "NL": ("holland", "the netherlands"),
    "KR": ("korea",),
    "TR": ("turkiye",),
    "HK": ("china",),
    "CI": ("cote divoire",),
}
_EXACT, _START, _WORD, _INSIDE = range(4)


@dataclass(frozen=True)
class Port:
    """A port. `code` is its UN/LOCODE, or empty. The position is of the town or harbour, not of a berth."""

    name: str
    country: str
    code: str
    lat: float
    lon: float

    @property
    def label(self) -> str:
        """The port as lists show it: "Le Havre, France"."""
        return self.name if self.name == self.country else f"{self.name}, {self.country}"


@dataclass(frozen=True)
class _Entry:
    port: Port
    names: tuple[str, ...]
    countries: tuple[str, ...]
    trade_links: int


def plain(text: str) -> str:
    """Return text without case, accents or punctuation, for comparing names."""
    text = unicodedata.normalize("NFKD", text.casefold()).translate(_PLAIN_LETTERS)
    words = re.findall(r"[^\W_]+", re.sub("[\u0300-\u036f'’]", "", text))
    return " ".join("st" if word == "saint" else word for word in words)


@cache
def _rows() -> list[list[str]]:
    with resource_path("ports.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))[1:]


@cache
def all_ports() -> tuple[Port, ...]:
    """Return every port, those with the most trade links first."""
    return tuple(Port(row[0], row[1], row[2], float(row[3]), float(row[4])) for row in _rows())


@cache
def _entries() -> list[_Entry]:
    entries = []
    for port, (*_, trade_links, other_names) in zip(all_ports(), _rows(), strict=True):
        names = [port.name, port.name.split(" (")[0], *filter(None, other_names.split(";"))]
        countries = (plain(port.country), port.code[:2].lower(), *_COUNTRY_NAMES.get(port.code[:2], ()))
        entries.append(_Entry(port, tuple(map(plain, dict.fromkeys(names))), countries, int(trade_links)))
    return entries


def _name_rank(typed: str, names: tuple[str, ...]) -> int | None:
    ranks = []
    for name in names:
        if name.replace(" ", "") == typed.replace(" ", ""):
            return _EXACT
        if typed in name:
            ranks.append(_START if name.startswith(typed) else _WORD if f" {typed}" in name else _INSIDE)
    return min(ranks, default=None)


def _matches(text: str) -> list[tuple[int, _Entry]]:
    typed = plain(text[:200])
    if not typed:
        return []
    words = typed.split()
    # The comma before a country is optional, so each gap between words may be the one.
    readings = [(" ".join(words[:gap]), " ".join(words[gap:])) for gap in range(1, len(words))]
    code = typed.replace(" ", "").upper()
    found = []
    for entry in _entries():
        ranks = [_name_rank(typed.removeprefix("port of "), entry.names), _name_rank(typed, entry.names)]
        for name, country in readings:
            if any(known.startswith(country) for known in entry.countries):
                ranks.append(_name_rank(name, entry.names))
        if entry.port.code == code:
            # A word such as "Dakar" could also be a code, which is then meant only in capitals.
            ranks.append(_EXACT - 1 if text.isupper() else _EXACT)
        elif typed == entry.countries[0]:
            ranks.append(_INSIDE)
        if known_ranks := [rank for rank in ranks if rank is not None]:
            found.append((min(known_ranks), entry))
    return sorted(found, key=lambda match: match[0])


def _misspelt(text: str) -> list[Port]:
    by_name = {name: entry.port for entry in reversed(_entries()) for name in entry.names}
    close = difflib.get_close_matches(plain(text[:200].split(",")[0]), by_name, n=5, cutoff=0.75)
    return list(dict.fromkeys(by_name[name] for name in close))


def search_ports(text: str, limit: int = 12) -> list[Port]:
    """Return the ports that a name, "name, country" or UN/LOCODE may mean, best first."""
    return ([entry.port for _, entry in _matches(text)] or _misspelt(text))[:limit]


def find_port(text: str) -> Port:
    """Return the one port that the text means. A part of a name or a misspelling only gets suggestions."""
    matches = _matches(text)
    exact = [entry for rank, entry in matches if rank == matches[0][0] <= _EXACT]
    if len(exact) == 1 or (exact and exact[0].trade_links + 1 >= _DOMINANCE * (exact[1].trade_links + 1)):
        return exact[0].port
    ports = [entry.port for entry in exact] or search_ports(text, 5)
    choices = "; ".join(f"{port.label} ({port.code})" if port.code else port.label for port in ports)
    if exact:
        raise InputError(f'"{text}" may be several ports: {choices}. Add the country, or give the code.')
    advice = f"Did you mean {choices}?" if ports else "Give a name or a UN/LOCODE, such as FRLEH."
    raise InputError(f'no port is called "{text[:60]}". {advice}')
