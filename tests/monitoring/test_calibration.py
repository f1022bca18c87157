from dataclasses import replace
from datetime import UTC, datetime

import numpy as np
import pytest
from scipy import signal

from shiproute import load_ship
from shiproute.base.errors import InputError
from shiproute.monitoring import synthetic
from shiproute.monitoring.analysis import analyse_record
from shiproute.monitoring.calibration import Correction, advised_corrections, calibrate, calibration_offers
from shiproute.monitoring.campaign import SYNTHETIC_NOTE, Campaign
from shiproute.monitoring.comparison import compare_measured
from shiproute.monitoring.passages import passages_of
from shiproute.monitoring.placement import Planned, place_voyages
from shiproute.monitoring.sea_log import SeaLog
from shiproute.monitoring.summary import measured_so_far
from shiproute.monitoring.synthetic import TRUE_C, SyntheticRecord
from shiproute.monitoring.uncertainty import block_numbers, ratio
from shiproute.monitoring.voyage_damages import VoyageDamage, VoyageDamages
from shiproute.project.example import empty_project
from shiproute.project.example_campaign import example_campaign, published_campaign
from shiproute.project.measured_voyages import place_project_voyages
from shiproute.ship.detail_model import model_detail
from shiproute.ship.edits import adding_loading, with_detail
from shiproute.voyage.assessment import assess
from tests.monitoring.array_record import ArrayRecord
from tests.voyage.published_voyages import VOYAGES, WESTBOUND, predict

SHIP = load_ship("2800teu")
EXAMPLE = example_campaign()
TRUE_SHIP = with_detail(SHIP, "midship", replace(SHIP.detail(), stress=TRUE_C))


def with_log(**columns):
    return replace(EXAMPLE, log=replace(EXAMPLE.log, **columns))


def test_the_stored_example_is_what_the_analysis_gives():
    record = SyntheticRecord(days=1)
    for fresh, stored in zip(analyse_record(record).channels, EXAMPLE.channels, strict=True):
        assert stored.windows.wave_significant_mpa[:48] == pytest.approx(fresh.windows.wave_significant_mpa, rel=1e-4)
        assert stored.ranges.cubes_mpa3[:48] == pytest.approx(fresh.ranges.cubes_mpa3, rel=1e-3)
    assert EXAMPLE.log.hs_m == pytest.approx(SyntheticRecord().log().hs_m, abs=0.011)
    assert SYNTHETIC_NOTE in compare_measured(EXAMPLE, SHIP).warnings


def test_the_prediction_of_a_window_is_the_published_check():
    count = len(EXAMPLE.log)
    log = SeaLog(
        EXAMPLE.log.time_s, hs_m=np.full(count, 5), heading_deg=np.full(count, 180), speed_kn=np.full(count, 17.4946)
    )
    pairs = compare_measured(replace(EXAMPLE, log=log), SHIP).pairs
    assert pairs.predicted_upcrossing_hz == pytest.approx(0.139285, rel=1e-5)
    assert pairs.predicted_damage * 10**12.76 == pytest.approx(2.488553e8, rel=1e-5)


def test_a_known_c_and_skewness_are_recovered():
    ship = calibrate(EXAMPLE, SHIP, ["c", "skewness"]).ship
    headings_deg = [10, 30, 60, 90, 120, 150]  # Head sea has too few hours to be fitted.
    assert ship.detail().stress.at(headings_deg) == pytest.approx(TRUE_C.at(headings_deg), rel=0.06)
    assert ship.detail().skewness + 5 * ship.detail().skewness_per_m == pytest.approx(5 * 0.03, abs=0.02)
    assert ship.source.endswith('"midship" calibrated on Synthetic example')
    assert ship.detail("aft") == SHIP.detail("aft")
    alpha = compare_measured(EXAMPLE, TRUE_SHIP).overall.alpha_hs
    assert alpha.low < 1 < alpha.high < 1.06


def test_factors_are_per_loading_condition():
    ship = adding_loading(TRUE_SHIP, "Ballast")
    late = np.arange(len(EXAMPLE.log)) > 160
    campaign = with_log(loading=tuple(np.where(late, "ballast", "Design")), hs_m=EXAMPLE.log.hs_m / (1 + 0.5 * late))
    design, ballast = compare_measured(campaign, ship).by_loading
    assert (design.alpha_hs.value, ballast.alpha_hs.value) == pytest.approx((1, 1.5), rel=0.05)
    assert design.total.value == pytest.approx(design.alpha_hf.value * design.tool_accuracy.value)
    assert design.alpha_meth.aic[design.alpha_meth.law] == min(design.alpha_meth.aic.values())
    scaled = calibrate(campaign, ship, ["scale"]).ship.detail()
    assert scaled.in_loading("Ballast").stress_factor == pytest.approx(ballast.alpha_hs.value, rel=1e-3)
    assert any('no loading condition "ballast"' in text for text in compare_measured(campaign, SHIP).warnings)


@pytest.mark.parametrize(
    ("name", "stress", "model"),
    [
        ("2800teu", "c", "simplified"),
        ("2800teu", "scale", "simplified"),
        ("4400teu", "c", "simplified"),
        ("4400teu", "scale", "spectral"),
    ],
)
def test_a_calibrated_ship_predicts_the_measured_damage_and_stays_as_it_is(name, stress, model):
    corrections = [stress, "vibration", "skewness"]
    once = calibrate(EXAMPLE, load_ship(name), corrections, model=model).ship
    assert compare_measured(EXAMPLE, once, model=model).damage_ratio == pytest.approx(1, abs=0.002)
    for again in (corrections, *([each] for each in corrections)):
        assert calibrate(EXAMPLE, once, again, model=model).ship == once


def test_nothing_counts_twice():
    plain = calibrate(EXAMPLE, SHIP, ["c", "vibration"]).ship
    other = with_detail(SHIP, "midship", replace(SHIP.detail(), scf=1.4, vibration_factor=3))
    fitted = calibrate(EXAMPLE, other, ["c", "vibration"]).ship
    assert model_detail(fitted).hot_spot_c_factors.at(150) == pytest.approx(plain.detail().stress.at(150), rel=2e-3)
    assert fitted.detail().vibration_factor == pytest.approx(plain.detail().vibration_factor, rel=5e-3)
    vibration_first = calibrate(EXAMPLE, SHIP, ["vibration"])
    assert calibrate(EXAMPLE, vibration_first.ship, ["c"]).ship == plain
    assert any("correct that too" in text for text in vibration_first.warnings)


def first_hours(hours):
    log = EXAMPLE.log
    return with_log(hs_m=np.where(np.arange(len(log)) < hours, log.hs_m, np.nan))


@pytest.mark.parametrize(
    ("campaign", "corrections", "cause"),
    [
        (first_hours(30), ["scale"], "needs 48"),
        (EXAMPLE, ["c", "scale"], "Choose one"),
        (with_log(waves_from_deg=()), ["c"], "no direction"),
        (with_log(hs_m=np.full(len(EXAMPLE.log), 4)), ["skewness"], "span 2 m"),
        (with_log(hs_m=EXAMPLE.log.hs_m / 8), ["scale"], "Check the channel"),
        (with_log(time_s=EXAMPLE.log.time_s + 1e7), ["c"], "no sea state during the record"),
        (replace(EXAMPLE, log=None), ["c"], "needs a log"),
        (replace(EXAMPLE, analysis=replace(EXAMPLE.analysis, dated=False)), ["c"], "no dates"),
    ],
)
def test_a_calibration_is_refused_with_its_reason(campaign, corrections, cause):
    with pytest.raises(InputError, match=cause):
        calibrate(campaign, SHIP, corrections)


def test_spikes_and_a_stuck_gauge_are_kept_out_of_the_ship():
    record = SyntheticRecord(days=3, rate_hz=2, channel_count=1, seed=5)
    stress = np.hstack([chunk.values for chunk in record.chunks()])
    stress[0, [50_000, 400_000]], stress[0, 200_000:230_000] = 900, 12.5
    spoilt = ArrayRecord("hull", record.channels, stress, 2, record.log().time(0))
    kept, removed = (Campaign(analyse_record(spoilt, despike=choice), record.log()) for choice in (False, True))
    assert compare_measured(kept, TRUE_SHIP).pairs.significant_mpa.min() > 20
    for correction in ("vibration", "skewness"):
        with pytest.raises(InputError, match="spikes removed"):
            calibrate(kept, SHIP, [correction])
        assert calibrate(removed, SHIP, [correction]).ship != SHIP


def test_the_advice_is_all_that_the_data_allow():
    assert advised_corrections(calibration_offers(EXAMPLE, SHIP)) == ("c", "vibration", "skewness")
    assert Correction.SCALE in advised_corrections(calibration_offers(with_log(waves_from_deg=()), SHIP))
    assert advised_corrections(calibration_offers(first_hours(30), SHIP)) == ()


def test_a_log_on_the_wrong_clock_is_noticed():
    late = with_log(time_s=EXAMPLE.log.time_s + 36 * 3600)
    assert any("clocks" in text for text in compare_measured(late, SHIP).warnings)


def test_intervals_cover_the_truth_although_windows_are_correlated():
    random, time_s = np.random.default_rng(0), 1800.0 * np.arange(48 * 30)
    kernel = np.exp(-((np.arange(-60, 61) / 16) ** 2))  # A correlation time of 8 hours.
    kernel /= np.linalg.norm(kernel)
    covered = []
    for _ in range(300):
        storms, errors = signal.fftconvolve(random.standard_normal((2, len(time_s) + 120)), kernel[None], "valid", 1)
        predicted = np.exp(0.7 * storms)
        found = ratio(predicted * np.exp(0.2 * errors - 0.02), predicted, block_numbers(time_s, 720))
        covered.append(found.low < 1 < found.high)
    assert 0.83 < np.mean(covered) < 0.96


def test_the_log_is_cut_into_voyages_and_each_is_placed():
    west, east = passages_of(EXAMPLE.channel(), EXAMPLE.log)
    assert (east.start - west.end).total_seconds() == pytest.approx(18 * 3600, abs=3600)
    placed = place_voyages(EXAMPLE, TRUE_SHIP).voyages
    assert sum(each.measured for each in placed) == pytest.approx(measured_so_far(EXAMPLE, SHIP).damage, rel=0.02)
    assert [each.damage for each in measured_so_far(EXAMPLE, SHIP).voyages] == [each.measured for each in placed]
    planned = assess(synthetic.WESTBOUND, TRUE_SHIP, west.start, paths=0).detail("midship").damage
    assert (placed[0].predicted.mean, placed[0].predicted.std) == pytest.approx((planned.mean, planned.std), rel=0.02)


def test_the_published_voyages_are_placed_as_they_are_assessed():
    placement = place_project_voyages(replace(empty_project(), campaign=published_campaign()))
    assert [each.measured * 10**2.76 for each in placement.voyages] == pytest.approx([row[2] for row in VOYAGES])
    assert placement.voyages[1].predicted.mean * 10**12.76 == pytest.approx(predict("2008-01-06", "west").mean)
    assert sum(each.disagrees for each in placement.voyages) <= 2
    aft = measured_so_far(published_campaign(), SHIP, "aft")
    assert aft.pseudo_damage == pytest.approx(2.44e10, rel=0.01) and aft.days == pytest.approx(183, abs=10)


def test_rows_match_voyages_by_name_date_or_group():
    january, july = datetime(2024, 1, 10, tzinfo=UTC), datetime(2024, 7, 10, tzinfo=UTC)
    rows = (
        VoyageDamage(damage=1e-9, name="WEST"),
        VoyageDamage(damage=1.0, date=datetime(2024, 1, 14)),
        VoyageDamage(damage=1e-3, group="west", date=july),
        VoyageDamage(damage=1e-3, name="unknown"),
    )
    planned = [Planned(replace(WESTBOUND, name="West", departure=january))]
    placement = place_voyages(Campaign(damages=(VoyageDamages(rows),)), SHIP, planned=planned)
    named, dated, grouped = placement.voyages
    assert (named.percentile, dated.percentile, named.disagrees, dated.disagrees) == (0, 1, True, True)
    assert abs((grouped.end - july).total_seconds()) < 1 and grouped.predicted.mean < named.predicted.mean / 3
    assert any("1 of 4 rows are left out" in text for text in placement.warnings)


def test_real_data_drive_out_the_synthetic_example():
    real_log = replace(EXAMPLE.log, source="noon.csv")
    assert EXAMPLE.with_log(real_log) == Campaign(log=real_log)
    assert EXAMPLE.with_analysis(replace(EXAMPLE.analysis, name="hull.csv")).log is None
    assert [EXAMPLE.channel_for(name).name for name in ("Aft", "other")] == ["aft", "midship"]
    assert EXAMPLE.linking("other", "aft").channel_for("other").name == "aft"
