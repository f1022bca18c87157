"""The 15 measured voyages of the 2800 TEU ship: Mao, Rychlik and Storhaug (2008), Table 3, midship.

Nothing is fitted to them. `python -m tests.voyage.published_voyages` prints the figures.
"""

from datetime import UTC, datetime, timedelta

import numpy as np

from shiproute import assess, distance_nm, load_ship
from tests.builders import great_circles

# End date, bound (inferred from the paper's text), and pseudo damage in 1e10 MPa³: measured, their model.
VOYAGES = [
    ("2007-12-20", "east", 2.00, 2.53),
    ("2008-01-06", "west", 4.61, 4.85),
    ("2008-01-17", "east", 0.82, 1.86),
    ("2008-01-29", "west", 3.26, 4.46),
    ("2008-02-09", "east", 0.65, 1.42),
    ("2008-02-18", "west", 2.56, 3.83),
    ("2008-03-01", "east", 1.15, 0.63),
    ("2008-03-12", "west", 0.86, 2.04),
    ("2008-03-21", "east", 0.48, 1.40),
    ("2008-04-01", "west", 1.88, 1.74),
    ("2008-04-11", "east", 1.41, 1.42),
    ("2008-04-24", "west", 1.57, 1.24),
    ("2008-05-04", "east", 0.69, 0.66),
    ("2008-06-03", "west", 0.44, 0.47),
    ("2008-06-13", "east", 0.86, 0.24),
]
SPEED_KN = 9 * 3600 / 1852
# The tracks are not published. This stand-in ends two days before the ship's date, short of the river.
WESTBOUND = great_circles((49.7, -6.5), (46.3, -53), (46.6, -56.5), (47.3, -59.8))


def predict(end_date, bound):
    route = WESTBOUND if bound == "west" else WESTBOUND.reversed()
    arrival = datetime.fromisoformat(end_date).replace(tzinfo=UTC) - timedelta(days=2)
    departure = arrival - timedelta(hours=distance_nm(route) / SPEED_KN)
    return assess(route, load_ship("2800teu"), departure, speed_kn=SPEED_KN).detail("midship").pseudo_damage


def figures():
    _, bounds, measured, paper = map(np.array, zip(*VOYAGES, strict=True))
    predicted = [predict(*voyage[:2]) for voyage in VOYAGES]
    mean, std, low, high = (
        np.array([getattr(p, key) for p in predicted]) / 1e10 for key in ("mean", "std", "p05", "p95")
    )
    return {
        "sum": mean.sum(),
        "sum, measured": measured.sum(),
        "sum, paper's model": paper.sum(),
        "correlation with the paper's model": np.corrcoef(mean, paper)[0, 1],
        "correlation with the measurements": np.corrcoef(mean, measured)[0, 1],
        "inside the 5-95 % band": np.sum((low <= measured) & (measured <= high)),
        "variation eastbound": np.mean((std / mean)[bounds == "east"]),
        "variation westbound": np.mean((std / mean)[bounds == "west"]),
    }


if __name__ == "__main__":
    for name, value in figures().items():
        print(f"{name}: {value:.3g}")
