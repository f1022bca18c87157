"""Telling what a file holds, when the user has not said."""

from enum import Enum, auto
from pathlib import Path

from shiproute.formats.rao.reading import looks_like_raos
from shiproute.formats.records.reading import looks_like_record
from shiproute.formats.scatter_table import looks_like_scatter
from shiproute.formats.sea_log import looks_like_sea_log
from shiproute.formats.voyage_damages import looks_like_voyage_damages
from shiproute.formats.wave_files.reading import looks_like_wave_file


class FileKind(Enum):
    SHIP = auto()
    ATLAS = auto()
    WAVES = auto()
    SEA_LOG = auto()
    VOYAGE_DAMAGES = auto()
    SCATTER = auto()
    RECORD = auto()
    RAOS = auto()
    ROUTES = auto()


_BY_SUFFIX = {".toml": FileKind.SHIP, ".npz": FileKind.ATLAS}
# The most particular test comes first.
_TESTS = (
    (FileKind.WAVES, looks_like_wave_file),
    (FileKind.SEA_LOG, looks_like_sea_log),
    (FileKind.VOYAGE_DAMAGES, looks_like_voyage_damages),
    (FileKind.SCATTER, looks_like_scatter),
    (FileKind.RECORD, looks_like_record),
    (FileKind.RAOS, looks_like_raos),
)


def file_kind(path: Path) -> FileKind:
    """Return what the file seems to hold. What is nothing else is left to the route readers to refuse."""
    return _BY_SUFFIX.get(path.suffix.lower()) or next((kind for kind, test in _TESTS if test(path)), FileKind.ROUTES)
