"""A place as someone types it: a port or a position."""

import re

from shiproute.geo.notation import format_position, parse_position
from shiproute.geo.ports import Port, find_port
from shiproute.geo.route import Waypoint

# Two numbers with nothing round them that could be a word.
_POSITION = re.compile(r"(?:[^\w]|[\dNSEWnsewº])*")


def find_place(text: str) -> Port | Waypoint:
    """Return the position that the text spells out, or else the port that it names."""
    if re.search(r"\d", text) and _POSITION.fullmatch(text):
        lat, lon = parse_position(text)
        return Waypoint(lat, lon, format_position(lat, lon))
    return find_port(text)
