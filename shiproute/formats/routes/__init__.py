"""Route files: those of chart systems and map programs, tables of waypoints, and sailed tracks."""

from shiproute.formats.routes.reading import READ_SUFFIXES, read_routes, route_from_text
from shiproute.formats.routes.route_file import RouteFile
from shiproute.formats.routes.writing import WRITE_SUFFIXES, write_route

__all__ = ["READ_SUFFIXES", "WRITE_SUFFIXES", "RouteFile", "read_routes", "route_from_text", "write_route"]
