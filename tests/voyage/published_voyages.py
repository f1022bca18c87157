"""The 15 measured voyages of the 2800 TEU ship: Mao, Rychlik and Storhaug (2008), Table 3, midship.

Nothing is fitted to them. `python -m tests.voyage.published_voyages` prints the figures.
"""

from datetime import UTC, datetime, timedelta

import numpy as np

from shiproute import assess, distance_nm, load_ship
from shiproute.project.example_campaign import published_rows
from tests.builders import great_circles

# End date, bound (inferred from the paper's text), and pseudo damage in 1e10 MPa³: measured, their model.
VOYAGES = [
    (row["end_date"], row["bound"], float(row["midship"]) / 1e10, float(row["midship_paper_model"]) / 1e10)
    for row in published_rows()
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
