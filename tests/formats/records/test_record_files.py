import gzip
import tracemalloc
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from shiproute.base.errors import InputError
from shiproute.formats.records.reading import looks_like_record, open_record
from shiproute.monitoring.quality import Fault
from shiproute.monitoring.record import seconds_of
from shiproute.monitoring.record_choices import RecordChoices
from shiproute.monitoring.record_count import count_record
from shiproute.monitoring.record_index import RecordIndex, read_span
from shiproute.monitoring.screening import Screening

START = datetime(2024, 3, 1, 12, tzinfo=UTC)
START_S = seconds_of(START)


def signal(count):
    return np.random.default_rng(0).normal(0, 30, (2, count)).round(2)


def stamps(count, first=0):
    return np.datetime64("2024-03-01T12:00", "ms") + 100 * np.arange(first, first + count)


def csv_text(values, first=0):
    rows = zip(stamps(values.shape[1], first).astype(str).tolist(), *values.tolist(), strict=True)
    return "time,deck [MPa],side [MPa]\n" + "".join(f"{time},{a},{b}\n" for time, a, b in rows)


def write_csv(path, values):
    path.write_text(csv_text(values))


def write_utf16(path, values):
    path.write_text(csv_text(values), encoding="utf-16")


def write_gzip(path, values):
    path.write_bytes(gzip.compress(csv_text(values).encode(), 1, mtime=0))


def write_xlsx(path, values):
    import xlsxwriter

    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd hh:mm:ss.000"}) as book:
        book.set_properties({"created": START.replace(tzinfo=None)})
        book.add_worksheet("About").write(0, 0, "Hull monitor")
        sheet = book.add_worksheet("Data")
        sheet.write_row(1, 0, ["time", "deck [MPa]", "side [MPa]"])
        for row, cells in enumerate(zip(stamps(values.shape[1]).tolist(), *values, strict=True), start=2):
            sheet.write_row(row, 0, cells)


def write_tdms(path, values):
    from nptdms import ChannelObject, TdmsWriter

    stated = {"wf_increment": 0.1, "wf_start_time": stamps(1)[0].astype("datetime64[us]"), "unit_string": "MPa"}
    with TdmsWriter(path) as writer:
        for part in np.array_split(values, 3, axis=1):
            writer.write_segment(
                [ChannelObject("Hull", name, part[i], stated) for i, name in enumerate(("deck", "side"))]
            )


def write_mat(path, values):
    from scipy.io import savemat

    log = {"note": "text", "time": START_S + np.arange(values.shape[1]) / 10, "stress": values.T}
    savemat(path, {"log": log}, do_compression=True)


def write_mat_rows(path, values):
    from scipy.io import savemat

    savemat(path, {"t": START_S + np.arange(values.shape[1]) / 10, "stress": values})


def write_mat73(path, values):
    import h5py

    with h5py.File(path, "w", userblock_size=512) as file:
        file["stress"], file["time"] = values, START_S + np.arange(values.shape[1])[None] / 10
        file["title"] = np.zeros((9, 1), "u2")
        file["title"].attrs["MATLAB_class"] = np.bytes_("char")
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def write_netcdf(path, values, style="NETCDF4"):
    import netCDF4

    with netCDF4.Dataset(path, "w", format=style) as file:
        file.createDimension("time", values.shape[1])
        time = file.createVariable("time", "f8", "time")
        time.units, time[:] = "seconds since 2024-03-01 12:00:00", np.arange(values.shape[1]) / 10
        for name, series in zip(("deck", "side"), values, strict=True):
            variable = file.createVariable(name, "f8", "time", fill_value=-999.0)
            variable.units, variable[:] = "MPa", np.ma.masked_invalid(series)


def write_classic_netcdf(path, values):
    write_netcdf(path, values, "NETCDF3_CLASSIC")


WRITERS = {
    "log.csv": write_csv,
    "log.txt": write_utf16,
    "log.csv.gz": write_gzip,
    "log.xlsx": write_xlsx,
    "log.tdms": write_tdms,
    "log.mat": write_mat,
    "rows.mat": write_mat_rows,
    "log73.mat": write_mat73,
    "log.nc": write_netcdf,
    "classic.nc": write_classic_netcdf,
}


def screened(record):
    screening = Screening(record)
    chunks = list(screening.chunks())
    return np.concatenate([c.time_s for c in chunks]), np.hstack([c.values for c in chunks]), screening


@pytest.mark.parametrize("name", WRITERS)
def test_every_format_gives_the_same_record_and_any_span_of_it(tmp_path, name):
    values = signal(1000 if name.endswith("xlsx") else 140_000)
    WRITERS[name](tmp_path / name, values)
    assert looks_like_record(tmp_path / name)
    record = open_record(tmp_path / name)
    time_s, found, screening = screened(record)
    assert (record.rate_hz, record.dated, screening.quality.warnings) == (10, True, ())
    np.testing.assert_array_equal(found, values)
    np.testing.assert_allclose(time_s - START_S, np.arange(len(time_s)) / 10, rtol=0, atol=1e-5)
    index = RecordIndex.from_rows(screening.index.rows())
    assert index == screening.index
    for first in (0, len(time_s) // 2 - 5000 * (len(time_s) > 1000), len(time_s) - 50):
        span = read_span(record, index, time_s[first] - 0.01, time_s[first] + 99.95)
        np.testing.assert_array_equal(span.values, values[:, first : first + 1000])


@pytest.mark.parametrize("name", WRITERS)
def test_a_damaged_file_gives_a_result_or_a_clear_error(tmp_path, name):
    path, random = tmp_path / name, np.random.default_rng(4)
    WRITERS[name](path, signal(120))
    content, refusals = path.read_bytes(), []
    for trial in range(24):
        damaged = np.frombuffer(content, np.uint8).copy()
        if trial % 2:
            damaged[random.integers(len(content), size=3)] = random.integers(256, size=3)
        else:
            damaged = damaged[: random.integers(len(content))]
        path.write_bytes(damaged.tobytes())
        assert looks_like_record(path) in (True, False)
        try:
            count_record(open_record(path))
        except InputError as error:
            refusals.append(str(error))
    assert all(name in refusal for refusal in refusals)


def test_a_fill_value_in_netcdf_is_missing(tmp_path):
    values = signal(50)
    values[0, 7] = np.nan
    write_netcdf(tmp_path / "log.nc", values)
    np.testing.assert_array_equal(screened(open_record(tmp_path / "log.nc"))[1], values)


def test_the_largest_group_of_a_mat_file_is_read_unless_another_is_asked_for(tmp_path):
    from scipy.io import savemat

    savemat(tmp_path / "log.mat", {"fs": 25, "deck": signal(90)[0], "draught": [9.5, 9.25, 9.0]})
    record = open_record(tmp_path / "log.mat")
    assert (record.rate_hz, record.channels[0].name) == (25, "deck")
    assert 'not "3 samples"' in record.warnings[0]
    assert open_record(tmp_path / "log.mat", RecordChoices(group="3 samples")).channels[0].name == "draught"


def test_a_folder_is_read_in_time_order_without_counting_an_overlap_twice(tmp_path):
    values = signal(900)
    for name, begin, end in (("c.csv", 0, 300), ("a.csv", 250, 600), ("b.csv", 700, 900)):
        (tmp_path / name).write_text(csv_text(values[:, begin:end], begin))
    (tmp_path / "read me.txt").write_text("Gauges renewed.")
    (tmp_path / "sea.csv").write_text("time,Hs,heading\n2024-03-01 12:00,3,180\n2024-03-01 15:00,4,170\n")
    assert looks_like_record(tmp_path)
    _, found, screening = screened(open_record(tmp_path))
    np.testing.assert_array_equal(found, np.delete(values, slice(600, 700), axis=1))
    assert [(each.fault, each.samples) for each in screening.quality.findings] == [
        (Fault.OVERLAP, 50),
        (Fault.GAP, 100),
    ]
    assert sum(warning.startswith("Left out") for warning in screening.quality.warnings) == 2


def test_files_without_dates_follow_their_names(tmp_path):
    for name, value in (("part10.csv", 3), ("part9.csv", 1)):
        (tmp_path / name).write_text(f"t,x\n0,{value}\n0.5,{value + 1}\n")
    time_s, values, screening = screened(open_record(tmp_path))
    assert (time_s.tolist(), values.tolist()) == ([0, 0.5, 1, 1.5], [[1, 2, 3, 4]])
    assert "order of their names" in screening.quality.warnings[0]


def test_files_without_dates_start_at_the_time_in_their_names(tmp_path):
    for hour in (0, 1):
        (tmp_path / f"hull_{START + timedelta(hours=hour):%Y%m%d_%H%M}.csv").write_text("x\n1\n2\n")
    record = open_record(tmp_path, RecordChoices(rate_hz=2))
    assert record.dated
    assert (screened(record)[0] - START_S).tolist() == [0, 0.5, 3600, 3600.5]


def test_channels_are_matched_by_name_across_files(tmp_path):
    (tmp_path / "1.csv").write_text("t,a,b\n0,1,2\n1,1,2\n")
    (tmp_path / "2.csv").write_text("t,c,b\n2,3,2\n3,3,2\n")
    expected = [[1, 1, np.nan, np.nan], [2, 2, 2, 2], [np.nan, np.nan, 3, 3]]
    np.testing.assert_array_equal(screened(open_record(tmp_path))[1], expected)


@pytest.mark.parametrize(
    ("other", "message"),
    [
        ("t,x [kPa]\n5,1\n6,2\n", "in MPa in 1.csv, but in kPa in 2.csv"),
        ("t,x [MPa]\n5,1\n5.5,2\n", "sampled at 1 Hz, but 2.csv at 2 Hz"),
        ("t,x [MPa]\n2024-01-01 00:00:00,1\n2024-01-01 00:00:01,2\n", "has dates, but"),
    ],
)
def test_files_that_do_not_belong_together_are_refused(tmp_path, other, message):
    (tmp_path / "1.csv").write_text("t,x [MPa]\n0,1\n1,2\n")
    (tmp_path / "2.csv").write_text(other)
    with pytest.raises(InputError, match=message):
        open_record(tmp_path)


@pytest.mark.parametrize("name", ["log.tdms", "log.mat", "log.nc"])
def test_a_chunk_is_never_the_whole_of_a_long_file(tmp_path, name):
    WRITERS[name](tmp_path / name, signal(200_000))
    assert max(len(chunk.time_s) for chunk in open_record(tmp_path / name).chunks()) == 65_536


def test_memory_does_not_grow_with_length(tmp_path):
    peaks = []
    for repeats in (1, 100_000, 400_000):
        (tmp_path / "log.txt").write_text("1.25\n-20.5\n3.75\n-4.5\n7.125\n" * repeats)
        tracemalloc.start()
        count_record(open_record(tmp_path / "log.txt"))
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.5 * peaks[1]


@pytest.mark.parametrize(
    "text",
    [
        "name,lat,lon\nA,49.7,-6.5\nB,45,-40\n",
        "49.7,-6.5\n48.7,-16.5\n47.7,-26.5\n46.7,-36.5\n",
        "time,lat,lon\n2024-01-01 00:00:00,49.7,-6.5\n2024-01-01 00:00:01,49.7,-6.51\n",
        "time,Hs [m],Tz [s],course\n2024-01-01 00:00,3,8,270\n2024-01-01 00:30,3.5,8,270\n",
        "frequency,heading,stress [MPa]\n0.2,180,1\n0.3,180,4\n0.4,180,9\n",
        "heading,C\n0,12\n90,9\n180,18\n",
        "voyage,pseudo_damage\n1,2e9\n2,4e9\n",
        "",
    ],
)
def test_other_tables_do_not_look_like_records(tmp_path, text):
    (tmp_path / "table.csv").write_text(text)
    assert not looks_like_record(tmp_path / "table.csv")
    assert not looks_like_record(tmp_path)


def test_of_the_sample_files_only_the_records_look_like_records(shared_data):
    files = [path for path in shared_data.rglob("*") if path.is_file() and path.parent.name != "buoys"]
    files += sorted((shared_data / "buoys").iterdir())[::10]
    assert set(filter(looks_like_record, files)) == set((shared_data / "stress").iterdir())
