"""How numba kernels are compiled."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from numba import njit


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile at first use, to run without the GIL. The code is kept on disk if there is anywhere to write."""
    if getattr(sys, "frozen", False):
        # numba names its folder in the user's cache after the source's path. A bundle's paths are relative,
        # so every working folder would compile anew. Each program gets its own, as its content dates the cache.
        source = Path(sys.executable, *function.__module__.split(".")).with_suffix(".py")
        function.__code__ = function.__code__.replace(co_filename=str(source))
    try:
        return njit(cache=True, nogil=True, fastmath=True)(function)
    except RuntimeError:
        return njit(nogil=True, fastmath=True)(function)
