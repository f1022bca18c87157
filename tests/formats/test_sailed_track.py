"""Synthetic tracks with times."""

from datetime import timedelta

import numpy as np
import pytest

from shiproute.base.errors import InputError
from shiproute.formats.routes import read_routes, write_route
from shiproute.formats.wave_files.reading import open_waves
from shiproute.geo.route import Route, Waypoint
from shiproute.ship.ship import Ship
from shiproute.voyage.assessment import assess
from tests.builders import constant_detail
from tests.wave_builders import START, write_netcdf

SHIP = Ship("Synthetic", 20, (constant_detail(),))


def fixes(every_s):
    """A day at a berth, a day west, 30 hours still, and two days west at half the speed."""
    hours = np.arange(-24 * 3600, 102 * 3600 + 1, every_s) / 3600
    lon = np.interp(hours, [0, 24, 54, 102], [-20, -28, -28, -36])
    lat = 45 + np.random.default_rng(0).normal(0, 1e-4, len(hours))
    return [(START + timedelta(hours=h), y, x) for h, y, x in zip(hours.tolist(), lat, lon, strict=True)]


def as_gpx(rows):
    points = (f'<trkpt lat="{y:.6f}" lon="{x:.6f}"><time>{t:%Y-%m-%dT%H:%M:%SZ}</time></trkpt>' for t, y, x in rows)
    return f"<gpx><trk><trkseg>{''.join(points)}</trkseg></trk></gpx>"


def as_ais(rows):
    rows = [*rows[::-1], *rows[:9], (START + timedelta(seconds=7), 91, 181), (START + timedelta(seconds=9), 0, 0)]
    lines = [f"219000001,{t:%Y-%m-%dT%H:%M:%S},{y:.6f},{x:.6f},0.0,270" for t, y, x in rows]
    return "\n".join(["MMSI,BaseDateTime,LAT,LON,SOG,COG", *lines])


def as_reports(rows):
    lines = [f"{t:%d %b %Y};{t:%H%M};{y:.4f}N;{-x:.4f}W;11" for t, y, x in rows]
    return "\n".join(["Date;Time (UTC);Latitude;Longitude;Avg speed", *lines])


def as_epochs(rows):
    return "\n".join(["timestamp,lat,lon", *(f"{t.timestamp():.0f},{y:.6f},{x:.6f}" for t, y, x in rows)])


def read(tmp_path, text):
    (tmp_path / "track.txt").write_text(text)
    return read_routes(tmp_path / "track.txt")


@pytest.mark.parametrize(("write", "every_s"), [(as_gpx, 120), (as_ais, 20), (as_reports, 6 * 3600), (as_epochs, 3600)])
def test_a_track_with_a_stop_does_the_damage_of_its_two_passages(tmp_path, write, every_s):
    waves = open_waves(write_netcdf(tmp_path / "a.nc", swh=lambda y, x, h: 2 + h / 20, mwd=270), hindcast=True)
    found = read(tmp_path, write(fixes(every_s)))
    result = assess(found.routes[0], SHIP, waves=waves, paths=100)
    passages = [
        assess(Route("", (Waypoint(45, lon), Waypoint(45, lon - 8)), 340.6 / hours), SHIP, start, waves=waves, paths=0)
        for lon, hours, start in ((-20, 24, START), (-28, 48, START + timedelta(hours=54)))
    ]
    assert result.details[0].damage.mean == pytest.approx(sum(p.details[0].damage.mean for p in passages), rel=0.005)
    assert abs(result.departure - START) < timedelta(minutes=5)
    assert abs(result.arrival - START - timedelta(hours=102)) < timedelta(minutes=5)
    assert len(result.route.waypoints) < 100 and "one stop" in found.warnings[-1]


@pytest.mark.parametrize("suffix", [".gpx", ".csv"])
def test_an_export_keeps_the_stay(tmp_path, suffix):
    route = read(tmp_path, as_epochs(fixes(6 * 3600))).routes[0]
    write_route(route, path := tmp_path / f"out{suffix}")
    assert read_routes(path).routes[0] == route


def test_each_ship_of_a_file_is_a_voyage(tmp_path):
    text = as_ais(fixes(3600))
    other = text.replace("219000001", "219000002").replace(",-2", ",-12").replace(",-3", ",-13").partition("\n")[2]
    found = read(tmp_path, f"{text}\n{other}")
    assert [(route.name, round(route.waypoints[0].lon)) for route in found.routes] == [
        ("219000001", -20),
        ("219000002", -120),
    ]


def test_times_that_no_ship_could_keep(tmp_path):
    drawn = [(START + timedelta(seconds=n), 45, -20 - n) for n in range(6)]
    found = read(tmp_path, as_gpx(drawn))
    assert found.routes[0].departure is None and "times were not used" in found.warnings[0]
    with pytest.raises(InputError, match="line 3: no ship could be"):
        read(tmp_path, as_epochs(drawn))
