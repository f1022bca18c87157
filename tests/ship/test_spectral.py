"""From RAOs to stress and damage, against check values, waveresponse, plain integration and rainflow counting."""

from dataclasses import replace

import numpy as np
import pytest
import rainflow
import waveresponse
from hypothesis import given
from hypothesis import strategies as st

from shiproute import (
    InputError,
    SpectralSettings,
    WaveSystem,
    assess,
    assess_sea_state,
    c_factors,
    load_ship,
    operating_polar,
    rao_statistics,
    read_raos,
    spectrum_sensitivity,
)
from shiproute.base.units import MS_PER_KNOT
from shiproute.fatigue.narrow_band import damage_per_cycle
from shiproute.ship.detail_model import model_detail
from shiproute.ship.edits import on_side
from shiproute.ship.rao import Quantity
from shiproute.ship.stress_model import Periods
from shiproute.voyage.assessment import assess_details
from shiproute.voyage.step_tables import SeaGrid
from shiproute.waves.periods import LN_TZ_STD, long_term_tz, median_tz_s
from tests.builders import JANUARY, PAPER_CURVE, rao_ship, steady_sea, synthetic_rao
from tests.voyage.published_voyages import WESTBOUND

HEAD_SEA, BEAM_SEA = [WaveSystem(5, 9, 180)], [WaveSystem(5, 9, 90, spreading="long-crested")]
VERTICAL, HORIZONTAL, WARPING = (
    ("vertical bending", "vertical bending", 30),
    ("horizontal bending", "horizontal bending", 30),
    ("warping", "torsion", 30),
)


def pierson_moskowitz(frequency, hs_m, tz_s):
    b = (2 * np.pi / tz_s) ** 4 / np.pi
    return hs_m**2 / 4 * b / frequency**5 * np.exp(-b / frequency**4)


@pytest.mark.parametrize(
    ("heading_deg", "std_nm", "fz_hz"), [(180, 1.286e8, 0.1097), (90, 7.862e7, 0.1102), (0, 1.158e8, 0.0813)]
)
def test_midship_bending_of_the_hydrostar_sample(shared_data, heading_deg, std_nm, fz_hz):
    raos = read_raos(shared_data / "rao" / "hydrostar" / "my_10.rao").raos
    (found,) = rao_statistics(raos, [WaveSystem(5, 9, heading_deg)])
    assert (found.std, found.fz_hz, found.unit) == (
        pytest.approx(std_nm, rel=0.01),
        pytest.approx(fz_hz, rel=0.01),
        "N·m",
    )


@pytest.mark.parametrize("heading_deg", [180, 125, 20])
def test_agrees_with_waveresponse_at_rest(heading_deg):
    rao = synthetic_rao()
    headings, values = rao.full_circle
    conventions = {"freq_hz": False, "degrees": True, "clockwise": False, "waves_coming_from": False}
    theirs = waveresponse.RAO(rao.frequency_rad_s, headings, values.T, **conventions)
    frequency, directions = np.linspace(0.05, 3, 400), np.arange(0, 360, 2.5)
    spreading = waveresponse.CosineHalfSpreading(s=1, degrees=True)
    sea = waveresponse.WaveSpectrum.from_spectrum1d(
        frequency, directions, pierson_moskowitz(frequency, 5, 9), spreading, heading_deg, **conventions
    )
    expected = waveresponse.calculate_response(theirs, sea, 0, heading_degrees=True)
    (found,) = rao_statistics([rao], [WaveSystem(5, 9, heading_deg)])
    assert (found.std, found.fz_hz) == pytest.approx((expected.std(), 1 / expected.tz), rel=0.003)


@pytest.mark.parametrize(("heading_deg", "wide_band"), [(180, None), (180, "tovo-benasciutti"), (45, "dirlik")])
def test_damage_at_speed_matches_rainflow_on_a_simulated_stress(heading_deg, wide_band):
    random, rao, step_s, count = np.random.default_rng(2), synthetic_rao(), 0.25, 2**19
    # Each wave component is put at its encounter frequency, with a random phase.
    frequency = np.linspace(0.1, 2.5, 60_000)
    gain = np.interp(frequency, rao.frequency_rad_s, np.abs(rao.values[heading_deg // 15])) / 30e6
    amplitude = gain * np.sqrt(2 * pierson_moskowitz(frequency, 5, 9) * (frequency[1] - frequency[0]))
    encounter = np.abs(frequency - frequency**2 * 9 * np.cos(np.radians(heading_deg)) / 9.81)
    bins = np.round(encounter * count * step_s / (2 * np.pi)).astype(int)
    lines = np.sqrt(np.bincount(bins, amplitude**2, count // 2 + 1)) * np.exp(
        2j * np.pi * random.random(count // 2 + 1)
    )
    stress = np.fft.irfft(lines) * count / 2
    counted = (
        sum(n * size**3 for size, _, n, _, _ in rainflow.extract_cycles(stress)) / 10**12.76 / (count * step_s / 86400)
    )

    ship = replace(rao_ship(), spectral=SpectralSettings(spreading="long-crested", wide_band=wide_band))
    found = assess_sea_state(ship, [WaveSystem(5, 9, heading_deg)], 9 / MS_PER_KNOT)
    assert found.std_mpa == pytest.approx(stress.std(), rel=0.002)
    assert found.fz_hz == pytest.approx(np.sum((stress[:-1] < 0) & (stress[1:] >= 0)) / (count * step_s), rel=0.015)
    assert found.damage_per_day / counted == pytest.approx(1, abs=0.04 if wide_band else 0.07)
    assert wide_band or found.damage_per_day > counted
    assert np.trapezoid(found.spectrum_mpa2_s, found.encounter_rad_s) == pytest.approx(found.std_mpa**2, rel=0.002)
    # Crossings are taken as independent. In quartering seas they come in long groups, so that errs high.
    three_hour_maxima = stress[: 12 * 43200].reshape(12, -1).max(axis=1)
    assert 0.97 < found.expected_max_mpa / three_hour_maxima.mean() < (1.06 if heading_deg == 180 else 1.12)


TWO_SPEEDS = rao_ship([synthetic_rao(speed_kn=5), synthetic_rao(speed_kn=20, peak=4e8)])


@pytest.mark.parametrize("wide_band", [None, "dirlik"])
@given(st.floats(4.5, 16), st.floats(0, 360), st.sampled_from([0, 12.3, 17.5]))
def test_the_tabulated_model_equals_direct_integration(wide_band, tz_s, heading_deg, speed_kn):
    ship = replace(TWO_SPEEDS, spectral=SpectralSettings("jonswap", "cos2", wide_band))
    direct = assess_sea_state(ship, [WaveSystem(3, tz_s, heading_deg)], speed_kn)
    model = model_detail(ship, kind="spectral").stress_model
    for speeds_kn in ([speed_kn], [speed_kn, speed_kn + 1.5]):
        found = model.response(
            3.0,
            Periods(zero_crossing_s=np.array(tz_s)),
            np.array(heading_deg),
            np.array(speeds_kn) * MS_PER_KNOT,
        )
        std_mpa, fz_hz, factor = (np.ravel(values)[0] for values in found)
        assert (std_mpa, fz_hz) == pytest.approx((direct.std_mpa, direct.fz_hz), rel=0.006)
        assert 86400 * fz_hz * factor * damage_per_cycle(
            float(std_mpa), PAPER_CURVE
        ) / direct.damage_per_day == pytest.approx(1, rel=0.02)


def test_a_voyage_averages_the_spectral_damage_over_the_period_given_hs():
    sea, scores = steady_sea(steps=48, hs_m=4, sigma=0, heading_deg=150), np.linspace(-4, 4, 33)
    periods_s = median_tz_s(4.0, 8.0, 4.0) * np.exp(LN_TZ_STD * scores)
    daily = [
        assess_sea_state(TWO_SPEEDS, [WaveSystem(4, tz_s, 150)], sea.speed_kn[0]).damage_per_day for tz_s in periods_s
    ]
    (found,) = assess_details(SeaGrid.of(sea), [model_detail(TWO_SPEEDS, kind="spectral")])
    assert found.damage.mean / np.average(daily, weights=np.exp(-(scores**2) / 2)) == pytest.approx(1, rel=0.005)


def test_a_known_peak_period_is_used_as_it_is():
    sea = replace(steady_sea(steps=6, hs_m=5, sigma=0), peak_period_s=np.full(6, 9 * 1.40772))
    (found,) = assess_details(SeaGrid.of(sea), [model_detail(TWO_SPEEDS, kind="spectral")])
    direct = assess_sea_state(TWO_SPEEDS, HEAD_SEA, sea.speed_kn[0])
    assert 8 * found.damage.mean / direct.damage_per_day == pytest.approx(1, rel=0.005)
    assert found.max_stress_mpa.mean == pytest.approx(direct.expected_max_mpa, rel=0.01)


def test_c_is_the_significant_range_per_metre_averaged_over_long_term_periods():
    ranges = [4 * assess_sea_state(TWO_SPEEDS, [WaveSystem(1, tz_s, 135)], 20).std_mpa for tz_s in long_term_tz()[0]]
    table = c_factors(TWO_SPEEDS)
    assert table.at(135, 20) == pytest.approx(np.dot(ranges, long_term_tz()[1]))
    assert table.speed_kn == (5, 20) and table.at(135, 20) / table.at(135, 0) == pytest.approx(4 / 3)


def test_wave_systems_add_their_moments():
    sea, swell = WaveSystem(3, 6, 180), WaveSystem(2, 13, 60, "gaussian", "cos8")
    one, other, both = (rao_statistics([synthetic_rao()], systems, 15)[0] for systems in ([sea], [swell], [sea, swell]))
    assert both.std == pytest.approx(np.hypot(one.std, other.std))
    assert both.std * both.fz_hz == pytest.approx(np.hypot(one.std * one.fz_hz, other.std * other.fz_hz))


def in_beam_seas(terms, horizontal_phase_deg=0.0, side="starboard", has_phase=True, **others):
    """In beam seas the vertical term is 0.7 of its peak, and the other two 0.3 of it."""
    raos = [
        synthetic_rao(),
        synthetic_rao(Quantity.HORIZONTAL_BENDING, peak=0.9e8, phase_deg=horizontal_phase_deg, has_phase=has_phase),
        synthetic_rao(Quantity.TORSION, peak=0.9e8, phase_deg=180),
    ]
    return assess_sea_state(on_side(rao_ship(raos, terms, **others), None, side), BEAM_SEA, 0)


def test_terms_add_with_their_phases_and_change_sign_to_port():
    alone = in_beam_seas([VERTICAL]).std_mpa
    both = [VERTICAL, HORIZONTAL]
    assert in_beam_seas(both).std_mpa / alone == pytest.approx(1 / 0.7)
    assert in_beam_seas(both, side="port").std_mpa / alone == pytest.approx(0.4 / 0.7)
    assert in_beam_seas(both, 90).std_mpa / alone == pytest.approx(np.hypot(0.7, 0.3) / 0.7)
    assert in_beam_seas([*both, WARPING]).std_mpa == pytest.approx(alone)


def test_a_port_detail_is_the_mirror_image_of_a_starboard_one():
    ship = rao_ship([synthetic_rao(), synthetic_rao(Quantity.HORIZONTAL_BENDING, phase_deg=40)], [VERTICAL, HORIZONTAL])
    starboard, port, headings = c_factors(ship), c_factors(on_side(ship, None, "port")), np.arange(0, 360, 30)
    assert port.at(-headings) == pytest.approx(starboard.at(headings)) and starboard.at(90) > 1.5 * starboard.at(270)


def test_shares_add_up_and_a_relieving_term_is_negative():
    shares = in_beam_seas([WARPING, VERTICAL, HORIZONTAL]).shares
    assert shares["vertical bending"] == pytest.approx(1) and sum(shares.values()) == pytest.approx(1)
    shares = in_beam_seas([VERTICAL, ("local", "vertical bending", -1e-6 / 150)]).shares
    assert list(shares.values()) == pytest.approx([1.25, -0.25])


def test_without_phases_the_rule_combination_is_used_and_said():
    alone, both = in_beam_seas([VERTICAL]).std_mpa, [VERTICAL, HORIZONTAL]
    assert in_beam_seas(both, side="port", rule_factor=0.7).std_mpa / alone == pytest.approx((0.7 + 0.7 * 0.3) / 0.7)
    assumed = in_beam_seas(both, has_phase=False)
    assert assumed.std_mpa / alone == pytest.approx((0.7 + 0.5 * 0.3) / 0.7) and "lack phases" in assumed.warnings[0]


def test_each_risk_in_the_raos_is_warned_of():
    def warned(ship, **options):
        return " ".join(assess(WESTBOUND, ship, JANUARY, paths=0, **options).warnings)

    assert "without warping" in " ".join(in_beam_seas([VERTICAL, HORIZONTAL]).warnings)
    assert not in_beam_seas([VERTICAL, HORIZONTAL, WARPING]).warnings
    assert "known for 0 kn, not for 17.5 kn" in warned(rao_ship())
    assert "speed" not in warned(TWO_SPEEDS, speed_kn=12) and "favour going faster" in warned(rao_ship(), speed_kn=12)
    wide = replace(TWO_SPEEDS, spectral=SpectralSettings(wide_band="dirlik"))
    assert "vibration factor" in warned(wide, model="spectral") and "vibration factor" not in warned(wide)
    assert "estimate from the main dimensions" in warned(load_ship("4400teu"))
    assert "keeps the simplified model" in warned(load_ship("2800teu"), model="spectral")
    assert "energy lies outside" in " ".join(assess_sea_state(rao_ship(), [WaveSystem(1, 2.5)], 0).warnings)
    with pytest.raises(InputError, match=r'detail "deck".*Check the unit'):
        warned(rao_ship([synthetic_rao(peak=3e11)]))


def test_the_polar_and_the_sensitivity_hold_the_single_sea_states():
    systems = [WaveSystem(4, 8, 150), WaveSystem(2, 13, 100)]
    polar = operating_polar(TWO_SPEEDS, systems)
    turned = assess_sea_state(TWO_SPEEDS, [WaveSystem(4, 8, 60), WaveSystem(2, 13, 10)], polar.speed_kn[4])
    assert polar.heading_deg[12] == 60 and polar.judged_speeds_kn == (5, 20)
    assert (polar.damage_per_day[4, 12], polar.expected_max_mpa[4, 12]) == pytest.approx(
        (turned.damage_per_day, turned.expected_max_mpa)
    )
    assert operating_polar(load_ship("2800teu"), systems).judged_speeds_kn is None
    other = replace(TWO_SPEEDS, spectral=SpectralSettings("ochi-hubble", "cos8"))
    assert (
        spectrum_sensitivity(TWO_SPEEDS, systems)["ochi-hubble", "cos8"]
        == assess_sea_state(other, systems).damage_per_day
    )


def test_a_table_of_c_in_one_sea_state_gives_the_check_value():
    found = assess_sea_state(load_ship("2800teu"), [WaveSystem(5, 4.9 * 5**0.5 / 1.40772)], 9 / MS_PER_KNOT)
    assert found.damage_per_day * 10**12.76 / 48 == pytest.approx(2.488553e8, rel=1e-4)
