"""Sorting the fields of many files into months, without reading their values."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.base.units import DAYS_PER_YEAR, Array, IntArray
from shiproute.formats.hindcast.series import FileSeries, Origin, Selection
from shiproute.formats.wave_files.decoder import ask_decoder
from shiproute.formats.wave_files.quantities import DIRECTIONS, PEAK_OVER_PERIOD, WHOLE_SEA
from shiproute.formats.wave_files.quantities import Quantity as Held
from shiproute.formats.wave_files.reading import looks_like_wave_file
from shiproute.formats.wave_files.survey import Survey, Variable
from shiproute.waves.forecast_axes import Area
from shiproute.waves.node_grid import NodeGrid
from shiproute.waves.own_climate.hindcast import HOUR, Chunk, Hindcast, Quantity, Runner, Series
from shiproute.waves.own_climate.seasonal import SEASON_MONTHS, WEATHER_STEP_H

USUAL_NODES, MOST_NODES, MOST_FILES = 70_000, 300_000, 200_000
_SUFFIXES = (".nc", ".nc4", ".grib", ".grib2", ".grb", ".grb2")
# In order of preference: the nearer a period is to Tz, the less its conversion assumes.
_KINDS: dict[Quantity, tuple[Held, ...]] = {
    "hs_m": (Held.HS,),
    "tz_s": (Held.ZERO_CROSSING_PERIOD, Held.MEAN_PERIOD, Held.ENERGY_PERIOD, Held.PEAK_PERIOD),
    "from_deg": DIRECTIONS,
}
_FINEST_STEP_H = 3
_MONTH_H = 24 * DAYS_PER_YEAR / 12
_MOST_NOTES = 5


def wave_files_in(paths: Sequence[Path]) -> list[Path]:
    """Return the files, and the wave files in the folders, once each and in an order of their own."""
    found: set[Path] = set()
    for path in paths:
        if path.is_file():
            found.add(path.absolute())
        elif not path.is_dir():
            raise InputError(f"{path}: there is no such file or folder.")
        elif len(inside := list(islice(path.rglob("[!.]*"), MOST_FILES + 1))) > MOST_FILES:
            raise InputError(f"{path}: the folder holds more than the limit of {MOST_FILES:,} files.")
        elif waves := [each.absolute() for each in inside if _is_meant(each)]:
            found.update(waves)
        else:
            raise InputError(f"{path}: the folder holds no GRIB or NetCDF file.")
    if not found:
        raise InputError("no wave file was given.")
    return sorted(found)


def _is_meant(path: Path) -> bool:
    """A file with the name of a wave file counts whatever it holds, so that a failed download is not passed over."""
    return path.is_file() and (path.suffix.lower() in _SUFFIXES or looks_like_wave_file(path))


def open_hindcast(paths: Sequence[Path], spacing_deg: float | None, run: Runner, checkpoint: Checkpoint) -> Hindcast:
    """Return the files' fields by month. Where files repeat a time, the last by name counts."""
    surveys = list(run(_survey, paths, checkpoint))
    variables = [each for survey in surveys for each in survey.variables if each.meaning.system == WHOLE_SEA]
    heights = [each for each in variables if each.meaning.quantity is Held.HS]
    if not heights:
        raise InputError(f"{paths[0].name}: no significant wave height of the whole sea. Add the file that holds it.")
    for each in variables:
        if not each.area.same_as(heights[0].area):
            raise InputError(
                f"{each.path.name}: its grid ({_described(each.area)}) is not that of {heights[0].path.name} "
                f"({_described(heights[0].area)}). One atlas is fitted to one grid."
            )
    grid, selection = _nodes(heights[0], spacing_deg)
    months = {quantity: dict(_by_month(variables, kinds, selection)) for quantity, kinds in _KINDS.items()}
    usual_step_h = _usual_step_h(np.concatenate([series.times for series in months["hs_m"].values()]))
    chunks = []
    for month, height in months["hs_m"].items():
        step_h = float(np.median(np.diff(height.times) / HOUR)) if len(height.times) > 8 else usual_step_h
        series: dict[Quantity, Series] = {name: each[month] for name, each in months.items() if month in each}
        chunks.append(Chunk(1970 + month // 12, month % 12, step_h, series))
    used = {origin.meaning.quantity for each in months.values() for one in each.values() for origin in one.origins}
    notes = list(dict.fromkeys(note for survey in surveys for note in survey.notes))
    if len(notes) > _MOST_NOTES:
        notes[_MOST_NOTES:] = [f"There are {len(notes) - _MOST_NOTES:,} more such remarks on the files."]
    return Hindcast(grid, tuple(chunks), len(paths), (*_assumptions(used), *notes))


def _survey(path: Path) -> Survey:
    survey: Survey = ask_decoder("survey", path, no_checkpoint)
    return survey


def _described(area: Area) -> str:
    return f"{area}, {len(area.lat)} by {len(area.lon)} nodes"


def _nodes(variable: Variable, spacing_deg: float | None) -> tuple[NodeGrid, Selection]:
    """Return an even grid, and the files' nodes that are nearest to its own."""
    area = variable.area
    lat_step_deg, lon_step_deg = area.cell_deg[0], 360 / len(area.lon) if area.wraps else area.cell_deg[1]
    try:
        full = NodeGrid(
            float(area.lat[0]), float(area.lon[0]), lat_step_deg, lon_step_deg, len(area.lat), len(area.lon)
        )
        if spacing_deg is None:
            stride = max(1, math.isqrt(full.rows * full.columns // USUAL_NODES))
            while (grid := full.thinned(stride, stride)).rows * grid.columns > USUAL_NODES:
                stride += 1
        else:
            grid = full.thinned(*(max(1, round(spacing_deg / step)) for step in (lat_step_deg, lon_step_deg)))
    except ValueError as error:
        raise InputError(f"{variable.path.name}: its grid ({_described(area)}) cannot hold an atlas.") from error
    if grid.rows * grid.columns > MOST_NODES:
        raise InputError(
            f"that spacing gives {grid.rows * grid.columns:,} nodes, over the limit of {MOST_NODES:,}. Widen it."
        )
    return grid, Selection(_nearest(area.lat, grid.lat), _nearest(area.lon, grid.lon), full.rows * full.columns)


def _nearest(axis: Array, wanted: Array) -> IntArray:
    return np.asarray(np.interp(wanted, axis, np.arange(len(axis))).round(), dtype=int)


def _by_month(
    variables: list[Variable], kinds: tuple[Held, ...], selection: Selection
) -> Iterator[tuple[int, FileSeries]]:
    """Yield the months since 1970, each with one field for each of its times."""
    chosen = [each for kind in kinds for each in reversed(variables) if each.meaning.quantity is kind]
    if not chosen:
        return
    hours, first = np.unique(np.concatenate([each.valid_h for each in chosen]), return_index=True)
    variable = np.repeat(np.arange(len(chosen)), [len(each.valid_h) for each in chosen])[first]
    places = np.concatenate([each.places for each in chosen])[first]
    times = np.round(hours * 3600).astype(np.int64).astype("datetime64[s]")
    months, starts = np.unique(times.astype("datetime64[M]").astype(int), return_index=True)
    for month, indexes in zip(months.tolist(), np.split(np.arange(len(times)), starts[1:]), strict=True):
        kept = indexes
        if len(kept) > 1 and np.median(np.diff(hours[kept])) <= _FINEST_STEP_H / 2:
            # The sea changes over half a day, so closer fields add only reading time.
            kept = kept[np.unique(hours[kept] // _FINEST_STEP_H, return_index=True)[1]]
        numbers, origin = np.unique(variable[kept], return_inverse=True)
        origins = tuple(Origin(chosen[number].path, chosen[number].name, chosen[number].meaning) for number in numbers)
        yield month, FileSeries(times[kept], origins, origin, places[kept], selection)


def _usual_step_h(times: np.ndarray) -> float:
    """Return how long a field stands for. A few fields far apart are moments, and no series of means."""
    step_h = float(np.median(np.diff(times) / HOUR)) if len(times) > 1 else math.inf
    if step_h > WEATHER_STEP_H and (len(times) < SEASON_MONTHS or step_h > 31 * 24):
        return float(_FINEST_STEP_H)
    return min(step_h, _MONTH_H)


def _assumptions(used: set[Held]) -> Iterator[str]:
    for kind in _KINDS["tz_s"][1:]:
        if kind in used:
            ratio = PEAK_OVER_PERIOD[kind] / PEAK_OVER_PERIOD[Held.ZERO_CROSSING_PERIOD]
            yield (
                f"Tz is taken as {ratio:.2f} times the files' {kind.value}, as in a Pierson-Moskowitz spectrum. "
                "Where there is swell, that is too long, which lowers the number of stress cycles."
            )
    if Held.PEAK_DIRECTION in used:
        yield "The direction is that of the spectrum's peak, which scatters more than the mean direction."
