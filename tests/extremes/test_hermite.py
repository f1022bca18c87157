import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shiproute import CFactors
from shiproute.extremes.hermite import hermite_transform
from shiproute.fatigue.narrow_band import damage_per_cycle
from shiproute.ship.simplified import SimplifiedStress
from shiproute.ship.stress_model import Periods
from tests.builders import PAPER_CURVE
from tests.upcrossings import level_crossed_once_mpa

YEAR_S = 365.25 * 86400
# Sea states per 100,000 with Hs of 0.5, 1.5, ... 16.5 m: the row sums of IACS Recommendation 34, revision 1.
NORTH_ATLANTIC = np.array([
    3050.4, 22575.4, 23810.4, 19127.7, 13289.4, 8328.1, 4806.3, 2586.2, 1308.5,
    626.2, 284.8, 123.6, 51.1, 20.5, 7.7, 2.6, 0.9,
])  # fmt: skip


def test_skewness_0_3_and_kurtosis_3_5():
    transform = hermite_transform(0.3, 3.5)
    assert (transform.c2, transform.c3) == pytest.approx((0.046477, 0.014147), abs=5e-7)
    assert transform([4, -4]) == pytest.approx([5.41785, -4.02737], abs=5e-6)


@pytest.mark.parametrize(("skewness", "kurtosis"), [(0.3, 3.5), (-0.5, 4.5), (0, 4), (0.8, 6)])
def test_the_transformed_stress_has_the_moments_asked_for(skewness, kurtosis):
    nodes, weights = np.polynomial.hermite_e.hermegauss(20)
    moments = [np.average(hermite_transform(skewness, kurtosis)(nodes) ** k, weights=weights) for k in (1, 2, 3, 4)]
    assert moments[:2] == pytest.approx([0, 1], abs=1e-12)
    assert moments[2:] == pytest.approx([skewness, kurtosis], rel=0.04, abs=1e-9)


@given(st.floats(-2, 2), st.floats(1, 15))
def test_any_moments_give_a_transform_that_rises_and_can_be_inverted(skewness, kurtosis):
    transform, levels = hermite_transform(skewness, kurtosis), np.linspace(-30, 30, 601)
    assert np.all(np.diff(transform(levels)) > 0)
    assert transform.inverse(transform(levels)) == pytest.approx(levels, abs=1e-5)
    assert transform.kurtosis >= kurtosis - 1e-8


def test_long_term_stress_and_damage_in_iacs_rec_34():
    hs_m, share = np.arange(17) + 0.5, NORTH_ATLANTIC / NORTH_ATLANTIC.sum()
    response = SimplifiedStress(CFactors.constant(18.5)).response(hs_m, Periods(), np.array(180.0), 9.0)
    assert level_crossed_once_mpa(20 * YEAR_S * share, *response[:2]) == pytest.approx(292.63, abs=0.005)
    assert level_crossed_once_mpa(100 * YEAR_S * share, *response[:2]) == pytest.approx(317.69, abs=0.005)
    yearly = YEAR_S * np.sum(share * response.upcrossing_hz * damage_per_cycle(response.std_mpa, PAPER_CURVE))
    assert yearly == pytest.approx(0.17511, abs=5e-6)
