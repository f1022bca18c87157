"""The bundled atlas, as its users meet it."""

import dataclasses

import numpy as np
import pytest

from shiproute.base.errors import InputError
from shiproute.base.files import resource_path
from shiproute.base.units import DAYS_PER_YEAR
from shiproute.waves.atlas import bundled_atlas, read_atlas, write_atlas
from shiproute.waves.atlas_point import climate_at
from shiproute.waves.seasons import MID_MONTH_DAYS, mid_month_day

JANUARY, JULY = mid_month_day(1), mid_month_day(7)


def mean_hs_m(lat, lon, day):
    climate = bundled_atlas().sample(lat, lon, day)
    return np.exp(climate.ln_hs_mean + climate.ln_hs_std**2 / 2)


def degrees_apart(one, other):
    return np.abs((one - other + 180) % 360 - 180)


def test_file_is_under_ten_megabytes():
    assert resource_path("atlas.npz").stat().st_size < 10_000_000


def test_every_position_has_a_plausible_climate():
    random = np.random.default_rng(1)
    lat = np.concatenate([random.uniform(-90, 90, 100_000), [90, -90, 0, 0, 0]])
    lon = np.concatenate([random.uniform(-720, 720, 100_000), [180, -180, 180, -180 - 1e-14, 1e9]])
    climate = bundled_atlas().sample(lat, lon, random.uniform(-400, 800, len(lat)))
    limits = {
        "ln_hs_mean": (np.log(0.01), np.log(6)),
        "ln_hs_std": (0.08, 1.3),
        "tz_mean_s": (1.5, 10),
        "direction_from_deg": (0, 360),
        "direction_resultant": (0, 0.97),
        "storm_size_km": (400, 700),
    }
    for name, (low, high) in limits.items():
        assert low <= getattr(climate, name).min() and getattr(climate, name).max() <= high, name


@pytest.mark.parametrize("lat", [50.0, np.zeros(0), np.zeros(3), np.zeros((4, 2, 3))])
def test_results_have_the_shape_of_the_question(lat):
    climate = bundled_atlas().sample(lat, -30, JANUARY)
    assert {np.shape(value) for value in dataclasses.astuple(climate) if value is not None} == {np.shape(lat)}
    assert bundled_atlas().median_hs_m(lat, -30, JANUARY).shape == np.shape(lat)


def test_median_alone_is_the_median_of_the_climate():
    where = np.linspace(-60, 60, 7)[:, None, None], np.linspace(-180, 180, 9)[:, None], MID_MONTH_DAYS
    assert bundled_atlas().median_hs_m(*where) == pytest.approx(np.exp(bundled_atlas().sample(*where).ln_hs_mean))


def test_a_position_that_is_no_number_is_refused():
    with pytest.raises(InputError, match="not a number"):
        bundled_atlas().sample([0, np.nan], 0, 0)


def test_no_step_at_new_year():
    assert mean_hs_m(50, -30, DAYS_PER_YEAR - 1e-6) == pytest.approx(mean_hs_m(50, -30, 0))


def test_no_step_at_any_block_edge_or_at_180_degrees():
    along, edges = np.arange(-89.97, 90, 0.31)[:, None], np.arange(-180, 181, 2.0)
    assert np.abs(np.log(mean_hs_m(along, edges - 1e-7, 0) / mean_hs_m(along, edges + 1e-7, 0))).max() < 0.04
    south, north = (mean_hs_m(edges / 2 + side, 2 * along, 0) for side in (-1e-7, 1e-7))
    assert np.abs(np.log(south / north)).max() < 0.04


@pytest.mark.parametrize(
    ("lat", "lon"),
    [(55, np.arange(-20, -11, 0.1)), (np.arange(63.5, 68, 0.1), 0), (68, np.arange(-4, 4, 0.1))],
    ids=["west of WAVERYS", "north of WAVERYS", "east of ERA-40's heights"],
)
def test_no_seam_at_the_border_of_a_source(lat, lon):
    assert np.abs(np.diff(np.log(mean_hs_m(lat, lon, JANUARY)))).max() < 0.02


def test_north_atlantic_winter():
    climate = bundled_atlas().sample(52, -30, JANUARY)
    assert 4.5 < mean_hs_m(52, -30, JANUARY) < 5.4
    assert degrees_apart(climate.direction_from_deg, 255) < 25
    assert not climate.estimated and not climate.ice


def test_second_harmonic_carries_the_monsoon():
    # ERA-40 has 4.0 m in July and 0.9 m in April.
    assert mean_hs_m(15, 60, JULY) == pytest.approx(4.0, rel=0.08)
    assert mean_hs_m(15, 60, mid_month_day(4)) < 1.1
    assert degrees_apart(bundled_atlas().sample(15, 60, JULY).direction_from_deg, 222) < 15


def test_storms_drift_east_in_the_westerlies_of_both_hemispheres():
    climate = bundled_atlas().sample(np.linspace(40, 55, 31) * np.array([[1], [-1]]), -35, 0)
    assert climate.drift_east_kmh == pytest.approx(45)
    assert climate.drift_north_kmh == pytest.approx(0)
    assert climate.storm_life_h == pytest.approx(40)


def test_the_two_sides_of_panama_keep_their_own_seas():
    caribbean, pacific = bundled_atlas().sample([9.5, 8.8], [-80.0, -79.5], JANUARY).direction_from_deg
    assert degrees_apart(caribbean, 30) < 40
    assert degrees_apart(pacific, 190) < 40


def test_the_land_does_not_calm_an_open_coast():
    # From 55 km off Oregon to the beach.
    assert mean_hs_m(45, np.linspace(-124.7, -124.02, 30), JANUARY).min() > 2


@pytest.mark.parametrize(
    ("lat", "lon", "low_m", "high_m"),
    [
        (57, 19.5, 0.7, 1.5),
        (21, 38, 0.7, 1.4),
        (15, 41.7, 0.6, 1.4),
        (27, 51.5, 0.5, 1.2),
        (3, 100.5, 0.3, 0.8),
    ],
    ids=["Baltic", "Red Sea", "southern Red Sea", "Persian Gulf", "Malacca"],
)
def test_seas_without_data_are_estimated(lat, lon, low_m, high_m):
    assert low_m < mean_hs_m(lat, lon, MID_MONTH_DAYS).mean() < high_m
    assert climate_at(lat, lon).source == "estimated"


@pytest.mark.parametrize(("lat", "lon"), [(56, 3), (50, -2), (35, 18), (43, 34), (0, -140)])
def test_seas_with_data_are_reanalysis(lat, lon):
    point = climate_at(lat, lon)
    assert (point.source, point.warnings) == ("reanalysis", ())


@pytest.mark.parametrize(("lat", "lon"), [(53.54, 9.95), (30.6, 32.33), (-3.15, -60)])
def test_rivers_and_canals_are_calm_and_estimated(lat, lon):
    assert mean_hs_m(lat, lon, JANUARY) < 0.4
    assert bundled_atlas().sample(lat, lon, JANUARY).estimated


@pytest.mark.parametrize(
    ("lat", "lon", "icy", "clear"),
    [(65, 23, 3, 8), (48, -62, 2, 8), (56, 145, 3, 8), (60, -86, 3, 9), (72, 160, 3, 9), (-63, 0, 9, 2)],
    ids=["Bothnia", "St Lawrence", "Okhotsk", "Hudson Bay", "East Siberia", "Antarctic"],
)
def test_ice_comes_and_goes(lat, lon, icy, clear):
    point = climate_at(lat, lon)
    assert point.months[icy - 1].ice and not point.months[clear - 1].ice
    assert any("ice" in warning for warning in point.warnings)


@pytest.mark.parametrize(
    "box",
    [(-50, 38, -180, 180), (40, 62, -35, 10), (67, 72, -10, 30), (50, 59, -155, -120), (-58, -50, -80, -60)],
    ids=["low latitudes", "north-east Atlantic", "Norway", "Gulf of Alaska", "Cape Horn"],
)
def test_no_ice_in_seas_that_never_freeze(box):
    south, north, west, east = box
    lat, lon = np.meshgrid(np.linspace(south, north, 60), np.linspace(west, east, 120))
    assert not bundled_atlas().sample(lat[..., None], lon[..., None], MID_MONTH_DAYS).ice.any()


def test_point_climate_is_the_atlas_month_by_month():
    months = climate_at(50, 330).months
    assert [month.month for month in months] == list(range(1, 13))
    assert [month.hs_mean_m for month in months] == pytest.approx(mean_hs_m(50, -30, MID_MONTH_DAYS))
    assert all(month.hs_median_m < month.hs_mean_m for month in months)


def test_a_point_on_land_is_told_so():
    point = climate_at(48.85, 2.35)
    assert point.source == "estimated"
    assert "on land" in point.warnings[0]


@pytest.mark.parametrize(("lat", "lon"), [(91, 0), (0, 400), (float("nan"), 0), (0, float("inf"))])
def test_a_bad_point_is_refused(lat, lon):
    with pytest.raises(InputError):
        climate_at(lat, lon)


@pytest.mark.parametrize("kept", [0, 100, 1_000_000])
def test_a_cut_file_is_refused(tmp_path, kept):
    (tmp_path / "cut.npz").write_bytes(resource_path("atlas.npz").read_bytes()[:kept])
    with pytest.raises(InputError, match=r"cut\.npz: not a wave atlas"):
        read_atlas(tmp_path / "cut.npz")


def test_a_newer_format_is_refused(tmp_path):
    np.savez(tmp_path / "new.npz", format_version=99)
    with pytest.raises(InputError, match="format 99"):
        read_atlas(tmp_path / "new.npz")


def test_an_atlas_survives_its_file(tmp_path):
    write_atlas(dataclasses.replace(bundled_atlas(), name="Copy"), tmp_path / "copy.npz")
    copy = read_atlas(tmp_path / "copy.npz")
    assert copy.name == "Copy"
    assert climate_at(60, 4, copy) == climate_at(60, 4)
