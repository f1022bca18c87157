"""`Campaign` as a part of the project file."""

import os
import weakref
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from shiproute.base.units import Array
from shiproute.formats.mapping import Fields
from shiproute.monitoring.campaign import Campaign, RecordAnalysis
from shiproute.monitoring.record_index import RecordIndex
from shiproute.monitoring.sea_log import LABEL_COLUMNS
from shiproute.project.packed import Unpacker, pack

# Autosave writes the same analysis again after every edit.
_last_packed: list[tuple[weakref.ref[RecordAnalysis], dict[str, Any]]] = []


def campaign_to_table(campaign: Campaign, folder: Path) -> dict[str, object]:
    if campaign == Campaign():
        return {}
    table = pack(campaign, leave_out=("analysis", "log"))
    if (log := campaign.log) is not None:
        table["log"] = pack(log, leave_out=tuple(name for name in LABEL_COLUMNS if not log.has(name)))
    if analysis := campaign.analysis:
        table["analysis"] = _packed(analysis)
        table["index"] = pack(np.array(analysis.index.rows(), float))
        table["files"] = [_file_table(path, folder) for path in analysis.files]
    return table


def _packed(analysis: RecordAnalysis) -> dict[str, Any]:
    for known, table in _last_packed[:]:
        if known() is analysis:
            return table
    table = pack(analysis, leave_out=("index", "files"))
    _last_packed[:] = [(weakref.ref(analysis, lambda _: _last_packed.clear()), table)]
    return table


def _file_table(path: Path, folder: Path) -> dict[str, str]:
    """Name a file both ways, so that the project finds it whether they move together or the project moves alone."""
    table = {"path": path.as_posix()}
    with suppress(ValueError):  # On another drive.
        table["from_project"] = Path(os.path.relpath(path, folder)).as_posix()
    return table


def _file(fields: Fields, folder: Path) -> Path:
    path = Path(fields.text("path"))
    if "\0" in fields.text("path") + fields.text("from_project", ""):
        raise fields.error("this is not the name of a file.")
    near = Path(os.path.normpath(folder / fields.text("from_project", "")))
    # Only a path below a local folder is tried: even a look at a network share would reach out to it.
    is_near = fields.has("from_project") and near.anchor == folder.anchor
    return near if is_near and near != path and os.path.exists(near) else path  # noqa: PTH110


def campaign_from_table(table: object, place: str, folder: Path) -> Campaign:
    fields = Fields(table, place, ("analysis", "index", "files", "log", "damages", "links"))
    unpacker, analysis = Unpacker(), None
    if fields.has("analysis"):
        with fields.blamed():
            index = RecordIndex.from_rows(unpacker.read(Array, fields.raw("index"), f"{place}, index"))
        files = tuple(_file(each, folder) for each in fields.tables("files", "file", ("path", "from_project")))
        analysis = unpacker.read(RecordAnalysis, fields.raw("analysis"), f"{place}, analysis", index=index, files=files)
    rest = {key: fields.raw(key) for key in ("log", "damages", "links") if fields.has(key)}
    return unpacker.read(Campaign, rest, place, analysis=analysis)
