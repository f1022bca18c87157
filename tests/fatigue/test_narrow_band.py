from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.stats import rayleigh

from shiproute import CFactors, InputError, SNCurve
from shiproute.fatigue.narrow_band import damage_per_cycle, pseudo_damage_per_cycle
from shiproute.ship.simplified import SimplifiedStress
from shiproute.ship.stress_model import Periods
from tests.builders import CURVE_D_IN_AIR


@pytest.mark.parametrize(
    ("hs_m", "heading_deg", "c_factor", "upcrossing_hz", "pseudo_damage"),
    [
        (5, 180, 25.66, 0.139285, 2.488553e8),
        (5, 90, 20.10, 0.091268, 7.837559e7),
        (5, 0, 25.66, 0.043252, 7.727604e7),
        (1, 0, 25.66, 0.036001, 5.145781e5),
    ],
)
def test_half_an_hour_at_nine_metres_a_second(hs_m, heading_deg, c_factor, upcrossing_hz, pseudo_damage):
    response = SimplifiedStress(CFactors.constant(c_factor)).response(
        np.array(hs_m), Periods(), np.array(heading_deg), 9.0
    )
    assert response.upcrossing_hz == pytest.approx(upcrossing_hz, abs=5e-7)
    total = 1800 * response.upcrossing_hz * pseudo_damage_per_cycle(response.std_mpa, 3)
    assert total == pytest.approx(pseudo_damage, rel=1e-6)


def test_a_known_period_replaces_the_fully_developed_one():
    response = SimplifiedStress(CFactors.constant(20)).response(
        np.array(5.0), Periods(np.array(8.0)), np.array(90.0), 9.0
    )
    assert response.upcrossing_hz == pytest.approx(1 / 8)


def test_curve_d_in_air_at_twenty_mpa():
    assert 1e4 * damage_per_cycle(np.array(20.0), CURVE_D_IN_AIR) == pytest.approx(1.5875e-3, abs=5e-8)


@given(st.floats(0.05, 400))
def test_two_slopes_equal_the_integral_over_rayleigh_ranges(std_mpa):
    knee, density, top = 10 ** (5.164 / 3), rayleigh(scale=2 * std_mpa).pdf, 30 * std_mpa
    below = quad(lambda s: s**5 * density(s), 0, min(knee, top))[0] / 10**15.606
    above = quad(lambda s: s**3 * density(s), knee, max(knee, top))[0] / 10**12.164
    assert damage_per_cycle(np.array(std_mpa), CURVE_D_IN_AIR) / (below + above) == pytest.approx(1, rel=1e-5)


@pytest.mark.parametrize("second", [{}, {"log_a2": 15.606}, {"knee_cycles": 1e7}])
def test_any_way_to_give_the_knee_of_curve_d_finds_the_published_one(second):
    curve = SNCurve(12.164, 3, m2=5, **second)
    assert curve.knee_range_mpa == pytest.approx(52.63, abs=0.05)
    assert curve.log_a_below_knee == pytest.approx(15.606, abs=1e-3)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"log_a": 5.75e12, "m": 3}, "log_a is"),
        ({"log_a": 12, "m": float("nan")}, "m is nan"),
        ({"log_a": 12, "m": 3, "log_a2": 15}, "m2 is missing"),
        ({"log_a": 11.764, "m": 3, "m2": 5, "log_a2": 15.606, "knee_cycles": 1e7}, "do not meet"),
        ({"log_a": 12.164, "m": 3, "m2": 5, "log_a2": 12.164}, "do not meet"),
    ],
)
def test_impossible_curves_are_refused(arguments, cause):
    with pytest.raises(InputError, match=cause):
        SNCurve(**arguments)


def test_a_thick_plate_is_as_a_thin_one_with_its_stress_raised():
    curve, std_mpa = replace(CURVE_D_IN_AIR, thickness_exponent=0.2), np.array([5.0, 20, 60])
    raised = damage_per_cycle(std_mpa * 2**0.2, curve)
    assert damage_per_cycle(std_mpa, curve.for_thickness(50)) / raised == pytest.approx(1, rel=1e-5)
    assert curve.for_thickness(12) == curve.for_thickness(None) == CURVE_D_IN_AIR
