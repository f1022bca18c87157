"""The fit recovers a synthetic sea's parameters, and keeps the bundled ones where it cannot."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime

import numpy as np
import pytest

from shiproute import Passage, Ship, assess, trade_year
from shiproute.base.errors import InputError
from shiproute.voyage.lifetime.wave_damage import wave_damage
from shiproute.waves.atlas import bundled_atlas
from shiproute.waves.atlas_point import climate_at
from shiproute.waves.correlation import correlation, correlation_time_h
from shiproute.waves.field import ClimateField
from shiproute.waves.fitting import storm_correlation
from shiproute.waves.node_grid import NodeGrid
from shiproute.waves.own_climate.fit import fit_hindcast
from shiproute.waves.own_climate.hindcast import Chunk, Hindcast
from shiproute.waves.seasons import MID_MONTH_DAYS, harmonics
from tests.builders import constant_detail, great_circles
from tools.atlas.simulation import SyntheticSea

SEA = SyntheticSea()
MIDDLE = 45.0, -37.5


@dataclass
class Held:
    times: np.ndarray
    values: np.ndarray

    def fields(self, wanted):
        return (self.values[index] for index in wanted)


def fit(sea, months, change=lambda month, fields: fields):
    chunks = []
    for number in range(months):
        month = np.datetime64("2000-01") + number
        times = np.arange(month, month + 1, sea.step_h, dtype="datetime64[h]").astype("datetime64[s]")
        values = change(number % 12, dict(zip(("hs_m", "tz_s", "from_deg"), sea.fields(times), strict=True)))
        series = {name: Held(times, each) for name, each in values.items()}
        chunks.append(Chunk(2000 + number // 12, number % 12, sea.step_h, series))
    grid = NodeGrid(sea.south_deg, sea.west_deg, sea.step_deg, sea.step_deg, sea.rows, sea.columns)
    return fit_hindcast(Hindcast(grid, tuple(chunks), 1), "synthetic")


def kept(atlas):
    return {parameter.name for parameter in atlas.report.parameters if parameter.median is None}


def same_climate(first, second):
    return all(value is None or np.allclose(value, getattr(second, name)) for name, value in vars(first).items())


@pytest.fixture(scope="module")
def twelve_years():
    return fit(replace(SEA, trend_per_year=0.01, trend_origin_year=2006), 144)


def test_every_parameter_is_recovered_from_a_simulated_field(twelve_years):
    climate, terms = twelve_years.sample(*MIDDLE, MID_MONTH_DAYS), harmonics(MID_MONTH_DAYS)
    assert climate.ln_hs_mean == pytest.approx(terms @ SEA.harmonics, abs=0.04)
    assert climate.ln_hs_std == pytest.approx(SEA.ln_std * np.exp(SEA.ln_std_yearly * terms[:, 1]), rel=0.08)
    assert climate.tz_mean_s == pytest.approx(SEA.tz_s * np.exp(SEA.tz_yearly * terms[:, 1]), rel=0.01)
    assert climate.direction_from_deg == pytest.approx(SEA.from_deg, abs=2.5)
    assert climate.direction_resultant == pytest.approx(SEA.resultant, abs=0.02)
    assert climate.storm_size_km == pytest.approx(SEA.storm_size_km, rel=0.04)
    assert climate.storm_life_h == pytest.approx(SEA.storm_life_h, rel=0.06)
    assert (climate.drift_east_kmh[0], climate.drift_north_kmh[0]) == pytest.approx(SEA.drift_kmh, abs=1.5)
    report = twelve_years.report
    assert report.parameter("trend").median == pytest.approx(100 * np.expm1(0.1), abs=1.5)
    assert report.parameter("ln_hs_std").median == pytest.approx(SEA.ln_std, rel=0.02)
    assert report.hs_cubed_ratio == pytest.approx(1, abs=0.03)
    assert (kept(twelve_years), report.kept(), report.warnings) == (set(), (), ())


@pytest.mark.parametrize(
    "changes",
    [
        {"drift_kmh": (-18.0, 9.0), "storm_size_km": 600.0, "storm_life_h": 50.0, "south_deg": -20.0, "west_deg": 172},
        {"drift_kmh": (55.0, 0.0), "storm_size_km": 550.0, "storm_life_h": 40.0, "step_h": 3},
        {"drift_kmh": (0.0, 0.0), "storm_size_km": 300.0, "storm_life_h": 15.0, "step_h": 12},
    ],
)
def test_other_storms_are_recovered(changes):
    sea = replace(SEA, **changes)
    climate = fit(sea, 24).sample(sea.lat[4], (sea.lon[7] + 180) % 360 - 180, 0)
    assert climate.storm_size_km == pytest.approx(sea.storm_size_km, rel=0.08)
    assert climate.storm_life_h == pytest.approx(sea.storm_life_h, rel=0.15)
    assert (climate.drift_east_kmh, climate.drift_north_kmh) == pytest.approx(sea.drift_kmh, abs=3)


def test_the_fitted_correlation_is_the_one_that_a_voyage_meets():
    lag_h, ship_kmh, drift_kmh = np.arange(30.0), (-30, 5), (45, -10)
    time_h = correlation_time_h(550, 40, np.hypot(75, 15))
    in_space = storm_correlation(ship_kmh[0] * lag_h, ship_kmh[1] * lag_h, lag_h, 550, 40, drift_kmh)
    assert in_space == pytest.approx(correlation(lag_h, time_h, time_h))


def test_a_trend_stops_at_the_ends_of_the_data(twelve_years):
    hs_m = {year: twelve_years.median_hs_m(*MIDDLE, 0, year) for year in (1950, 2000, 2006, 2012, 2080, None)}
    assert hs_m[2012] / hs_m[2000] == pytest.approx(np.exp(0.12), rel=0.02)
    assert (hs_m[1950], hs_m[None], hs_m[2080]) == pytest.approx((hs_m[2000], hs_m[2006], hs_m[2012]), rel=1e-4)
    assert twelve_years.median_hs_m(*MIDDLE, 4 * 365.25, 2002) == pytest.approx(hs_m[2006])


def test_the_bundled_atlas_serves_outside_with_no_step_at_the_edge(twelve_years):
    lat, lon = np.array([45, 45, 20, 60, -40]), np.array([-47, -28, -37, -37, 142.5])
    assert same_climate(twelve_years.sample(lat, lon, 40, 2011), bundled_atlas().sample(lat, lon, 40))
    across = np.linspace(-48, -27, 2101)
    assert np.abs(np.diff(twelve_years.sample(45, across, 200).ln_hs_mean)).max() < 0.01
    assert twelve_years.own_share(45, [-47, -45.75, -45, -37]) == pytest.approx([0, 0.5, 1, 1])
    assert "gives 79 % of the wave heights" in twelve_years.warnings(45, across)[0]
    assert (climate_at(*MIDDLE, twelve_years).source, climate_at(20, -37, twelve_years).source) == (
        "fitted",
        "reanalysis",
    )


def test_a_grid_round_the_world_has_no_seam():
    grid, values = NodeGrid(0, 0, 10, 100, 2, 4), np.tile(np.arange(4.0)[:, None], (2, 1, 1))
    lon = np.array([0, 50, -60, -30, -1e-9])
    assert grid.laid_over(values, np.full(5, 5.0), lon, np.full((5, 1), 9.0))[:, 0] == pytest.approx(
        [0, 0.5, 3, 1.5, 0], abs=1e-6
    )


def test_one_winter_changes_the_winter_alone():
    atlas = fit(SEA, 3)
    assert kept(atlas) == {"yearly_harmonic", "half_yearly_harmonic", "trend", "ln_hs_std", "storm_life"}
    assert "fewer than 9 months" in atlas.report.kept()[0] and "Jan, Feb, Mar" in atlas.report.warnings[0]
    own, bundled = atlas.sample(*MIDDLE, 45), bundled_atlas().sample(*MIDDLE, 45)
    assert own.ln_hs_mean == pytest.approx(harmonics(45) @ SEA.harmonics, abs=0.15)
    assert (own.ln_hs_std, own.storm_life_h) == pytest.approx((bundled.ln_hs_std, bundled.storm_life_h))
    assert same_climate(atlas.sample(*MIDDLE, [110, 200, 345]), bundled_atlas().sample(*MIDDLE, [110, 200, 345]))


def test_one_month_fits_nothing_and_says_so():
    atlas = fit(SEA, 1)
    assert len(kept(atlas)) == 12 and "too short" in atlas.report.warnings[0]
    assert same_climate(atlas.sample(*MIDDLE, 15), bundled_atlas().sample(*MIDDLE, 15))


@pytest.mark.parametrize(
    ("changes", "names", "reason"),
    [
        ({"step_h": 24}, {"storm_life", "drift_east", "drift_north"}, "over 12 h apart"),
        ({"step_deg": 0.1}, {"storm_size", "storm_life", "drift_east", "drift_north"}, "too small"),
        ({"step_deg": 12, "rows": 3}, {"storm_size", "storm_life", "drift_east", "drift_north"}, "too coarse"),
        ({"rows": 1}, {"storm_life", "drift_east", "drift_north"}, "too small"),
    ],
)
def test_what_the_data_cannot_resolve_stays_bundled(changes, names, reason):
    atlas = fit(replace(SEA, **changes), 12)
    assert kept(atlas) == names | {"trend"}
    assert reason in atlas.report.parameter("drift_east").reason


def test_monthly_means_give_the_mean_and_no_scatter():
    def means(month, fields):
        return {name: np.full_like(values, 3.0 if name == "hs_m" else 8.0) for name, values in fields.items()}

    atlas = fit(replace(SEA, step_h=744), 24, means)
    assert {"ln_hs_std", "direction_resultant", "storm_size"} <= kept(atlas)
    assert [month.hs_mean_m for month in climate_at(*MIDDLE, atlas).months] == pytest.approx([3] * 12, rel=0.01)


@pytest.mark.parametrize("filling", [np.nan, 0.0, -999.0, 9999.0, 9.97e36])
def test_land_and_ice_are_no_calm_sea(filling):
    def masked(month, fields):
        fields["hs_m"][:, :3, :3] = filling
        if month < 2:
            fields["hs_m"][:, -2:] = filling
        return {"hs_m": fields["hs_m"]}

    atlas = fit(SEA, 12, masked)
    assert atlas.report.sea_nodes == 90 and "hold no wave period" in atlas.report.parameter("tz_mean").reason
    assert same_climate(atlas.sample(40.5, -43.5, 20), bundled_atlas().sample(40.5, -43.5, 20))
    assert atlas.median_hs_m(51, -37.5, 30) > atlas.median_hs_m(51, -37.5, 200) > 2
    assert atlas.sample(*MIDDLE, 20).storm_size_km == pytest.approx(SEA.storm_size_km, rel=0.1)


@pytest.mark.parametrize(("factor", "message"), [(100, "another unit"), (np.nan, "no wave height")])
def test_heights_that_are_no_sea_are_refused(factor, message):
    with pytest.raises(InputError, match=message):
        fit(SEA, 1, lambda month, fields: {"hs_m": fields["hs_m"] * factor})


def test_storms_are_followed_round_the_world():
    belt = replace(SEA, south_deg=-9, west_deg=0, rows=7, columns=120, step_deg=3, step_h=12)
    turned = fit(belt, 2, lambda month, fields: {"hs_m": np.roll(fields["hs_m"], 60, axis=2)})
    as_made = fit(belt, 2, lambda month, fields: {"hs_m": fields["hs_m"]})
    # The simulated field is whole in its middle, which is turned onto the grid's first column.
    assert turned.sample(0, 0, 30).drift_east_kmh == pytest.approx(as_made.sample(0, 180, 30).drift_east_kmh, abs=2)


@pytest.mark.parametrize(
    ("start", "years", "said"), [(2001, 6.5, "of 2006, the middle"), (2005, 10.5, "of 2010,"), (2040, 12, "the end")]
)
def test_a_trend_reaches_voyages_and_trades(twelve_years, start, years, said):
    ship = Ship("Synthetic", 17.5, (constant_detail(),), design_life_years=10)
    route, waves = great_circles((45, -33), (45, -42)), ClimateField(twelve_years)

    def voyage(year):
        return assess(route, ship, datetime(year, 7, 1, tzinfo=UTC), waves=waves, head_seas=True, paths=0).details[0]

    def trade(first, second):
        dated = [replace(route, departure=datetime(year, 3, 1, tzinfo=UTC)) for year in (first, second)]
        return trade_year([Passage(each, head_seas=True) for each in dated], ship, atlas=twelve_years)

    # In head seas the damage goes as Hs² to Hs^2.5, and ln Hs rises by 0.01 a year.
    assert np.log(voyage(2011).damage.mean / voyage(2001).damage.mean) == pytest.approx(2.3 * 0.1, rel=0.15)
    year, earliest = trade(start, 1990), trade(1990, start)
    damage = wave_damage(year, ship)
    assert np.log(damage.damage / wave_damage(earliest, ship).damage) == pytest.approx(0.023 * years, rel=0.2)
    assert damage.by_passage[0] == pytest.approx(damage.by_passage[1])
    assert said in year.warnings[0] and "higher" in year.warnings[0] and "lower" in earliest.warnings[0]
