"""A record made without the product's own generator, and counted by the package rainflow."""

from dataclasses import replace
from datetime import UTC, datetime

import numpy as np
import pytest
import rainflow

from shiproute import load_ship
from shiproute.monitoring.analysis import analyse_record
from shiproute.monitoring.calibration import calibrate
from shiproute.monitoring.campaign import Campaign
from shiproute.monitoring.comparison import compare_measured
from shiproute.monitoring.damage_split import split_damage
from shiproute.monitoring.figures.verdict import comparison_verdict
from shiproute.monitoring.record_choices import Channel, Unit
from shiproute.monitoring.sea_log import SeaLog
from shiproute.ship.edits import adding_loading, with_detail
from tests.monitoring.array_record import ArrayRecord

SHIP, START = load_ship("2800teu"), datetime(2023, 6, 26, tzinfo=UTC)
RATE_HZ, SAMPLES, HULL_HZ, BALLAST = 3, 5400, 0.58, 1.2
HOURS = np.arange(288) / 2 + 0.25
HS_M = 3.2 + 1.8 * np.sin(HOURS / 5.3)
HEADING_DEG = np.resize([0, 300, 120, 180], len(HOURS))
TRUE_C = {0: 19.0, 300: 12.5, 120: 14.5, 180: 23.0}


@pytest.fixture(scope="module")
def made():
    """Return the campaign, and Σ range³ by window with and without springing."""
    random, frequency_hz = np.random.default_rng(5), np.fft.rfftfreq(SAMPLES, 1 / RATE_HZ)

    def noise(peak_hz, width):
        phases = np.exp(2j * np.pi * random.random(len(frequency_hz)))
        values = np.fft.irfft(np.exp(-(((frequency_hz / peak_hz - 1) / width) ** 2)) * phases)
        return values / values.std()

    waves, stress = [], []
    for hour, hs_m, heading in zip(HOURS, HS_M, HEADING_DEG, strict=True):
        met_hz = 1 / 11 - 2 * np.pi * 7.717 * np.cos(np.radians(heading)) / (9.81 * 11**2)
        linear, bend = noise(met_hz, 0.2), 0.04 * hs_m / 6
        std_mpa = TRUE_C[heading] * hs_m / 4 * (BALLAST if hour > 72 else 1)
        waves.append(std_mpa * (linear + bend * (linear**2 - 1)) / np.sqrt(1 + 2 * bend**2))
        stress.append(waves[-1] + 0.12 * std_mpa * noise(HULL_HZ, 0.03))
    gauge = Channel("midship", Unit.MICROSTRAIN, scf=2)
    record = ArrayRecord("hull", (gauge,), np.concatenate(stress) / 0.206 / 2, RATE_HZ, START)
    log = SeaLog(
        START.timestamp() + 3600 * HOURS,
        hs_m=HS_M,
        period_s=np.full(len(HOURS), 11),
        course_deg=np.full(len(HOURS), 260),
        waves_from_deg=(260 + 180 - HEADING_DEG) % 360,
        speed_kn=np.full(len(HOURS), 15),
        loading=tuple(np.where(HOURS > 72, "Ballast", "Laden")),
    )

    def cubes(windows):
        return sum(count * size**3 for each in windows for size, count in rainflow.count_cycles(each.tolist()))

    return Campaign(analyse_record(record), log), cubes(stress), cubes(waves)


def test_the_damage_is_split_as_it_was_made(made):
    campaign, whole, waves = made
    split = split_damage(campaign.channel(), SHIP.detail().sn_curve)
    assert (split.wave + split.vibration) * 10**12.76 == pytest.approx(whole, rel=1e-6)
    assert split.high_frequency_share == pytest.approx(whole / waves - 1, abs=0.005)
    assert split.vibration_hz == pytest.approx(HULL_HZ, abs=0.005)


def test_conditions_that_the_ship_lacks_have_their_own_factors(made):
    found = compare_measured(made[0], SHIP)
    laden, ballast = found.by_loading
    assert (laden.loading, ballast.loading, laden.hours) == ("Laden", "Ballast", 72)
    assert ballast.alpha_hs.value / laden.alpha_hs.value == pytest.approx(BALLAST, rel=0.005)
    assert found.overall.upcrossing.value == pytest.approx(1, abs=0.02)
    assert [change.name for change in calibrate(made[0], SHIP, ["scale"]).changes] == ["Stress factor, Design"]


def test_a_model_that_is_safe_in_sum_is_told_where_it_is_not(made):
    def verdict(scf):
        ship = with_detail(SHIP, "midship", replace(SHIP.detail(), scf=scf, vibration_factor=2))
        return comparison_verdict(compare_measured(made[0], ship))

    assert "safe side" in verdict(0.8).sentence and "near heading 180° the stress is 1.2" in verdict(0.8).caveat
    assert verdict(1.2).caveat == ""


def test_c_and_then_the_scale_recover_the_ship(made):
    campaign, whole, _ = made
    first = calibrate(campaign, adding_loading(adding_loading(SHIP, "Laden"), "Ballast"), ["c"])
    assert any("Apply the scale next" in warning for warning in first.warnings)
    ship = calibrate(campaign, first.ship, ["scale", "vibration", "skewness"]).ship
    detail = ship.detail()
    for name, factor in (("Laden", 1), ("Ballast", BALLAST)):
        found = detail.stress.at(list(TRUE_C)) * detail.in_loading(name).stress_factor
        assert found == pytest.approx(factor * np.array(list(TRUE_C.values())), rel=0.005)
    diluted = 0.04 / (1 + 0.12**2) ** 1.5  # Springing adds to the variance alone.
    assert detail.skewness + 4 * detail.skewness_per_m == pytest.approx(4 * diluted, abs=0.006)
    assert compare_measured(campaign, ship).cumulative_predicted[-1] * 10**12.76 == pytest.approx(whole, rel=0.002)
