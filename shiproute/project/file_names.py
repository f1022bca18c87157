"""How a project names another file.

It is named twice: from the project's folder, which holds when both are moved together, and in full, which
holds when the project alone is moved.
"""

import os
from pathlib import Path

from shiproute.formats.mapping import Fields

FILE_KEYS = ("relative", "absolute")


def file_to_table(path: Path, folder: Path) -> dict[str, str]:
    try:
        relative = Path(os.path.relpath(Path(os.path.realpath(path.parent)) / path.name, folder))
    except ValueError:  # It is on another drive.
        relative = path
    return {"relative": relative.as_posix(), "absolute": path.as_posix()}


def file_from_table(fields: Fields, folder: Path) -> Path:
    relative, absolute = fields.text("relative"), fields.text("absolute")
    if "\0" in relative + absolute or not (relative and absolute):
        raise fields.error("this is not the name of a file.")
    beside, written = folder / relative, folder / absolute
    # Windows would contact a server merely to look at such a name, so only the project's own server is accepted.
    local = [
        path for path in (beside, written) if not path.drive.startswith(("\\\\", "//")) or path.drive == folder.drive
    ]
    if len(local) < 2:
        return local[0] if local else folder / beside.name
    if os.path.realpath(beside) == os.path.realpath(written) or not os.path.exists(beside):  # noqa: PTH110  It never raises.
        return written
    return beside
