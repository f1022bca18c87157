import contextlib
import csv

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shiproute import CFactors, Detail, InputError, Ship, SNCurve, load_ship

SMALLEST = """name = "Ålesund"
service_speed_kn = 17.5

[[details]]
name = "midship"
c_factor = 18.5  # MPa of hot-spot stress range per metre of Hs
sn_curve = { log_a = 12.76, m = 3 }
"""
EXPECTED = Ship("Ålesund", 17.5, (Detail("midship", CFactors.constant(18.5), SNCurve(12.76, 3)),))


def load(folder, text, encoding="utf-8"):
    path = folder / "ship.toml"
    path.write_bytes(text.encode(encoding))
    return load_ship(path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_the_smallest_ship_file_however_it_was_saved(tmp_path, encoding, newline):
    assert load(tmp_path, SMALLEST.replace("\n", newline), encoding) == EXPECTED


def test_keys_in_any_case_and_numbers_in_quotes(tmp_path):
    assert load(tmp_path, SMALLEST.replace("c_factor = 18.5", 'C_Factor = "18,5"')) == EXPECTED


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("18.5", "18,5", r"ship.toml, line 6: .*decimal point"),
        ('"midship"', "“midship”", r"line 5: .*straight quotes"),
        ("c_factor", "cfactor", r'ship.toml, detail 1: unknown key "cfactor". Did you mean "c_factor"'),
        ("18.5", "-1", r'detail 1 \("midship"\): C.* is -1'),
        ("18.5", "nan", "c_factor must be a number, but is nan"),
        ("18.5", "true", "c_factor must be a number, but is true"),
        ("18.5", "9" * 400, "too large"),
        (", m = 3", "", r'detail 1 \("midship"\), sn_curve: m is missing'),
        ("17.5", "0", "ship.toml: service_speed_kn is 0"),
        ("[[details]]", "[details]", "details must be a list"),
        ("18.5", "{ heading_deg = [0, 180], mpa_per_m = [1] }", "2 headings but 1 values"),
        ("18.5", "{ heading_deg = [0, 1.57, 3.14], mpa_per_m = [1, 2, 3] }", "must include 0° .* and 180°"),
        ("18.5", "{ heading_deg = [0, 180, 360], mpa_per_m = [1, 2, 3] }", "0° has two different values"),
        ('name = "Å', 'format_version = 2\nhull = 1\nname = "Å', "newer shiproute"),
        pytest.param("18.5", "[" * 100_000, "line 6: nested deeper", id="deep list"),
        pytest.param("c_factor", "a." * 100_000 + "a", "nested deeper", id="deep key"),
        pytest.param("# MPa", "#" * 16_000_000, "limit of 16 MB", id="large"),
    ],
)
def test_a_bad_ship_file_is_refused_with_its_place_and_cause(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        load(tmp_path, SMALLEST.replace(old, new))


def test_two_details_of_one_name_are_refused(tmp_path):
    with pytest.raises(InputError, match='two details are named "midship"'):
        load(tmp_path, SMALLEST + SMALLEST[SMALLEST.index("[[") :])


@given(st.integers(0, len(SMALLEST)), st.integers(0, 12), st.text('[]{}=.,"\n-19ae ', max_size=4))
def test_an_altered_ship_file_gives_a_ship_or_a_clear_error(tmp_path_factory, start, length, insert):
    with contextlib.suppress(InputError):
        ship = load(tmp_path_factory.getbasetemp(), SMALLEST[:start] + insert + SMALLEST[start + length :])
        assert ship.details[0].sn_curve.m >= 1


def test_half_a_circle_is_mirrored_and_a_whole_one_is_not():
    headings = np.array([45.0, 270, 315, 360])
    assert CFactors((0, 90, 180), (10, 20, 30)).at(headings) == pytest.approx([15, 20, 15, 10])
    assert CFactors((0, -90, -180), (10, 20, 30)).at(headings) == pytest.approx([15, 20, 15, 10])
    whole = CFactors((-90, 0, 90, 180), (40, 10, 20, 30))
    assert whole.at(headings) == pytest.approx([15, 40, 25, 10])


def test_the_built_in_ship_has_the_c_of_mao_2008_table_2(shared_data):
    with (shared_data / "tables" / "c_factor_2800teu.csv").open() as file:
        heading_deg, *columns = np.array(list(csv.reader(file))[1:], dtype=float).T
    for detail, published in zip(load_ship("2800teu").details, columns, strict=True):
        assert detail.stress.at(heading_deg) == pytest.approx(published)


def test_the_built_in_ship_takes_the_head_sea_value_in_following_seas():
    midship, aft = load_ship("2800TEU").details
    assert (midship.name, aft.name) == ("midship", "aft")
    assert midship.stress.at(np.array([180, 90, 0])) == pytest.approx([25.66, 20.10, 25.66])


def test_an_unknown_ship_names_the_built_in_ones():
    with pytest.raises(InputError, match="2800teu"):
        load_ship("2900teu")
