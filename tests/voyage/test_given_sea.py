"""The voyage model in synthetic seas, against check values and a plain, dense simulation."""

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import i0, i1

from shiproute import Detail, load_ship
from shiproute.fatigue.narrow_band import damage_per_cycle
from shiproute.ship.stress_model import Periods
from shiproute.voyage.assessment import assess_details
from shiproute.voyage.step_tables import SeaGrid
from tests.builders import CURVE_D_IN_AIR, PAPER_CURVE, constant_detail, model_of, steady_sea
from tests.upcrossings import upcrossing_rate_hz


def assess_in(sea, detail, **options):
    return assess_details(SeaGrid.of(sea), [model_of(detail)], **options)[0]


def dense_paths_of_hs(sea, count):
    lag, c = sea.time_h[:, None] - sea.time_h, sea.correlation_time_h
    squares = c[:, None] ** 2 + c**2
    values, vectors = np.linalg.eigh(np.sqrt(2 * np.outer(c, c) / squares) * np.exp(-(lag**2) / squares))
    noise = np.random.default_rng(5).standard_normal((count // 2, len(c)))
    scores = np.vstack([noise, -noise]) @ (vectors * np.sqrt(np.maximum(values, 0))).T
    return np.exp(sea.ln_hs_mean + sea.ln_hs_std * scores)


def von_mises_headings(mean_deg, concentration, count):
    offsets = np.linspace(-np.pi, np.pi, count, endpoint=False)
    density = np.exp(concentration * np.cos(offsets))
    return list(zip(mean_deg + np.degrees(offsets), density / density.sum(), strict=True))


def test_the_check_voyage_of_240_half_hours():
    result = assess_in(steady_sea(), constant_detail())
    pseudo = result.pseudo_damage
    assert (pseudo.mean, pseudo.std) == pytest.approx((4.968686e10, 1.837055e10), rel=1e-6)
    assert (pseudo.p05, pseudo.p50, pseudo.p95) == pytest.approx((2.64e10, 4.65e10, 8.38e10), rel=0.02)
    assert (result.max_stress_mpa.p50, result.max_stress_mpa.p95) == pytest.approx((186.7, 273.4), rel=0.02)
    assert result.damage.mean == pytest.approx(4.968686e10 / 10**12.76, rel=1e-6)


def test_a_sea_without_scatter_gives_the_closed_form():
    pseudo = assess_in(steady_sea(steps=10, hs_m=5, sigma=0), constant_detail()).pseudo_damage
    assert [pseudo.mean, pseudo.p05, pseudo.p95] == pytest.approx([2.488553e9] * 3, rel=1e-6)
    assert pseudo.std < 1e-6 * pseudo.mean


@pytest.mark.parametrize("curve", [PAPER_CURVE, CURVE_D_IN_AIR])
@pytest.mark.parametrize(("heading_deg", "concentration"), [(0, None), (180, None), (30, 1.5)])
def test_moments_and_quantiles_match_a_dense_simulation(curve, heading_deg, concentration):
    # Round Hs 1.4 m a following sea keeps pace with the ship, and f_z passes through zero.
    resultant = i1(concentration) / i0(concentration) if concentration else 1
    sea = steady_sea(48, np.linspace(1, 2, 48), 0.25, np.linspace(2, 9, 48), heading_deg, resultant)
    detail, hs_m, damage = constant_detail(40, curve), dense_paths_of_hs(sea, 30_000), 0
    per_cycle, period_s = damage_per_cycle(10 * hs_m, curve), 4.9 * np.sqrt(hs_m)
    for heading, share in von_mises_headings(heading_deg, concentration, 60) if concentration else [(heading_deg, 1)]:
        frequency = np.abs(1 / period_s - 2 * np.pi * 9 * np.cos(np.radians(heading)) / (9.81 * period_s**2))
        damage = damage + share * 1800 * np.sum(frequency * per_cycle, axis=1)
    result = assess_in(sea, detail, paths=40_000)
    assert result.damage.mean / damage.mean() == pytest.approx(1, rel=0.015)
    assert result.damage.std / damage.std() == pytest.approx(1, rel=0.05)
    points = np.array([result.damage.p05, result.damage.p50, result.damage.p95])
    assert points / np.quantile(damage, [0.05, 0.5, 0.95]) == pytest.approx(1, rel=0.035)
    assert result.damage_samples.mean() / result.damage.mean == pytest.approx(1, rel=0.015)


def test_extremes_of_both_signs_follow_the_upcrossing_formula():
    table = load_ship("2800teu").details[0].stress
    detail = Detail("midship", table, PAPER_CURVE, still_water_mpa=40, skewness=0.3, kurtosis=3.5)
    sea = steady_sea(steps=40, correlation_h=3, heading_deg=120, resultant=i1(1.5) / i0(1.5))
    hs_m, model = dense_paths_of_hs(sea, 3000), model_of(detail)
    responses = [
        (share, model.stress_model.response(hs_m, Periods(), h, 9.0)[:2])
        for h, share in von_mises_headings(120, 1.5, 12)
    ]

    def not_passed(level_mpa):
        rate_hz = sum(share * upcrossing_rate_hz(level_mpa, *stress, model.transform(4)) for share, stress in responses)
        return np.exp(-1800 * rate_hz.sum(axis=1)).mean()

    def point(probability, sign):
        return sign * brentq(lambda u: not_passed(sign * u) - probability, 50, 600, xtol=0.1)

    result = assess_in(sea, detail, paths=30_000)
    highest, lowest = result.max_stress_mpa, result.min_stress_mpa
    assert [highest.p50 - 40, highest.p95 - 40] == pytest.approx([point(0.5, 1), point(0.95, 1)], rel=0.025)
    assert [lowest.p50 - 40, lowest.p05 - 40] == pytest.approx([point(0.5, -1), point(0.95, -1)], rel=0.025)


def test_the_seed_decides_the_samples_and_nothing_else():
    first, again, other = (assess_in(steady_sea(), constant_detail(), paths=1234, seed=s) for s in (3, 3, 4))
    assert first.damage == again.damage and first.max_stress_mpa == again.max_stress_mpa
    assert first.damage.p50 != other.damage.p50 and first.damage.mean == other.damage.mean


def test_a_long_voyage_keeps_its_correlation_across_blocks():
    result = assess_in(steady_sea(steps=1500, sigma=0.2, correlation_h=35), constant_detail())
    assert result.damage_samples.std() == pytest.approx(result.damage.std, rel=0.03)


def test_a_checkpoint_sees_progress_and_can_cancel():
    seen = []

    def checkpoint(share):
        seen.append(share)
        if share > 0.6:
            raise TimeoutError

    with pytest.raises(TimeoutError):
        assess_in(steady_sea(steps=1000), constant_detail(), paths=500, checkpoint=checkpoint)
    assert seen == sorted(seen) and len(set(seen)) > 5


def test_skewness_that_grows_with_hs_is_that_of_the_sea_met():
    sea = steady_sea(steps=20, hs_m=6, sigma=0)
    growing = assess_in(sea, constant_detail(skewness_per_m=0.05, kurtosis=3.2, kurtosis_per_m=0.05))
    fixed = assess_in(sea, constant_detail(skewness=0.3, kurtosis=3.5))
    assert growing.max_stress_mpa.p50 == pytest.approx(fixed.max_stress_mpa.p50)
    assert growing.max_stress_mpa.p50 > -1.25 * growing.min_stress_mpa.p50


def test_scf_scales_the_stress_and_the_vibration_factor_only_the_damage():
    plain, scaled = (
        assess_in(steady_sea(steps=20), constant_detail(10, **factors))
        for factors in ({}, {"scf": 2, "vibration_factor": 1.3})
    )
    assert scaled.damage.mean / plain.damage.mean == pytest.approx(8 * 1.3)
    assert scaled.max_stress_mpa.p95 == pytest.approx(2 * plain.max_stress_mpa.p95)


@pytest.mark.parametrize("still_water_mpa", [100, -100])
def test_the_allowable_stress_is_passed_on_either_sign(still_water_mpa):
    detail = constant_detail(still_water_mpa=still_water_mpa, allowable_mpa=100 + 273.4)
    assert assess_in(steady_sea(), detail).allowable_exceedance == pytest.approx(0.05, abs=0.01)
