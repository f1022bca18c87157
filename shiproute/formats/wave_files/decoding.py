"""What the decoder's process does: surveying a file, and reading a box of a series."""

import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple, Protocol

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint
from shiproute.base.units import Array, IntArray
from shiproute.formats.wave_files.containers import GRIB, container_of, is_packed, open_unpacked
from shiproute.formats.wave_files.meshes import Mesh, Stencil
from shiproute.formats.wave_files.nodes import Shore, on_nodes, sea_channels, system_channels, with_whole_sea
from shiproute.formats.wave_files.quantities import Meaning
from shiproute.formats.wave_files.survey import FIRST_H, LAST_H, NoWavesError, Survey
from shiproute.waves.forecast_axes import Area
from shiproute.waves.forecast_series import Box

UNPACKED_LIMIT_MB = 2000
_NODES_AT_ONCE = 2_000_000
_MOST_OPEN_FILES = 16


class Source(NamedTuple):
    """Fields of one variable, and which of a box's times each is for."""

    path: Path
    name: str
    meaning: Meaning
    places: IntArray
    times: IntArray


class Order(NamedTuple):
    """A box to read. The answer holds the channels of the wave `systems` if `by_system`, else of the whole sea."""

    area: Area
    box: Box
    sources: dict[tuple[str, str], list[Source]]
    systems: tuple[str, ...]
    by_system: bool


class _File(Protocol):
    def survey(self, checkpoint: Checkpoint) -> Survey: ...
    def mesh(self, name: str, place: IntArray) -> Mesh: ...
    def fields(self, name: str, places: IntArray, window: tuple[slice, ...]) -> Array: ...
    def close(self) -> None: ...


class Decoding:
    """One request. `announce` is told which file is being read, so that a crash can be blamed on it."""

    def __init__(self, checkpoint: Checkpoint, announce: Callable[[str], None], scratch: Path) -> None:
        self._checkpoint, self._announce, self._scratch = checkpoint, announce, scratch
        self._open: dict[Path, _File] = {}
        self._unpacked: dict[Path, Path] = {}

    def close(self) -> None:
        while self._open:
            self._open.popitem()[1].close()

    def survey(self, path: Path) -> Survey:
        with self.reading(path) as file:
            try:
                survey = file.survey(self._checkpoint)
            except NoWavesError as error:
                return Survey((), notes=(f"{path.name}: {error}",))
            for variable in survey.variables:
                if not np.all((variable.valid_h >= FIRST_H) & (variable.valid_h <= LAST_H)):
                    raise InputError("its times lie outside the years 1900 to 2200.")
            return survey

    def call(self, request: tuple[str, Callable[[], object]]) -> object:
        """Run another reader's function here, for the same shelter. The name is that of its file."""
        name, function = request
        self._announce(name)
        return function()

    def read(self, order: Order) -> Array:
        area, box = order.area, order.box
        shore = Shore(area.cell_deg[0] * box.rows.step)
        margin = 0 if order.by_system else shore.reach_cells
        rows, inner_rows = _widened(box.rows, margin, len(area.lat), False)
        columns, inner_columns = _widened(box.columns, margin, len(area.lon), area.wraps)
        stencils: dict[tuple[Path, str], Stencil] = {}
        by_mesh: dict[Mesh, Stencil] = {}
        at_once = int(np.clip(_NODES_AT_ONCE // (len(area.lat) * len(area.lon)), 1, 200))
        answer = np.empty(0, np.float32)
        for start in range(0, len(box.times), at_once):
            count, roles = min(at_once, len(box.times) - start), {}
            for role, sources in order.sources.items():
                roles[role] = values = np.full((count, len(rows), len(columns)), np.nan, np.float32)
                for path, name, meaning, places, times in sources:
                    if not (now := (times >= start) & (times < start + count)).any():
                        continue
                    with self.reading(path) as file:
                        self._checkpoint(start / len(box.times))
                        if (path, name) not in stencils:
                            mesh = file.mesh(name, places[0])
                            by_mesh[mesh] = stencils[path, name] = by_mesh.get(mesh) or mesh.stencil(rows, columns)
                        stencil = stencils[path, name]
                        fields = file.fields(name, places[now], stencil.window)
                        values[times[now] - start] = on_nodes(fields, meaning, stencil, order.by_system)
            whole = with_whole_sea(roles, order.systems)
            channels = system_channels(whole, order.systems) if order.by_system else sea_channels(whole, shore)
            channels = channels[:, inner_rows, inner_columns]
            if not start:
                answer = np.empty((len(box.times), *channels.shape[1:]), np.float32)
            answer[start : start + count] = channels
        return answer

    @contextmanager
    def reading(self, path: Path) -> Iterator[_File]:
        """Lend an open file. Whatever goes wrong meanwhile becomes a refusal that names it."""
        self._announce(path.name)
        try:
            if path not in self._open:
                if len(self._open) >= _MOST_OPEN_FILES:
                    self._open.pop(next(iter(self._open))).close()
                self._open[path] = self._opened(path)
            yield self._open[path]
        except InputError as error:
            raise InputError(f"{path.name}: {error}") from error
        except (FileNotFoundError, PermissionError) as error:
            raise InputError(f"{path}: cannot be read: {error.strerror}.") from error
        except ImportError as error:
            raise InputError(f"{path.name}: the library that reads it cannot be loaded ({error}).") from error
        except (BrokenPipeError, KeyboardInterrupt):
            raise
        except Exception as error:  # The libraries raise errors of every kind at a damaged file.
            cause = str(getattr(error, "strerror", None) or error)[:80]
            raise InputError(f"{path.name}: the wave file is damaged or cut short ({cause}).") from error

    def _opened(self, path: Path) -> _File:
        container = container_of(path)
        if container is None:
            raise InputError("the file is empty." if not path.stat().st_size else "not a GRIB or NetCDF file.")
        if is_packed(path) and path not in self._unpacked:
            with open_unpacked(path) as packed, tempfile.NamedTemporaryFile(dir=self._scratch, delete=False) as copy:
                while block := packed.read(1 << 22):
                    self._checkpoint(0)
                    if copy.write(block) and copy.tell() > UNPACKED_LIMIT_MB * 1_000_000:
                        raise InputError(f"it unpacks to more than the limit of {UNPACKED_LIMIT_MB:,} MB.")
            self._unpacked[path] = Path(copy.name)
        if container == GRIB:
            from shiproute.formats.wave_files.grib import GribFile

            return GribFile(path, self._unpacked.get(path, path))
        from shiproute.formats.wave_files.netcdf import NetcdfFile

        return NetcdfFile(path, self._unpacked.get(path, path))


def _widened(span: range, margin: int, count: int, wraps: bool) -> tuple[IntArray, slice]:
    """Return the indices with a margin on both sides, and where the span lies among them."""
    indices = span.start + span.step * np.arange(-margin, len(span) + margin)
    if not wraps:
        indices = indices[(indices >= 0) & (indices < count)]
    first = int(np.searchsorted(indices, span.start))
    return indices % count, slice(first, first + len(span))
