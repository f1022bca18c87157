import pytest
from hypothesis import given
from hypothesis import strategies as st

from shiproute.base.errors import InputError
from shiproute.geo.notation import (
    compass_point,
    format_latitude,
    format_longitude,
    format_position,
    parse_latitude,
    parse_longitude,
    parse_position,
)


@pytest.mark.parametrize(
    "text",
    [
        *(
            "49°42.0'N",
            "49 42.0 N",
            "N49-42.0",
            "49°42'00\"",
            "4942.0N",
            "494200N",
            "4942.0,N",
            "49,7",
            "+49.7",
        ),
        *("49° 42,0′ n", "49º42’00’’N", "49°42′00″ N", "49°42'.0N", "49:42:00", "49.7° North", "4.97e+001"),
        *("49 deg 42 min N", "49\u00a042.0\u00a0N", "４９．７"),
    ],
)
def test_latitude_notations(text):
    assert parse_latitude(text) == pytest.approx(49.7)


@pytest.mark.parametrize(
    "text",
    ["006°30.0'W", "00630.0W", "0630.0W", "0063000W", "W6-30", "−6,5", "–6 30", "353.5", "353°30'E", "-6.5W"],
)
def test_longitude_notations(text):
    assert parse_longitude(text) == pytest.approx(-6.5)


def test_the_sign_of_zero_degrees_counts():
    assert parse_latitude("−0° 30'") == parse_longitude("-0 30") == parse_latitude("0030.0S") == -0.5


def test_the_date_line_is_minus_180():
    assert parse_longitude("180E") == parse_longitude("180W") == -180


@pytest.mark.parametrize(
    ("parse", "text", "cause"),
    [
        (parse_latitude, "49 60.0 N", "60 minutes"),
        (parse_latitude, "49 10 61 N", "61 seconds"),
        (parse_latitude, "4972.0N", "72 minutes"),
        (parse_latitude, "49 42 E", "letter E"),
        (parse_longitude, "6 30 N", "letter N"),
        (parse_latitude, "-49 42 N", "disagree"),
        (parse_longitude, "+6 30 W", "disagree"),
        (parse_latitude, "90 00.1 N", "beyond 90°"),
        (parse_latitude, "4942.0", "beyond 90°"),
        (parse_longitude, "361", "beyond 360°"),
        (parse_longitude, "186 W", "beyond 180°"),
        (parse_latitude, "49.5 30 N", "not a latitude"),
        (parse_latitude, "49 -6", "not a latitude"),
        (parse_latitude, "N 49 S", "not a latitude"),
        (parse_latitude, "nan", "not a latitude"),
        (parse_longitude, "6E01", "not a longitude"),
        (parse_longitude, "6 30 O", "not a longitude"),
        (parse_latitude, " ", "missing"),
        (parse_position, "49°42.0'N", "not a position"),
        (parse_position, "49° 42.0", "not a position"),
        (parse_position, "49 N 6 N", "letter N"),
        (parse_position, "49 42 N 6 75 W", "75 minutes"),
        (parse_position, "49,7,6", "several ways"),
    ],
)
def test_refusals_name_the_cause(parse, text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text)


@pytest.mark.parametrize(
    "text",
    [
        *("49°42.0'N 006°30.0'W", "006°30.0'W, 49°42.0'N", "N 49 42.0 W 6 30.0", "W6.5 N49.7", "4942N00630W"),
        *("49.7, -6.5", "49.7,-6.5", "49,7 -6,5", "49,7;-6,5", "(49.7, 353.5)", "49 42.0 -6 30.0"),
        *("49-42.0N/006-30.0W", "49°42'N - 6°30'W", "Lat: 49.7 Lon: -6.5", "4942.0,N,00630.0,W"),
    ],
)
def test_position_notations(text):
    assert parse_position(text) == pytest.approx((49.7, -6.5))


def test_formatting():
    assert format_position(49.7, -6.5) == "49°42.0'N 006°30.0'W"
    assert format_latitude(-9.99999) == "10°00.0'S"
    assert format_latitude(-0.00001) == "00°00.0'N"
    assert format_latitude(5.05, decimals=0) == "05°03'N"
    assert format_longitude(190.0125, decimals=3) == "169°59.250'W"


@given(st.floats(-90, 90), st.floats(-180, 180))
def test_what_is_shown_reads_back(lat, lon):
    read_lat, read_lon = parse_position(format_position(lat, lon))
    assert abs(read_lat - lat) <= 0.0501 / 60
    assert abs((read_lon - lon + 180) % 360 - 180) <= 0.0501 / 60


@given(st.text("0123456789 .,-+°'\"NSEW;/", max_size=25) | st.text(max_size=10))
def test_any_text_gives_a_position_on_the_globe_or_a_refusal(text):
    try:
        lat, lon = parse_position(text)
    except InputError:
        return
    assert abs(lat) <= 90 and -180 <= lon < 180


def test_compass_points():
    degrees = (0, 11.2, 11.3, 90, 247.5, 349, -45, 720)
    assert [compass_point(deg) for deg in degrees] == ["N", "N", "NNE", "E", "WSW", "N", "NW", "N"]
