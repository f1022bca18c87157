"""A fit in a process of its own, so that its memory and its libraries are not the caller's, nor is their crash."""

import multiprocessing
from collections.abc import Sequence
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint
from shiproute.waves.atlas_report import FitReport

_POLL_S = 0.1
_GRACE_S = 2.0


def fit_climate_apart(
    files: Sequence[Path],
    out: Path,
    checkpoint: Checkpoint,
    spacing_deg: float | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> FitReport:
    """Do as `fit_climate` does. If the checkpoint raises, the process ends and nothing is written."""
    context = multiprocessing.get_context("spawn")
    here, there = context.Pipe()
    process = context.Process(target=_fit, args=(there, list(files), out, spacing_deg, workers, scheduler))
    process.start()
    there.close()
    share_done = 0.0
    try:
        while True:
            checkpoint(share_done)
            if not here.poll(_POLL_S):
                continue
            message = here.recv()
            if isinstance(message, FitReport):
                return message
            if isinstance(message, InputError):
                raise message
            share_done = message
    except (EOFError, ConnectionError) as error:
        raise InputError(
            "the fit ended before its time. It may have run out of memory, or met a damaged file."
        ) from error
    finally:
        # The process finds the pipe closed at its next checkpoint, and then ends its own workers.
        here.close()
        process.join(_GRACE_S)
        process.kill()
        process.join()


def _fit(
    pipe: Connection,
    files: list[Path],
    out: Path,
    spacing_deg: float | None,
    workers: int | None,
    scheduler: str | None,
) -> None:
    from shiproute.formats.hindcast.fitting import fit_climate

    with suppress(ConnectionError, KeyboardInterrupt):
        try:
            report = fit_climate(
                files, out, spacing_deg=spacing_deg, workers=workers, scheduler=scheduler, checkpoint=pipe.send
            )
            pipe.send(report)
        except InputError as error:
            pipe.send(error)
