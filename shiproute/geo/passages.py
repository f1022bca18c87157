"""Canals and straits, each known by a gate: a line from shore to shore that every transit crosses.

The gates are model-drawn.
"""

from functools import cache

import numpy as np
import shapely

from shiproute.geo.outline import Outline
from shiproute.geo.route import Route
from shiproute.geo.sailings import Legs

# Label, and the gate as (lat, lon) points.
_GATES: dict[str, tuple[str, list[tuple[float, float]]]] = {
    "suez": ("Suez Canal", [(30.75, 32.15), (30.75, 32.50)]),
    "panama": ("Panama Canal", [(9.02, -79.78), (9.15, -79.58)]),
    "kiel": ("Kiel Canal", [(54.26, 9.40), (54.12, 9.60)]),
    "corinth": ("Corinth Canal", [(37.91, 22.96), (37.96, 23.01)]),
    "bosporus": ("Bosporus", [(41.14, 28.95), (41.12, 29.20)]),
    "gibraltar": ("Strait of Gibraltar", [(36.10, -5.65), (35.75, -5.62)]),
    "dover": ("Dover Strait", [(51.13, 1.10), (50.82, 1.70)]),
    "messina": ("Strait of Messina", [(38.12, 15.45), (38.10, 15.75)]),
    "bonifacio": ("Strait of Bonifacio", [(41.50, 9.15), (41.10, 9.20)]),
    "sound": ("The Sound (Øresund)", [(55.75, 12.40), (55.75, 13.10)]),
    "pentland": ("Pentland Firth", [(58.55, -3.25), (58.83, -3.28)]),
    "bab_el_mandeb": ("Bab el Mandeb", [(12.40, 43.10), (12.85, 43.60)]),
    "hormuz": ("Strait of Hormuz", [(25.90, 56.20), (27.30, 56.60)]),
    "malacca": ("Strait of Malacca", [(1.90, 100.60), (2.80, 101.90)]),
    "sunda": ("Sunda Strait", [(-5.70, 105.65), (-6.15, 106.00)]),
    "taiwan": ("Taiwan Strait", [(25.10, 118.50), (24.00, 120.70)]),
    "torres": ("Torres Strait", [(-11.00, 142.50), (-9.00, 142.50)]),
    "magellan": ("Strait of Magellan", [(-52.30, -69.80), (-52.80, -69.40)]),
    "belle_isle": ("Strait of Belle Isle", [(51.65, -56.95), (51.25, -56.55)]),
}
PASSAGES: dict[str, str] = {key: label for key, (label, _) in _GATES.items()}


def gate_lines(keys: list[str]) -> np.ndarray:
    """Return the gates of these passages as lines in (lon, lat)."""
    return np.array([shapely.LineString([point[::-1] for point in _GATES[key][1]]) for key in keys], object)


@cache
def gates() -> Outline:
    """Return all gates, in the order of PASSAGES."""
    return Outline(gate_lines(list(PASSAGES)))


def waterways_used(route: Route) -> tuple[str, ...]:
    """Return the labels of the PASSAGES that a route goes through, in sailing order."""
    if len(route.waypoints) < 2:
        return ()
    leg, fraction, gate = gates().cuts(Legs(route.waypoints), np.arange(len(route.waypoints) - 1))
    labels = list(PASSAGES.values())
    return tuple(dict.fromkeys(labels[index] for index in gate[np.lexsort((fraction, leg))]))
