"""`shiproute gui`."""

from argparse import Namespace
from pathlib import Path

from shiproute.base.errors import InputError


def run(arguments: Namespace) -> None:
    if arguments.screenshot and not arguments.screenshot.lower().endswith(".png"):
        raise InputError(f"{arguments.screenshot}: the screenshot is a PNG image. Name the file .png.")
    try:
        from shiproute.gui.application import run_window
    except ImportError as error:
        raise InputError(
            f"the window cannot start: {error}. On Linux, Qt needs some system libraries; "
            "`python installer/start.py` names them."
        ) from error
    run_window(
        Path(arguments.project) if arguments.project else None,
        workspace=arguments.workspace,
        theme=arguments.theme,
        screenshot=Path(arguments.screenshot) if arguments.screenshot else None,
    )
