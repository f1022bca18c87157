import contextlib
import errno
import os
import subprocess
import sys
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from shiproute import (
    CFactors,
    Detail,
    InputError,
    LegGeometry,
    Project,
    Route,
    Ship,
    SNCurve,
    Voyage,
    Waypoint,
    load_ship,
    open_project,
    save_project,
)
from shiproute.project.example import empty_project, example_project
from shiproute.project.recovery import Autosave
from tests.builders import CURVE_D_IN_AIR, PAPER_CURVE

FIXTURES = Path(__file__).parent.parent / "fixtures"
VERSION_1 = (FIXTURES / "project_v1.shiproute").read_text(encoding="utf-8")
DECK = Detail("deck", CFactors((0, 90, 180), (13, 11, 18.5)), CURVE_D_IN_AIR, 40, 0.3, 3.5)
SHIP = Ship("Fixture Ærø", 16, (DECK, Detail("keel", CFactors.constant(9), PAPER_CURVE)), 25, "Synthetic")


def test_ship_format_1_opens_whole():
    assert load_ship(FIXTURES / "ship_v1.toml") == SHIP


def test_project_format_1_opens_whole():
    waypoints = (Waypoint(35, 141, "Nojima"), Waypoint(48, -126, "", LegGeometry.GREAT_CIRCLE, 14.5))
    pacific = Voyage(Route("Pacific", waypoints, 15, datetime(2027, 12, 28, 6, 30)), head_seas=True)
    draft = Voyage(Route("Draft", (), departure=datetime(2028, 1, 1)))
    assert open_project(FIXTURES / "project_v1.shiproute") == Project(SHIP, (pacific, draft), selected=1, seed=7)


speeds = st.none() | st.floats(0.1, 60)
waypoints = st.builds(
    Waypoint, st.floats(-90, 90), st.floats(-360, 360), st.text(), st.sampled_from(LegGeometry), speeds
)
routes = st.builds(
    Route,
    st.text(),
    st.lists(waypoints, max_size=4),
    speeds,
    st.datetimes(datetime(1950, 1, 1), datetime(2100, 1, 1)),
)


@given(st.lists(st.builds(Voyage, routes, st.booleans()), min_size=1, max_size=3))
def test_any_project_comes_back_exactly(tmp_path_factory, voyages):
    keel = replace(SHIP.details[1], sn_curve=SNCurve(12.164, 3, m2=5))
    project, path = (
        Project(replace(SHIP, details=(keel,)), voyages),
        tmp_path_factory.getbasetemp() / "p.shiproute",
    )
    save_project(project, path)
    assert open_project(path) == project


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (VERSION_1[:900], r"bad.shiproute, line \d+: the project is damaged or cut short"),
        (VERSION_1.replace('"format_version": 1', '"format_version": 9', 1), "newer shiproute"),
        (
            VERSION_1.replace('"lat": 48.0', '"lat": 94.2'),
            "voyage 1, waypoint 2: latitude 94.2 is beyond 90°",
        ),
        (VERSION_1.replace('"lat": 48.0', '"lat": NaN'), "waypoint 2: lat must be a number"),
        (VERSION_1.replace('"selected": 1', '"selected": 2'), "selected voyage"),
        (VERSION_1.replace("2027-12-28", "2027-02-30"), "voyage 1: departure"),
        (
            VERSION_1.replace('"m": 3', '"m": 0', 1),
            r'^bad.shiproute, ship, detail 1 \("deck"\), sn_curve: m is 0',
        ),
        ('{"a":' * 100_000, "nested deeper"),
        ('{"type": "FeatureCollection"}', "not a shiproute project"),
        ("", "empty"),
    ],
    ids=range(10),
)
def test_a_damaged_or_newer_project_is_explained_and_left_untouched(tmp_path, text, message):
    path = tmp_path / "bad.shiproute"
    path.write_bytes(text.encode())
    with pytest.raises(InputError, match=message):
        open_project(path)
    assert path.read_bytes() == text.encode()


@given(
    st.integers(0, len(VERSION_1)),
    st.integers(0, 9),
    st.sampled_from(["", "null", "[]", "{}", '"', "-", "9e999"]),
)
def test_an_altered_project_opens_or_is_refused_clearly(tmp_path_factory, start, length, insert):
    path = tmp_path_factory.getbasetemp() / "altered.shiproute"
    path.write_text(VERSION_1[:start] + insert + VERSION_1[start + length :], encoding="utf-8")
    with contextlib.suppress(InputError):
        assert open_project(path).voyage.route.departure


def test_a_full_disk_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    path, old = tmp_path / "p.shiproute", example_project()
    save_project(old, path)

    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space left"):
        save_project(empty_project(), path)
    assert open_project(path) == old and list(tmp_path.iterdir()) == [path]


KEEP_AND_WAIT = """
import sys
from pathlib import Path
from shiproute.project.example import example_project
from shiproute.project.recovery import Autosave
autosave = Autosave()
autosave.keep(example_project(), Path(sys.argv[1])).result()
print("kept", flush=True)
sys.stdin.read()
"""


def test_work_is_recovered_after_a_kill_but_never_from_a_run_that_lives(tmp_path):
    origin = (tmp_path / "atlantic.shiproute").resolve()
    command = [sys.executable, "-c", KEEP_AND_WAIT, str(origin)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as run:
        assert run.stdout.readline() == "kept\n"
        assert Autosave().recover() is None
        run.kill()
    assert Autosave().recover(tmp_path / "other.shiproute") is None
    autosave = Autosave()
    recovered = autosave.recover()
    assert (recovered.project, recovered.origin) == (example_project(), origin)
    autosave.discard()
    autosave.close()
    assert Autosave().recover() is None


def test_the_example_stays_at_sea():
    project = example_project()
    assert [project.assess(voyage, paths=0).land_crossings for voyage in project.voyages] == [(), (), ()]


def test_added_routes_replace_an_empty_voyage_and_get_names_of_their_own():
    start, route = empty_project(), Route("Same", (Waypoint(0, 0), Waypoint(1, 1)))
    project = start.adding_routes([route, route])
    assert [voyage.route.name for voyage in project.voyages] == ["Same", "Same 2"]
    assert project.selected == 1 and project.voyage.route.departure == start.voyage.route.departure
