"""What is said of voyages in wave files: ranges, stays, departures that outrun the files, and speed."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from shiproute import Project, Route, Voyage, Waypoint, assess, compare, load_ship, open_waves, voyage_report
from shiproute.project.sweeps import sweep_voyage
from shiproute.project.wave_source import WaveSource
from shiproute.voyage.comparison_views import comparison_table, damage_figure, table_meaning
from shiproute.voyage.sweep_views import sweep_answer, sweep_table
from tests.wave_builders import HOURS, START, write_netcdf

SHIP = load_ship("2800teu")
WEST = Route("West", (Waypoint(45, -15), Waypoint(45, -30), Waypoint(45, -45)), departure=START)


@pytest.fixture(scope="module")
def gale(tmp_path_factory):
    return write_netcdf(tmp_path_factory.mktemp("waves") / "gale.nc", swh=7, mwd=270, pp1d=11)


def project_in(path, route=WEST, hindcast=False):
    return Project(SHIP, (Voyage(route),), waves=WaveSource((path,), hindcast))


def test_a_hindcast_shows_no_range_of_damage_anywhere(gale):
    result = assess(WEST, SHIP, waves=open_waves(gale, hindcast=True), paths=200)
    report, comparison = voyage_report(result), compare([result, result])
    row = report.summary[0].rows[0]
    assert "(" not in row[2] and " to " in row[4]
    assert "no range" in report.summary[1] and "no range" in table_meaning(comparison)
    assert not any("5–95" in series.name for figure in report.sections[0].blocks for series in figure.series)
    assert damage_figure(comparison).series[0].y[-1] == pytest.approx(100 * result.details[0].damage.mean)
    assert sweep_table(sweep_voyage(project_in(gale, hindcast=True), step=48)).rows[0][2:4] == ["", ""]


def test_a_file_for_other_dates_changes_neither_speed_nor_fuel(gale):
    later = replace(WEST, departure=START + timedelta(days=40))
    without, beside = (assess(later, SHIP, waves=waves, speed_loss=True, paths=0) for waves in (None, open_waves(gale)))
    assert (beside.duration_h, beside.fuel.fuel_t) == pytest.approx((without.duration_h, without.fuel.fuel_t))


def test_a_stay_in_a_gale_is_warned_of_and_is_no_part_of_the_speed(gale):
    first, middle, last = WEST.waypoints
    result = assess(
        replace(WEST, waypoints=(first, replace(middle, stay_h=20), last)),
        SHIP,
        waves=open_waves(gale, hindcast=True),
        paths=0,
    )
    assert any("waypoint 2 counts no damage" in text and "7.0 m" in text for text in result.warnings)
    assert dict(comparison_table(compare([result])).rows)["Time"].endswith("at 17.5 kn")


def test_a_departure_beyond_the_forecast_is_said_to_rest_on_the_climate(gale):
    sweep = sweep_voyage(project_in(gale), step=48)
    assert sweep.points[0].file_share > 0.9 and sweep.points[-1].file_share < 0.1
    assert "mostly on the climate" in sweep_answer(sweep)
    assert "gone.nc" in sweep_voyage(project_in(gale.with_name("gone.nc")), "speed", step=5).warnings[0]


def test_a_live_forecast_offers_no_departure_in_the_past(tmp_path):
    now = datetime.now(UTC)
    path = write_netcdf(tmp_path / "live.nc", hours=HOURS + (now - START) // timedelta(hours=1) - 50)
    sweep = sweep_voyage(project_in(path, replace(WEST, departure=now + timedelta(days=1))), step=24)
    assert now <= sweep.points[0].departure <= now + timedelta(days=1)


def test_a_saving_by_going_faster_comes_with_a_caution():
    ship, slow = load_ship("4400teu"), WEST.at_speed(13)
    assert "slamming" in sweep_answer(sweep_voyage(Project(ship, (Voyage(slow),)), "speed", step=6))
    results = [assess(route, ship, paths=0) for route in (slow, WEST.at_speed(19))]
    assert all("slamming" in " ".join(compare(pair).warnings) for pair in (results, results[::-1]))
