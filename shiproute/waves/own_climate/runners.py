"""Where the chunks are worked: in this process, on local cores or on a Dask cluster. The tasks are the same."""

import multiprocessing
import os
import re
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, Executor, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from functools import partial
from importlib.util import find_spec
from typing import Any

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint
from shiproute.waves.own_climate.hindcast import Item, Result, Runner, run_here

EXTRA = 'Install the extra with: pip install "shiproute[fit]"'
_ITEMS_PER_WORKER = 4
_BATCH_MB = 1000
_POLL_S = 0.2
_CONNECT_S = 10
Compute = Callable[[Callable[[Any], Any], Sequence[Any]], Sequence[Any]]


def local_cores() -> int:
    """Return how many cores this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def local_runner(workers: int) -> Iterator[Runner]:
    """Work on so many processes, which open no port. Threads would queue for the NetCDF library's lock."""
    if workers == 1:
        yield run_here
        return
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _leave_interrupts_to_parent)
    compute = (
        partial(_with_dask, scheduler="processes", pool=pool) if find_spec("dask") else partial(_without_dask, pool)
    )
    try:
        yield partial(_in_batches, compute, workers)
    except BrokenProcessPool as error:
        raise InputError(
            "a process of the fit ended before its time. It may have run out of memory, or met a damaged file."
        ) from error
    except BaseException:
        # A pool would finish its tasks first, and one task may read for minutes.
        for child in set(multiprocessing.active_children()) - others:
            child.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def require_address(address: str) -> None:
    """Refuse an address that Dask would complete with defaults of its own."""
    if not re.fullmatch(r"([a-z]+://)?(\[[\w:.%]+\]|[\w.-]+):\d{1,5}/?", address):
        raise InputError(f'the scheduler\'s address "{address[:80]}" is not of the form tcp://HOST:PORT.')


@contextmanager
def cluster_runner(address: str) -> Iterator[Runner]:
    """Work on the Dask cluster whose scheduler listens at the address."""
    require_address(address)
    if not find_spec("distributed"):
        raise InputError(f"a cluster needs Dask. {EXTRA}")
    from distributed import Client, KilledWorker

    try:
        client = Client(address, timeout=_CONNECT_S, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from error
    with client:
        try:
            client.wait_for_workers(1, timeout=3 * _CONNECT_S)
        except TimeoutError as error:
            raise InputError(f"the Dask scheduler at {address} has no workers.") from error
        try:
            if not all(client.run(lambda: bool(find_spec("shiproute"))).values()):
                raise InputError(f"a worker of the cluster at {address} lacks shiproute. {EXTRA}")
            workers = sum(client.nthreads().values())
            yield partial(_in_batches, partial(_with_dask, scheduler=client.get), workers)
        except (KilledWorker, CancelledError, OSError) as error:
            raise InputError(f"the cluster at {address} failed during the fit: {error}") from error


def _in_batches(
    compute: Compute,
    workers: int,
    work: Callable[[Item], Result],
    items: Sequence[Item],
    checkpoint: Checkpoint,
    result_mb: float = 1,
) -> Iterator[Result]:
    """Yield a batch's results before the next begins, so that memory does not grow with the data."""
    size = max(1, min(_ITEMS_PER_WORKER * workers, int(_BATCH_MB / result_mb)))
    for start in range(0, len(items), size):
        batch: Future[Sequence[Result]] = Future()
        # On a thread, so that this one can be cancelled in the middle of a batch.
        job = partial(compute, work, items[start : start + size])
        threading.Thread(target=_settle, args=(batch, job), daemon=True).start()
        checkpoint(start / len(items))
        while not wait([batch], _POLL_S).done:
            checkpoint(start / len(items))
        yield from batch.result()


def _settle(future: Future[Any], job: Callable[[], Any]) -> None:
    try:
        future.set_result(job())
    except BaseException as error:
        future.set_exception(error)


def _with_dask(work: Callable[[Item], Any], items: Sequence[Item], **how: Any) -> Sequence[Any]:
    import dask

    tasks = [dask.delayed(partial(_attempt, work, item), pure=False)() for item in items]
    results: Sequence[Any] = dask.compute(*tasks, **how, **({"chunksize": 1} if "pool" in how else {}))
    for result in results:
        if isinstance(result, InputError):
            raise result
    return results


def _attempt(work: Callable[[Item], Result], item: Item) -> Result | InputError:
    """Return a refusal, since Dask would add a traceback to the message of one that is raised."""
    try:
        return work(item)
    except InputError as error:
        return error


def _without_dask(pool: Executor, work: Callable[[Item], Any], items: Sequence[Item]) -> Sequence[Any]:
    return list(pool.map(work, items))


def _leave_interrupts_to_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
