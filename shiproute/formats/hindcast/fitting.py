"""From wave files to an atlas file."""

import os
from collections.abc import Iterable
from pathlib import Path

from shiproute.base.errors import InputError, require_within
from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.formats.atlas_file import SUFFIX, save_atlas
from shiproute.formats.hindcast.catalogue import open_hindcast, wave_files_in
from shiproute.waves.atlas_report import FitReport
from shiproute.waves.own_climate.fit import fit_hindcast
from shiproute.waves.own_climate.runners import cluster_runner, local_cores, local_runner

_OPENING_SHARE = 0.05
# One core does this much in about the time that it takes to start another.
_BYTES_PER_WORKER = 50_000_000
_MOST_WORKERS = 61  # Windows allows no more.


def fit_climate(
    files: Iterable[Path | str] | Path | str,
    out: Path | str,
    *,
    spacing_deg: float | None = None,
    workers: int | None = 1,
    scheduler: str | None = None,
    checkpoint: Checkpoint = no_checkpoint,
) -> FitReport:
    """Fit an atlas to hindcast files, or folders of them, write it to `out`, and return its report.

    `workers` is the number of local processes, and None as many cores as the data are worth. A script that asks
    for more than one needs the usual `if __name__ == "__main__":`. With `scheduler`, the address of a Dask
    scheduler, the work goes to its cluster, whose workers must see the files under the same paths.
    """
    paths = wave_files_in([Path(files)] if isinstance(files, str | Path) else [Path(file) for file in files])
    out = Path(out)
    _require_writable(out)
    if workers is not None:
        require_within("the number of workers", workers, 1, _MOST_WORKERS)
    if spacing_deg is not None:
        require_within("the spacing in degrees", spacing_deg, 0.001, 10)
    workers = workers or _workers_worth_starting(paths)
    with local_runner(workers) if scheduler is None else cluster_runner(scheduler) as run:
        hindcast = open_hindcast(paths, spacing_deg, run, lambda share: checkpoint(share * _OPENING_SHARE))
        atlas = fit_hindcast(
            hindcast, out.stem, run, lambda share: checkpoint(_OPENING_SHARE + share * (1 - _OPENING_SHARE))
        )
    checkpoint(1.0)
    save_atlas(atlas, out)
    return atlas.report


def _require_writable(out: Path) -> None:
    """Refuse now what would fail after hours of work. The suffix also keeps a wave file from being replaced."""
    if out.suffix.lower() != SUFFIX:
        raise InputError(f"{out}: the name of an atlas must end in {SUFFIX}.")
    if not out.absolute().parent.is_dir():
        raise InputError(f"{out}: cannot be written: there is no such folder.")
    if out.is_dir() or not os.access(out if out.exists() else out.absolute().parent, os.W_OK):
        raise InputError(f"{out}: cannot be written: it is read-only, or not an ordinary file.")


def _workers_worth_starting(paths: list[Path]) -> int:
    worth = sum(path.stat().st_size for path in paths) // _BYTES_PER_WORKER
    return max(1, min(local_cores(), worth, _MOST_WORKERS))
