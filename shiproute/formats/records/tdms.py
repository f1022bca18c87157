"""Records in National Instruments' TDMS."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from shiproute.base.late_imports import LATE_IMPORT
from shiproute.base.units import Array
from shiproute.formats.records.arrays import ArraySource, ReadSeries, Series, stated_rate_hz
from shiproute.formats.records.source import Content
from shiproute.formats.records.titles import seconds_in, titled_column
from shiproute.formats.text import clean_name

_UNSET_BEFORE_S = 86_400.0  # LabVIEW writes its own zero, in 1904, for a waveform with no start.


def _seconds(times: Any) -> Array:
    return (np.asarray(times, "datetime64[us]") - np.datetime64(0, "us")) / np.timedelta64(1, "s")


class _Stream:
    """A channel read from its start. Each of the file's own chunks is unpacked once, however large it is."""

    def __init__(self, channel: Any) -> None:
        self._chunks = channel.data_chunks()
        self._left: Any = ()

    def take(self, count: int) -> Any:
        parts = []
        while count:
            if not len(self._left):
                self._left = next(self._chunks)[:]
            parts.append(self._left[:count])
            self._left, count = self._left[count:], count - len(parts[-1])
        return np.concatenate([part for part in parts if len(part)])


class TdmsSource(ArraySource):
    def __init__(self, path: Path, group: str | None) -> None:
        super().__init__(path, "TDMS")
        with self._damage_told(), self._file() as file:
            channels = [channel for each in file.groups() for channel in each.channels()]
            self._choose([self._series(c) for c in channels if len(c) and c.dtype.kind in "fiuM"], group)
            self._read_timing([file[series.key[0]][series.key[1]].properties for series in self.series])
            self.rate_hz = self.rate_hz or stated_rate_hz({**file.properties, **file[self.series[0].key[0]].properties})
            if file.file_status.incomplete_final_segment:
                self.assumptions.append(f"{path.name}: the file is cut short. What it still holds is read.")

    @contextmanager
    def _file(self) -> Iterator[Any]:
        with LATE_IMPORT:
            from nptdms import TdmsFile
            from nptdms.log import log_manager

        log_manager.set_level(logging.CRITICAL)
        # Given a file object, the library ignores any .tdms_index beside it, which may be out of date.
        with self.path.open("rb") as stored, TdmsFile.open(stored) as file:
            yield file

    @staticmethod
    def _series(channel: Any) -> Series:
        stated = {str(name).lower(): value for name, value in channel.properties.items()}
        units = (stated.get(name) for name in ("unit_string", "ni_unitdescription", "unit", "units"))
        column = titled_column(channel.name, str(next(filter(None, units), "")))
        if channel.dtype.kind == "M":
            column = replace(column, content=Content.STAMPS)
        return Series(column, len(channel), (channel.group_name, channel.name), None, clean_name(channel.group_name))

    def _read_timing(self, properties: list[dict[str, Any]]) -> None:
        timed = [each for each in properties if each.get("wf_increment", 0) > 0]
        if not timed:
            return
        first = timed[0]
        unit_s = seconds_in(str(first.get("wf_xunit_string", "s"))) or 1.0
        self.rate_hz = 1 / (float(first["wf_increment"]) * unit_s)
        if "wf_start_time" in first and (start_s := float(_seconds(first["wf_start_time"]))) > _UNSET_BEFORE_S:
            self.start_s = start_s + float(first.get("wf_start_offset", 0.0)) * unit_s
        if any(each["wf_increment"] != first["wf_increment"] for each in timed):
            self.assumptions.append(f"{self.path.name}: the channels state different rates. The first one's is used.")

    @contextmanager
    def _opened(self) -> Iterator[ReadSeries]:
        streams: dict[tuple[str, str], _Stream] = {}
        with self._file() as file:

            def read(series: Series, begin: int, end: int) -> Array:
                channel = file[series.key[0]][series.key[1]]
                if begin == 0:
                    streams[series.key] = _Stream(channel)
                stream = streams.get(series.key)
                values = stream.take(end - begin) if stream else channel.read_data(begin, end - begin)
                return _seconds(values) if series.column.content == Content.STAMPS else values

            yield read
