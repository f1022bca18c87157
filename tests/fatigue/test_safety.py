import math

import numpy as np
import pytest
from scipy.stats import norm

from shiproute.base.errors import InputError
from shiproute.fatigue.safety import SafetyCurve, failure_probability, measured_safety
from shiproute.fatigue.safety_settings import CurveKind, SafetySettings
from shiproute.fatigue.sn_library import USUAL_CURVE, library_curve
from shiproute.project.example_campaign import published_rows
from tests.builders import PAPER_CURVE

YEARS = (0.5, 1, 2, 3, 5)
A = 10**12.76


@pytest.mark.parametrize(
    ("measured", "pseudo_damage", "cov2", "published"),
    [
        (True, 23.3e10, 0.012, (2.81, 2.18, 1.57, 1.22, 0.78)),
        (True, 2.44e10, 0.025, (4.79, 4.08, 3.45, 3.09, 2.65)),
        (False, 2.88e11, 0.0295, (2.48, 1.96, 1.39, 1.05, 0.60)),
        (False, 3.46e10, 0.0291, (4.24, 3.77, 3.22, 2.89, 2.45)),
    ],
)
def test_safety_index_reproduces_mao_2008_tables_1_and_4(measured, pseudo_damage, cov2, published):
    curve = SafetyCurve(pseudo_damage / A, cov2, 0.5, measured)
    assert [curve.index(years) for years in YEARS] == pytest.approx(published, abs=0.01)


@pytest.mark.parametrize(("detail", "cov2", "at_5_years"), [("midship", 0.012, 0.78), ("aft", 0.025, 2.65)])
def test_the_15_voyages_give_mao_2008_example_1(detail, cov2, at_5_years):
    """The voyages are printed to two digits aft, where they add up to 2.43e10 and not the paper's 2.44e10."""
    rows = published_rows()
    curve = measured_safety([float(row[detail]) for row in rows], 0.5, [row["group"] for row in rows])
    assert curve.cov2 == pytest.approx(cov2, abs=0.001)
    assert curve.index(5) == pytest.approx(at_5_years, abs=0.02)


def test_the_probability_is_the_gaussian_tail():
    indexes = [-3, 0, 2.18, 8]
    assert [failure_probability(index) for index in indexes] == pytest.approx(norm.sf(indexes), rel=1e-9, abs=0)


@pytest.mark.parametrize("measured", [True, False])
def test_the_index_is_on_target_in_the_year_given(measured):
    curve = SafetyCurve(0.005, 0.3, 0.5, measured, settings=SafetySettings(target_index=2.5))
    years = curve.years_to_target()
    assert curve.index(years) == pytest.approx(2.5)
    assert curve.index(1.01 * years) < 2.5 < curve.index(0.99 * years)


def test_an_index_may_be_below_target_always_or_never():
    assert SafetyCurve(50, 1).years_to_target() == 0
    assert SafetyCurve(1e-9, 0.01).years_to_target() == math.inf


def test_a_design_curve_lies_two_standard_deviations_below_the_mean_curve():
    design = SafetyCurve(0.05, 0.02, curve_kind=CurveKind.DESIGN)
    assert design.index(20) == pytest.approx(SafetyCurve(0.05 / 10**0.4, 0.02).index(20))
    assert "design S-N curve" in design.curve_sentence
    assert [SafetySettings().kind_of(curve) for curve in (library_curve(USUAL_CURVE), PAPER_CURVE)] == [
        "design",
        "mean",
    ]


def test_damage_already_used_counts_but_has_no_weather_left_in_it():
    curve = SafetyCurve(0.01, 0.5, used_damage=0.2, age_years=10)
    assert [curve.damage_at(years) for years in (5, 10, 20)] == pytest.approx([0.1, 0.2, 0.3])
    assert curve.index(10) == pytest.approx(-math.log10(0.2) / math.sqrt(0.245))
    assert curve.index(20) == pytest.approx(-math.log10(0.3) / math.sqrt(0.245 + 10 * 0.5 * 0.01**2 / 0.3**2))


def test_groups_too_small_for_a_variance_are_said_to_be_so():
    values = [1e10, 2e10, 3e10, 8e10]
    alone = measured_safety(values, 1, ["a", "a", "a", "b"])
    assert alone.cov2 == pytest.approx((3 * 1 + 0.25 * 64) / 14**2)
    assert any('"b"' in text for text in alone.warnings)
    assert measured_safety(values, 1, list("abcd")).cov2 == pytest.approx(4 * np.var(values, ddof=1) / 14e10**2)
    assert "One voyage" in measured_safety([1e10], 1).warnings[0]


@pytest.mark.parametrize(("values", "years"), [([], 1), ([0, 0], 1), ([1e10, -1], 1), ([math.nan], 1), ([1e10], 0)])
def test_impossible_voyages_are_refused(values, years):
    with pytest.raises(InputError):
        measured_safety(values, years)
