"""Clean the port list of the searoute package into resources/ports.csv.

    python -m tools.build_ports

The source mixes ports with inland towns and airports, and holds some positions in degrees and minutes.
"""

import csv
import re
from dataclasses import dataclass, field

import numpy as np
import shapely
from scipy.spatial import KDTree

from shiproute.base.files import resource_path
from shiproute.geo.globe import points_nm
from shiproute.geo.land import is_land, land_polygons
from shiproute.geo.ports import plain
from tools.geography.sources import read_fairways, read_rows, read_searoute

MAX_INLAND_NM = 3.5
# Positions in whole minutes come from a list of all trade locations, most of which are no ports.
MAX_FROM_COAST_IN_MINUTES_NM = 2.0
SMALL_WORDS = {"And", "Of", "The", "De", "Del", "Da", "Do", "Dos", "Di", "Du", "Des", "Sur", "Au", "Es"}
# The source files Montenegro's coast under Serbia, and Mogadishu under Somaliland.
COUNTRIES = {
    "Serbia": "Montenegro",
    "Somaliland": "Somalia",
    "Somali": "Somalia",
    "Us Virgin Islands": "US Virgin Islands",
}


@dataclass
class Record:
    """A port while it is being cleaned."""

    name: str
    country: str
    code: str
    lat: float
    lon: float
    trade_links: int = 0
    has_terminal: bool = False
    in_minutes: bool = False
    other_names: list[str] = field(default_factory=list)


def tidy(name: str) -> str:
    """Return a name with its capitals set right, and an island or state in brackets."""
    name = re.sub(r"\((\w\w)\)", lambda state: state[0].upper(), name.title() if name.isupper() else name)
    first, *rest = re.sub(r"^([^(,]+), (.+)$", r"\1 (\2)", name).split()
    return " ".join([first, *(word.lower() if word in SMALL_WORDS else word for word in rest)])


def read_records() -> list[Record]:
    """Return the source's ports, without airports."""
    records = []
    for feature in read_searoute("ports.geojson"):
        facts, (lon, lat) = feature["properties"], feature["geometry"]["coordinates"]
        if re.search(r"\bApt/", facts["name"]):
            continue
        country = tidy(facts["cty"].replace("_", " ").title())
        code = facts["port"] if re.fullmatch("[A-Z]{2}[A-Z2-9]{3}", facts["port"]) else ""
        links = len(facts.get("to_cty", ()))
        name, country = tidy(facts["name"]), COUNTRIES.get(country, country)
        records.append(Record(name, country, code, lat, lon, links, bool(facts["t"])))
    return records


def shore_distance_nm(shore: KDTree, lat: np.ndarray, lon: np.ndarray) -> np.ndarray:
    """Return the distance to the nearest coast or fairway."""
    return shore.query(points_nm(lat, lon))[0]


def convert_minutes(records: list[Record], shore: KDTree) -> None:
    """Read 49.17 as 49°17' where both numbers could be that, unless the decimal reading is on the shore."""
    written = np.array([(record.lat, record.lon) for record in records])
    hundredths = np.abs(written) * 100
    whole = np.rint(hundredths)
    suspect = ((np.abs(hundredths - whole) < 1e-6) & (whole % 100 < 60)).all(axis=1)
    converted = np.trunc(written) + (written - np.trunc(written)) / 0.6
    before_nm, after_nm = shore_distance_nm(shore, *written.T), shore_distance_nm(shore, *converted.T)
    near = [int((distance[suspect] < 2).sum()) for distance in (before_nm, after_nm)]
    print(f"{suspect.sum()} positions may be in minutes: {near[0]} near a shore as given, {near[1]} converted")
    for index in np.flatnonzero(suspect):
        records[index].in_minutes = True
        if after_nm[index] < max(before_nm[index], MAX_FROM_COAST_IN_MINUTES_NM):
            records[index].lat, records[index].lon = converted[index]


def correct(records: list[Record]) -> list[Record]:
    """Apply tools/geography/port_corrections.txt."""
    for key, action, *values in read_rows("port_corrections.txt"):
        if action == "add":
            records = [record for record in records if record.code != key]
            lat, lon = map(float, values[2].split(","))
            records.append(Record(values[0], values[1], key, lat, lon, has_terminal=True))
            continue
        code, _, name = key.partition(" ")
        chosen = [record for record in records if record.code == code and name in ("", record.name)]
        if not chosen:
            raise SystemExit(f"port_corrections.txt: no port is {key}.")
        for record in chosen:
            if action == "drop":
                records.remove(record)
            elif action == "name":
                record.other_names += [record.name, *values[1:]]
                record.name = values[0]
            elif action == "also":
                record.other_names += values
            elif action == "code":
                record.code = values[0]
            elif action == "at":
                record.lat, record.lon = map(float, values[0].split(","))
                record.in_minutes = False
            else:
                raise SystemExit(f"port_corrections.txt: {key}: unknown action {action}.")
    return records


def reachable(records: list[Record], shore: KDTree) -> list[Record]:
    """Return the records that lie where a sea-going ship could be."""
    lat, lon = np.array([(record.lat, record.lon) for record in records]).T
    kept = []
    for record, ashore, distance_nm in zip(records, is_land(lat, lon), shore_distance_nm(shore, lat, lon), strict=True):
        limit_nm = MAX_FROM_COAST_IN_MINUTES_NM if record.in_minutes else MAX_INLAND_NM
        if distance_nm <= limit_nm or not (ashore or record.in_minutes):
            kept.append(record)
        elif record.trade_links > 2 and distance_nm < 15:
            print(f"left out, {distance_nm:.0f} NM from the shore: {record.code} {record.name}")
    return kept


def merged(records: list[Record]) -> list[Record]:
    """Return one record for each code, and for each name in one place. The first gives the position."""
    kept: list[Record] = []
    first: dict[object, Record] = {}
    for record in records:
        by_name = (record.country, plain(record.name.split(" (")[0]))
        twin = first.get(by_name)
        if twin and np.linalg.norm(points_nm(twin.lat, twin.lon) - points_nm(record.lat, record.lon)) > 30:
            twin = None
        if twin := first.get(record.code or None, twin):
            twin.other_names += [record.name, *record.other_names]
        else:
            first[record.code] = record
            first.setdefault(by_name, record)
            kept.append(record)
    return kept


def main() -> None:
    lines = [*shapely.get_rings(land_polygons("10m")), *(fairway.line for fairway in read_fairways())]
    lon, lat = shapely.get_coordinates(shapely.segmentize(lines, 0.01)).T
    shore = KDTree(points_nm(lat, lon), balanced_tree=False)
    records = read_records()
    convert_minutes(records, shore)
    records = reachable(correct(records), shore)
    records.sort(key=lambda record: (-record.trade_links, not record.has_terminal, record.in_minutes))
    records = merged(records)
    with resource_path("ports.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["name", "country", "code", "lat", "lon", "trade_links", "other_names"])
        for record in records:
            others = ";".join(name for name in dict.fromkeys(record.other_names) if name != record.name)
            position = (f"{record.lat:.4f}", f"{record.lon:.4f}")
            writer.writerow([record.name, record.country, record.code, *position, record.trade_links, others])
    print(f"ports.csv: {len(records)} ports")


if __name__ == "__main__":
    main()
