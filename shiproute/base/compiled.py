"""How numba kernels are compiled."""

from collections.abc import Callable
from typing import Any

from numba import njit


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile at first use, to run without the GIL. The code is kept on disk if there is anywhere to write."""
    try:
        return njit(cache=True, nogil=True, fastmath=True)(function)
    except RuntimeError:
        return njit(nogil=True, fastmath=True)(function)
