"""GRIB 1 and 2, through ecCodes. This runs in the decoder's process only."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

import eccodes
import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint
from shiproute.base.units import Array, IntArray
from shiproute.formats.wave_files.grib_codes import edition_1_meaning, edition_2_meaning
from shiproute.formats.wave_files.meshes import Mesh, mesh_of
from shiproute.formats.wave_files.quantities import Meaning
from shiproute.formats.wave_files.survey import MAX_GRID_POINTS, NoWavesError, Survey, Variable
from shiproute.waves.forecast_axes import epoch_h

# Plain fields, ensemble members and ensemble means. Others hold probabilities, or a band of periods.
_PLAIN_TEMPLATES, _DERIVED_TEMPLATE = (0, 1, 2), 2
_MISSING = 1e20
_MESHES: dict[str, Mesh] = {}
# A field can only be unpacked whole, which is slow. So what lies round a window is kept for the next one.
_KEPT_POINTS, _MOST_KEPT_POINTS, _MOST_KEPT = 160_000, 30_000_000, 500
_KEPT: dict[object, tuple[tuple[slice, ...], Array]] = {}


class _Field(NamedTuple):
    member: int
    valid_h: float
    issued_h: float
    offset: int
    length: int


def _number(message: Any, key: str, default: int = 0) -> int:
    return int(eccodes.codes_get_long(message, key)) if eccodes.codes_is_defined(message, key) else default


def _meaning(message: Any) -> tuple[Meaning | None, str]:
    centre = _number(message, "centre")
    if _number(message, "edition") == 1:
        code = _number(message, "indicatorOfParameter")
        is_spread = eccodes.codes_is_defined(message, "marsType") and eccodes.codes_get(message, "marsType") == "es"
        meaning = None if is_spread else edition_1_meaning(centre, _number(message, "table2Version"), code)
    else:
        code, template = _number(message, "parameterNumber"), _number(message, "productDefinitionTemplateNumber")
        is_waves = (_number(message, "discipline"), _number(message, "parameterCategory")) == (10, 0)
        is_spread = template == _DERIVED_TEMPLATE and _number(message, "derivedForecast") > 1
        if not is_waves or template not in _PLAIN_TEMPLATES or is_spread:
            return None, ""
        meaning = edition_2_meaning(
            centre, code, _number(message, "typeOfFirstFixedSurface"), _number(message, "level")
        )
    return meaning, f"parameter {code}"


def _hours(message: Any, date_key: str, time_key: str) -> float:
    date, time = _number(message, date_key), _number(message, time_key)
    return epoch_h(datetime(date // 10_000, date // 100 % 100, date % 100, time // 100, time % 100))


def _by_increment(message: Any, axis: str, degrees: Array) -> Array:
    """Some servers give the corner that was asked for as the last point, where the true one is up to a cell away."""
    count = _number(message, f"N{axis}")
    if count < 2 or eccodes.codes_is_missing(message, f"{axis}DirectionIncrement"):
        return degrees
    step_deg = eccodes.codes_get_double(message, f"{axis}DirectionIncrementInDegrees")
    along = int((axis == "i") != bool(_number(message, "jPointsAreConsecutive")))
    line = np.unwrap(degrees.take(0, axis=1 - along), period=360)
    # Less than this is the rounding of the increment itself.
    if not 0.001 * (count - 1) < abs(np.ptp(line) - step_deg * (count - 1)) < step_deg:
        return degrees
    line = line[0] + np.sign(line[-1] - line[0]) * step_deg * np.arange(count)
    return np.broadcast_to(np.expand_dims(line, 1 - along), degrees.shape)


def _mesh(message: Any) -> Mesh:
    key = eccodes.codes_get(message, "md5GridSection")
    if key not in _MESHES:
        if _number(message, "numberOfDataPoints") > MAX_GRID_POINTS:
            raise InputError(f"its grid has more than the limit of {MAX_GRID_POINTS:,} points.")
        if _number(message, "alternativeRowScanning"):
            raise InputError("its rows run in alternate directions, which shiproute does not read.")
        lat, lon = (eccodes.codes_get_double_array(message, name) for name in ("latitudes", "longitudes"))
        shape = _number(message, "Nj"), _number(message, "Ni")
        if shape[0] * shape[1] == lat.size:
            shape = shape[::-1] if _number(message, "jPointsAreConsecutive") else shape
            lat, lon = lat.reshape(shape), lon.reshape(shape)
            if eccodes.codes_get(message, "gridType") == "regular_ll":
                lat, lon = _by_increment(message, "j", lat), _by_increment(message, "i", lon)
        if len(_MESHES) > 8:
            _MESHES.clear()
        _MESHES[key] = mesh_of(lat, lon)
    return _MESHES[key]


class GribFile:
    """`path` is the user's file, and `content` the same or its unpacked copy."""

    def __init__(self, path: Path, content: Path) -> None:
        self._path, self._file, self._size = path, content.open("rb"), content.stat().st_size
        self._stamp = path, self._size, path.stat().st_mtime_ns

    def close(self) -> None:
        self._file.close()

    def survey(self, checkpoint: Checkpoint) -> Survey:
        found: dict[tuple[Meaning, str, Mesh], list[_Field]] = {}
        others, kinds, notes, end = set(), set(), [], 0
        while True:
            try:
                message = eccodes.codes_grib_new_from_file(self._file)
            except eccodes.GribInternalError as error:
                if not found:
                    raise InputError("the GRIB file is damaged or cut short. Fetch it again.") from error
                notes.append(
                    f"{self._path.name} is damaged or cut short after {100 * end // self._size} % of its length. "
                    "Only the fields before that are used."
                )
                break
            if message is None:
                break
            try:
                offset, length = _number(message, "offset"), int(eccodes.codes_get_message_size(message))
                checkpoint((end := offset + length) / self._size)
                meaning, name = _meaning(message)
                if meaning is None:
                    others.add(eccodes.codes_get(message, "shortName"))
                    continue
                times = _hours(message, "validityDate", "validityTime"), _hours(message, "dataDate", "dataTime")
                field = _Field(_number(message, "perturbationNumber"), *times, offset, length)
                found.setdefault((meaning, name, _mesh(message)), []).append(field)
                kinds.add(eccodes.codes_is_defined(message, "dataType") and eccodes.codes_get(message, "dataType"))
            finally:
                eccodes.codes_release(message)
        if not found:
            held = f"only {', '.join(sorted(others)[:12])}" if others else "nor anything else that can be read"
            raise NoWavesError(f"the GRIB file holds no waves, {held}. Ask for significant wave height too.")
        if len({field.member for fields in found.values() for field in fields}) > 1:
            notes.append(f"{self._path.name} holds an ensemble. Only its first member is used.")
        variables = tuple(self._variable(*key, fields) for key, fields in found.items())
        return Survey(variables, kinds == {"an"} and len(variables[0].valid_h) > 1, tuple(notes))

    def _variable(self, meaning: Meaning, name: str, mesh: Mesh, fields: list[_Field]) -> Variable:
        first_member = min(field.member for field in fields)
        table = np.array([field for field in fields if field.member == first_member])
        valid_h, issued_h = table[:, 1], table[:, 2]
        # Some centres date every field of a forecast as if it were a run of its own.
        stated = np.ptp(valid_h) == 0 or np.any(valid_h != issued_h)
        places = table[:, 3:].astype(np.int64)
        return Variable(self._path, name, meaning, mesh.area, valid_h, issued_h if stated else None, places)

    @contextmanager
    def _message(self, place: IntArray) -> Iterator[Any]:
        self._file.seek(int(place[0]))
        message = eccodes.codes_new_from_message(self._file.read(int(place[1])))
        try:
            yield message
        finally:
            eccodes.codes_release(message)

    def mesh(self, name: str, place: IntArray) -> Mesh:
        with self._message(place) as message:
            return _mesh(message)

    def fields(self, name: str, places: IntArray, window: tuple[slice, ...]) -> Array:
        """Return a flattened window of each field, with NaN where it has no value."""
        return np.array([self._field(place, window).ravel() for place in places])

    def _field(self, place: IntArray, window: tuple[slice, ...]) -> Array:
        if not window:
            return self._unpacked(place, in_rows=False)
        key = self._stamp, int(place[0])
        kept = _KEPT.pop(key, None)
        if kept is None or any(w.start < k.start or w.stop > k.stop for w, k in zip(window, kept[0], strict=True)):
            whole = self._unpacked(place, in_rows=True)
            around = _around(window)
            kept = around, whole[around].copy()
        _KEPT[key] = kept
        while len(_KEPT) > _MOST_KEPT or sum(each.size for _, each in _KEPT.values()) > _MOST_KEPT_POINTS:
            del _KEPT[next(iter(_KEPT))]
        around, values = kept
        return values[tuple(slice(w.start - k.start, w.stop - k.start) for w, k in zip(window, around, strict=True))]

    def _unpacked(self, place: IntArray, in_rows: bool) -> Array:
        with self._message(place) as message:
            eccodes.codes_set(message, "missingValue", _MISSING)
            values = eccodes.codes_get_values(message).astype(np.float32)
            values[~(np.abs(values) < _MISSING / 2)] = np.nan
            if not in_rows:
                return values
            return values.reshape(-1, _number(message, "Nj" if _number(message, "jPointsAreConsecutive") else "Ni"))


def _around(window: tuple[slice, ...]) -> tuple[slice, ...]:
    """Return the window with an even margin, as wide as may be kept."""
    rows, columns = (span.stop - span.start for span in window)
    margin = max(0, int((math.sqrt((rows - columns) ** 2 + 4 * _KEPT_POINTS) - rows - columns) / 4))
    return tuple(slice(max(0, span.start - margin), span.stop + margin) for span in window)
