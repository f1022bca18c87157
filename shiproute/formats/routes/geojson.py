"""GeoJSON (RFC 7946), and plain JSON lists of waypoints with a latitude and a longitude."""

import json
import re
from typing import Any

from shiproute.base.errors import InputError
from shiproute.formats.json_tree import parse_json
from shiproute.formats.route_titles import LATITUDE, LONGITUDE, axis_of, is_plain, title_rank
from shiproute.formats.routes.map_drawing import drawn_line, line_properties, point_properties
from shiproute.formats.routes.map_features import Line, Mark, check_mark_count, joined, mark_at, routes_on_map, telling
from shiproute.formats.routes.route_file import RouteFile
from shiproute.formats.text import quoted
from shiproute.geo.route import Route

# WGS 84, and the European and American datums that lie within two metres of it.
_DEGREES = re.compile(r"(?i)CRS:?84|WGS ?84$|\b(4326|4979|4258|4269)\b")


def _texts(properties: object) -> dict[str, str]:
    """Return the plain values, with the unit behind any that comes as {value, unit}."""
    texts = {}
    for key, value in properties.items() if isinstance(properties, dict) else ():
        parts = (value.get("value"), value.get("unit") or "") if isinstance(value, dict) else (value,)
        if all(isinstance(part, str) for part in parts):
            texts[key] = " ".join(map(str, parts)).strip()
    return texts


def _vertex_times(properties: object) -> list[object]:
    """Converters of GPX keep the time of each corner in a list beside the line."""
    if not isinstance(properties, dict):
        return []
    inner = properties.get("coordinateProperties")
    lists = (properties.get("coordTimes"), properties.get("times"), isinstance(inner, dict) and inner.get("times"))
    times = next((found for found in lists if isinstance(found, list)), [])
    return [time for part in times for time in (part if isinstance(part, list) else [part])]


class _Reader:
    def __init__(self, source: str) -> None:
        self.lines: list[Line] = []
        self.points: dict[str, list[Mark]] = {}
        self.plan: dict[str, str] = {}
        self._source, self._count, self._feature = source, 0, 0

    @property
    def _place(self) -> str:
        return f"{self._source}, feature {self._feature}" if self._feature else self._source

    def _list(self, value: object) -> list[Any]:
        if not isinstance(value, list):
            raise InputError(f"{self._place}: its coordinates are not lists like [longitude, latitude].")
        return value

    def _mark(self, position: object, properties: dict[str, str]) -> Mark:
        self._count += 1
        check_mark_count(self._count, self._source)
        numbers = self._list(position)[:2]
        self._list(numbers if all(isinstance(number, str) for number in numbers) else None)
        return mark_at(numbers, self._place, self._feature, properties)

    def _add_point(self, position: object, properties: dict[str, str]) -> None:
        route = next((text for key, text in properties.items() if title_rank(key, "route") is not None), "")
        self.points.setdefault(route, []).append(self._mark(position, properties))

    def _add_line(self, pieces: list[Any], properties: object) -> None:
        times = _vertex_times(properties)
        timed = len(times) == sum(len(self._list(piece)) for piece in pieces)
        stamps = iter(times if timed else ())
        marks = [[self._mark(at, _texts({"time": next(stamps, None)})) for at in piece] for piece in pieces]
        lines = [[mark for piece in marks for mark in piece]] if timed else joined(marks)
        texts = telling(_texts(properties))
        self.lines += [Line(line, texts) for line in lines]

    def _check_datum(self, crs: object) -> None:
        name = " ".join(_texts(crs.get("properties")).values()) if isinstance(crs, dict) else ""
        if name and not _DEGREES.search(name):
            raise InputError(f"{self._source}: its coordinates are in {quoted(name)}. Export it in degrees on WGS 84.")

    def take(self, node: object, properties: object = None) -> None:
        """Gather the lines and points at any depth, as web services wrap them in answers of their own."""
        if isinstance(node, list):
            for item in node:
                self.take(item, properties)
        if not isinstance(node, dict):
            return
        self._check_datum(node.get("crs"))
        kind, coordinates = str(node.get("type")).lower(), node.get("coordinates")
        if "geometry" in node and not isinstance(node["geometry"], str):
            self._feature += 1
            self.take(node["geometry"], node.get("properties"))
        elif kind == "topology":
            raise InputError(f"{self._source}: this is TopoJSON, which is not read. Export it as GeoJSON.")
        elif kind in ("point", "multipoint"):
            texts = telling(_texts(properties))
            for position in [coordinates] if kind == "point" else self._list(coordinates):
                self._add_point(position, texts)
        elif kind in ("linestring", "multilinestring"):
            self._add_line([coordinates] if kind == "linestring" else self._list(coordinates), properties)
        else:
            self._take_plain(node, properties)

    def _take_plain(self, node: dict[str, Any], properties: object) -> None:
        texts = _texts(node)
        axes = {axis_of(key): text for key, text in texts.items() if is_plain(key)}
        if LATITUDE in axes and LONGITUDE in axes:
            self._add_point([axes[LONGITUDE], axes[LATITUDE]], telling(_texts(properties) | texts))
            return
        self.plan = self.plan or telling(_texts(node.get("properties")) | texts)
        for key, value in node.items():
            self.take(value, node if key == "position" else properties)


def read_geojson(text: str, source: str, default_name: str) -> RouteFile:
    """Return the lines of a GeoJSON document; failing those, its points in order."""
    reader = _Reader(source)
    reader.take(parse_json(text, source))
    if not reader.lines and not reader.points:
        raise InputError(
            f"{source}: this JSON holds no GeoJSON line or points, and no list of latitudes and longitudes."
        )
    groups = [Line(marks, reader.plan | {"route": name}) for name, marks in reader.points.items()]
    return routes_on_map(reader.lines, groups, source, reader.plan.get("name") or default_name)


def geojson_bytes(route: Route) -> bytes:
    """Return a feature collection with the track as a line, and a point for each waypoint."""
    pieces = drawn_line(route)
    shapes = [("LineString", pieces[0]) if len(pieces) == 1 else ("MultiLineString", pieces)]
    features = (
        {"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}}
        for (kind, coordinates), properties in zip(
            [*shapes, *(("Point", (point.lon, point.lat)) for point in route.waypoints)],
            [line_properties(route), *point_properties(route)],
            strict=True,
        )
    )
    body = ",\n".join(json.dumps(feature, ensure_ascii=False) for feature in features)
    return f'{{"type": "FeatureCollection", "features": [\n{body}\n]}}\n'.encode()
