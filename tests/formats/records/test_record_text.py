import bz2
import gzip
import zipfile
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shiproute.base.errors import InputError
from shiproute.formats.records.reading import open_record, preview_record
from shiproute.monitoring.record import seconds_of
from shiproute.monitoring.record_choices import ChannelChoice, RecordChoices, Unit

START = datetime(2024, 1, 15, 23, 59, 50, tzinfo=UTC)
VALUES = np.random.default_rng(0).normal(0, 30, (2, 200)).round(2)
TIMES = [START + timedelta(seconds=row / 10) for row in range(200)]
SECONDS = seconds_of(START) + np.arange(200) / 10


def table(stamp=lambda time: f"{time:%Y-%m-%dT%H:%M:%S.%f}", header="time,Deck [MPa],Side (µε)", separator=","):
    rows = (separator.join([stamp(time), str(a), str(b)]) for time, a, b in zip(TIMES, *VALUES, strict=True))
    return "\n".join([header, *rows]) + "\n"


def whole(record):
    chunks = list(record.chunks())
    return np.concatenate([chunk.time_s for chunk in chunks]), np.hstack([chunk.values for chunk in chunks])


@pytest.fixture
def opened(tmp_path):
    def opened(content, **choices):
        path = tmp_path / "log.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return open_record(path, RecordChoices(**choices))

    return opened


def assert_clean(record, atol_s=1e-6):
    time_s, values = whole(record)
    assert [(channel.name, channel.unit) for channel in record.channels] == [("Deck", "MPa"), ("Side", "microstrain")]
    assert (record.rate_hz, record.dated) == (10, True)
    np.testing.assert_array_equal(values, VALUES)
    np.testing.assert_allclose(time_s, SECONDS, rtol=0, atol=atol_s)


SAVED_AS = {
    "plain": table(),
    "bom": table().encode("utf-8-sig"),
    "utf-16": table().encode("utf-16"),
    "utf-16 without a mark": table().encode("utf-16-be"),
    "utf-32": table().encode("utf-32"),
    "code page": table().replace("µε", "µm/m").encode("cp1252"),
    "windows": table().replace("\n", "\r\n"),
    "old mac": table().replace("\n", "\r"),
    "no last line end": table().rstrip(),
    "decimal commas": table().replace(",", ";").replace(".", ","),
    "tabs": table().replace(",", "\t"),
    "padded": table().replace(",", " , "),
    "quoted": '"' + table().rstrip().replace(",", '","').replace("\n", '"\n"') + '"',
    "quoted decimal commas": '"' + table().rstrip().replace(",", '","').replace("\n", '"\n"').replace(".", ",") + '"',
    "trailing separators": table().replace("\n", ",,\n"),
    "blank rows": table().replace("\n", "\n\n,,\n"),
    "titles": "Hull monitor, frame 120\nSerial,1234\n\n" + table(),
    "sep line": "sep=;\n" + table().replace(",", ";"),
    "commented header": "# made on board\n# " + table(),
    "comments within": table().replace("\n2024-01-16T00:00:00.0", "\n# midnight\n2024-01-16T00:00:00.0"),
    "repeated header": table().replace("\n2024-01-16T00:00:00.0", "\ntime,Deck [MPa],Side (µε)\n2024-01-16T00:00:00.0"),
    "unit row": table(header="time,Deck,Side\nUTC,N/mm²,microstrain"),
    "campbell": table(
        lambda time: f'"{time:%Y-%m-%d %H:%M:%S.%f}",{TIMES.index(time)}',
        '"TOA5","Ship","CR6","1","OS","CPU","2","Fast"\n"TIMESTAMP","RECORD","Deck","Side"\n"TS","RN","MPa","uE"\n"","","Smp","Smp"',
    ),
    "spaces": table(lambda time: f"{time:%Y-%m-%d %H:%M:%S.%f}", "time Deck [MPa] Side [um/m]", "  "),
    "date and time apart": table(lambda time: f"{time:%d.%m.%Y,%H:%M:%S.%f}", "Date,Time,Deck [MPa],Side [ue]"),
    "time before date": table(lambda time: f"{time:%H:%M:%S.%f,%Y-%m-%d}", "Time,Date,Deck [MPa],Side [ue]"),
    "american": table(lambda time: f"{time:%m/%d/%Y %I:%M:%S.%f %p}"),
    "month by name": table(lambda time: f"{time:%d-%b-%Y %H:%M:%S.%f}"),
    "compact": table(lambda time: f"{time:%Y%m%dT%H%M%S.%fZ}"),
    "zone": table(lambda time: f"{time + timedelta(hours=5.5):%Y-%m-%d %H:%M:%S.%f}+05:30"),
    "zone in the title": table(lambda time: str(time + timedelta(hours=2))[:-6], "Time (UTC+2),Deck [MPa],Side [ue]"),
    "whole seconds": table(lambda time: f"{time:%Y-%m-%d %H:%M:%S}"),
    "posix": table(lambda time: f"{time.timestamp():.1f}"),
    "posix ms": table(lambda time: f"{1000 * time.timestamp():.0f}"),
    "in parts": table(lambda time: f"{time:%Y,%m,%d,%H,%M,%S.%f}", "Year,Month,Day,Hour,Min,Sec,Deck [MPa],Side [ue]"),
    "row numbers": table(lambda time: f"{TIMES.index(time)},{time}", ",time,Deck [MPa],Side [ue]"),
    "text column": table(lambda time: f"{time},OK", "time,status,Deck [MPa],Side [ue]"),
    "rate in the titles": "Sampling rate: 10 Hz\nStart time: 2024-01-15 23:59:50\nDeck [MPa],Side [ue]\n"
    + "".join(f"{a},{b}\n" for a, b in VALUES.T),
    "minus signs": table(lambda time: f"{time:%Y/%m/%d %H:%M:%S.%f}").replace("-", "−"),
    "gzip": gzip.compress(table().encode()),
    "bzip2": bz2.compress(table().encode()),
}


@pytest.mark.parametrize("name", SAVED_AS)
def test_a_file_as_people_save_it_reads_as_the_clean_one(opened, name):
    assert_clean(opened(SAVED_AS[name]))


def test_a_zip_of_one_file(tmp_path):
    with zipfile.ZipFile(tmp_path / "log.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("log.csv", table())
    assert_clean(open_record(tmp_path / "log.zip"))


@pytest.mark.parametrize("zero", [25_569, 719_529])
def test_day_counts_of_spreadsheets_and_matlab(opened, zero):
    record = opened(table(lambda time: repr(time.timestamp() / 86_400 + zero)))
    assert_clean(record, atol_s=1e-4)
    assert "is taken as days" in record.warnings[0]


@given(
    st.lists(st.floats(-1e25, 1e25), min_size=1, max_size=30), st.sampled_from(["{!r}", "{:.6e}", "{:+.3f}", "{:.25f}"])
)
def test_numbers_read_as_python_reads_them(tmp_path_factory, numbers, style):
    path = tmp_path_factory.mktemp("numbers") / "x.txt"
    texts = [style.format(number) for number in numbers]
    path.write_text("\n".join(["x", "0.5", *texts]))
    np.testing.assert_allclose(whole(open_record(path))[1][0, 1:], list(map(float, texts)), rtol=5e-16, atol=0)


@pytest.mark.parametrize(
    "word", ["", "NaN", "nan", "NA", "#N/A", "null", "-", "-1.#IND00+00", "inf", '"NAN"', "9.9e37"]
)
def test_spellings_of_no_reading(opened, word):
    record = opened(f"t,x,y\n0,1.5,1\n1,{word},2\n2,3.5,{word}\n3,1,1\n")
    np.testing.assert_array_equal(whole(record)[1], [[1.5, np.nan, 3.5, 1], [1, 2, np.nan, 1]])
    assert not record.warnings


def test_a_loggers_own_number_for_no_reading(opened):
    np.testing.assert_array_equal(whole(opened("1\n-9999\n3\n", missing_value=-9999))[1], [[1, np.nan, 3]])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1\n-2\n3\n", [[1, -2, 3]]),
        ("7", [[7]]),
        ("Deck stress\n1.5\nNaN\n3\n", [[1.5, np.nan, 3]]),
        ("NaN\n1\n2\n", [[np.nan, 1, 2]]),
        ("stress\n1,5\n-2,25\n3\n", [[1.5, -2.25, 3]]),
        ("1,5\n-2,05\n3,5\n", [[1.5, -2.05, 3.5]]),
        ("a,b\n1,5\n-2,25\n3,1\n", [[1, -2, 3], [5, 25, 1]]),
        ("sample,x\n1,5\n2,-3\n3,4\n", [[5, -3, 4]]),
        ("T,S\n12.5,5\n12.5,-3\n12.6,4\n", [[12.5, 12.5, 12.6], [5, -3, 4]]),
    ],
)
def test_a_record_needs_no_time_axis(opened, text, expected):
    record = opened(text)
    assert record.rate_hz is None
    np.testing.assert_array_equal(whole(record)[1], expected)


def test_a_rate_and_a_start_give_a_bare_column_its_times(opened):
    record = opened("1\n2\n0\n", rate_hz=4, start=START, unit=Unit.MICROSTRAIN, scf=2)
    assert record.dated
    assert record.channels[0].factor == pytest.approx(2 * 0.206)
    np.testing.assert_allclose(whole(record)[0] - seconds_of(START), [0, 0.25, 0.5])


def test_units_scale_to_mpa_and_the_user_overrules_the_file(opened):
    text = "time_ms,a [kPa],b_MPa,c (mm/m),Deck (port),e [kN]\n0,1,1,1,1,1\n20,2,2,2,2,2\n"
    record = opened(text, channels=(ChannelChoice("E", Unit.MPA, scf=3),))
    assert record.rate_hz == 50
    assert [channel.name for channel in record.channels] == ["a", "b_MPa", "c", "Deck (port)", "e"]
    assert [channel.factor for channel in record.channels] == pytest.approx([1e-3, 1, 206, 1, 3])


def test_channels_are_chosen_by_name_or_number(opened):
    for wanted in ("side", "Side (µε)", "3"):
        np.testing.assert_array_equal(whole(opened(table(), columns=(wanted,)))[1], VALUES[1:])
    with pytest.raises(InputError, match=r'no column "Keel". It has "time", "Deck", "Side"'):
        opened(table(), columns=("Keel",))
    with pytest.raises(InputError, match="holds times"):
        opened(table(), columns=("time",))


def test_a_clock_without_a_date_runs_on_through_midnight(opened):
    for style in ("%H:%M:%S.%f", "%M:%S.%f"):
        record = opened(table(lambda time, style=style: time.strftime(style)))
        assert not record.dated
        np.testing.assert_allclose(np.diff(whole(record)[0]), 0.1, atol=1e-6)


def test_the_offset_applies_only_to_stamps_without_a_zone(opened):
    assert whole(opened(table(), utc_offset_h=2))[0][0] == SECONDS[0] - 7200
    assert whole(opened(table(str), utc_offset_h=2))[0][0] == SECONDS[0]


def test_an_ambiguous_date_is_asked_about_unless_midnight_settles_it(opened, tmp_path):
    assert not opened(table(lambda time: f"{time + timedelta(days=17, hours=3):%d/%m/%Y %H:%M:%S.%f}")).dated
    assert preview_record(tmp_path / "log.csv").needs == ("day_first",)
    assert preview_record(tmp_path / "log.csv", RecordChoices(day_first=True)).start.month == 2
    for style in ("%d/%m/%Y", "%m/%d/%Y"):
        opened(table(lambda time, style=style: f"{time + timedelta(days=19):{style} %H:%M:%S.%f}"))
        assert preview_record(tmp_path / "log.csv").start == START + timedelta(days=19)


def test_the_preview_says_what_is_still_to_be_told(opened, tmp_path):
    opened("1\n2\n0\n")
    preview = preview_record(tmp_path / "log.csv")
    assert preview.needs == ("unit", "rate_hz", "start")
    opened(table())
    preview = preview_record(tmp_path / "log.csv", RecordChoices(columns=("Deck",)))
    assert (preview.needs, preview.start, preview.head.values.shape) == ((), START, (2, 200))
    assert 'Sampled at 10 Hz, by the times in "time", from 2024-01-15 23:59:50 UTC.' in preview.understood


@pytest.mark.parametrize("row", [0, 50])
def test_one_spoilt_line_in_a_long_file_is_missing_and_told(opened, row):
    record = opened(table().replace(f",{VALUES[0, row]},", ",12x4,"))
    assert np.flatnonzero(np.isnan(whole(record)[1][0])).tolist() == [row]
    assert record.warnings == (f'log.csv, line {row + 2}: "12x4" is not a number. It is taken as missing.',)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the file is empty"),
        ("time,x\n", "no rows of numbers"),
        ("time\n1\n2\n", "no column of measured numbers"),
        ("t,x\n0,1\n1,oops\n2,3\n3,1\n", 'line 3: "oops" is not a number'),
        ("1\n2\noops\n3\n", 'line 3: "oops" is not a number'),
        ("t,x\n0,1\n1,2,5\n2,3\n3,1\n4,1\n5,2\n", "line 3: the row has 3 cells"),
        ("t,x\n0,1,5\n1,2,5\n2,3,25\n3,1,75\n", "line 2: the row has 3 cells"),
        ('t,x\n0,"1,234"\n1,"2,345"\n2,5\n', "could be 1234 or 1.234"),
        (gzip.compress(table().encode())[:-40], "damaged or cut short"),
        (bytes(range(256)) * 8, "not a text file"),
    ],
    ids=range(10),
)
def test_bad_input_is_refused_by_its_place_and_cause(opened, text, message):
    with pytest.raises(InputError, match=message):
        whole(opened(text))


def test_empty_lines_are_told_only_where_they_could_be_missing_samples(opened):
    for text, told in (("1\n\n2\n0\n", True), ("1\n2\n0\n\n\n", False), ("t,x\n0,1\n\n1,2\n", False)):
        record = opened(text)
        whole(record)
        assert any("empty lines" in warning for warning in record.warnings) == told


def test_a_row_of_totals_is_no_sample(opened):
    record = opened(table() + "Total,9000,9000\n")
    assert_clean(record)
    assert 'line 202: "Total" is not a date' in record.warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("stress\nabout 7.5\n1\n2\n3\n", "line 2"),
        ("t,x\nabout 0.5,1\n1,2\n2,3\n3,1\n", "line 2"),
        ("t,x\n0,1.5\n1,(2.5)\n2,(3.5)\n3,(1.5)\n", "line 3"),
        ("1 5 -2 4 0\n", "Each channel must be a column"),
    ],
)
def test_spoilt_numbers_never_pass_for_titles_or_text(opened, text, message):
    with pytest.raises(InputError, match=message):
        whole(opened(text))


def test_a_gauge_may_have_no_readings_for_a_long_time_at_first(opened):
    assert whole(opened("NaN\n" * 2000 + "1\n2\n"))[1][0, 2000:].tolist() == [1, 2]
    rows = (f"{START + timedelta(seconds=row)},{'' if row < 900 else row % 7}\n" for row in range(902))
    assert whole(opened("time,deck\n" + "".join(rows)))[1][0, 900:].tolist() == [4, 5]


def test_a_row_for_each_gauge_and_time_is_refused(opened):
    with pytest.raises(InputError, match='take turns between "G0", "G1"'):
        opened("time,gauge,stress\n" + "".join(f"{row // 2},G{row % 2},{row % 5}\n" for row in range(40)))


@pytest.mark.parametrize(
    ("text", "words"),
    [("1\n-9999\n3\n", "-9999 is counted as a reading"), ("time,x\nnoon,1\ndusk,2\n", "are not understood")],
)
def test_what_is_doubtful_is_told(opened, text, words):
    record = opened(text)
    whole(record)
    assert words in record.warnings[0]
