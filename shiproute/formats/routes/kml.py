"""KML, the format of Google Earth. Links to other files are never followed."""

import re
from collections.abc import Iterator

from shiproute.base.errors import InputError
from shiproute.formats.numbers import decimal_text
from shiproute.formats.routes.map_drawing import Properties, drawn_line, line_properties, point_properties
from shiproute.formats.routes.map_features import Line, Mark, check_mark_count, joined, mark_at, routes_on_map, telling
from shiproute.formats.routes.route_file import RouteFile
from shiproute.formats.routes.sailed_track import MAX_FIXES
from shiproute.formats.text import quoted
from shiproute.formats.xml_tree import XML_DECLARATION, Element, escaped
from shiproute.geo.route import Route


def _placemarks(holder: Element, folder: Element) -> Iterator[tuple[Element, Element]]:
    """Yield each placemark with the folder that holds it."""
    for child in holder.within("Placemark", "Folder", "Document"):
        yield from [(child, folder)] if child.name == "Placemark" else _placemarks(child, child)


def _properties(placemark: Element) -> dict[str, str]:
    found = {
        element.get("name") or element.name: element.text_at("value") or element.text
        for data in placemark.all("ExtendedData")
        for element in (*data.children, *data.all("SchemaData", "SimpleData"))
    }
    own = {"name": placemark.text_at("name"), "timestamp": placemark.text_at("TimeStamp", "when")}
    return telling(found) | {key: text for key, text in own.items() if text}


class _Reader:
    def __init__(self, source: str) -> None:
        self._source, self._count = source, 0

    def _counted(self, more: int) -> None:
        self._count += more
        check_mark_count(self._count, self._source)

    def marks(self, shape: Element, properties: dict[str, str]) -> list[Mark]:
        place = f"{self._source}, line {shape.line}"
        if shape.name == "Track":
            times, positions = shape.all("when"), shape.all("coord")
            self._counted(len(positions))
            stamps = [{"time": t.text} for t in times] if len(times) == len(positions) else [{}] * len(positions)
            return [
                mark_at(re.split(r"[\s,]+", one.text, maxsplit=2), f"{self._source}, line {one.line}", one.line, stamp)
                for one, stamp in zip(positions, stamps, strict=True)
                if one.text  # An empty one is a time without a fix.
            ]
        # A position has two commas at most, and so five words. Counting those first keeps a refusal quick.
        check_mark_count(shape.text_at("coordinates").count(",") // 2, self._source)
        words = shape.text_at("coordinates").split(maxsplit=5 * MAX_FIXES + 5)
        check_mark_count(len(words) // 5, self._source)
        # The standard allows no space beside a comma, but many writers put one.
        tuples = re.sub(" ?, ?", ",", " ".join(words)).split(maxsplit=MAX_FIXES)
        self._counted(len(tuples))
        marks = []
        for text in tuples:
            numbers = text.strip(",").split(",", 3)
            if len(numbers) not in (2, 3):
                raise InputError(f"{place}: {quoted(text)} is not longitude,latitude with decimal points.")
            marks.append(mark_at(numbers, place, shape.line, properties))
        return marks


def read_kml(root: Element, source: str, default_name: str) -> RouteFile:
    """Return the paths and tracks of a KML document; failing those, the points of each folder."""
    reader, lines = _Reader(source), []
    folders: dict[int, tuple[Element, list[Mark]]] = {}
    for placemark, folder in _placemarks(root, root):
        properties = _properties(placemark)
        paths = joined([reader.marks(shape, {}) for shape in placemark.within("LineString")])
        track = [mark for shape in placemark.within("Track") for mark in reader.marks(shape, {})]
        lines += [Line(marks, properties) for marks in (*paths, track) if marks]
        for shape in placemark.within("Point"):
            folders.setdefault(id(folder), (folder, []))[1].extend(reader.marks(shape, properties))
    if not lines and not folders and any(root.within("NetworkLink")):
        raise InputError(f"{source}: it only links to another file. Save the route itself as KML.")
    title = next((element.text_at("name") for element in root.within("Document", "Folder")), "")
    several = len(folders) > 1
    groups = [Line(marks, {"name": folder.text_at("name")} if several else {}) for folder, marks in folders.values()]
    return routes_on_map(lines, groups, source, re.sub(r"(?i)\.km[lz]$", "", title) or default_name)


def _placemark(properties: Properties, style: str, shape: str) -> str:
    name = escaped(str(properties["name"]))
    data = "".join(
        f'<Data name="{key}"><value>{escaped(str(value))}</value></Data>'
        for key, value in properties.items()
        if key != "name"
    )
    return f"    <Placemark><name>{name}</name>{style}<ExtendedData>{data}</ExtendedData>{shape}</Placemark>"


def _coordinates(*positions: tuple[float, float]) -> str:
    return f"<coordinates>{' '.join(f'{decimal_text(x)},{decimal_text(y)}' for x, y in positions)}</coordinates>"


def kml_bytes(route: Route) -> bytes:
    """Return a KML 2.2 document with the track as a path, and a placemark for each waypoint."""
    paths = [f"<LineString><tessellate>1</tessellate>{_coordinates(*p)}</LineString>" for p in drawn_line(route)]
    track = paths[0] if len(paths) == 1 else f"<MultiGeometry>{''.join(paths)}</MultiGeometry>"
    lines = [
        *(XML_DECLARATION, '<kml xmlns="http://www.opengis.net/kml/2.2">', "  <Document>"),
        f"    <name>{escaped(route.name)}</name>",
        '    <Style id="route"><LineStyle><color>ff0080ff</color><width>3</width></LineStyle></Style>',
        _placemark(line_properties(route), "<styleUrl>#route</styleUrl>", track),
        *(
            _placemark(properties, "", f"<Point>{_coordinates((point.lon, point.lat))}</Point>")
            for point, properties in zip(route.waypoints, point_properties(route), strict=True)
        ),
        *("  </Document>", "</kml>", ""),
    ]
    return "\n".join(lines).encode()
