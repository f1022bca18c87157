"""How long computations report progress and let themselves be cancelled."""

from collections.abc import Callable

Checkpoint = Callable[[float], None]
"""Called now and then with the share that is done. It may raise, to cancel the work."""


def no_checkpoint(share_done: float) -> None:
    """The checkpoint of a caller who neither watches nor cancels."""


def part_of(checkpoint: Checkpoint, index: int, count: int) -> Checkpoint:
    """Return the checkpoint for one of `count` equal parts of a job."""
    return lambda share_done: checkpoint((index + share_done) / count)
