"""Refusing, before any work is done, an output that would destroy a file or cannot be written."""

import os
from argparse import Namespace
from collections.abc import Iterable, Iterator
from pathlib import Path

from shiproute.base.errors import InputError

# The arguments, of any command, that name files. A test holds them against the parsers.
INPUTS = (
    *("file", "files", "project", "ship", "waves", "atlas", "add_raos", "no_go"),
    *("measured", "scatter", "mix", "log", "route", "damages"),
)
OUTPUTS = (
    *("out", "report", "table", "c_table", "polar", "export_scatter", "screenshot"),
    *("cycles", "histogram", "matrix", "apply", "save"),
)


def check_outputs(arguments: Namespace) -> None:
    """Refuse an output that is an input, or another output, or lies in no folder."""
    outputs = {name: path for name in OUTPUTS if (path := getattr(arguments, name, None)) is not None}
    made_folder = getattr(arguments, "tables", None)
    earlier: dict[str, Path] = {}
    for name, path in outputs.items():
        flag, folder = f"--{name.replace('_', '-')}", Path(path).parent
        if not str(path):
            raise InputError(f"{flag} needs a file's name.")
        if not (name == "save" and arguments.add):  # A project that grows may be saved in its place.
            refuse_overwriting(path, *input_names(arguments))
        if not (os.path.isdir(folder) or (made_folder and _same_file(folder, made_folder))):  # noqa: PTH112  Never raises.
            raise InputError(f"{path}: cannot be written: there is no folder {folder}.")
        for other_flag, other in earlier.items():
            if _same_file(path, other):
                raise InputError(f"{path}: {other_flag} and {flag} each need a file of their own.")
        earlier[flag] = path


def input_names(arguments: Namespace) -> Iterator[str]:
    """Yield every argument that may name a file to read."""
    for name in INPUTS:
        for text in _flattened(getattr(arguments, name, None)):
            yield text.rpartition("=")[0] if name == "mix" else text


def _flattened(value: object) -> Iterable[str]:
    if isinstance(value, list):
        return [text for each in value for text in _flattened(each)]
    return [str(value)] if value else []


def refuse_overwriting(output: str | Path | None, *inputs: str | Path | None) -> None:
    """Refuse to write a result over a file that it was made from."""
    if output and any(source and _same_file(output, source) for source in inputs):
        raise InputError(f"{output}: this is an input of the command. Choose another name for the output.")


def _same_file(one: str | Path, other: str | Path) -> bool:
    try:
        return Path(one).samefile(other)  # Also under another case, on a file system that ignores it.
    except OSError:
        return os.path.realpath(one) == os.path.realpath(other)
