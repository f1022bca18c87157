"""The ship and the sea that a command's arguments mean."""

from argparse import Namespace
from pathlib import Path

from shiproute.formats.ship_file import load_ship
from shiproute.project.storage import SUFFIX, open_project
from shiproute.ship.sea_state import WaveSystem
from shiproute.ship.ship import Ship


def read_ship(name: str) -> Ship:
    """Return a built-in ship, or that of a ship file or a project."""
    return open_project(name).ship if Path(name).suffix.lower() == SUFFIX else load_ship(name)


def wave_systems(arguments: Namespace) -> list[WaveSystem]:
    """Return the sea and its swells. They name no spectrum or spreading."""
    return [WaveSystem(*figures) for figures in ((arguments.hs, arguments.tz, arguments.heading), *arguments.swell)]


def sea_shape(arguments: Namespace) -> dict:
    """Return the spectrum and the spreading, as far as they are given."""
    return {key: value for key in ("spectrum", "spreading") if (value := getattr(arguments, key))}
