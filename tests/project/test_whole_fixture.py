"""A stored project that uses every part of format 1. Its figures are made up, and its record is synthetic."""

from dataclasses import replace
from datetime import datetime
from pathlib import Path

import pytest

from shiproute import Project, Route, Ship, Voyage, Waypoint, open_project, save_project
from shiproute.project.wave_source import WaveSource
from shiproute.routing.limits import NoGoArea, SearchLimits
from shiproute.ship.particulars import Particulars
from shiproute.ship.propulsion import Propulsion
from shiproute.voyage.long_term.settings import AreaMix, LongTermSettings, Operation
from shiproute.voyage.trade import DetailEntry, LifetimeStudy, Trade, TradeLeg
from shiproute.waves.forecast_skill import ForecastSkill
from shiproute.waves.scatter import ScatterDiagram
from tests.builders import constant_detail

FIXTURES = Path(__file__).resolve().parent.parent / "fixtures"
FIXTURE = FIXTURES / "project_v1_whole.shiproute"
WAYPOINTS = Waypoint(49, -7), Waypoint(45, -30, "Call", pinned=True, stay_h=12.5), Waypoint(43, -55)
ALL_BUT_MEASUREMENTS = Project(
    Ship(
        "Fixture",
        17,
        (constant_detail(),),
        particulars=Particulars(200, 30, 10, 0.7),
        propulsion=Propulsion((14, 17), (30, 52), 175, 0.68, 3.206),
        bow_freeboard_m=11,
    ),
    (Voyage(Route("Out", WAYPOINTS, departure=datetime(2027, 3, 1)), speed_loss=True),),
    waves=WaveSource((FIXTURES / "absent.grib2",), True, ForecastSkill(0.15, 6), FIXTURES / "synthetic_atlas_v2.npz"),
    limits=SearchLimits(
        20,
        ("suez",),
        False,
        52,
        (NoGoArea(((40, -40), (42, -40), (42, -38)), "Range"),),
        7,
        300,
        11,
        18,
        6,
        datetime(2027, 3, 9),
    ),
    study=LifetimeStudy(
        (Trade("Liner", (TradeLeg("Out", port_days=2), TradeLeg("Out", True, "Design", 3)), 10),),
        design_fatigue_factor=2,
        age_years=4,
        entries=(DetailEntry("midship", 0.2, 80),),
        past_voyages=("Out",),
    ),
    long_term=LongTermSettings(
        ("Own", "Mix"),
        (ScatterDiagram("Own", (1, 2), (6, 8), ((5, 3), (1, 2))),),
        (AreaMix("Mix", (("Own", 1), ("IACS Rec. 34 rev. 1", 3))),),
        Operation(speed_kn=12, at_sea=0.7),
        16,
    ),
)


def test_it_opens_whole_and_is_the_same_after_a_save(tmp_path):
    project = open_project(FIXTURE)
    assert replace(project, campaign=ALL_BUT_MEASUREMENTS.campaign) == ALL_BUT_MEASUREMENTS
    (channel,) = project.campaign.analysis.channels
    assert channel.windows.significant_mpa == pytest.approx([132.937, 128.592, 121.901, 128.825], rel=1e-4)
    assert project.campaign.log.hs_m[:2] == pytest.approx([7.73, 7.46], rel=1e-4)
    assert len(project.campaign.damages) == 1
    save_project(project, tmp_path / "again.shiproute")
    assert open_project(tmp_path / "again.shiproute") == project
