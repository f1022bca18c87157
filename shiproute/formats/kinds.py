"""Telling what a file holds, when the user has not said."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from enum import Enum
from pathlib import Path

from shiproute.base.errors import InputError
from shiproute.formats.rao.reading import looks_like_raos
from shiproute.formats.records.reading import looks_like_netcdf_record, looks_like_record
from shiproute.formats.routes.reading import looks_like_route_file, looks_like_waypoints
from shiproute.formats.scatter_table import looks_like_scatter
from shiproute.formats.sea_log import looks_like_sea_log
from shiproute.formats.voyage_damages import looks_like_voyage_damages
from shiproute.formats.wave_files.reading import looks_like_wave_file


class FileKind(Enum):
    """What a file holds. The values are for messages."""

    SHIP = "a ship file"
    ATLAS = "a wave atlas"
    WAVES = "a wave forecast or hindcast"
    SEA_LOG = "a log of sea states"
    VOYAGE_DAMAGES = "a table of damage per voyage"
    SCATTER = "a scatter diagram"
    RECORD = "a record of stress or strain"
    RAOS = "RAOs"
    ROUTES = "a route"


_BY_SUFFIX = {".toml": FileKind.SHIP, ".npz": FileKind.ATLAS}
# The most particular test comes first. A sea log may have positions too, so it goes before waypoints.
_TESTS = (
    (FileKind.RECORD, looks_like_netcdf_record),
    (FileKind.WAVES, looks_like_wave_file),
    (FileKind.ROUTES, looks_like_route_file),
    (FileKind.SEA_LOG, looks_like_sea_log),
    (FileKind.VOYAGE_DAMAGES, looks_like_voyage_damages),
    (FileKind.SCATTER, looks_like_scatter),
    (FileKind.RECORD, looks_like_record),
    (FileKind.ROUTES, looks_like_waypoints),
    (FileKind.RAOS, looks_like_raos),
)
_ABOUT_ANY_FILE = re.compile(r"cannot be read: |this is a folder|it is empty")


def file_kind(path: Path) -> FileKind:
    """Return what the file seems to hold. What is nothing else is left to the route readers to refuse."""
    return _BY_SUFFIX.get(path.suffix.lower()) or next((kind for kind, test in _TESTS if test(path)), FileKind.ROUTES)


@contextmanager
def taken_for(kind: FileKind) -> Iterator[None]:
    """Add to a refusal what the file was taken for, since the fault may lie in that guess."""
    try:
        yield
    except InputError as error:
        if _ABOUT_ANY_FILE.search(str(error)):
            raise
        raise InputError(
            f"{error} The file was taken for {kind.value}. If it is something else, import it where that is used."
        ) from error
