"""Several files as one set of RAOs."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from shiproute.formats.rao.conventions import Conventions
from shiproute.formats.rao.rao_file import RaoFile
from shiproute.ship.rao import Rao, merged


@dataclass(frozen=True)
class RaoSet:
    """RAOs across speeds and components, with the conventions that were taken and the doubts that remain."""

    raos: tuple[Rao, ...]
    statements: tuple[str, ...]
    warnings: tuple[str, ...]


def _listed(sources: list[str]) -> str:
    return ", ".join(dict.fromkeys(sources)) if len(sources) < 4 else f"{sources[0]} and {len(sources) - 1} more"


def said_once(said: Iterable[tuple[str, str]]) -> tuple[str, ...]:
    """Return each sentence of (source, sentence) once, after the files that it holds for."""
    groups: dict[str, list[str]] = {}
    for source, sentence in said:
        groups.setdefault(sentence.removeprefix(f"{source}: "), []).append(source)
    return tuple(f"{_listed(sources)}: {sentence}" for sentence, sources in groups.items())


def _repeats(raos: Sequence[Rao]) -> list[str]:
    seen: dict[tuple[str, float], Rao] = {}
    repeats = []
    for rao in raos:
        if old := seen.get(key := (rao.name, round(rao.speed_kn, 2))):
            repeats.append((old, rao))
        seen[key] = rao
    if not repeats:
        return []
    old, new = repeats[0]
    more = f" The same goes for {len(repeats) - 1} more." if len(repeats) > 1 else ""
    return [
        f"{old.source} and {new.source} both give {new.name} at {new.speed_kn:.1f} kn. "
        f"Only the later is used: if they are different, correct the speed or the name.{more}"
    ]


def _phase_origins(files: Iterable[RaoFile]) -> list[str]:
    origins = {tuple(round(x, 1) for x in file.phase_origin_m): file for file in files if file.phase_origin_m}
    if len(origins) < 2:
        return []
    (one, first), (other, second) = list(origins.items())[:2]
    return [
        f"{first.source} and {second.source} count phases from different points, {one} and {other} m, "
        "so a sum of their responses is wrong."
    ]


def combined(files: Sequence[tuple[RaoFile, Conventions]], left_out: Collection[str] = ()) -> RaoSet:
    """Return the set that files make under their conventions, without the responses named in `left_out`."""
    files = [pair for pair in files if any(rao.name not in left_out for rao in pair[0].raos(pair[1]))]
    raos = [rao for file, taken in files for rao in file.raos(taken) if rao.name not in left_out]
    statements = said_once((file.source, text) for file, taken in files for text in file.statements(taken))
    warnings = said_once((file.source, text) for file, taken in files for text in file.warnings(taken))
    between = (*_repeats(raos), *_phase_origins(file for file, _ in files))
    return RaoSet(merged((), raos), statements, (*between, *warnings))
