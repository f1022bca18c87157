"""The file of an atlas fitted to the user's own data. It holds the fit alone, and nothing of the bundled atlas."""

import json
import math
from collections.abc import Mapping
from dataclasses import asdict, fields
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from shiproute.base.errors import InputError
from shiproute.waves import atlas as whole
from shiproute.waves.atlas import Atlas
from shiproute.waves.atlas_archive import read_arrays, refusing_damage, write_arrays
from shiproute.waves.atlas_own import FittedAtlas, OwnClimate
from shiproute.waves.atlas_report import FitReport, ParameterReport
from shiproute.waves.node_grid import NodeGrid

FORMAT_VERSION = 2
"""Format 1 is that of the bundled atlas."""
SUFFIX = ".npz"
_MOST_REPORT_BYTES = 100_000


def open_atlas(path: Path | str) -> Atlas:
    """Return a fitted atlas: its own values inside its area, and the bundled ones outside.

    The same object comes back until the file changes.
    """
    path = Path(path)
    try:
        status = path.stat()
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: the atlas cannot be read: {getattr(error, 'strerror', None) or error}.") from error
    if not path.is_file():
        raise InputError(f"{path}: this is a folder or a device, not an atlas.")
    return _read(path.absolute(), status.st_mtime_ns, status.st_size, status.st_ino)


def report_of(path: Path | str) -> FitReport:
    """Return the report that a fitted atlas keeps of its fit."""
    atlas = open_atlas(path)
    if not isinstance(atlas, FittedAtlas):
        raise InputError(f"{Path(path).name}: this atlas was not fitted to wave files, and has no report.")
    return atlas.report


def save_atlas(atlas: FittedAtlas, path: Path | str) -> None:
    """Write a fitted atlas with its report. The same atlas gives the same bytes."""
    own = atlas.own
    arrays = {
        "format_version": np.array(FORMAT_VERSION),
        "report": np.frombuffer(json.dumps(asdict(atlas.report), allow_nan=False).encode(), np.uint8),
        "years": np.array(own.years, dtype=float),
        "months": np.array(own.months, dtype=np.uint8),
        "frame": _frame(own.grid),
        "height": own.height,
        "sea": own.sea,
        "storms": own.storms,
    }
    write_arrays(arrays, Path(path))


@lru_cache(maxsize=2)
def _read(path: Path, *stamp: int) -> Atlas:
    arrays = read_arrays(path)
    with refusing_damage(path):
        version = int(arrays["format_version"])
        if version == FORMAT_VERSION:
            return _fitted(arrays, path.stem)
        if version == whole.FORMAT_VERSION:
            return _world(whole.atlas_from_arrays(arrays, path), path)
    raise InputError(f"{path.name}: an atlas of format {version}; this shiproute reads formats 1 and {FORMAT_VERSION}.")


def _fitted(arrays: Mapping[str, np.ndarray], name: str) -> FittedAtlas:
    first, last = arrays["years"].reshape(2).tolist()
    grid = _grid(arrays["frame"], arrays["height"])
    months = tuple(arrays["months"].ravel()[:13].tolist())
    own = OwnClimate(grid, arrays["height"], arrays["sea"], arrays["storms"], (first, last), months)
    return FittedAtlas.over_bundled(name, own, _report(arrays["report"]))


def _world(atlas: Atlas, path: Path) -> Atlas:
    """Return an atlas of the bundled kind, which has nothing beneath it and so must be whole and sane."""
    for grid in (atlas.height, atlas.sea, atlas.storms, atlas.flags):
        frame = grid.frame
        extent_deg = [blocks * frame.block_deg for blocks in grid.cells.shape]
        if frame.south_deg != -90 or extent_deg != [180, 360] or not abs(frame.west_deg) <= 360:
            raise InputError(f"{path.name}: an atlas of format 1 must cover the world, and this one does not.")
    for grid, most in ((atlas.height, 6), (atlas.sea, 6), (atlas.storms, 5000)):
        if not max(-int(grid.nodes.min()), int(grid.nodes.max())) * grid.step <= most:
            raise ValueError("a value is beyond any sea")
    if atlas.storms.nodes[:, :2].min() * atlas.storms.step < 1:
        raise ValueError("storms have no size or no life")
    return atlas


def _frame(grid: NodeGrid) -> np.ndarray:
    return np.array([grid.south_deg, grid.west_deg, grid.lat_step_deg, grid.lon_step_deg], dtype=float)


def _grid(frame: np.ndarray, values: np.ndarray) -> NodeGrid:
    south_deg, west_deg, lat_step_deg, lon_step_deg = frame.reshape(4).tolist()
    rows, columns, _ = values.shape
    return NodeGrid(south_deg, west_deg, lat_step_deg, lon_step_deg, rows, columns)


def _report(stored: np.ndarray) -> FitReport:
    if stored.nbytes > _MOST_REPORT_BYTES:
        raise ValueError("the report is too long")
    content = dict(json.loads(stored.tobytes()))
    content["parameters"] = tuple(_checked(ParameterReport(**each)) for each in content["parameters"])
    content["warnings"] = tuple(map(str, content["warnings"]))
    report: FitReport = _checked(FitReport(**content))
    return report


def _checked(record: Any) -> Any:
    for field in fields(record):
        value = getattr(record, field.name)
        kind: Any = field.type
        if kind in (str, int, float, float | None) and not isinstance(value, kind):
            raise TypeError(f"{field.name} is of the wrong kind")
        if isinstance(value, int | float) and not math.fabs(value) < 1e12:
            raise ValueError(f"{field.name} is no number")
    return record
