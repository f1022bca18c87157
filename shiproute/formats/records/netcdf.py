"""Records in NetCDF: variables along one dimension, or along it and a dimension of channels. See `sheltered`."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.units import Array
from shiproute.formats.records.arrays import ArraySource, ReadSeries, Series, series_of, slice_of, stated_rate_hz
from shiproute.formats.records.source import MAX_COLUMNS
from shiproute.formats.times import parse_time
from shiproute.monitoring.record import seconds_of


def _variables(group: Any) -> Iterator[Any]:
    yield from group.variables.values()
    for inner in group.groups.values():
        yield from _variables(inner)


def _channel_names(variable: Any) -> list[str]:
    """Return the labels along the shorter dimension of a matrix."""
    if variable.ndim != 2 or min(variable.shape) > MAX_COLUMNS:
        return []
    dimension = variable.dimensions[int(np.argmin(variable.shape))]
    for other in variable.group().variables.values():
        if other.dimensions[:1] == (dimension,) and other.ndim <= 2 and (other.dtype is str or other.dtype.kind == "S"):
            labels = (np.ma.filled(label, b"") if np.ndim(label) else label for label in other[:])
            return [b"".join(label).decode(errors="replace") if np.ndim(label) else str(label) for label in labels]
    return []


class NetcdfSource(ArraySource):
    def __init__(self, path: Path, group: str | None) -> None:
        super().__init__(path, "NetCDF")
        with self._damage_told(), self._file() as file:
            variables = [each for each in _variables(file) if getattr(each.datatype, "kind", "") in ("f", "i", "u")]
            stated = {name: file.getncattr(name) for name in file.ncattrs()}
            stated |= {each.name: np.ma.filled(each[...], 0).item() for each in variables if each.size == 1}
            # The library gives zeros for whatever a file of the classic format has lost.
            stored = sum(each.size * each.dtype.itemsize for each in variables)
            if file.data_model.startswith("NETCDF3") and stored > path.stat().st_size:
                raise EOFError
            self.gridded = any(sum(side > 1 for side in each.shape) > 2 for each in variables)
            sides = {each.dimensions[int(np.argmin(each.shape))] for each in variables if each.ndim == 2}
            sides -= {each.dimensions[int(np.argmax(each.shape))] for each in variables if each.ndim == 2}
            along = [each for each in variables if not (each.ndim == 1 and each.dimensions[0] in sides)]
            self._choose([series for each in along for series in self._series(each)], group)
        self.rate_hz = stated_rate_hz(stated)
        for name in ("start_time", "time_coverage_start"):
            try:
                self.start_s = seconds_of(parse_time(str(stated.get(name))))
            except InputError:
                continue

    @staticmethod
    def _series(variable: Any) -> list[Series]:
        place = variable.group().path.strip("/")
        unit_text = str(getattr(variable, "units", getattr(variable, "unit", "")))
        key = f"{place}/{variable.name}".lstrip("/")
        found = series_of(variable.name, variable.shape, key, unit_text, place, _channel_names(variable))
        return [replace(series, column=replace(series.column, titled=True)) for series in found]

    def _file(self) -> Any:
        import netCDF4

        return netCDF4.Dataset(self.path.resolve())  # A whole path, which cannot pass for an address.

    @contextmanager
    def _opened(self) -> Iterator[ReadSeries]:
        with self._file() as file:

            def read(series: Series, begin: int, end: int) -> Array:
                variable = file[series.key]
                values = variable[slice_of(variable.shape, series.part, begin, end)]
                return np.ma.filled(values.astype(float), np.nan)

            yield read
