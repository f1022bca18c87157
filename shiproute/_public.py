"""The names that `import shiproute` offers."""

from shiproute.base.errors import InputError
from shiproute.fatigue.sn_curve import SNCurve
from shiproute.formats.along_route import write_along_route
from shiproute.formats.routes import read_routes, write_route
from shiproute.formats.ship_file import load_ship
from shiproute.geo.land_crossings import land_crossings
from shiproute.geo.lanes import route_between
from shiproute.geo.ports import find_port, search_ports
from shiproute.geo.route import LegGeometry, Route, Waypoint
from shiproute.geo.sailings import distance_nm
from shiproute.project.document import Project, Voyage
from shiproute.project.storage import open_project, save_project
from shiproute.ship.ship import Detail, Ship
from shiproute.ship.simplified import SimplifiedStress
from shiproute.voyage.along_route import along_route_table
from shiproute.voyage.assessment import assess
from shiproute.voyage.results import DetailResult, Spread, VoyageResult
from shiproute.waves.atlas_point import climate_at

__all__ = [
    "Detail",
    "DetailResult",
    "InputError",
    "LegGeometry",
    "Project",
    "Route",
    "SNCurve",
    "Ship",
    "SimplifiedStress",
    "Spread",
    "Voyage",
    "VoyageResult",
    "Waypoint",
    "along_route_table",
    "assess",
    "climate_at",
    "distance_nm",
    "find_port",
    "land_crossings",
    "load_ship",
    "open_project",
    "read_routes",
    "route_between",
    "save_project",
    "search_ports",
    "write_along_route",
    "write_route",
]
