from dataclasses import replace

import numpy as np
import pytest

from shiproute.base.errors import InputError
from shiproute.base.units import GRAVITY_MS2, MS_PER_KNOT
from shiproute.ship.closed_form import (
    closed_form_raos,
    heave_and_pitch,
    rule_section_modulus_m3,
    vertical_bending_nm,
)
from shiproute.ship.particulars import Particulars
from shiproute.waves.spectra import Spectrum, spectral_density

SHIP = Particulars(175, 25.4, 9.5, 0.7)
BOX = Particulars(120, 18, 6, 1)
TEU_4400 = Particulars(281, 32.26, 10.78, 0.69)


# Heave and pitch are from N. Clemett's program. Bending is worked from the formula, with no outside source.
@pytest.mark.parametrize(
    ("frequency_rad_s", "heading_deg", "speed_ms", "heave_m", "pitch_rad", "bending_mnm"),
    [
        (0.4, 180, 0, 0.71686, 0.013666, 65.410),
        (0.6, 180, 0, 0.02528, 0.012197, 114.903),
        (0.6, 180, 10, 0.01208, 0.005827, 134.983),
        (0.6, 135, 10, 0.34987, 0.015381, 97.950),
        (0.8, 120, 10, 0.01945, 0.002490, 60.646),
        (0.6, 30, 10, 0.07712, 0.007959, 123.146),
    ],
)
def test_reference_values(frequency_rad_s, heading_deg, speed_ms, heave_m, pitch_rad, bending_mnm):
    case = SHIP, speed_ms, np.array(heading_deg), np.array(frequency_rad_s)
    heave, pitch = heave_and_pitch(*case)
    assert heave == pytest.approx(heave_m, abs=5e-6)
    assert pitch == pytest.approx(pitch_rad, abs=5e-7)
    assert vertical_bending_nm(*case) / 1e6 == pytest.approx(bending_mnm, abs=5e-4)


@pytest.mark.parametrize(
    ("speed_ms", "heading_deg", "wave_length_m", "pdstrip_mnm", "tolerance"),
    [
        (0, 180, 84, 38.3, 0.04),
        (0, 180, 120, 66.7, 0.04),
        (0, 180, 168, 59.4, 0.04),
        (0, 180, 240, 39.7, 0.04),
        (0, 180, 400, 18.0, 0.045),
        (0, 150, 120, 61.4, 0.04),
        (0, 120, 60, 39.9, 0.30),
        (5, 180, 120, 82.9, 0.16),
        (5, 180, 168, 69.8, 0.10),
        (5, 0, 120, 75.2, 0.07),
    ],
)
def test_bending_of_a_box_against_pdstrip(speed_ms, heading_deg, wave_length_m, pdstrip_mnm, tolerance):
    frequency_rad_s = np.sqrt(2 * np.pi * GRAVITY_MS2 / wave_length_m)
    bending_nm = vertical_bending_nm(BOX, speed_ms, np.array(heading_deg), frequency_rad_s)
    assert bending_nm / 1e6 == pytest.approx(pdstrip_mnm, rel=tolerance)


def test_the_ship_follows_long_waves():
    heave, pitch, bending = closed_form_raos(SHIP, 0)
    assert [rao.name for rao in (heave, pitch, bending)] == ["heave", "pitch", "vertical bending"]
    assert not bending.has_phase and "estimate" in bending.source
    slope = heave.frequency_rad_s[0] ** 2 / GRAVITY_MS2 * np.abs(np.cos(np.radians(heave.heading_deg)))
    assert heave.values[:, 0] == pytest.approx(1, abs=0.002)
    assert pitch.values[:, 0] == pytest.approx(slope, rel=0.002)
    assert np.abs(bending.values[:, 0]).max() < 1e-4 * np.abs(bending.values).max()


def test_the_series_near_beam_seas_join_the_formulas():
    case = SHIP, 5.0, np.linspace(89, 89.9, 2000), np.array(0.6)
    for values in (heave_and_pitch(*case)[1], vertical_bending_nm(*case)):
        assert np.abs(np.diff(np.log(values), 2)).max() < 1e-3


@pytest.mark.parametrize("ship", [SHIP, TEU_4400, Particulars(90, 15, 6, 0.7)])
def test_bending_is_greatest_in_head_and_following_seas(ship):
    peaks = np.abs(closed_form_raos(ship, 15)[2].values).max(axis=1)
    assert peaks.max() == pytest.approx(peaks[-1])


def test_a_ship_that_keeps_pace_with_the_waves_stays_finite():
    heave, pitch = heave_and_pitch(SHIP, GRAVITY_MS2, np.array(0.0), np.array([1.0, 1.0 + 1e-7]))
    assert heave[0] == pytest.approx(heave[1], rel=1e-4) and pitch[0] > 0


def test_a_wide_barge_has_no_undamped_resonance():
    barge = Particulars(100, 8 * np.pi, 2, 1)
    assert heave_and_pitch(barge, 0, np.array(90.0), np.sqrt(GRAVITY_MS2 / 4))[0] <= 5.001


@pytest.mark.parametrize("ship", [Particulars(40, 9, 3, 0.55), TEU_4400, Particulars(400, 60, 16, 0.7)])
@pytest.mark.parametrize("tz_s", [6.0, 12.0])
def test_the_frequencies_are_close_enough_for_the_variance(ship, tz_s):
    rao, fine = closed_form_raos(ship, 20)[2], np.linspace(0.02, 8, 4000)
    waves = spectral_density(Spectrum.PIERSON_MOSKOWITZ, fine, tz_s)
    heading_deg = np.array([0.0, 120, 180])
    exact = vertical_bending_nm(ship, 20 * MS_PER_KNOT, heading_deg[:, None], fine) ** 2 @ waves
    assert np.abs(rao.at(heading_deg, fine)) ** 2 @ waves == pytest.approx(exact, rel=0.01)


def test_the_rule_section_modulus_is_near_that_of_a_real_ship():
    assert rule_section_modulus_m3(TEU_4400) == pytest.approx(335 / 11.55, rel=0.02)  # Ogeman 2013.


@pytest.mark.parametrize(("length_m", "c"), [(50, 5.95), (90, 7.7068), (200, 9.75), (325, 10.75), (500, 9.75)])
def test_the_wave_coefficient_of_each_range_of_length(length_m, c):
    expected_m3 = c * length_m**2 * 18 * (0.6 + 0.7) * 0.78e-6
    fine_hull = replace(BOX, length_m=length_m, block_coefficient=0.5)
    assert rule_section_modulus_m3(fine_hull) == pytest.approx(expected_m3, rel=1e-4)


def test_a_missing_dimension_is_named():
    with pytest.raises(InputError, match="draught"):
        closed_form_raos(replace(SHIP, draught_m=None), 10)
