import math

import numpy as np
import pytest

from shiproute.base.errors import InputError
from shiproute.fatigue.hot_spot import scf_from_read_outs
from shiproute.fatigue.sn_library import library_curve, sn_library

DNV_RANGE_AT_1E7_MPA = {
    "B1": 106.97, "B2": 93.59, "C": 73.10, "C1": 65.50, "C2": 58.48, "D": 52.63, "E": 46.78,
    "F": 41.52, "F1": 36.84, "F3": 32.75, "G": 29.24, "W1": 26.32, "W2": 23.39, "W3": 21.05,
}  # fmt: skip


def cycles(name, range_mpa):
    return float(library_curve(name).cycles(np.array(range_mpa)))


@pytest.mark.parametrize(("grade", "range_mpa"), DNV_RANGE_AT_1E7_MPA.items())
def test_dnv_curves_reproduce_the_published_range_at_ten_million_cycles(grade, range_mpa):
    name = f"DNV-RP-C203 (2016) {grade}"
    assert library_curve(f"{name}, air").knee_range_mpa == pytest.approx(range_mpa, rel=1e-3)
    assert cycles(f"{name}, cathodic protection", range_mpa) == pytest.approx(1e7, rel=4e-3)
    if not grade.startswith("B"):
        assert cycles(f"{name}, free corrosion", range_mpa) == pytest.approx(1e7 / 3, rel=4e-3)


@pytest.mark.parametrize(
    ("grade", "knee_mpa", "air_mpa", "corrosive_mpa"),
    [("B", 100.2, 149.9, 126.1), ("C", 78.2, 123.9, 101.6), ("D", 53.4, 91.3, 72.4)],
)
def test_class_rule_curves_reproduce_the_published_ranges(grade, knee_mpa, air_mpa, corrosive_mpa):
    name = f"Class rules (CSR form) {grade}"
    assert library_curve(f"{name}, air").knee_range_mpa == pytest.approx(knee_mpa, rel=2e-3)
    assert cycles(f"{name}, air", air_mpa) == pytest.approx(2e6, rel=5e-3)
    assert cycles(f"{name}, corrosive", corrosive_mpa) == pytest.approx(2e6, rel=5e-3)


@pytest.mark.parametrize("name", [name for name, curve in sn_library().items() if curve.m2])
def test_two_slopes_meet_at_the_knee(name):
    knee_mpa = library_curve(name).knee_range_mpa
    assert cycles(name, knee_mpa * (1 - 1e-9)) == pytest.approx(cycles(name, knee_mpa), rel=5e-3)


def test_every_curve_is_found_by_its_own_name_however_typed():
    assert len(sn_library()) == 14 * 3 + 3 * 2 + 1
    for name, curve in sn_library().items():
        assert curve.name == name
        assert library_curve(f" {name.upper().replace(' ', '')} ") is curve


def test_an_unknown_name_gets_the_nearest():
    with pytest.raises(InputError, match=r'nearest are "DNV-RP-C203 \(2016\) F1, air"'):
        library_curve("dnv f1 air")


@pytest.mark.parametrize("sign", [1, -1])
def test_the_scf_extrapolates_to_the_weld_toe(sign):
    assert scf_from_read_outs(sign * 180, sign * 140, sign * 100) == pytest.approx(2.0)


@pytest.mark.parametrize("stresses", [(180, 140, 0), (180, 140, -100), (10, 140, 100), (math.nan, 140, 100)])
def test_read_outs_that_give_no_scf_are_refused(stresses):
    with pytest.raises(InputError, match="read-outs"):
        scf_from_read_outs(*stresses)
