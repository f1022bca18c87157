import math
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest
import rainflow
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.signal import lfilter
from scipy.stats import norm

from shiproute import assess, load_ship
from shiproute.base.errors import InputError
from shiproute.fatigue.safety_settings import SafetySettings
from shiproute.ship.ship import DetailLoading, LoadingCondition, Ship
from shiproute.voyage.lifetime.bootstrap import block_bootstrap
from shiproute.voyage.lifetime.exposure import Passage, TradeYear, trade_year
from shiproute.voyage.lifetime.factors import FACTOR_NAMES, Factor, Factors
from shiproute.voyage.lifetime.life import LifeAssumptions, assess_life
from shiproute.voyage.lifetime.loading_cycles import closed_ranges
from shiproute.voyage.lifetime.wave_damage import wave_damage
from tests.builders import CURVE_D_IN_AIR, JANUARY, constant_detail, great_circles, steady_sea

WEST = great_circles((49.7, -7.0), (43.5, -57.0))
ROUND_TRIP = (Passage(WEST, 3), Passage(WEST.reversed(), 1))
SHIP = Ship("Synthetic", 17.5, (constant_detail(),))
CERTAIN = Factors(**dict.fromkeys(FACTOR_NAMES, Factor()))


@pytest.fixture(scope="module")
def year():
    return trade_year(ROUND_TRIP, SHIP)


def year_in(sea, like):
    """A year of one sailing in a synthetic sea."""
    return TradeYear("Synthetic", like.passages[:1], (replace(like.sailings[0], sea=sea, times_a_year=1),), 365, 1)


@pytest.mark.parametrize(("name", "model"), [("2800teu", "simplified"), ("4400teu", "spectral")])
def test_a_year_is_its_voyages_assessed_one_by_one(name, model):
    ship = load_ship(name)
    year = trade_year([replace(each, model=model) for each in ROUND_TRIP], ship)
    waves = wave_damage(year, ship)
    departures = [JANUARY + timedelta(days=365.25 * (number + 0.3) / 9) for number in range(9)]
    found = [
        [assess(each.route, ship, day, model=model, paths=0).details[0] for day in departures] for each in ROUND_TRIP
    ]
    means, stds = (np.array([[getattr(one.damage, key) for one in row] for row in found]) for key in ("mean", "std"))
    assert waves.by_passage == pytest.approx(year.round_trips * means.mean(axis=1), rel=0.005)
    assert waves.variance == pytest.approx(year.round_trips * (stds**2).mean(axis=1).sum(), rel=0.02)
    pseudo = year.round_trips * sum(one.pseudo_damage.mean for row in found for one in row) / 9
    assert waves.pseudo_damage == pytest.approx(pseudo, rel=0.005)


def test_the_calendar_adds_up(year):
    at_sea_days = 2 * assess(WEST, SHIP, JANUARY, paths=0).duration_h / 24
    assert year.round_trip_days == pytest.approx(at_sea_days + 4)
    assert year.days_at_sea + 4 * year.round_trips == pytest.approx(365.25)
    assert trade_year(ROUND_TRIP, SHIP, idle_days=365.25 / 2).round_trips == pytest.approx(year.round_trips / 2)


def test_speed_lost_in_waves_leaves_fewer_rounds_in_winter():
    ship = load_ship("4400teu")
    slowed = trade_year([replace(each, speed_loss=True) for each in ROUND_TRIP], ship)
    assert slowed.round_trips < trade_year(ROUND_TRIP, ship).round_trips
    assert slowed.sailings[0].times_a_year < slowed.sailings[6].times_a_year
    assert slowed.days_at_sea + 4 * slowed.round_trips == pytest.approx(365.25)


def test_every_breakdown_holds_all_the_damage(year):
    waves = wave_damage(year, SHIP)
    for part in (waves.by_passage, waves.by_hs, waves.by_heading):
        assert part.sum() == pytest.approx(waves.damage)
    assert waves.by_month[0] > 4 * waves.by_month[6]
    assert waves.by_passage[0] > 1.5 * waves.by_passage[1]


def test_damage_by_hs_and_heading_follows_the_closed_form(year):
    """In a beam sea the damage goes as Hs^2.5, which shifts the mean of ln Hs by 2.5 σ²."""
    waves = wave_damage(year_in(steady_sea(hs_m=4, sigma=0.35, heading_deg=90), year), SHIP)
    scores = np.log(np.arange(1, 21) / 4) / 0.35
    assert np.cumsum(waves.time_by_hs)[:-1] == pytest.approx(norm.cdf(scores), abs=0.002)
    assert np.cumsum(waves.by_hs / waves.damage)[:-1] == pytest.approx(norm.cdf(scores - 2.5 * 0.35), abs=0.002)
    assert waves.time_by_heading == pytest.approx([0, 0, 1, 0, 0, 0, 0, 0])
    anywhere = wave_damage(year_in(steady_sea(heading_deg=17, resultant=0), year), SHIP)
    assert anywhere.time_by_heading == pytest.approx(np.full(8, 1 / 8))


def test_a_factor_on_stress_follows_both_slopes(year):
    low, high = (wave_damage(year, Ship("", 17.5, (constant_detail(c, CURVE_D_IN_AIR),))) for c in (8, 12))
    assert low.with_stress_times(np.array(1.5)) == pytest.approx(high.damage, rel=0.002)
    assert high.damage / low.damage > 1.2 * 1.5**3


def test_the_life_ends_where_the_factored_damage_reaches_1(year):
    new = assess_life(year, SHIP)
    assert new.fatigue_life_years == pytest.approx(1 / new.damage_per_year)
    older = assess_life(year, SHIP, None, LifeAssumptions(design_fatigue_factor=2, age_years=4, used_damage=0.2))
    assert older.fatigue_life_years == pytest.approx(4 + 0.3 / new.damage_per_year)
    assert older.unfactored_life_years == pytest.approx(4 + 0.8 / new.damage_per_year)
    spent = assess_life(year, SHIP, None, LifeAssumptions(age_years=10, used_damage=2))
    assert spent.fatigue_life_years == pytest.approx(5)


def test_years_whose_damage_is_not_given_are_not_free(year):
    new, old = (assess_life(year, SHIP, None, LifeAssumptions(age_years=age)) for age in (0, 30))
    assert (old.fatigue_life_years, old.safety.index(20)) == (new.fatigue_life_years, new.safety.index(20))
    assert "always sailed this trade" in old.warnings[0]
    assert "left out?" in assess_life(year, SHIP, None, LifeAssumptions(age_years=10, used_damage=0.01)).warnings[0]


@settings(derandomize=True, deadline=None)
@given(st.lists(st.integers(-5, 5), min_size=1, max_size=9))
def test_loading_cycles_are_what_one_more_round_adds_to_a_rainflow_count(levels):
    def cubes(rounds):
        return sum(size**3 * count for size, count in rainflow.count_cycles(levels * rounds))

    assert sum(size**3 for size in closed_ranges(levels)) == cubes(5) - cubes(4)


def test_loading_cycles_add_n_range_cubed_over_a():
    detail = constant_detail(still_water_mpa=90, by_loading=(DetailLoading("Ballast", -60),))
    ship = Ship("", 17.5, (detail,), loading_conditions=(LoadingCondition("Full"), LoadingCondition("Ballast")))
    year = trade_year((ROUND_TRIP[0], replace(ROUND_TRIP[1], loading="Ballast")), ship)
    result = assess_life(year, ship, None, LifeAssumptions(port_range_mpa=40))
    assert result.loading_ranges_mpa == (150, 40, 40)
    assert result.loading_damage_per_year == pytest.approx(year.round_trips * (150**3 + 2 * 40**3) / 10**12.76)
    assert result.budget.doubt("loading_stress").share > 0


def test_with_the_curve_as_the_only_doubt_life_is_lognormal(year):
    result = assess_life(year, SHIP, None, LifeAssumptions(factors=CERTAIN))
    budget, width = result.budget, 10 ** (norm.ppf(0.95) * math.sqrt(0.145))
    life = result.fatigue_life_years
    assert [budget.p05_years, budget.p50_years, budget.p95_years] == pytest.approx(
        [life / width, life, life * width], 0.04
    )
    assert (budget.doubts[0].name, sum(doubt.share for doubt in budget.doubts)) == ("sn_curve", pytest.approx(1))


def test_the_default_factors_have_hagemans_laws(year):
    result = assess_life(year, SHIP, None, LifeAssumptions(safety=SafetySettings(0, 0, 0.1)))
    budget, z = result.budget, norm.ppf(0.95)
    stress, mean = budget.doubt("stress"), Factors().stress.mean
    points = [(mean / (1.15 - math.exp(-1.77 + score * 0.70))) ** 3 for score in (-z, z)]
    assert budget.doubts[0] is stress
    assert [stress.p05_years, stress.p95_years] == pytest.approx(budget.central_years * np.array(points), rel=0.002)
    assert budget.doubt("spectra").p05_years == pytest.approx(budget.central_years / (1 + 0.25 * z), rel=0.01)
    assert 1.03 < budget.doubt("vibration").factor.mean < 1.08
    weather = budget.doubt("weather")
    cov = math.sqrt(result.safety.cov2 / budget.central_years)
    assert math.log(weather.p95_years / weather.p05_years) == pytest.approx(2 * z * cov, rel=0.03)


def test_a_trade_that_does_not_join_up_is_warned_of(year):
    assert assess_life(year, SHIP).warnings == ()
    assert "from where" in assess_life(trade_year(ROUND_TRIP[:1], SHIP), SHIP).warnings[0]


@pytest.mark.parametrize("hours", [3 * 2000, 3 * 30_000])
def test_blocks_keep_the_storms_that_single_draws_lose(hours):
    """The sum of n terms of an AR(1) series has the variance n σ² (1 + ρ)/(1 − ρ)."""
    count, rho = hours // 3, 0.6
    series = 10 + lfilter([math.sqrt(1 - rho**2)], [1, -rho], np.random.default_rng(1).standard_normal(count))
    found = block_bootstrap(series, 3.0)
    assert found.damage.std == pytest.approx(math.sqrt(count * (1 + rho) / (1 - rho)), rel=0.15)
    assert found.std_if_independent == pytest.approx(math.sqrt(count), rel=0.05)
    assert found.damage.p95 - found.damage.p05 == pytest.approx(2 * 1.645 * found.damage.std, rel=0.05)
    assert (found.damage.mean, found.block_h, found.warnings) == (pytest.approx(series.sum()), pytest.approx(48), ())
    assert block_bootstrap(series, 3.0) == found


def test_a_short_record_is_warned_of_and_a_bad_one_refused():
    assert block_bootstrap([1, 2, 3, 4, 5], 6).warnings
    for damage, hours in (([1, 2], 1), ([1, 2, 3, math.nan], 1), ([1, 2, 3, 4], 0), ([1, 2, 3, 4], [1, 2])):
        with pytest.raises(InputError):
            block_bootstrap(damage, hours)


@pytest.mark.parametrize("used", [0.0, 0.6, 1.4])
def test_a_source_s_share_follows_its_own_range_whatever_is_used(year, used):
    doubts = assess_life(year, SHIP, None, LifeAssumptions(age_years=12, used_damage=used)).budget.doubts
    widths = np.array([math.log(each.p95_years / each.p05_years) ** 2 for each in doubts])
    assert [each.share for each in doubts] == pytest.approx(widths / widths.sum())


def test_damage_carried_in_at_no_age_leaves_every_source_a_share(year):
    budget = assess_life(year, SHIP, None, LifeAssumptions(used_damage=0.4)).budget
    assert budget.p05_years == 0 and 0.5 < budget.doubt("sn_curve").share < 0.9


def test_a_ferry_is_told_that_its_voyages_share_their_storms(year):
    hop = great_circles((45, -30), (45, -29))
    ferry = trade_year([Passage(hop, 0.1), Passage(hop.reversed(), 0.1)], SHIP)
    told = ["share their storms" in " ".join(assess_life(each, SHIP).warnings) for each in (ferry, year)]
    assert told == [True, False]
