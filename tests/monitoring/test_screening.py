from datetime import UTC, datetime

import numpy as np
import pytest

from shiproute.base.errors import InputError
from shiproute.fatigue.rainflow import count_cycles
from shiproute.monitoring import record as record_module
from shiproute.monitoring.quality import MOST_LISTED, Fault
from shiproute.monitoring.record_choices import Channel
from shiproute.monitoring.record_count import count_record
from shiproute.monitoring.record_index import RecordIndex, read_span
from shiproute.monitoring.screening import Screening
from tests.monitoring.array_record import ArrayRecord

TIME_S = np.arange(5000) / 10
WAVES = 30 * np.sin(0.8 * TIME_S) + 12 * np.sin(1.1 * TIME_S + 1)
NOISE = np.random.default_rng(0).normal(size=5000)


def record_of(values, time_s=None, start=None):
    return ArrayRecord("test", (Channel("deck"),), values, 10.0, start, time_s)


def screen(values, time_s=None, **options):
    screening = Screening(record_of(values, time_s), **options)
    return list(screening.chunks()), screening.quality


def found(quality):
    return [(each.fault, round(each.start_s, 3), round(each.end_s, 3), each.samples) for each in quality.findings]


@pytest.mark.parametrize(
    "values",
    [
        WAVES,
        NOISE,
        WAVES + NOISE,
        (WAVES / 20).round(),
        WAVES + 200 * (TIME_S > 250),
        np.abs(TIME_S % 8 - 4) + 1e-4 * NOISE,
        WAVES + 150 * (TIME_S > 250) * np.exp(-0.05 * np.abs(TIME_S - 250)) * np.sin(4.4 * (TIME_S - 250)),
        NOISE + 90 * (TIME_S > 250) * np.exp(-0.3 * np.abs(TIME_S - 250)) * np.cos(18 * (TIME_S - 250.1)),
        np.array([0.0, 500, 0]),
        np.empty(0),
    ],
    ids=["waves", "noise", "both", "coarse", "step", "corners", "whipping", "ringing", "short", "empty"],
)
def test_sound_signals_give_no_finding(values):
    _, quality = screen(values)
    assert (quality.findings, quality.warnings, quality.samples) == ((), (), len(values))


@pytest.mark.parametrize("rows", [7, 64, 1000, 9999])
def test_each_fault_is_found_once_with_its_times_wherever_the_chunks_end(monkeypatch, rows):
    monkeypatch.setattr(record_module, "chunk_rows", lambda count: rows)
    values, time_s = WAVES.copy(), TIME_S + 60 * (TIME_S >= 400)
    values[990:1100], values[1800:2200] = np.nan, 5.0
    values[[0, 2999, 3000, 3500]] += [400, 90, 90, -6]
    chunks, quality = screen(values, time_s, despike=True)
    assert found(quality) == [
        (Fault.SPIKE, 0, 0, 1),
        (Fault.MISSING, 99, 109.9, 110),
        (Fault.FLAT, 180, 219.9, 400),
        (Fault.SPIKE, 299.9, 300, 2),
        (Fault.SPIKE, 350, 350, 1),
        (Fault.GAP, 399.9, 460, 600),
    ]
    assert [chunk.time_s[0] for chunk in chunks if chunk.follows_gap] == [0, 460]
    np.testing.assert_allclose(np.hstack([chunk.values for chunk in chunks])[0, 2200:], WAVES[2200:], atol=0.4)


def test_spikes_stay_unless_the_user_despikes():
    values = WAVES + 300 * (np.arange(5000) == 77)
    start = datetime(2024, 1, 15, 8, tzinfo=UTC)
    kept, mended = (count_record(record_of(values, start=start), despike=despike) for despike in (False, True))
    assert kept.channels[0].pseudo_damage == pytest.approx(count_cycles(values).pseudo_damage())
    assert mended.channels[0].pseudo_damage == pytest.approx(count_cycles(WAVES).pseudo_damage())
    assert "at 2024-01-15 08:00:07 UTC. Spikes count as stress" in kept.warnings[0]
    assert "Replaced" in mended.warnings[0]


def test_jitter_is_told_and_splits_nothing():
    for share in (0.1, 0.45):
        chunks, quality = screen(WAVES, TIME_S + np.random.default_rng(1).uniform(-share, share, 5000) / 10)
        assert [finding.fault for finding in quality.findings] == [Fault.JITTER]
        assert quality.findings[0].value == pytest.approx(share / 5, rel=0.05)
        assert sum(chunk.follows_gap for chunk in chunks) == 1


def test_a_clock_set_back_is_left_out_of_the_analysis_but_not_out_of_a_plain_count():
    time_s = TIME_S - 20 * (TIME_S >= 300)
    chunks, quality = screen(WAVES, time_s)
    assert (np.diff(np.concatenate([chunk.time_s for chunk in chunks])) > 0).all()
    assert sum(finding.samples for finding in quality.findings if finding.fault == Fault.BACKWARDS) in (199, 200)
    count = count_record(record_of(WAVES, time_s))
    assert count.channels[0].cycles == count_cycles(np.insert(WAVES, 3000, np.nan)).total


def test_one_wild_stamp_costs_no_samples():
    _, quality = screen(WAVES, TIME_S + 1e6 * (np.arange(5000) == 100))
    assert (quality.samples, found(quality)) == (5000, [(Fault.JITTER, 10, 10, 1)])


def test_a_record_sorted_from_the_newest_is_refused_with_the_remedy():
    with pytest.raises(InputError, match="Sort the rows"):
        screen(WAVES, TIME_S[::-1])


def test_endless_faults_are_counted_but_not_all_listed():
    _, quality = screen(np.where(np.arange(5000) % 5, WAVES, np.nan))
    assert len(quality.findings) == MOST_LISTED
    assert "1,000 samples missing (NaN or empty) in 1,000 gaps" in quality.warnings[0]


def test_a_span_shows_a_gap_as_nan():
    record = record_of(WAVES, TIME_S + 60 * (TIME_S >= 400))
    span = read_span(record, RecordIndex(), 399.75, 460.05)
    np.testing.assert_array_equal(span.values[0], [WAVES[3998], WAVES[3999], np.nan, WAVES[4000]])


@pytest.mark.parametrize("rows", ["text", [[1, 2]], [[0, -1, 0, 0, 5]], [[0, 0, 0, 0, 5], [0, 9, 9, 0, 4]]])
def test_a_damaged_index_is_refused(rows):
    with pytest.raises(InputError, match="damaged"):
        RecordIndex.from_rows(rows)
