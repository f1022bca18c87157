import time

import numpy as np
import pytest
import rainflow

from shiproute.base.errors import InputError
from shiproute.formats.records.reading import looks_like_netcdf_record, open_record
from shiproute.formats.records.sheltered import ShelteredSource
from shiproute.monitoring.record_choices import RecordChoices
from shiproute.monitoring.record_count import count_record
from shiproute.monitoring.record_index import RecordIndex, read_span
from tests.formats.records.test_record_files import START, START_S, screened, signal, write_netcdf


def write(path, title, values, time_s):
    stamps = np.datetime64("2024-03-01T12:00", "us") + np.rint(1e6 * time_s).astype(int)
    path.parent.mkdir(exist_ok=True)
    rows = zip(stamps.astype(str).tolist(), values.tolist(), strict=True)
    path.write_text(f"time,{title} [MPa]\n" + "".join(f"{stamp},{value}\n" for stamp, value in rows))


def cubes(values):
    return sum(count * size**3 for size, count in rainflow.count_cycles(values))


def test_a_file_for_each_gauge_gives_what_one_file_would_and_any_span_again(tmp_path):
    values, time_s = signal(200_000), np.arange(200_000) / 10
    for name, row, begin, end in (("a", 0, 900, 70_000), ("b", 0, 90_000, 200_000), ("c", 1, 0, 180_000)):
        write(tmp_path / f"{name}.csv", ("deck", "side")[row], values[row, begin:end], time_s[begin:end])
    values[0, :900] = values[0, 70_000:90_000] = values[1, 180_000:] = np.nan
    record = open_record(tmp_path)
    found_s, found, screening = screened(record)
    np.testing.assert_array_equal(found, values)
    np.testing.assert_allclose(found_s - START_S, time_s, atol=1e-5)
    assert record.warnings == ()
    index = RecordIndex.from_rows(screening.index.rows())
    assert index == screening.index and len(index.marks) > 2
    for first in (0, 69_500, 131_000, 199_000, *(round(10 * (s - START_S)) - 2 for s in index.latest_s[:-1])):
        span = read_span(record, index, found_s[first] - 0.01, found_s[first] + 99.95)
        np.testing.assert_array_equal(span.values, values[:, first : first + 1000])
    side = screened(open_record(tmp_path, RecordChoices(columns=("side",))))[1]
    np.testing.assert_array_equal(side, values[1:, :180_000])


@pytest.mark.parametrize(("lag_s", "drift"), [(0.05, 0), (-3.03, 0), (0.02, 1e-3), (-700, 0)])
def test_clocks_that_differ_change_no_count(tmp_path, lag_s, drift):
    values, time_s = signal(5000), np.arange(5000) / 10
    write(tmp_path / "a.csv", "deck", values[0], time_s)
    write(tmp_path / "b.csv", "side", values[1], lag_s + time_s * (1 + drift))
    found = count_record(open_record(tmp_path))
    assert [each.pseudo_damage for each in found.channels] == pytest.approx(list(map(cubes, values)), rel=1e-9)
    assert not any("left out" in warning for warning in found.warnings)


def test_samples_that_find_no_place_are_told(tmp_path):
    values, time_s = signal(5000), np.arange(5000) / 10
    write(tmp_path / "a1.csv", "deck", values[0, :3000], time_s[:3000])
    write(tmp_path / "a2.csv", "deck", values[0, 2900:], time_s[2900:])
    write(tmp_path / "b.csv", "side", values[1], time_s * 0.999)
    overlap, crowded = count_record(open_record(tmp_path)).warnings[:2]
    assert overlap.startswith('"deck"') and overlap.endswith(": 100.")
    assert crowded.startswith('"side"') and crowded.endswith(": 5.")


@pytest.mark.parametrize("pattern", ["hull_{gauge}_2024-0{month}.csv", "{gauge}/{month}.csv", "{month}/{gauge}.csv"])
def test_gauges_of_one_title_are_named_by_their_files(tmp_path, pattern):
    values, time_s = signal(400), np.arange(400) / 10
    for row, gauge in enumerate(("aft port", "SG2")):
        for month, rows in ((3, slice(200)), (4, slice(200, 400))):
            write(tmp_path / pattern.format(gauge=gauge, month=month), "stress", values[row, rows], time_s[rows])
    record = open_record(tmp_path, RecordChoices(columns=("aft port", "sg2"), start=START))
    np.testing.assert_array_equal(screened(record)[1], values)
    assert "different gauges" in record.warnings[0]


def test_a_copy_is_no_other_gauge_and_an_unclear_name_is_refused(tmp_path):
    values, time_s = signal(400), np.arange(400) / 10
    write(tmp_path / "log.csv", "stress", values[0], time_s)
    write(tmp_path / "log copy.csv", "stress", values[0, 5:], time_s[5:])
    np.testing.assert_array_equal(screened(open_record(tmp_path))[1], values[:1])
    write(tmp_path / "log copy.csv", "stress", values[1], time_s)
    with pytest.raises(InputError, match="same titles and times"):
        open_record(tmp_path)


def test_undated_gauges_start_together(tmp_path):
    (tmp_path / "1.csv").write_text("a\n1\n5\n2\n")
    (tmp_path / "2.csv").write_text("b\n7\n3\n")
    record = open_record(tmp_path)
    np.testing.assert_array_equal(screened(record)[1], [[1, 5, 2], [7, 3, np.nan]])
    assert "same moment" in record.warnings[0]


def test_a_record_in_netcdf_is_told_from_waves(tmp_path, shared_data):
    write_netcdf(tmp_path / "log.nc", signal(500))
    assert looks_like_netcdf_record(tmp_path / "log.nc")
    assert not any(map(looks_like_netcdf_record, shared_data.rglob("*.nc")))


def hang(path):
    time.sleep(30)


def test_a_glance_does_not_wait_for_a_reader_that_hangs(tmp_path):
    with pytest.raises(InputError, match="gave up"):
        ShelteredSource(tmp_path / "log.nc", hang, hurry=True)
