from dataclasses import replace
from datetime import UTC, datetime
from itertools import pairwise

import numpy as np
import pytest
import rainflow
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import signal, stats

from shiproute.base.errors import InputError
from shiproute.fatigue.rainflow import Residual, count_cycles
from shiproute.fatigue.sn_curve import SNCurve
from shiproute.monitoring.analysis import analyse_record
from shiproute.monitoring.damage_split import split_damage
from shiproute.monitoring.record import Chunk
from shiproute.monitoring.record_choices import Channel, RecordChoices, Unit
from shiproute.monitoring.regression import regress
from shiproute.monitoring.settings import COMPONENTS, AnalysisSettings, FourGauges
from shiproute.monitoring.synthetic import VIBRATION_HZ, SyntheticRecord
from shiproute.monitoring.uncertainty import Estimate
from shiproute.monitoring.windowing import windows_of
from shiproute.project.campaign_files import analyse_files
from shiproute.project.channel_samples import channel_envelope
from tests.monitoring.array_record import ArrayRecord

START = datetime(2024, 3, 1, tzinfo=UTC)
ONE_SLOPE = SNCurve(12.76, 3)
TWO_SLOPES = SNCurve(12.164, 3, 5, 15.606)


def record_of(*rows, rate_hz=4.0, channels=None, **more):
    channels = channels or tuple(Channel(f"S{n + 1}", Unit.MPA) for n in range(len(rows)))
    return ArrayRecord("test", channels, np.array(rows), rate_hz, START, **more)


def waves(hours, seed=0, rate_hz=4.0, std=15.0):
    noise = np.random.default_rng(seed).standard_normal(round(3600 * hours * rate_hz))
    found = signal.sosfiltfilt(signal.butter(4, [0.09, 0.14], "band", fs=rate_hz, output="sos"), noise)
    return std * found / found.std()


def samples_of(record):
    return np.hstack([chunk.values for chunk in record.chunks()])[0]


@pytest.fixture(scope="module")
def whipped():
    record = SyntheticRecord(days=1.5, channel_count=1, seed=3)
    return record, analyse_record(record).channels[0]


def test_window_statistics_agree_with_scipy():
    stress = 40 + waves(2)
    stress += 0.004 * (stress - 40) ** 2
    channel = analyse_record(record_of(stress)).channels[0]
    rows, parts = channel.windows, stress.reshape(4, -1)
    assert rows.start_s.tolist() == [START.timestamp() + 1800 * n for n in range(4)]
    assert rows.significant_mpa == pytest.approx(4 * parts.std(axis=1), rel=1e-6)
    assert rows.skewness == pytest.approx(stats.skew(parts, axis=1), rel=1e-5)
    assert rows.kurtosis == pytest.approx(stats.kurtosis(parts, axis=1, fisher=False), rel=1e-5)
    assert rows.wave_upcrossing_hz == pytest.approx(rows.upcrossing_hz, rel=0.04)
    frequency_hz, density = signal.welch(stress, 4, nperseg=1600)
    assert channel.density.sum() * 0.005 == pytest.approx(parts.var(axis=1).mean(), rel=1e-4)
    assert np.average(channel.frequency_hz, weights=channel.density) == pytest.approx(
        np.average(frequency_hz, weights=density), rel=0.01
    )
    middle_hz, by_window = channel.window_spectra()
    assert np.all(np.abs(middle_hz[by_window.argmax(axis=1)] - 0.115) < 0.03)
    envelope = channel_envelope(channel)
    assert (envelope.low.min(), envelope.high.max()) == pytest.approx((stress.min(), stress.max()), abs=0.05)


def test_the_total_is_what_the_package_rainflow_counts_in_the_whole():
    stress = waves(3) + np.linspace(0, 60, 43_200)
    split = split_damage(analyse_record(record_of(stress)).channels[0], ONE_SLOPE)
    assert split.pseudo_damage == pytest.approx(
        sum(n * size**3 for size, n in rainflow.count_cycles(stress)), rel=1e-10
    )
    assert split.wave + split.vibration + split.low_frequency == pytest.approx(split.total, rel=1e-12)
    assert split.narrow_band.sum() == pytest.approx(split.rainflow.sum(), rel=0.1)


@settings(max_examples=25)
@given(st.integers(0, 10**6), st.integers(1, 2000), st.integers(0, 12), st.sampled_from(Residual))
def test_windows_and_joined_residuals_equal_the_whole_with_any_gaps(seed, count, gaps, rule):
    random = np.random.default_rng(seed)
    stress = np.cumsum(random.integers(-5, 6, count)).astype(float)
    for begin in random.integers(1, count + 1, gaps):
        stress[begin : begin + random.choice([1, 1, 59, 150])] = np.nan
    channel = analyse_record(record_of(stress, rate_hz=1), AnalysisSettings(60, residual=rule)).channels[0]
    whole = count_cycles(stress, rule)
    assert channel.whole.pseudo_damage(3) == pytest.approx(whole.pseudo_damage(3), rel=1e-10)
    assert channel.whole.cycles.sum() == whole.total == channel.matrix.cycles.sum()
    assert channel.windows.duration_s.sum() == np.isfinite(stress).sum()


def test_a_gap_in_time_is_not_counted_across():
    time_s = np.delete(np.arange(14_400) / 4, np.r_[3000:3400, 7100:7300])
    stress = waves(1)[: len(time_s)] + 100 * (time_s > 800) - 150 * (time_s > 1800)
    channel = analyse_record(record_of(stress, time_s=time_s)).channels[0]
    parts = np.split(stress, np.flatnonzero(np.diff(time_s) > 1) + 1)
    assert channel.whole.pseudo_damage(3) == pytest.approx(sum(count_cycles(p).pseudo_damage(3) for p in parts))
    assert channel.windows.stretch.tolist() == [0, 2]
    assert channel.windows.duration_s.sum() == len(time_s) / 4


def test_windows_do_not_depend_on_the_chunks():
    time_s, values = 17 + np.arange(500.0), np.arange(1000.0).reshape(2, -1)
    cuts = [0, 1, 43, 44, 260, 500]
    chunks = [Chunk(time_s[a:b], values[:, a:b], follows_gap=a == 0) for a, b in pairwise(cuts)]
    cut, whole = (list(windows_of(each, 60, 1)) for each in (chunks, [Chunk(time_s, values, follows_gap=True)]))
    assert [(w.start_s, w.values.tolist(), w.follows_gap) for w in cut] == [
        (w.start_s, w.values.tolist(), w.follows_gap) for w in whole
    ]


@pytest.mark.parametrize(
    "curve", [ONE_SLOPE, TWO_SLOPES, SNCurve(15.1, 4), SNCurve(17, 5), SNCurve(12.6, 3, 5, knee_cycles=5e6)]
)
def test_any_curve_can_be_applied_afterwards(whipped, curve):
    record, channel = whipped
    stress = samples_of(record)
    split = split_damage(channel, curve)
    assert split.total == pytest.approx(count_cycles(stress).damage(curve), rel=1e-4)
    by_window = [count_cycles(part).damage(curve) for part in stress.reshape(len(channel.windows), -1)]
    assert split.rainflow == pytest.approx(by_window, rel=1e-5 if curve == ONE_SLOPE else 0.015)


def test_the_whipping_share_and_frequency_are_recovered(whipped):
    record, channel = whipped
    with_it, without = (count_cycles(samples_of(replace(record, whipping=w))).damage(ONE_SLOPE) for w in (1, 0))
    split = split_damage(channel, ONE_SLOPE)
    assert with_it / without - 1 > 0.15
    assert split.high_frequency_share == pytest.approx(with_it / without - 1, abs=0.015)
    assert split.vibration_hz == pytest.approx(VIBRATION_HZ, abs=0.01)
    assert split.warnings == ()
    calm = split_damage(analyse_record(replace(record, whipping=0, days=0.25)).channels[0], ONE_SLOPE)
    assert calm.vibration_hz is None and abs(calm.high_frequency_share) < 0.01


def test_loading_is_parted_from_temperature():
    days = np.arange(0, 20, 60 / 86_400)
    loading, sun = 50 * np.tanh(3 * np.sin(2 * np.pi * days / 10)), 10 * np.sin(2 * np.pi * days)
    split = split_damage(analyse_record(record_of(loading + sun, rate_hz=1 / 60)).channels[0], ONE_SLOPE)
    assert split.loading == pytest.approx(count_cycles(loading).damage(ONE_SLOPE), rel=0.05)
    assert split.low_frequency == pytest.approx(count_cycles(loading + sun).damage(ONE_SLOPE), rel=0.01)
    assert "too slow" in split.warnings[0]


@pytest.mark.parametrize("stress", [[5.0], [1.0, 2.0], [7.3] * 9000, np.arange(9000.0) / 100])
def test_short_flat_and_monotone_records_work(stress):
    split = split_damage(analyse_record(record_of(stress)).channels[0], TWO_SLOPES)
    assert split.pseudo_damage == pytest.approx(0.5 * np.ptp(stress) ** 3)
    assert np.isfinite(split.rainflow + split.narrow_band + split.wave_narrow_band).all()


def test_strain_becomes_hot_spot_stress_and_a_dead_channel_is_named():
    stress = waves(0.5)
    channels = (Channel("gauge", Unit.MICROSTRAIN, scf=2), Channel("dead", Unit.MPA))
    found = analyse_record(record_of(stress / 0.206, stress * np.nan, channels=channels))
    assert [each.windows.significant_mpa[0] for each in found.channels] == pytest.approx([8 * stress.std()], rel=1e-5)
    assert any('"dead" has no value' in text for text in found.warnings)


@pytest.mark.parametrize(
    ("record", "cause"),
    [
        (record_of([1.0, 2.0], rate_hz=None), "sampling rate"),
        (record_of([1.0, 2.0], channels=(Channel("x"),)), "Give the unit"),
        (record_of([np.nan, np.nan]), "no value"),
        (record_of([1.0, 9.9e37, 2.0]), "cannot be a reading"),
    ],
)
def test_refusals_give_the_cause(record, cause):
    with pytest.raises(InputError, match=cause):
        analyse_record(record)


def test_the_default_gauge_matrix_is_ogeman_2013_equation_27():
    published = [
        [0.343, 0.343, -0.343, -0.343],
        [0.268, -0.268, 0.255, -0.255],
        [0.232, -0.232, -0.255, 0.255],
        [0.158, 0.158, 0.343, 0.343],
    ]
    assert FourGauges("abcd").matrix == pytest.approx(np.array(published), abs=0.0011)
    with pytest.raises(InputError, match="cannot tell"):
        FourGauges("abcd", -0.5, 1, 1)


def test_four_gauges_give_back_the_components():
    v, h, w, a = (waves(0.5, seed, std=std) for seed, std in enumerate((20, 8, 6, 1)))
    rows = v + h + w + a, v - h - w + a, -0.6 * v + 0.8 * h - w + a, -0.6 * v - 0.8 * h + w + a
    gauges = FourGauges(("S1", "S2", "S3", "S4"), -0.6, 0.8, -1)
    found = analyse_record(record_of(*rows), AnalysisSettings(gauges=gauges)).channels[4:]
    assert tuple(each.name for each in found) == COMPONENTS
    assert [each.windows.significant_mpa[0] for each in found] == pytest.approx([80, 32, 24, 4], rel=1e-5)


def test_a_regression_within_one_window_has_no_interval():
    first, second = waves(0.2, 1), waves(0.2, 2)
    products = analyse_record(record_of(2 * first - second, first, second, first + second)).products
    assert regress(products, "S1", ["S2", "S3"]).coefficients == (
        Estimate(pytest.approx(2)),
        Estimate(pytest.approx(-1)),
    )
    with pytest.raises(InputError, match="does not vary from window"):
        regress(products, "S1", ["S2"], "slow")
    with pytest.raises(InputError, match="follows from the others"):
        regress(products, "S1", ["S2", "S3", "S4"])


def test_regression_agrees_with_least_squares_and_parts_waves_from_tanks():
    random = np.random.default_rng(1)
    moment = 1e8 * waves(96, rate_hz=0.5, std=1)
    level = np.repeat(random.uniform(0, 20, 192), 900)
    stress = 30 + 2e-7 * moment - 1.5 * level + random.normal(0, 2, len(level))
    channels = (Channel("deck", Unit.MPA), Channel("moment", unit_text="Nm"), Channel("tank", unit_text="m"))
    products = analyse_record(record_of(stress, moment, level, rate_hz=0.5, channels=channels)).products
    fit = regress(products, "deck", ["moment", "tank"])
    expected = np.linalg.lstsq(np.column_stack([moment / 1e8, level, np.ones_like(level)]), stress)[0] / [1e8, 1, 1]
    assert [*(each.value for each in fit.coefficients), fit.intercept] == pytest.approx(expected, rel=1e-8)
    assert fit.residual_std == pytest.approx(2, rel=0.01) and fit.units == ("MPa per Nm", "MPa per m")
    assert fit.coefficients[1].low < fit.coefficients[1].value < fit.coefficients[1].high < -1.49
    assert regress(products, "deck", ["moment"], "waves").coefficients[0].value == pytest.approx(2e-7, rel=0.01)
    assert regress(products, "deck", ["tank"], "slow").explained > 0.999
    with pytest.raises(InputError, match='"tank" does not vary within'):
        regress(products, "deck", ["tank"], "waves")


@pytest.mark.parametrize(
    ("name", "cycles", "pseudo_damage"),
    [
        ("wafo_sea.dat", 1085.5, 1617.16),
        ("wafo_gfaks89.dat", 3210, 407_883),
        ("bridge_strain_100Hz.csv", 18_610, 8052.66 * 0.206**3),
    ],
)
def test_the_public_records_give_their_published_counts(shared_data, name, cycles, pseudo_damage):
    choices = RecordChoices(unit=Unit.MPA)
    channel = analyse_files(shared_data / "stress" / name, choices, AnalysisSettings(window_s=300)).channels[0]
    assert (channel.whole.cycles.sum(), channel.whole.pseudo_damage(3)) == pytest.approx((cycles, pseudo_damage), 1e-5)
