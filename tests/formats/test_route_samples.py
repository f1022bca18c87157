"""Files from other programs, against the figures of independent readers."""

import pytest

from shiproute.formats.routes import read_routes
from shiproute.geo.route import LegGeometry
from shiproute.geo.sailings import distance_nm

PACIFIC = (36.48460, 140.62967, 33.69002, -118.18060)
ATLANTIC = (47.56667, -52.69167, 51.69833, -5.05333)
NAGOYA = (34.25855, 137.17882, 44.55387, -56.39597)
MOKPO = (34.78885, 126.35717, 34.73823, 127.82562)
ALESUND = (62.23333, 5.17769, 62.48813, 6.38532)


@pytest.mark.parametrize(
    ("name", "points", "ends", "great_circles", "length_nm"),
    [
        ("ecdis/Gdansk-Rostock.rou", 15, (54.42541, 18.89411, 54.21616, 12.07887), 0, 289.5),
        ("ecdis/Malmoe-Karlshavn.rt3", 14, (55.62915, 12.97788, 56.15567, 14.86405), 0, 148.7),
        ("ecdis/eglobe_Ashdod-GioiaTauro.rte", 24, (31.83333, 34.65, 38.47358, 15.91752), 0, 1067.3),
        ("geojson/min_fuel_route_test.json", 4, (40, 4, 70, 7), 0, 1806.2),
        ("kml/kmlroute.kml", 37, MOKPO, 0, 318.9),
        ("kml/kmlwp.kml", 37, MOKPO, 0, 318.9),
        ("gpx/opencpn_Beaufort-StMarys.gpx", 7, (34.58016, -76.68928, 30.71172, -81.31834), 0, 344.4),
        ("gpx/opencpn_foo.gpx", 13, (65.54773, 22.23025, 65.53090, 22.33369), 0, 10.1),
        ("rtz/12AndOldSTMSchema.rtz", 6, PACIFIC, 2, 4752.9),
        ("rtz/DefaultWaypoint.rtz", 12, ATLANTIC, 1, 1854.9),
        ("rtz/JPNGO_STLAW_BASE_RTZ.rtz", 6, NAGOYA, 3, 20320.7),
        ("rtz/NCA_9m_AlesundN_Stad_In_20250731.rtz", 29, ALESUND, 0, 52.5),
        ("rtz/RTZ1.0MandatoryElementsAndAttributes.rtz", 6, NAGOYA, 0, 21051.4),
        ("rtz/RTZ1.1AllOptionalElementsAndAttributes.rtz", 6, PACIFIC, 2, 4752.9),
        ("rtz/RTZ1.2AllOptionalElementsAndAttributes.rtz", 6, PACIFIC, 2, 4752.9),
        ("rtz/ScheduleWarnings.rtz", 6, PACIFIC, 0, 4897.1),
        ("rtz/alesund_routes_is_a_zip.rtz", 32, ALESUND, 0, 41.0),
        ("rtz/defaultwaypoint.rtzp", 12, ATLANTIC, 1, 1854.9),
        ("rtz/furuno_HAN-VIS.rtz", 9, (59.81170, 22.93557, 57.69312, 18.17373), 0, 207.9),
        ("rtz/rtzp_with_attachments.rtzp", 6, NAGOYA, 3, 20320.7),
    ],
)
def test_points_legs_and_distance(shared_data, name, points, ends, great_circles, length_nm):
    route = read_routes(shared_data / "routes" / name).routes[0]
    first, *others = route.waypoints
    assert len(route.waypoints) == points
    assert (first.lat, first.lon, others[-1].lat, others[-1].lon) == pytest.approx(ends, abs=6e-6)
    assert sum(point.geometry is LegGeometry.GREAT_CIRCLE for point in others) == great_circles
    assert distance_nm(route) == pytest.approx(length_nm, abs=0.051)


def test_nonconforming_files_are_read_with_a_warning(shared_data):
    found = [read_routes(path) for path in (shared_data / "routes/rtz/nonconforming").glob("*.rtz")]
    assert [(len(file.routes[0].waypoints), bool(file.warnings)) for file in found] == [(6, True)] * 5


def test_an_archive_of_twelve_routes(shared_data):
    assert len(read_routes(shared_data / "routes/rtz/alesund_routes_is_a_zip.rtz").routes) == 12


def test_furuno_schedule(shared_data):
    route = read_routes(shared_data / "routes/rtz/furuno_HAN-VIS.rtz").routes[0]
    assert route.departure.isoformat() == "2017-02-15T10:00:00+00:00"
    assert [point.speed_kn for point in route.waypoints] == [None, 7, 7, 8.1, 8.1, 8.1, 8.1, 8.1, 7]


def test_opencpn_table(shared_data):
    found = read_routes(shared_data / "routes/text/opencpn_route_table.txt")
    (route,) = found.routes
    assert (route.name, route.speed_kn, len(route.waypoints)) == ("Herrington to Drum Point", 6, 7)
    assert (route.waypoints[0].lat, route.waypoints[0].lon) == pytest.approx((38 + 44.2 / 60, -76 - 32.4 / 60))
    assert route.departure.isoformat() == "2021-05-25T08:43:00+00:00"
    # The table rounds its positions to 0.1', and OpenCPN summed the legs before that.
    assert distance_nm(route) == pytest.approx(22.9, abs=0.15)


def test_sound_vendor_files_give_no_warning(shared_data):
    assert [read_routes(path).warnings for path in (shared_data / "routes/ecdis").iterdir()] == [()] * 3
