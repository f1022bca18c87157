"""Records in MATLAB's format 7.3, and in plain HDF5. See `sheltered`."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from shiproute.formats.records.arrays import ArraySource, ReadSeries, Series, series_of, slice_of, stated_rate_hz

_NO_NUMBERS = ("char", "cell", "logical")


def _text(value: object) -> str:
    return value.decode(errors="replace") if isinstance(value, bytes) else str(value)


class Hdf5Source(ArraySource):
    def __init__(self, path: Path, group: str | None, format_name: str) -> None:
        super().__init__(path, format_name)
        found: list[Series] = []
        numbers: dict[str, object] = {}

        def visit(key: str, item: Any) -> None:
            if key.startswith("#") or not hasattr(item, "shape") or item.dtype.kind not in "fiu" or not item.size:
                return
            # Data kept in other files are never followed.
            if item.external or item.is_virtual or _text(item.attrs.get("MATLAB_class")) in _NO_NUMBERS:
                return
            if "MATLAB_empty" in item.attrs or "MATLAB_object_decode" in item.attrs:
                return
            name = key.replace("/", ".")
            if item.size == 1:
                numbers[name] = np.ravel(item[()])[0]
            numbers.update(item.attrs)
            found.extend(series_of(name, item.shape, key, _text(item.attrs.get("units", item.attrs.get("unit", "")))))

        with self._damage_told(), self._file() as file:
            numbers.update(file.attrs)
            file.visititems(visit)
        self._choose(found, group)
        self.rate_hz = stated_rate_hz(numbers)

    def _file(self) -> Any:
        import h5py

        return h5py.File(self.path, "r", locking=False)

    @contextmanager
    def _opened(self) -> Iterator[ReadSeries]:
        with self._file() as file:
            arrays = {series.key: file[series.key] for series in self.series}
            yield lambda series, begin, end: arrays[series.key][
                slice_of(arrays[series.key].shape, series.part, begin, end)
            ]
