"""`Campaign` as a part of the project file."""

import weakref
from pathlib import Path
from typing import Any

import numpy as np

from shiproute.base.units import Array
from shiproute.formats.mapping import Fields
from shiproute.monitoring.campaign import Campaign, RecordAnalysis
from shiproute.monitoring.record_index import RecordIndex
from shiproute.monitoring.sea_log import LABEL_COLUMNS
from shiproute.project.file_names import FILE_KEYS, file_from_table, file_to_table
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
        table["files"] = [file_to_table(path, folder) for path in analysis.files]
    return table


def _packed(analysis: RecordAnalysis) -> dict[str, Any]:
    for known, table in _last_packed[:]:
        if known() is analysis:
            return table
    table = pack(analysis, leave_out=("index", "files"))
    _last_packed[:] = [(weakref.ref(analysis, lambda _: _last_packed.clear()), table)]
    return table


def campaign_from_table(table: object, place: str, folder: Path) -> Campaign:
    fields = Fields(table, place, ("analysis", "index", "files", "log", "damages", "links"))
    unpacker, analysis = Unpacker(), None
    if fields.has("analysis"):
        with fields.blamed():
            index = RecordIndex.from_rows(unpacker.read(Array, fields.raw("index"), f"{place}, index"))
        files = tuple(file_from_table(each, folder) for each in fields.tables("files", "file", FILE_KEYS))
        analysis = unpacker.read(RecordAnalysis, fields.raw("analysis"), f"{place}, analysis", index=index, files=files)
    rest = {key: fields.raw(key) for key in ("log", "damages", "links") if fields.has(key)}
    return unpacker.read(Campaign, rest, place, analysis=analysis)
