"""SciPy and numba take longer to load than the rest of the window, so each is imported where first needed."""

from threading import RLock

LATE_IMPORT = RLock()
"""Held round such imports. SciPy's packages import each other, and two workers that begin at once may deadlock."""
