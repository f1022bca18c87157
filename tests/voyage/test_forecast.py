"""Voyages in synthetic wave files, and in a real storm."""

import math
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
import xarray

from shiproute.formats.wave_files.reading import open_waves
from shiproute.geo.route import Route, Waypoint
from shiproute.monitoring.hindcast_log import fill_sea_log
from shiproute.monitoring.sea_log import SeaLog
from shiproute.ship.detail_model import model_detail
from shiproute.ship.ship import Ship
from shiproute.ship.stress_model import Periods
from shiproute.voyage.assessment import assess
from shiproute.waves.atlas import bundled_atlas
from shiproute.waves.field import ClimateField
from shiproute.waves.forecast_skill import ForecastSkill
from tests.builders import constant_detail, rao_ship
from tests.wave_builders import START, write_netcdf

SPEED_KN = 9 * 3600 / 1852
SHIP = Ship("Synthetic", SPEED_KN, (constant_detail(),))
WEST = Route("West", (Waypoint(45, -15), Waypoint(45, -45)), SPEED_KN, START)
CLIMATE = ClimateField(bundled_atlas())


def in_sea(path, ship=SHIP, model="simplified", paths=0, **variables):
    return assess(
        WEST, ship, waves=open_waves(write_netcdf(path, **variables), hindcast=True), model=model, paths=paths
    )


def pseudo(result):
    return result.details[0].pseudo_damage.mean


def test_a_constant_sea_gives_the_closed_form_damage(tmp_path):
    result = in_sea(tmp_path / "a.nc", paths=200, swh=5, mwd=270)
    assert pseudo(result) == pytest.approx(2.488553e8 * 2 * result.duration_h, rel=1e-5)
    spread = result.details[0].pseudo_damage
    assert [spread.p05, spread.p95] == pytest.approx([spread.mean] * 2, rel=1e-5)
    assert result.sea.covered.all()
    assert result.warnings == ("The hindcast gives no wave period, so that comes from the wave climate.",)
    result = in_sea(tmp_path / "b.nc", swh=5, mwd=270, pp1d=8)
    rate_hz = 1 / 8 + 2 * math.pi * 9 / (9.81 * 8**2)
    closed = 3600 * result.duration_h * rate_hz * (25.66 * 5) ** 3 * 2**-1.5 * math.gamma(2.5)
    assert (pseudo(result), result.warnings) == (pytest.approx(closed, rel=1e-5), ())


def spectral_pseudo(result, systems):
    model = model_detail(result.ship, result.ship.details[0].name, None, "spectral").stress_model
    parts = [
        model.response(np.array(hs_m), periods, np.array(heading), np.array(9.0)) for hs_m, periods, heading in systems
    ]
    m0, m2 = sum(p.std_mpa**2 for p in parts), sum((p.std_mpa * p.upcrossing_hz) ** 2 for p in parts)
    return 3600 * result.duration_h * math.sqrt(m2 / m0) * (8 * m0) ** 1.5 * math.gamma(2.5)


def test_the_spectral_model_takes_the_files_tz_and_adds_the_moments_of_wind_sea_and_swell(tmp_path):
    result = in_sea(tmp_path / "a.nc", rao_ship(), "spectral", hs=5, dir=270, tp=13, t02=8)
    assert pseudo(result) == pytest.approx(spectral_pseudo(result, [(5, Periods(None, 8.0), 180)]), rel=1e-4)
    systems = {"phs0": 3, "ptp0": 7, "pdir0": 0, "phs1": 4, "ptp1": 13, "pdir1": 270}
    expected = spectral_pseudo(result, [(3, Periods(7.0), 90), (4, Periods(13.0), 180)])
    for name, whole in (("b.nc", {"hs": 5, "dir": 300, "tp": 13}), ("c.nc", {})):
        result = in_sea(tmp_path / name, rao_ship(), "spectral", 100, **whole, **systems)
        assert pseudo(result) == pytest.approx(expected, rel=1e-4)


def test_a_forecast_is_tight_at_first_and_widens_to_the_climate(tmp_path):
    path = write_netcdf(tmp_path / "a.nc", hours=np.arange(0, 721, 12), swh=7, mwd=90)
    hours = np.arange(0, 721.0, 12)
    law, climate = (field.at(45, -30, START, hours) for field in (open_waves(path), CLIMATE))
    assert (np.exp(law.ln_hs_mean[0]), law.ln_hs_std[0], law.direction_from_deg[0]) == pytest.approx((7, 0.1, 90))
    assert np.all(np.diff(law.ln_hs_std[:20]) > 0)
    assert law.ln_hs_mean[16] == pytest.approx((math.log(7) + climate.ln_hs_mean[16]) / 2)
    assert (law.ln_hs_mean[-1], law.ln_hs_std[-1]) == pytest.approx(
        (climate.ln_hs_mean[-1], climate.ln_hs_std[-1]), 1e-3
    )
    sure = open_waves(path, skill=ForecastSkill(0.02, 100)).at(45, -30, START, hours)
    assert np.all(sure.ln_hs_std[:20] < law.ln_hs_std[:20])


def test_the_field_relaxes_without_a_jump_beyond_the_area_and_the_end(tmp_path):
    field = open_waves(write_netcdf(tmp_path / "a.nc", swh=9, mwp=14, mwd=90), hindcast=True)
    for where in ((np.linspace(35, 10, 2000), -40, START, 6), (45, -30, START, np.linspace(230, 300, 2000))):
        law, climate = field.at(*where), CLIMATE.at(*where)
        assert (law.file_weight[0], law.ln_hs_std[0], law.file_weight[-1]) == (1, 0, 0)
        assert np.abs(np.diff(law.ln_hs_mean)).max() < 0.01
        assert (law.ln_hs_mean[-1], law.ln_hs_std[-1]) == (climate.ln_hs_mean[-1], climate.ln_hs_std[-1])


@pytest.mark.parametrize("model", ["simplified", "spectral"])
def test_a_file_for_other_dates_or_waters_gives_the_climate_and_says_why(tmp_path, model):
    usual = pseudo(assess(WEST, rao_ship(), model=model, paths=0))
    for name, layout in (("dates", {"hours": [900, 906]}), ("waters", {"lon": [150, 160]})):
        result = in_sea(tmp_path / f"{name}.nc", rao_ship(), model, **layout)
        assert pseudo(result) == pytest.approx(usual, rel=1e-6)
        assert "covers none" in result.warnings[0] and f"other {name}" in result.warnings[0]


def test_many_points_give_what_few_do(tmp_path):
    lat, lon = np.linspace(20, 65, 150)[:, None], np.linspace(-75, 5, 160)
    for field in (CLIMATE, open_waves(write_netcdf(tmp_path / "a.nc"))):
        assert field.at(lat, lon, START, 30).ln_hs_mean[77] == pytest.approx(
            field.at(lat[77], lon, START, 30).ln_hs_mean
        )


def test_the_share_that_is_covered(tmp_path):
    result = in_sea(tmp_path / "a.nc", hours=[0, 12, 24, 36], swh=4, mwp=9, mwd=270)
    assert result.track.time_share(result.sea.covered) == pytest.approx(36 / result.duration_h)
    assert "covers 49 % of the voyage" in result.warnings[0]


def test_the_balearic_storm_agrees_with_xarrays_interpolation(shared_data):
    paths = sorted((shared_data / "forecast").glob("Waves_MEDSEA*"))
    route = Route("", (Waypoint(39.3, 2.0), Waypoint(41.1, 2.3)), 12, datetime(2020, 1, 20, 19, tzinfo=UTC))
    result = assess(route, SHIP, waves=open_waves(paths, hindcast=True), paths=0)
    track = result.track
    times = np.datetime64("2020-01-20T19:00") + (track.time_h * 3600).astype("timedelta64[s]")
    steps = {"time": ("step", times), "latitude": ("step", track.lat), "longitude": ("step", track.lon)}
    sea = xarray.concat(map(xarray.load_dataset, paths), "time").interp(steps)
    speed_ms = 12 * 1852 / 3600 * np.cos(np.radians(sea.VMDR - track.course_deg))
    rate_hz = np.abs(1 / sea.VTPK + 2 * np.pi * speed_ms / (9.81 * sea.VTPK**2))
    expected = float((3600 * track.step_h * rate_hz * (25.66 * sea.VHM0) ** 3).sum()) * 2**-1.5 * math.gamma(2.5)
    assert pseudo(result) == pytest.approx(expected, rel=1e-3)
    assert result.sea.covered.all() and result.sea.hs_m().max() > 6
    assert pseudo(result) > 10 * pseudo(assess(route, SHIP, paths=0))


def test_a_log_is_filled_only_where_it_lacks_sea_states(tmp_path):
    field = open_waves(write_netcdf(tmp_path / "a.nc", hours=[0, 12, 24, 36], swh=4, pp1d=9, mwd=270), hindcast=True)
    noons = SeaLog([(START + timedelta(days=day)).timestamp() for day in range(3)], [45] * 3, [-20, -28, -36])
    filled = fill_sea_log(replace(noons, hs_m=[np.nan, 2, np.nan]), field)
    assert filled.hs_m == pytest.approx([4, 2, np.nan], nan_ok=True)
    assert "33 % of the log has no sea state" in filled.warnings[0]
    hourly = fill_sea_log(noons, field)
    assert len(hourly) == 49 and np.isfinite(hourly.hs_m).sum() == 37
    assert (hourly.period_s[5], hourly.completed().heading_deg[5]) == pytest.approx((9, 180), rel=0.02)
