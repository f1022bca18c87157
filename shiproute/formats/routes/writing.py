"""Writing a route, in the format that the name of the file asks for."""

from pathlib import Path

from shiproute.base.errors import InputError
from shiproute.base.files import write_atomically
from shiproute.formats.routes.archives import archive_bytes
from shiproute.formats.routes.geojson import geojson_bytes
from shiproute.formats.routes.gpx import gpx_bytes
from shiproute.formats.routes.kml import kml_bytes
from shiproute.formats.routes.rtz import ECDIS_LIMIT_BYTES, fits_stay, rtz_bytes
from shiproute.formats.routes.waypoint_table import write_route_table
from shiproute.formats.text import clean_name
from shiproute.geo.route import LegGeometry, Route

WRITE_SUFFIXES = (".rtz", ".rtzp", ".gpx", ".kml", ".kmz", ".geojson", ".csv", ".xlsx")


def _write_rtz(route: Route, path: Path, version: str) -> list[str]:
    rtz = rtz_bytes(route, path.stem, version)
    zipped = path.suffix.lower() == ".rtzp"
    write_atomically(path, archive_bytes(f"{clean_name(path.stem) or 'route'}.rtz", rtz) if zipped else rtz)
    warnings = []
    if len(rtz) > ECDIS_LIMIT_BYTES:
        warnings.append(
            f"{path.name}: the route takes {len(rtz) / 1000:,.0f} kB, and an ECDIS may refuse one over"
            f" {ECDIS_LIMIT_BYTES // 1000} kB. Use fewer waypoints, or split the route."
        )
    if any(point.stay_h > 1 and not fits_stay(point.stay_h, version) for point in route.waypoints[1:]):
        warnings.append(f"{path.name}: stays of a day or more were left out, as RTZ 1.0 has none. RTZ 1.2 keeps them.")
    return warnings


def _write_gpx(route: Route, path: Path) -> list[str]:
    write_atomically(path, gpx_bytes(route))
    if all(point.geometry is LegGeometry.RHUMB_LINE for point in route.waypoints[1:]):
        return []
    return [
        f"{path.name}: GPX has no great-circle legs. shiproute reads them back, but other programs will draw"
        " them as they choose, often as rhumb lines. RTZ keeps them."
    ]


def write_route(route: Route, path: str | Path, rtz_version: str = "1.2") -> tuple[str, ...]:
    """Write a route in one step, in the format that the suffix names, and return any warnings."""
    path = Path(path)
    suffix = path.suffix.lower()
    if suffix not in WRITE_SUFFIXES:
        raise InputError(f"{path.name}: the name must end in one of {', '.join(WRITE_SUFFIXES)}.")
    if len(route.waypoints) < 2:
        raise InputError(f"{path.name}: not written, as a route needs two or more waypoints.")
    warnings = []
    if suffix in (".csv", ".xlsx"):
        write_route_table(route, path)
    elif suffix in (".kml", ".kmz"):
        write_atomically(path, archive_bytes("doc.kml", kml_bytes(route)) if suffix == ".kmz" else kml_bytes(route))
    elif suffix == ".geojson":
        write_atomically(path, geojson_bytes(route))
    else:
        warnings = _write_gpx(route, path) if suffix == ".gpx" else _write_rtz(route, path, rtz_version)
    names = (route.name, *(point.name for point in route.waypoints))
    if any(clean_name(name) != name.strip() for name in names):
        warnings.append(f"{path.name}: line breaks and control characters in names were written as spaces.")
    return tuple(warnings)
