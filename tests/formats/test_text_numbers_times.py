from datetime import UTC, datetime

import pytest

from shiproute.base.errors import InputError
from shiproute.formats.numbers import parse_number
from shiproute.formats.text import decode, decode_text
from shiproute.formats.times import day_first_in, parse_time

ROWS = "name;lat\nÅlesund;62°28'N\nÎle d’Yeu;46°43'N\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_is_read_without_a_warning(encoding):
    decoded = decode(ROWS.encode(encoding), "a.csv")
    assert (decoded.text, decoded.warnings) == (ROWS, ())


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (ROWS, "cp1252"),
        (ROWS, "mac_roman"),
        ("Ålesund;62°28'N", "cp850"),
        ("Мурманск;69\nАрхангельск;64\nНовороссийск;44\nВладивосток;43\n", "cp1251"),
    ],
)
def test_a_guessed_code_page_comes_with_a_warning(text, encoding):
    decoded = decode(text.encode(encoding), "a.csv")
    assert decoded.text == text
    assert encoding in decoded.warnings[0]


def test_an_xml_declaration_is_followed_unless_outdated():
    text = '<?xml version="1.0" encoding="{}"?><a>Łeba</a>'
    assert "Łeba" in decode_text(text.format("ISO-8859-2").encode("iso8859-2"), "a")
    assert "Łeba" in decode_text(text.format("UTF-16").encode("utf-8"), "a")


def test_one_stray_byte_does_not_spoil_the_other_names():
    decoded = decode(ROWS.encode() + b"\xff", "a.csv")
    assert decoded.text.startswith(ROWS)
    assert "line 4" in decoded.warnings[0]


@pytest.mark.parametrize("content", [bytes(range(256)), b"\xff\xfea\x00b"])
def test_binary_and_cut_files_are_refused(content):
    with pytest.raises(InputError, match=r"a\.csv: .*damaged"):
        decode_text(content, "a.csv")


@pytest.mark.parametrize("text", ["-1234.5", " −1234,5 ", "-1,234.5", "-1.234,5", "-1 234,5", "-1.2345E+3"])
def test_number_spellings(text):
    assert parse_number(text) == -1234.5


def test_a_single_mark_is_decimal_unless_the_other_is_known_to_be():
    assert parse_number("1,234") == parse_number("1,234", ",") == 1.234
    assert parse_number("1,234", ".") == parse_number("1.234", ",") == 1234


@pytest.mark.parametrize("text", ["", "nan", "inf", "1e999", "1_000", "1,2,3", "1.2.3", "12 kn", "1 2"])
def test_what_is_no_finite_number_is_refused(text):
    with pytest.raises(InputError):
        parse_number(text)


@pytest.mark.parametrize(
    "text",
    [
        *(
            "2024-01-15T14:30:00Z",
            "2024-01-15 14:30",
            "2024-01-15T16:30+02:00",
            "2024-01-15T09:00:00.000-0530",
        ),
        *(
            "20240115T143000Z",
            "2024/1/15 1430 UTC",
            "15.01.2024 14.30",
            "15/01/2024 14:30",
            "1/15/24 2:30 PM",
        ),
        *("15 Jan 2024 14:30", "15-JAN-24 14:30", "January 15th, 2024 at 2:30pm", "2024-01-15 15:30 UTC+1"),
        "Mon, 15 Jan 2024 14:30:00 GMT",
    ],
)
def test_time_spellings(text):
    time = parse_time(text)
    assert (time, time.tzinfo) == (datetime(2024, 1, 15, 14, 30, tzinfo=UTC), UTC)


@pytest.mark.parametrize("text", ["2024-02-01", "01.02.2024", "2024-01-31 24:00", "1 Feb 2024 12:00 am"])
def test_midnight(text):
    assert parse_time(text) == datetime(2024, 2, 1, tzinfo=UTC)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("01/02/2024", "1 February or 2 January"),
        ("24-01-15", "year could be first or last"),
        ("2024-02-30", "that exists"),
        ("2024-01-15 25:00", "that exists"),
        ("2024-01-15 08:00 CST", "not a date"),
        ("0001-01-01T00:00+05:00", "year 1 is outside"),
        ("45306.35", "spreadsheet"),
    ],
)
def test_time_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_time(text)


def test_one_clear_date_settles_a_column():
    assert day_first_in(["01/02/2024", "13/02/2024"]) is True
    assert day_first_in(["01/02/2024", "01/13/2024"]) is False
    assert day_first_in(["13/01/2024", "01/13/2024"]) is None
    assert parse_time("01/02/2024", day_first=False).month == 1
