"""NetCDF 3 and 4, through netCDF4. This runs in the decoder's process only."""

import math
import re
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

import netCDF4
import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint
from shiproute.base.units import Array, IntArray
from shiproute.formats.wave_files.meshes import Mesh, mesh_of
from shiproute.formats.wave_files.netcdf_classic import expected_bytes
from shiproute.formats.wave_files.netcdf_names import coordinate_kind, is_frequency, recognise, unit_factor
from shiproute.formats.wave_files.quantities import ALL_SWELL, SWELLS, Meaning
from shiproute.formats.wave_files.survey import MAX_GRID_POINTS, MAX_TIMES, NoWavesError, Survey, Variable
from shiproute.waves.forecast_axes import epoch_h

_REAL_CALENDARS = ("standard", "gregorian", "proleptic_gregorian")
_MEMBERS = ("number", "member", "ensemble", "ensemble_member", "realization", "ens")
# ERA5 keeps its final and its provisional values side by side, each missing where the other is given.
_VERSIONS = "expver"
_CHUNK_CACHE_BYTES = 128_000_000


class _Layout(NamedTuple):
    mesh: Mesh
    space: tuple[str, ...]
    time: tuple[str, ...]


def _attributes(variable: Any) -> dict[str, object]:
    return {key.lower(): variable.getncattr(key) for key in variable.ncattrs()}


def _floats(values: Any) -> Array:
    return np.ma.filled(np.ma.asarray(values).astype(float), np.nan)


def _spread(variable: Any, values: Array, dimensions: tuple[str, ...]) -> Array:
    """Return a coordinate's values with an axis for each of these dimensions, in their order."""
    own = variable.dimensions
    values = np.transpose(values, [own.index(name) for name in dimensions if name in own])
    return values.reshape([variable.shape[own.index(name)] if name in own else 1 for name in dimensions])


def _hours(variable: Any) -> Array:
    attributes = _attributes(variable)
    unit, calendar = str(attributes.get("units", "")), str(attributes.get("calendar", "standard")).lower()
    if calendar not in _REAL_CALENDARS:
        raise InputError(f'its times are in a model\'s calendar ("{calendar[:30]}"), and no real dates.')
    if variable.size > MAX_TIMES:
        raise InputError(f"it has more than the limit of {MAX_TIMES:,} times.")
    values = _floats(variable[...])
    if not np.isfinite(values).all():
        raise InputError(f'some of its times ("{variable.name}") are missing.')
    name, _, origin = unit.strip().partition(" since ")
    per_second = 1e9 if name.lower().startswith("nanos") else 1
    try:
        first = math.floor(values.min() / per_second)
        cf_unit = f"{name.lower() if per_second == 1 else 'seconds'} since {origin}"
        ends: Any = netCDF4.num2date([first, first + 1], cf_unit, calendar)
        start, after = (datetime.fromisoformat(end.isoformat()) for end in ends)
    except (ValueError, OverflowError, TypeError) as error:
        raise InputError(
            f'its times have the unit "{unit[:60]}", and not one like "hours since 2020-01-01".'
        ) from error
    hours = epoch_h(start) + (values / per_second - first) * (after - start).total_seconds() / 3600
    return np.round(hours * 60) / 60


class NetcdfFile:
    """`path` is the user's file, and `content` the same or its unpacked copy."""

    def __init__(self, path: Path, content: Path) -> None:
        with content.open("rb") as file:
            if file.read(3) == b"CDF":
                file.seek(0)
                if expected_bytes(file) > content.stat().st_size:
                    raise InputError("the NetCDF file is cut short. Fetch it again.")
        # The library fetches whatever looks like an address, which an absolute path to a file never does.
        self._path, self._data = path, netCDF4.Dataset(str(content.resolve(strict=True)))
        self._variables = self._data.variables
        self._kinds = {name: coordinate_kind(name, _attributes(each)) for name, each in self._variables.items()}
        self._meshes: dict[tuple[str, str], Mesh] = {}
        self._cached: set[str] = set()

    def close(self) -> None:
        self._data.close()

    def survey(self, checkpoint: Checkpoint) -> Survey:
        variables, notes, refusals = [], [], []
        for name, variable in self._variables.items():
            checkpoint(0)
            meaning = recognise(name, _attributes(variable))
            if meaning is None or self._kinds[name]:
                continue
            try:
                variables += self._surveyed(variable, meaning)
            except InputError as error:
                refusals.append(error)
                notes.append(f'{self._path.name}: "{name}" is not used: {error}')
            if any(each.lower() in _MEMBERS and len(self._data.dimensions[each]) > 1 for each in variable.dimensions):
                notes.append(f"{self._path.name} holds an ensemble. Only its first member is used.")
        if not variables:
            held = ", ".join([name for name, kind in self._kinds.items() if not kind][:12]) or "nothing"
            raise next(iter(refusals), None) or NoWavesError(
                f"no wave height, period or direction is among its variables ({held}). A wave height is known by "
                "a name such as VHM0, swh or hs, or by its CF standard name, and by a unit of length."
            )
        return Survey(tuple(variables), self._is_analysis(variables[0].name), tuple(dict.fromkeys(notes)))

    def _is_analysis(self, name: str) -> bool:
        """ERA5 does not name itself: its old layout names the data store's adaptor, and its new one the GRIB type."""
        about = _attributes(self._data)
        return (
            bool(re.search(r"hindcast|reanalysis|era-?5", f"{about.get('title')} {about.get('source')}", re.IGNORECASE))
            or "adaptor.mars" in str(about.get("history"))
            or _attributes(self._variables[name]).get("grib_datatype") == "an"
        )

    def _coordinate(self, variable: Any, kind: str) -> Any:
        """Return the coordinate of this kind that spans most of the variable's dimensions, if there is one."""
        named = str(_attributes(variable).get("coordinates", "")).split()
        fitting = [
            each
            for name, each in self._variables.items()
            if self._kinds[name] == kind and set(each.dimensions) <= set(variable.dimensions)
        ]
        return max(fitting, key=lambda each: (each.ndim, each.name == "valid_time", each.name in named), default=None)

    def _layout(self, variable: Any) -> _Layout:
        lat, lon = self._coordinate(variable, "lat"), self._coordinate(variable, "lon")
        rotated = lat is None or lon is None
        if rotated:
            lat, lon, pole = self._rotated_axes(variable)
        space = tuple(name for name in variable.dimensions if name in lat.dimensions + lon.dimensions)
        time = self._time(variable)
        if not 1 <= len(space) <= 2 or set(space) & set(time.dimensions):
            raise InputError("it holds values at a station or along a track, and no area.")
        if math.prod(len(self._data.dimensions[name]) for name in space) > MAX_GRID_POINTS:
            raise InputError(f"its grid has more than the limit of {MAX_GRID_POINTS:,} points.")
        if (lat.name, lon.name) not in self._meshes:
            lats, lons = (_spread(each, _floats(each[...]), space) for each in (lat, lon))
            self._meshes[lat.name, lon.name] = mesh_of(*(_unrotated(lats, lons, *pole) if rotated else (lats, lons)))
        steps = self._step(variable, time)
        moving = time.dimensions + (steps.dimensions if steps is not None else ())
        return _Layout(self._meshes[lat.name, lon.name], space, tuple(n for n in variable.dimensions if n in moving))

    def _rotated_axes(self, variable: Any) -> tuple[Any, Any, tuple[float, float]]:
        mapping: Any = self._variables.get(str(_attributes(variable).get("grid_mapping")))
        axes = {getattr(self._variables.get(name), "standard_name", ""): name for name in variable.dimensions}
        if not (hasattr(mapping, "grid_north_pole_latitude") and {"grid_latitude", "grid_longitude"} <= set(axes)):
            raise InputError("it gives no latitudes and longitudes.")
        pole = float(mapping.grid_north_pole_latitude), float(mapping.grid_north_pole_longitude)
        return self._variables[axes["grid_latitude"]], self._variables[axes["grid_longitude"]], pole

    def _time(self, variable: Any) -> Any:
        for kind in ("time", "issued"):
            if (found := self._coordinate(variable, kind)) is not None:
                return found
        raise InputError("it gives no times.")

    def _step(self, variable: Any, time: Any) -> Any:
        """Return the lead times, if they must be added to `time`."""
        for name in variable.dimensions if self._kinds[time.name] == "issued" or time.ndim < 2 else ():
            each = self._variables.get(name)
            is_step = name == "step" or getattr(each, "standard_name", "") == "forecast_period"
            if each is not None and is_step and name not in time.dimensions:
                return each
        return None

    def _surveyed(self, variable: Any, meaning: Meaning) -> list[Variable]:
        layout, time = self._layout(variable), self._time(variable)
        shape = [len(self._data.dimensions[name]) for name in layout.time]
        if not 0 < math.prod(shape) <= MAX_TIMES:
            raise InputError(f"it has no times, or more than the limit of {MAX_TIMES:,}.")
        valid_h, issued = _spread(time, _hours(time), layout.time), self._coordinate(variable, "issued")
        if (steps := self._step(variable, time)) is not None:
            unit = str(getattr(steps, "units", "hours")).lower()[:1]
            per_unit_h = {"d": 24, "h": 1, "m": 1 / 60, "s": 1 / 3600, "n": 1 / 3.6e12}[unit]
            valid_h, issued = valid_h + _spread(steps, _floats(steps[...]), layout.time) * per_unit_h, time
        valid_h, issued_h = np.broadcast_to(valid_h, shape).ravel(), None
        if issued is not None and set(issued.dimensions) <= set(layout.time):
            issued_h = np.broadcast_to(_spread(issued, _hours(issued), layout.time), shape).ravel()
            if np.any(issued_h > valid_h + 24 * 30) or (np.ptp(valid_h) > 0 and np.all(issued_h == valid_h)):
                issued_h = None
        meanings = [meaning]
        for name, length in zip(variable.dimensions, variable.shape, strict=True):
            if length > 1 and name not in (*layout.space, *layout.time, _VERSIONS) and name.lower() not in _MEMBERS:
                if meaning.system != ALL_SWELL or len(meanings) > 1:
                    raise InputError(f'it has a dimension "{name}" besides time and place.')
                meanings = [meaning._replace(system=swell) for swell in SWELLS[:length]]
        places = np.arange(len(valid_h))
        return [
            Variable(
                self._path, variable.name, each, layout.mesh.area, valid_h, issued_h, np.c_[places, 0 * places + n]
            )
            for n, each in enumerate(meanings)
        ]

    def mesh(self, name: str, place: IntArray) -> Mesh:
        return self._layout(self._variables[name]).mesh

    def fields(self, name: str, places: IntArray, window: tuple[slice, ...]) -> Array:
        """Return a flattened window of each field, in metres, seconds or degrees, with NaN where it has no value."""
        variable = self._variables[name]
        layout, attributes = self._layout(variable), _attributes(variable)
        if name not in self._cached and self._data.data_model.startswith("NETCDF4"):
            variable.set_var_chunk_cache(size=_CHUNK_CACHE_BYTES)
            self._cached.add(name)
        index: dict[str, Any] = {
            each: 0 if length == 1 or each.lower() in _MEMBERS else int(places[0, 1])
            for each, length in zip(variable.dimensions, variable.shape, strict=True)
        }
        index |= dict(zip(layout.space, window or [slice(None)] * len(layout.space), strict=True))
        values = self._read(variable, layout, index, places[:, 0])
        if _VERSIONS in index and _VERSIONS not in layout.time and len(self._data.dimensions[_VERSIONS]) > 1:
            values = np.fmax(values, self._read(variable, layout, index | {_VERSIONS: 1}, places[:, 0]))
        meaning = recognise(name, attributes)
        assert meaning is not None
        values = values * (unit_factor(meaning.quantity, attributes) or 1)
        return 1 / values if is_frequency(attributes) else values

    def _read(self, variable: Any, layout: _Layout, index: dict[str, Any], times: IntArray) -> Array:
        if len(layout.time) == 1 and np.all(np.diff(times) == 1):
            index = index | {layout.time[0]: slice(int(times[0]), int(times[-1]) + 1)}
            kept = [name for name in variable.dimensions if isinstance(index[name], slice)]
            values = _floats(variable[tuple(index.values())])
            return np.moveaxis(values, kept.index(layout.time[0]), 0).reshape(len(times), -1)
        shape = [len(self._data.dimensions[name]) for name in layout.time]
        moments = (dict(zip(layout.time, np.unravel_index(time, shape), strict=True)) for time in times)
        return np.array([_floats(variable[tuple((index | moment).values())]).ravel() for moment in moments])


def _unrotated(lat: Array, lon: Array, pole_lat: float, pole_lon: float) -> tuple[Array, Array]:
    """Return the true positions of a grid whose north pole lies at this true position."""
    lat, lon, tilt = np.radians(lat), np.radians(lon), np.radians(90 - pole_lat)
    x, y, z = np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)
    x, z = np.cos(tilt) * x - np.sin(tilt) * z, np.sin(tilt) * x + np.cos(tilt) * z
    return np.degrees(np.arcsin(np.clip(z, -1, 1))), np.degrees(np.arctan2(y, x)) + pole_lon + 180
