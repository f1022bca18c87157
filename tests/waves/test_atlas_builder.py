"""The builder's geometry on a made-up coast, and the bundled atlas against the records it was fitted to."""

import csv
import gzip

import numpy as np
import pytest
import shapely

from shiproute.waves.atlas import bundled_atlas
from tools.atlas import shelter
from tools.atlas.coast import MAX_FETCH_KM, RAYS, Coast
from tools.atlas.nodes import INLAND, donors

EAST, WEST = RAYS // 4, 3 * RAYS // 4


@pytest.fixture(scope="module")
def coast():
    # A wall of land along 1°E, and an islet far to the west.
    return Coast(np.array([shapely.box(1, -60, 1.5, 60), shapely.box(-8.05, -0.05, -7.95, 0.05)]))


def test_fetch_ends_at_a_coast_but_not_at_a_far_islet(coast):
    fetch_km = coast.fetch_km(np.zeros(1), np.zeros(1))[0]
    assert fetch_km[EAST] == pytest.approx(111, abs=4)
    assert fetch_km[WEST] == MAX_FETCH_KM


def test_in_the_westerlies_a_west_coast_is_exposed_and_an_east_coast_sheltered(coast):
    lat = np.full(3, 45.0)
    west_coast, east_coast, ocean = shelter.wind_exposure(coast.fetch_km(lat, np.array([0.8, 1.7, 90])), lat)[:, 0]
    assert west_coast > 0.3 and east_coast < -1
    assert ocean == pytest.approx(0, abs=1e-5)


def test_land_beside_the_sea_copies_its_most_exposed_neighbour():
    sea = np.array([[True, False, True, False, False, False]])
    assert donors(sea, np.array([0.1, 0.9])).tolist() == [[0, 1, 1, 1, INLAND, 0]]


def test_bundled_atlas_agrees_with_the_records(shared_data):
    errors = []
    with (shared_data / "buoys" / "sites.csv").open(encoding="utf-8") as table:
        for site in csv.DictReader(table):
            with gzip.open(shared_data / "buoys" / f"{site['site']}.csv.gz", "rt") as file:
                rows = [line.split(",")[:2] for line in file.readlines()[1::7]]
            time, hs_m = np.array([row for row in rows if row[1].strip()]).T
            time = time.astype("datetime64[m]")
            day = (time - time.astype("datetime64[Y]")) / np.timedelta64(1, "D")
            climate = bundled_atlas().sample(float(site["lat"]), float(site["lon"]), day)
            mean_m = np.exp(climate.ln_hs_mean + climate.ln_hs_std**2 / 2).mean()
            errors.append(mean_m / hs_m.astype(float).mean() - 1)
    assert np.median(np.abs(errors)) < 0.09
    assert abs(np.median(errors)) < 0.03
