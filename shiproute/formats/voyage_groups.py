"""The groups of a table of voyages. One that is split by a slip of the pen changes the safety index."""

import html
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest

from shiproute.formats.text import quoted
from shiproute.formats.titled_tables import is_missing, label_key, plain_label

_MARKUP = re.compile(r"\x1b\[[0-9;]*m|</?[A-Za-z][A-Za-z0-9]*/?>|\*\*|__|`")
_DAMAGED = "\ufffd"
_MOST_COMPARED = 100
_SHORTEST_COMPARED = 5


def _key(name: str) -> str:
    """Accents and hyphens are left out, but not the sign of a number nor the marks of other scripts."""
    letters = re.sub(r"(?<=[a-z])[\u0300-\u036f]+", "", unicodedata.normalize("NFD", label_key(name)))
    return re.sub(r"[-–](?![0-9])", "", letters)


def group_names(cells: Sequence[str], source: str, warnings: list[str]) -> list[str]:
    """Return each voyage's group in its first spelling, and add to `warnings` what may have split a group."""
    names = ["" if is_missing(cell) else plain_label(html.unescape(_MARKUP.sub("", cell[:200]))) for cell in cells]
    spellings: dict[str, str] = {}
    for name in names:
        if _DAMAGED not in name:
            spellings.setdefault(_key(name), name)
    keys = list(spellings)[:_MOST_COMPARED]
    found = {name: spellings.get(_key(name)) or _mended(name, keys, spellings) for name in set(names)}
    groups = [found[name] for name in names]
    counts = Counter(groups)
    if len(counts) == 1 and counts[""]:
        warnings.append(f"{source}: the column of groups is empty, so all the voyages are one group.")
    elif counts[""]:
        warnings.append(
            f"{source}: {counts['']:,} of {len(groups):,} voyages name no group, and count as a group of their own. "
            "If cells are merged, write the group in every row."
        )
    if pair := _misspelt(counts):
        warnings.append(f"{source}: {quoted(pair[0])} and {quoted(pair[1])} count as two groups. Is one misspelt?")
    return groups


def _mended(name: str, keys: Sequence[str], spellings: dict[str, str]) -> str:
    """Return the one sound name that this would be but for a damaged character, or else the name itself."""
    before, _, after = _key(name).partition(_DAMAGED)
    fitting = [key for key in keys if re.fullmatch(f"{re.escape(before)}.?{re.escape(after)}", key)]
    return spellings[fitting[0]] if _DAMAGED in name and len(fitting) == 1 else name


def _misspelt(counts: Counter[str]) -> tuple[str, str] | None:
    """Return a group of one voyage, and another whose name is nearly the same."""
    names = [name for name, _ in counts.most_common(_MOST_COMPARED) if name]
    for name in (name for name in names if counts[name] == 1):
        for other in names:
            if counts[other] > 1 and _one_slip_apart(_key(name), _key(other)):
                return name, other
    return None


def _one_slip_apart(one: str, other: str) -> bool:
    """Return whether a letter is lost, wrong or swapped. Names that end in another letter or number are meant to."""
    start = next(at for at, (a, b) in enumerate(zip_longest(one, other)) if a != b)
    rest, others = one[start:], other[start:]
    if min(len(one), len(other)) < _SHORTEST_COMPARED or re.search("[0-9]", rest[:1] + others[:1]):
        return False
    is_wrong, is_swapped = len(rest) > 1 and rest[1:] == others[1:], rest[1::-1] + rest[2:] == others
    return is_wrong or is_swapped or rest[1:] == others or others[1:] == rest
