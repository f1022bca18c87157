import numpy as np
import pytest
import shapely

from shiproute.geo.land import is_land, land_polygons


@pytest.mark.parametrize("scale", ["50m", "10m"])
def test_land_is_valid_and_covers_29_percent_of_the_globe(scale):
    polygons = land_polygons(scale)
    assert shapely.is_valid(polygons).all()
    assert np.abs(shapely.bounds(polygons)[:, [0, 2]]).max() == 180
    equal_area = shapely.transform(
        shapely.segmentize(polygons, 1), lambda p: np.column_stack([p[:, 0], np.sin(np.radians(p[:, 1]))])
    )
    assert shapely.area(equal_area).sum() / 720 == pytest.approx(0.29, abs=0.005)


@pytest.mark.parametrize(
    ("place", "lat", "lon", "ashore"),
    [
        ("Chukotka, west of 180°", 67, 179.9, True),
        ("Chukotka, on 180°", 67, 180, True),
        ("Chukotka, east of 180°", 67, -179.9, True),
        ("Taveuni", -16.85, -179.97, True),
        ("South Pole", -90, 0, True),
        ("North Pole", 90, 0, False),
        ("Norwegian Sea, on Chukotka's parallel", 67, 0, False),
        ("Caspian Sea", 42, 50.5, False),
        ("Lake Superior", 47.6, -87.5, False),
        ("Null Island", 0, 0, False),
    ],
)
def test_known_places(place, lat, lon, ashore):
    assert is_land(lat, lon) == ashore


def test_few_points_and_many_get_the_same_answers():
    random = np.random.default_rng(1)
    lat, lon = random.uniform(-90, 90, (10, 3000)), random.uniform(-360, 360, (10, 3000))
    assert np.array_equal(is_land(lat, lon)[0], is_land(lat[0], lon[0]))
    assert is_land([], []).shape == (0,)
