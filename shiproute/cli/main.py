"""The `shiproute` command: running a command, and how it ends."""

import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from shiproute.base.errors import InputError
from shiproute.cli.arguments import parse_arguments
from shiproute.cli.file_guard import check_outputs

_BAD_INPUT = 2
_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    # The matrices here are small, and BLAS threads that spin while idle would starve the simulation's.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    try:
        arguments = parse_arguments(list(sys.argv[1:] if argv is None else argv) or ["gui"])
        check_outputs(arguments)
        # Each command loads only what it needs; the window's Qt above all.
        import_module(f"shiproute.cli.{arguments.command.replace('-', '_')}").run(arguments)
        sys.stdout.flush()
    except InputError as error:
        print(f"shiproute: {error}", file=sys.stderr)
        return _BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:  # Such as a name too long for the system, or a full disk under standard output.
        print(f"shiproute: {error.filename or 'input or output'}: {error.strerror or error}.", file=sys.stderr)
        return _BAD_INPUT
    return 0
