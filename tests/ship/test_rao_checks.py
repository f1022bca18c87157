"""Warnings on synthetic RAOs: none for a sound set, and one for each thing that is made wrong."""

from dataclasses import replace

import numpy as np
import pytest

from shiproute.formats.rao.units import LOADS, MOTIONS
from shiproute.ship.particulars import Particulars
from shiproute.ship.rao import Quantity, Rao
from shiproute.ship.rao_checks import rao_warnings
from tests.formats.rao.synthetic import expected

SHIP = Particulars(150, 23)


def made(quantity, factor=1, headings=range(0, 181, 30), band=(0.1, 2.0), speed_kn=15):
    headings, frequencies = np.array(headings), np.linspace(*band, 39)
    rao = Rao(str(quantity), quantity, speed_kn, headings, frequencies, np.zeros((len(headings), 39)))
    return replace(rao, values=factor * expected(rao))


@pytest.mark.parametrize("particulars", [SHIP, Particulars()])
def test_a_sound_set_gives_no_warning(particulars):
    assert rao_warnings([made(quantity) for quantity in (*MOTIONS, *LOADS)], particulars, 15.5) == ()
    assert rao_warnings([], particulars, 15) == ()


@pytest.mark.parametrize("particulars", [SHIP, Particulars()])
@pytest.mark.parametrize("quantity", LOADS)
@pytest.mark.parametrize(("factor", "words"), [(1e3, "times more"), (1e-3, "times less")])
def test_a_load_a_thousand_times_off(particulars, quantity, factor, words):
    (warning,) = rao_warnings([made(quantity, factor)], particulars)
    assert words in warning and str(quantity) in warning


def test_a_small_moment_near_the_end_of_the_hull_is_no_fault():
    end = replace(made(Quantity.VERTICAL_BENDING, 1e-3), name="at the stern")
    assert rao_warnings([made(Quantity.VERTICAL_BENDING), end], SHIP) == ()


def test_stress_in_pascals():
    stress = replace(made(Quantity.VERTICAL_BENDING, 0.2), quantity=Quantity.STRESS)
    assert "MPa/m" in rao_warnings([stress])[0]
    assert rao_warnings([replace(stress, values=stress.values / 1e6)]) == ()


@pytest.mark.parametrize(
    ("rao", "words"),
    [
        (made(Quantity.HEAVE, 2), "is 2.00 m/m"),
        (made(Quantity.HEAVE, -1), "180° out of phase"),
        (made(Quantity.PITCH, 57.3), "57 times the wave slope"),
        (made(Quantity.PITCH, 1 / 57.3), "0.017 times the wave slope"),
        (made(Quantity.PITCH, -1), "against the wave slope"),
        (made(Quantity.VERTICAL_BENDING, band=(0.55, 2)), "miss 69 % of the energy of a sea with Tz 11 s"),
        (made(Quantity.VERTICAL_BENDING, headings=(0, 90, 180)), "gap of 90°"),
        (
            made(Quantity.VERTICAL_BENDING, speed_kn=5),
            "sails at 15.0 kn, but vertical bending is given for 5.0 kn",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_fault_gives_one_warning_however_many_raos_have_it(rao, words):
    (warning,) = rao_warnings([rao, *(replace(rao, name=f"copy {n}") for n in range(3))], SHIP, 15)
    assert words in warning.replace("copy 2", rao.name)


def test_a_table_that_ends_before_the_peak():
    warnings = rao_warnings([made(Quantity.VERTICAL_BENDING, band=(0.1, 0.5))], SHIP)
    assert any("0.500 rad/s" in warning and "still rising" in warning for warning in warnings)


def test_limits_are_not_asked_of_waves_that_are_not_long():
    assert rao_warnings([made(Quantity.HEAVE, 0.6, band=(0.3, 2))], SHIP) == ()
