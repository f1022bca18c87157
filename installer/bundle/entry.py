"""Where the bundle starts. `shiproute` runs the commands; `shiproute-window` is for menus and double clicks."""

import contextlib
import io
import multiprocessing
import os
import sys
from pathlib import Path

SERVE_FLAG = "--serve-wave-decoder"  # As in wave_files/decoder.py, which is too slow to import for it.


def supply_streams() -> None:
    """A Windows program without a console has none."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open(mode, encoding="utf-8"))  # noqa: SIM115


def open_from_desktop(arguments: list[str]) -> int:
    """Open the window. Nobody reads the error stream here, so a refusal goes in a dialog."""
    from shiproute.cli.main import main

    with contextlib.redirect_stderr(io.StringIO()) as said:
        status = main(["gui", *arguments])
    if status:
        from shiproute.base.errors import InputError
        from shiproute.gui.application import start_application
        from shiproute.gui.dialogs import tell_error

        print(said.getvalue(), end="", file=sys.stderr)
        with contextlib.suppress(InputError):  # There is no display.
            start_application()
            tell_error(None, "shiproute could not open", said.getvalue().rpartition("shiproute: ")[2].strip())
    return status


def start() -> int:
    supply_streams()
    multiprocessing.freeze_support()  # A process of the climate fit does its work in here, and exits.
    if sys.argv[1:] == [SERVE_FLAG]:
        from shiproute.formats.wave_files.decoder import serve

        with contextlib.suppress(EOFError, OSError):  # The parent has gone. On Windows, an error would open a dialog.
            serve()
        return 0
    if Path(sys.argv[0]).stem.lower().endswith("-window"):
        return open_from_desktop(sys.argv[1:])
    from shiproute.cli.main import main

    return main()


if __name__ == "__main__":
    sys.exit(start())
