"""Offline voyage fatigue planning.

The names in `__all__` are the public interface, and keep working in later releases. The modules behind
them may move. They are loaded at first use, so that the window and the commands start quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

if TYPE_CHECKING:
    from shiproute._public import *  # noqa: F403


def __getattr__(name: str) -> object:
    # Not every underscored name that tools probe for should load the whole library.
    if name == "__all__" or not name.startswith("_"):
        public = import_module("shiproute._public")
        if name == "__all__" or name in public.__all__:
            return getattr(public, name)
    raise AttributeError(f"module 'shiproute' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*import_module("shiproute._public").__all__, "__version__"]
