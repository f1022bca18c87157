"""Reading the sources of ports and lanes: the drawn lines in this folder, and searoute's data."""

import json
from dataclasses import dataclass
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely.affinity import scale

FOLDER = Path(__file__).parent


@dataclass(frozen=True)
class Fairway:
    """A centre line in (lon, lat). The toll is added to its length when routes are compared."""

    name: str
    half_width_nm: float
    toll_nm: float
    line: shapely.LineString

    def corridor(self) -> shapely.Polygon:
        """Return the area within the half-width of the line."""
        squeeze = np.cos(np.radians(self.line.centroid.y))
        wide = scale(self.line, squeeze, 1, origin=(0, 0)).buffer(self.half_width_nm / 60, quad_segs=3)
        return scale(wide, 1 / squeeze, 1, origin=(0, 0))


def read_rows(name: str) -> list[list[str]]:
    """Return the fields, set apart by bars, of each line of a file in this folder."""
    lines = (FOLDER / name).read_text(encoding="utf-8").splitlines()
    return [[field.strip() for field in line.split("|")] for line in lines if line and line[0] != "#"]


def _line(text: str) -> shapely.LineString:
    return shapely.LineString([[float(number) for number in pair.split(",")][::-1] for pair in text.split()])


def read_fairways() -> list[Fairway]:
    """Return the canals, rivers and narrows."""
    rows = read_rows("fairways.txt")
    return [Fairway(name, float(width), float(toll), _line(line)) for name, width, toll, line in rows]


def read_shoals() -> np.ndarray:
    """Return lines along the shoals."""
    return np.array([_line(line) for _, line in read_rows("shoals.txt")])


def read_searoute(name: str) -> list[dict[str, Any]]:
    """Return the features of one of searoute's GeoJSON files, without the slow import of the package."""
    path = distribution("searoute").locate_file(f"searoute/data/{name}")
    return json.loads(Path(str(path)).read_bytes())["features"]
