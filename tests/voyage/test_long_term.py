import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import integrate, stats
from scipy.optimize import brentq

from shiproute.base.errors import InputError
from shiproute.base.units import MS_PER_KNOT
from shiproute.extremes.hermite import hermite_transform
from shiproute.ship.detail_model import model_detail
from shiproute.ship.rao import Quantity
from shiproute.ship.sea_state import WaveSystem, assess_sea_state
from shiproute.ship.ship import Ship
from shiproute.ship.simplified import encounter_frequency_hz
from shiproute.voyage.lifetime.exposure import Passage, trade_year
from shiproute.voyage.lifetime.wave_damage import wave_damage
from shiproute.voyage.long_term.components import combination_factor
from shiproute.voyage.long_term.exposure import SECONDS_PER_YEAR, Condition, diagram_exposure, trade_exposure
from shiproute.voyage.long_term.loads import long_term_loads
from shiproute.voyage.long_term.ranges import WeibullRanges
from shiproute.voyage.long_term.settings import Operation
from shiproute.voyage.step_tables import SeaGrid
from shiproute.waves.scatter import ScatterDiagram, standard_diagram
from tests.builders import CURVE_D_IN_AIR, PAPER_CURVE, constant_detail, great_circles, rao_ship, synthetic_rao
from tests.upcrossings import level_crossed_once_mpa

HEAD_ON = Operation(9 / MS_PER_KNOT, at_sea=1, headings="head")
REV1 = standard_diagram("rec34-rev1")
SIMPLIFIED, SPECTRAL = (Condition(),), (Condition(model="spectral"),)


def ship_with(**others):
    return Ship("Synthetic", 17.5, (constant_detail(18.5, **others),))


def loads_in(areas, ship=None, operation=HEAD_ON, conditions=SIMPLIFIED, **options):
    ship = ship or ship_with()
    return long_term_loads(diagram_exposure(areas, ship, operation, conditions), ship, **options)


def one_sea(hs_m=5.0, period_s=9.0, kind="tz"):
    return ScatterDiagram("One", [hs_m], [period_s], [[1]], kind)


def atlantic_year(ship, model="simplified"):
    route = great_circles((49.7, -6.5), (46.3, -53))
    return trade_year([Passage(route, model=model), Passage(route.reversed().at_speed(14), model=model)], ship)


def test_rec_34_gives_the_check_values():
    loads = loads_in(REV1)
    assert [loads.stress(years).highest_mpa for years in (20, 100)] == pytest.approx([292.63, 317.69], abs=0.006)
    assert loads.ranges.damage_per_year == pytest.approx(0.17511, abs=6e-6)
    assert loads.stress().lowest_mpa == -loads.stress().highest_mpa
    assert (loads.is_gaussian, loads.stress().unobserved_share, loads.warnings) == (True, 0, ())


def test_hermite_stress_of_both_signs_with_still_water():
    """For skewness 0.3 and kurtosis 3.5, G(4) = 5.41785 and G(-4) = -4.02737."""
    cycles = SECONDS_PER_YEAR * 0.139285
    ship = ship_with(skewness=0.3, kurtosis=3.5, still_water_mpa=40)
    (stress,) = loads_in(one_sea(), ship, replace(HEAD_ON, at_sea=0.01), years=[math.exp(8) / (0.01 * cycles)]).stresses
    found = [stress.highest_mpa, stress.lowest_mpa, stress.gaussian_highest_mpa, stress.gaussian_lowest_mpa]
    assert_allclose((np.array(found) - 40) / (18.5 * 5 / 4), [5.41785, -4.02737, 4, -4], atol=1e-4)


def test_a_skewness_that_grows_with_hs_is_taken_sea_by_sea():
    hs_m, seconds = np.array(REV1.hs_m), 20 * SECONDS_PER_YEAR * REV1.probability.sum(axis=1)
    cycles = seconds * encounter_frequency_hz(4.9 * np.sqrt(hs_m), 9, np.pi)

    def excess(level):
        y = [hermite_transform(0.02 * hs, 3 + 0.05 * hs).inverse(level / (18.5 * hs / 4)) for hs in hs_m]
        return cycles @ np.exp(-np.square(y) / 2) - 1

    loads = loads_in(REV1, ship_with(skewness_per_m=0.02, kurtosis_per_m=0.05))
    assert loads.stress().highest_mpa == pytest.approx(brentq(excess, 100, 1000), rel=1e-5)
    assert np.interp(loads.stress().highest_mpa, loads.level_mpa, np.log(loads.crossings)) == pytest.approx(
        -3, abs=0.02
    )


def test_seas_above_the_observed_are_counted_and_left_out():
    loads = loads_in(REV1, observed_hs_m=14)
    stress, cut = loads.stress(), replace(REV1, hs_m=REV1.hs_m[:14], counts=REV1.counts[:14])
    assert stress.unobserved_share == pytest.approx(sum(stress.share_by_hs[14:]))
    assert stress.observed_seas_mpa == pytest.approx(loads_in(cut).stress().highest_mpa, rel=1e-4)
    assert stress.sea_states[0].share == pytest.approx(max(stress.share_by_hs))
    assert "20-year stress's crossings come from Hs above 14 m" in loads.warnings[0]
    assert "highest metre" in loads_in(cut).warnings[0]


def test_one_sea_state_is_rayleigh_and_its_closed_form_exact():
    ranges = loads_in(one_sea(), ship_with(curve=CURVE_D_IN_AIR)).ranges
    assert ranges.weibull.shape == pytest.approx(2)
    assert ranges.range_at(1e-4) == pytest.approx(stats.rayleigh(scale=18.5 * 5 / 2).isf(1e-4))
    assert ranges.weibull_damage_per_year == pytest.approx(ranges.damage_per_year, rel=1e-5)


@pytest.mark.parametrize("curve", [PAPER_CURVE, CURVE_D_IN_AIR])
def test_the_closed_form_is_the_integral_over_the_weibull_law(curve):
    law = stats.weibull_min(0.9, scale=15)
    expected = integrate.quad(lambda r: law.pdf(r) / curve.cycles(np.array(r)), 0, 2000, points=[52, 200], epsabs=0)[0]
    assert WeibullRanges(0.9, 15).damage_per_cycle(curve) == pytest.approx(expected, rel=1e-6)


def test_the_closed_form_is_gorskis_equation_4_2_and_near_the_direct_sum():
    ranges = loads_in(REV1).ranges
    power = 3 / ranges.weibull.shape
    expected = ranges.cycles_per_year * ranges.range_at(1e-4) ** 3 * math.gamma(1 + power) / math.log(1e4) ** power
    assert ranges.weibull_damage_per_year == pytest.approx(expected / 10**12.76)
    assert ranges.weibull_damage_per_year == pytest.approx(ranges.damage_per_year, rel=0.05)


def test_damage_adds_over_areas_time_and_headings():
    def damage(areas, **operation):
        return loads_in(areas, operation=Operation(**operation), years=[1]).ranges.damage_per_year

    world = standard_diagram("worldwide")
    assert damage([(REV1, 1), (world, 3)]) == pytest.approx(0.25 * damage(REV1) + 0.75 * damage(world))
    assert damage(REV1, at_sea=0.425) == pytest.approx(damage(REV1) / 2)
    ahead, beam, astern = (
        damage(REV1, headings="shares", head_share=head, following_share=stern)
        for head, stern in ((1, 0), (0, 0), (0, 1))
    )
    assert ahead > beam > astern
    assert damage(REV1) == pytest.approx((ahead + 2 * beam + astern) / 4)


@pytest.mark.parametrize(("kind", "period_s"), [("tz", 9), ("tp", 12.669), ("t01", 9.778), ("t0m1", 10.860)])
def test_the_spectral_model_meets_the_sea_state_of_any_kind_of_period(kind, period_s):
    ship = rao_ship()
    expected = assess_sea_state(ship, [WaveSystem(5, 9, 180)], HEAD_ON.speed_kn).damage_per_day * 365.25
    loads = loads_in(one_sea(5, period_s, kind), ship, conditions=SPECTRAL)
    assert loads.ranges.damage_per_year == pytest.approx(expected, rel=0.003)


def test_combination_factors_of_gorski_table_2():
    assert round(combination_factor(127.8, 26.6, 128.4), 2) == 0.02
    assert round(combination_factor(50.4, 239.6, 240.0), 2) == 0.01


@pytest.mark.parametrize("model", ["simplified", "spectral"])
@pytest.mark.parametrize(("phase_deg", "factor"), [(0, 1), (90, (math.hypot(1, 0.5) - 1) / 0.5), (180, -1)])
def test_combination_factors_follow_the_phase_between_two_loads(model, phase_deg, factor):
    local = replace(synthetic_rao(Quantity.STRESS, peak=5, phase_deg=phase_deg), name="plate")
    ship = rao_ship([synthetic_rao(), local], (("vertical bending", "vertical bending", 30), ("local", "plate", 1)))
    loads = loads_in(REV1, ship, conditions=(Condition(model=model),), years=[1])
    girder, plate, both = loads.components
    assert_allclose(plate.range_mpa, np.array(girder.range_mpa) / 2, rtol=1e-3)
    assert_allclose(both.factor, factor, atol=0.003)
    assert both.range_mpa[3] == pytest.approx(loads.ranges.range_at(1e-4))


@pytest.mark.parametrize(("ship", "model"), [(ship_with(curve=CURVE_D_IN_AIR), "simplified"), (rao_ship(), "spectral")])
def test_a_trade_agrees_with_the_sum_over_its_steps(ship, model):
    year = atlantic_year(ship, model)
    exposure = trade_exposure(year)
    loads = long_term_loads(exposure, ship, years=[20])
    assert exposure.at_sea == pytest.approx(year.days_at_sea / 365.25)
    assert loads.ranges.damage_per_year == pytest.approx(wave_damage(year, ship).damage, rel=0.005)

    detail, columns = model_detail(ship, kind=model), []
    for sailing in year.sailings:
        grid, steps = SeaGrid.of(sailing.sea), slice(None, None, 3)
        std_mpa, upcrossing_hz, _ = grid.response(detail, steps)
        seconds = 20 * 3600 * sailing.times_a_year * sailing.sea.step_h[steps, None] * grid.probability(detail)[steps]
        seconds *= sailing.sea.step_h.sum() / sailing.sea.step_h[steps].sum()
        states = np.broadcast_arrays(seconds[..., None] * stats.norm.pdf(grid.scores) / 2, std_mpa, upcrossing_hz)
        columns.append([each[..., 14:24].ravel() for each in states])  # Scores from 2 to 6.5.
    assert loads.stress().highest_mpa == pytest.approx(level_crossed_once_mpa(*np.hstack(columns)), rel=0.01)


def test_a_trades_diagram_has_its_mean_height_and_gives_its_damage():
    year = atlantic_year(ship := ship_with())
    diagram = trade_exposure(year).diagram
    seas = [each.sea for each in year.sailings]
    hours = np.concatenate([sea.step_h for sea in seas])
    means_m = np.concatenate([np.exp(sea.ln_hs_mean + sea.ln_hs_std**2 / 2) for sea in seas])
    assert diagram.mean_hs_m == pytest.approx(np.average(means_m, weights=hours), rel=0.01)
    head_on = trade_year([replace(each, head_seas=True, route=each.route.at_speed(14)) for each in year.passages], ship)
    exposure = trade_exposure(head_on)
    binned = loads_in(exposure.diagram, operation=Operation(14, exposure.at_sea, "head"), years=[1])
    assert binned.ranges.damage_per_year == pytest.approx(wave_damage(head_on, ship).damage, rel=0.03)


@settings(max_examples=25, derandomize=True, deadline=None)
@given(
    counts=st.lists(st.sampled_from([0, 0, 1e-9, 1, 500, 1e7]), min_size=20, max_size=20).filter(any),
    step_m=st.floats(0.05, 12),
    speed_kn=st.floats(0, 40),
    skewness=st.floats(-1, 1),
)
def test_any_diagram_gives_finite_stresses_that_grow_with_the_years(counts, step_m, speed_kn, skewness):
    diagram = ScatterDiagram("Any", step_m * np.arange(1, 6), [3, 7, 8, 20], np.reshape(counts, (5, 4)))
    loads = loads_in(diagram, ship_with(skewness=skewness, still_water_mpa=-30), Operation(speed_kn))
    assert np.all(np.diff([[each.highest_mpa, -each.lowest_mpa] for each in loads.stresses], axis=0) > 0)
    assert np.all(np.diff(loads.ranges.range_mpa) > 0)
    assert all(np.isfinite([contour.hs_m, contour.period_s]).all() for contour in loads.contours)


def test_bad_options_are_refused():
    for options, message in (
        ({"years": [0]}, "return period"),
        ({"years": []}, "at least one"),
        ({"observed_hs_m": 0}, "Hs"),
    ):
        with pytest.raises(InputError, match=message):
            loads_in(REV1, **options)
    with pytest.raises(InputError, match="share above 0"):
        loads_in([(REV1, -1)])
