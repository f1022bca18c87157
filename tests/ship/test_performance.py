from dataclasses import replace

import numpy as np
import pytest

from shiproute import InputError, LoadingCondition, Particulars, load_ship, read_raos, save_ship
from shiproute.ship.added_resistance import added_resistance_n
from shiproute.ship.closed_form import heave_and_pitch_with_phase
from shiproute.ship.performance import _integral, performance_of
from shiproute.ship.propulsion import Propulsion
from shiproute.ship.rao import Quantity, Rao
from shiproute.waves.spectra import Spectrum, spectral_density

S175 = Particulars(175, 25.4, 9.5, 0.569)
SHIP = replace(load_ship("2800teu"), particulars=S175, propulsion=Propulsion((14, 20), (20, 70)))
HEAD, TZ = np.array(180.0), np.array(8.0)


def test_consumption_passes_through_the_figures_and_is_cubic_beyond():
    calm = 24 * SHIP.propulsion.calm_t_per_h([7, 14, (14 * 20) ** 0.5, 20, 22])
    assert calm == pytest.approx([20 / 8, 20, (20 * 70) ** 0.5, 70, 70 * 1.1**3])


@pytest.mark.parametrize("figures", [((14, 20), (30,)), ((14, 20), (30, 25)), ((14, 14), (30, 35)), ((14,), (-1,))])
def test_impossible_consumption_is_refused(figures):
    with pytest.raises(InputError):
        Propulsion(*figures)


def test_the_figures_survive_a_ship_file_and_may_be_single_numbers(tmp_path):
    ship = replace(SHIP, bow_freeboard_m=9, propulsion=Propulsion((20, 14), (70, 20), 170, 0.65, 3.206))
    save_ship(ship, path := tmp_path / "ship.toml")
    assert load_ship(path) == ship
    save_ship(load_ship("2800teu"), path)
    path.write_text(
        path.read_text(encoding="utf-8") + "[propulsion]\nspeed_kn = 17\nfuel_t_per_day = 55\n", encoding="utf-8"
    )
    assert load_ship(path).propulsion == Propulsion((17,), (55,))


def test_added_resistance_of_the_s175_peaks_as_in_model_tests():
    # At Froude number 0.2 in head seas, model tests peak at about 9 ρgB²/L in waves a little longer than the ship.
    wave_lengths = np.linspace(0.3, 2.5, 100)
    frequency = np.sqrt(2 * np.pi * 9.81 / (175 * wave_lengths))
    scaled = added_resistance_n(S175, 0.2 * (9.81 * 175) ** 0.5, HEAD, frequency) / (1025 * 9.81 * 25.4**2 / 175)
    assert 8 < scaled.max() < 11 and 1 < wave_lengths[scaled.argmax()] < 1.25
    assert scaled[-1] < 0.5


def test_added_fuel_is_the_resistance_over_the_spectrum_and_spreading():
    frequency, offset = np.linspace(0.1, 8, 2000), np.linspace(-90, 90, 181)[:, None]
    force = added_resistance_n(S175, 18 * 1852 / 3600, 150 + offset, frequency)
    by_direction = 2 * np.trapezoid(force * 9 * spectral_density(Spectrum.PIERSON_MOSKOWITZ, frequency, 8), frequency)
    power_kw = np.average(by_direction, weights=np.cos(np.radians(offset[:, 0])) ** 2) * 18 * 1852 / 3600 / 700
    added = performance_of(SHIP).fuel_t_per_h(np.array(18.0), np.array(3.0), TZ, np.array(150.0))
    assert added - SHIP.propulsion.calm_t_per_h(18) == pytest.approx(power_kw * 180e-6, rel=0.02)


def test_in_moderate_seas_the_ship_slows_until_it_burns_what_it_would_in_calm_water():
    performance, hs_m = performance_of(SHIP), np.array([0, 1, 2, 3, 4.0])
    speed_kn = performance.attained_speed_kn(np.array(20.0), hs_m, TZ, HEAD)
    assert speed_kn[0] == 20 and np.all(np.diff(speed_kn) < 0)
    assert 24 * performance.fuel_t_per_h(speed_kn, hs_m, TZ, HEAD) == pytest.approx(70, rel=0.01)
    assert performance.attained_speed_kn(np.array(20.0), hs_m, TZ, np.array(0.0))[-1] > speed_kn[-1]


def test_a_low_bow_slows_the_ship_further_but_never_below_steerage_way():
    dry, wet = (
        performance_of(replace(SHIP, bow_freeboard_m=height)).attained_speed_kn(
            np.array(20.0), np.array([2, 8, 25]), TZ, HEAD
        )
        for height in (None, 9)
    )
    assert wet[0] == dry[0] and wet[1] < dry[1] - 2 and min(wet[2], dry[2]) >= 5


def test_a_ship_that_stands_still_in_the_waves_is_wet_as_rayleigh_says():
    def still(quantity):
        return Rao(str(quantity), quantity, 0, np.arange(0, 181, 30), np.array([0.01, 20]), np.full((7, 2), 1e-9))

    loading = LoadingCondition("Fixed", raos=(still(Quantity.HEAVE), still(Quantity.PITCH)))
    ship = replace(SHIP, loading_conditions=(loading,), bow_freeboard_m=3)
    highest_hs_m = performance_of(ship).seakeeping.highest_hs_m(10, _integral())[:, 8:20]
    assert np.exp(-8 * (3 / highest_hs_m) ** 2) == pytest.approx(0.05, rel=0.02)


def test_closed_form_phases_agree_with_veres_in_long_waves(shared_data):
    raos = read_raos(shared_data / "rao/veres/s175.re1").raos
    frequency = np.array([0.3])
    for quantity, ours in zip(
        ("heave", "pitch"), heave_and_pitch_with_phase(S175, 10.289, HEAD, frequency), strict=True
    ):
        theirs = [rao for rao in raos if rao.quantity == quantity][-1].at(np.array([180.0]), frequency)
        assert abs(ours / theirs - 1) < 0.12


def test_a_ship_with_neither_figures_nor_dimensions_has_no_performance():
    assert performance_of(replace(SHIP, particulars=Particulars(), propulsion=Propulsion())) is None
