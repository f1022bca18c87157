import pytest
from hypothesis import given
from hypothesis import strategies as st

from shiproute.base.errors import InputError
from shiproute.base.units import MS_PER_KNOT
from shiproute.formats.c_table import CTable, c_tables_from_text, read_c_tables, write_c_table

HEADINGS = (0, 90, 180)
AT_10_KN, AT_20_KN = (21.5, 15, 24), (20, 16, 26.5)


def pasted(text):
    """Returns the tables in a text whose lines end with a slash between spaces."""
    return c_tables_from_text(text.replace(" / ", "\n"))


@pytest.mark.parametrize(
    "text",
    [
        "heading,10,20 / 0,21.5,20 / 90,15,16 / 180,24,26.5",
        "heading,0,90,180 / 10,21.5,15,24 / 20,20,16,26.5",
        "speed,10,20 / 0,21.5,20 / 90,15,16 / 180,24,26.5",
        "speed (kn)\\heading,180°,90°,0° / 20,26.5,16,20 / 10,24,15,21.5",
        "\t10\t20 / 0\t21,5\t20 / 90\t15\t16 / 180\t24\t26,5",
        "0 90 180 / 10 21.5 15 24 / 20 20 16 26.5",
        "10 kn  20 kn / 0 21.5 20 / 90 15 16 / 180 24 26.5",
        "Heading (deg)  U=10 kn  U=20 kn / 0 21.5 20 / 90 15 16 / 180 24 26.5",
        "Deck, 2800 TEU / ,Heading,Speed (kn) / ,,10,20 / ,0,21.5,20 / ,90,15,16 / ,180,24,26.5 / Rev. A",
        "heading,c_10kn,c_20kn / 0,21.5,20 / 90,15,16 / 180,24,26.5",
        "heading (rad),10,20 / 0,21.5,20 / 1.57,15,16 / 3.14,24,26.5",
        "rad,0,1.5708,3.1416 / 10,21.5,15,24 / 20,20,16,26.5",
        "beta (0 = head sea),10,20 / 0,24,26.5 / 90,15,16 / 180,21.5,20",
        "C;Speed;Heading / 21,5;10;0 / 15;10;90 / 24;10;180 / 20;20;0 / 16;20;90 / 26,5;20;180",
        ",speed_kn,hdg,c / 0,10,0,21.5 / 1,10,90,15 / 2,10,180,24 / 3,20,0,20 / 4,20,90,16 / 5,20,180,26.5",
    ],
)
def test_every_layout_with_speeds_gives_the_same_table(text):
    (table,) = pasted(text)
    assert (table.heading_deg, table.speed_kn, table.c_mpa_per_m) == (
        HEADINGS,
        (10, 20),
        (AT_10_KN, AT_20_KN),
    )


@pytest.mark.parametrize(
    "text",
    [
        "0,21.5 / 90,15 / 180,24",
        "0° 21,5 / 90° 15 / 180° 24",
        "0 90 180 / 21.5 15 24",
        "Heading,0,90,180 / C (MPa/m),21.5,15,24",
        "# heading C / 0 21.5 / 90 15 / 180 24",
        "Kurs;C / 0;21,5 / 90;15 / 180;24",
        "heading (deg) C (MPa/m) / 0 21.5 / 90 15 / 180 24",
        "C,heading / MPa/m,deg / 21.5,0 / 15,90 / 24,180",
        "heading,C / relative,per Hs / 0,21.5 / 90,15 / 180,24",
        "No,heading,Hs,C / 1,0,5,21.5 / 2,90,5,15 / 3,180,5,24",
        "heading,C / 180,24 / 270,15 / 360,21.5",
        "heading,C / -180,24 / -90,15 / 0,21.5",
        "sea,angle,C / head sea,0,24 / beam,90,15 / following,180,21.5",
        "# head sea = 0, following sea = 180 / β,C / 0,24 / 90,15 / 180,21.5",
        "heading,C / 0,21.5 / heading,C / 90,15 / 180,24",
    ],
)
def test_every_layout_without_speeds_gives_the_same_table(text):
    (table,) = pasted(text)
    assert (table.heading_deg, table.speed_kn, table.c_mpa_per_m) == (HEADINGS, (), (AT_10_KN,))


@pytest.mark.parametrize(
    "text",
    [
        "heading,5 m/s,10 m/s / 0,1,2 / 180,3,4",
        "heading\\speed [m/s],5,10 / 0,1,2 / 180,3,4",
        ",Speed (m/s) / heading,5,10 / 0,1,2 / 180,3,4",
        "heading,5,10 / deg,m/s,m/s / 0,1,2 / 180,3,4",
        "heading,speed_ms,c_mpa_per_m / 0,5,1 / 180,5,3 / 0,10,2 / 180,10,4",
        "heading,U,C / deg,m/s,MPa/m / 0,5,1 / 180,5,3 / 0,10,2 / 180,10,4",
    ],
)
def test_speeds_in_metres_a_second(text):
    (table,) = pasted(text)
    assert table.speed_kn == pytest.approx((5 / MS_PER_KNOT, 10 / MS_PER_KNOT))
    assert table.c_mpa_per_m == ((1, 3), (2, 4)) and not any("knots" in each for each in table.warnings)


@pytest.mark.parametrize("remark", ["MS Example", "Service speed 9 m/s", "Range, not amplitude", "C per metre of Hs"])
def test_a_remark_does_not_change_the_units(remark):
    (table,) = pasted(f"{remark} / heading,10,20 / 0,1,2 / 180,3,4")
    assert table.speed_kn == (10, 20)


def test_named_columns_are_a_table_each():
    mid, aft = pasted("heading,mid 10 kn,mid 20 kn,aft 10 kn / 0,1,2,3 / 180,4,5,6")
    assert (mid.name, mid.speed_kn, mid.c_mpa_per_m) == ("mid", (10, 20), ((1, 4), (2, 5)))
    assert (aft.name, aft.speed_kn, aft.c_mpa_per_m) == ("aft", (10,), ((3, 6),))


def test_both_sides_are_kept_and_one_heading_is_listed_once():
    (table,) = pasted("heading,C / -180,24 / -90,17 / 0,21 / 90,15 / 180,24 / 360,21")
    assert (table.heading_deg, table.c_mpa_per_m) == ((0, 90, 180, 270), ((21, 15, 24, 17),))


def test_whatever_is_assumed_is_said():
    (table,) = pasted("heading,10,20 / 90,15,16 / 180,24,26")
    assert table.c_mpa_per_m == ((24, 15, 24), (26, 16, 26))
    said = ("180° is taken as head sea", "taken as knots", "takes the head-sea value")
    assert all(words in warning for words, warning in zip(said, table.warnings, strict=True))
    assert pasted("heading (180° is head sea),10 kn / 0,15 / 180,24")[0].warnings == ()


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("", "no table of C"),
        ("heading,C / 0,1 / 1.57,2 / 3.14,3", "radians"),
        (",0,1.57,3.14 / 10,1,2,3 / 20,1,2,3", "radians"),
        ("beta,C / 0,1 / 90,2 / 180,3", "Mao"),
        ("β \\ speed,10,20 / 0,1,2 / 180,3,4", "Mao"),
        ("heading,C / 0,1 / 90,2 / 170,3", "must include head sea"),
        ("0,10,21 / 90,10,15 / 180,10,24", "no titles"),
        ("0,21 / 90,10,15 / 180,10,24", "no titles"),
        (",0,180 / 0,1,2 / 180,3,4", "both this row and"),
        ("heading,10,20 / 0,1, / 180,3,4", "line 2: C is missing in column 3"),
        ("heading,C / 0, / 90,2 / 180,3", "line 2: C is missing"),
        ("heading,C / 0,n/a / 90,2 / 180,3", "line 2"),
        ("heading,C / 0,1 / 180,3 / 270,n/a", "line 4"),
        ("heading,a,b / 0,n/a,n/a / 90,1,2 / 180,3,4", "line 2"),
        ("heading,speed,C / 0,10,1 / 180,10,2 / 180,20,3", "missing at heading 0° and 20 kn"),
        ("heading,C / 0,1 / 180,2 / 360,3", "line 4: C is both 1 and 3"),
        ("heading,C / 0,1 / 180,-2", "line 3: C, in MPa"),
        ("heading,C / 0,1 / 180,2 / 400,3", "line 4: the heading is 400"),
        ("heading,C (kPa/m) / 0,100 / 180,200", "in MPa per metre"),
        ("Stress amplitude per Hs / heading,10,20 / 0,1,2 / 180,3,4", "stress range"),
        ("heading,n/a,20 / 0,1,2 / 180,3,4", "among the speeds"),
        ("heading,Fn,C / 0,0.2,1 / 180,0.2,2", "Froude"),
        ("heading\\Fn,0.1,0.2 / 0,1,2 / 180,3,4", "Froude"),
        ("heading,Fn=0.1,Fn=0.2 / 0,1,2 / 180,3,4", "Froude"),
        ("heading\\Tz,6,8 / 0,1,2 / 180,3,4", "not speeds"),
        ("heading,Hs=2,Hs=4 / 0,1,2 / 180,3,4", "not speeds"),
        ("omega,0,90,180 / 0.4,1,2,3 / 0.6,1,2,3", "RAO"),
        ("heading,frequency,amplitude / 0,0.5,1 / 180,0.5,2", "RAO"),
        ("0 = head sea / heading (180 = head sea),C / 0,1 / 180,2", "both 0° and 180°"),
    ],
)
def test_what_could_be_misread_is_refused_with_the_reason(text, reason):
    with pytest.raises(InputError, match=f"^the pasted table.*{reason}"):
        pasted(text)


@given(
    st.lists(st.lists(st.sampled_from(["", "0", "180", "3.14", "10 kn", "heading", "C", "rad", "#", "(", "-"]))),
    st.sampled_from(", \t"),
)
def test_any_text_gives_tables_or_a_message(rows, separator):
    try:
        tables = c_tables_from_text("\n".join(separator.join(row) for row in rows))
    except InputError as error:
        assert str(error).startswith("the pasted table")
    else:
        assert tables and all({0, 180} <= set(table.heading_deg) for table in tables)


@pytest.mark.parametrize("name", ["", "deck; port, 10 kn", "=beta 0 = head sea", "180", "Ø #2"])
@pytest.mark.parametrize("speeds", [(), (12.345,), (0, 10 / MS_PER_KNOT)])
def test_a_written_table_reads_back_the_same(tmp_path, name, speeds):
    rows = [(1e-7, 1.234, 25 / 3, 0), (2, 3, 4, 5)][: max(1, len(speeds))]
    table = CTable((0, 22.5, 180, 270), speeds, rows, name)
    write_c_table(table, tmp_path / "c.csv")
    assert read_c_tables(tmp_path / "c.csv") == (table,)


def test_a_workbook_gives_a_table_for_each_sheet_that_has_one(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    book.active.append(["Notes on the analysis"])
    book.save(tmp_path / "c.xlsx")
    with pytest.raises(InputError, match="no table of C"):
        read_c_tables(tmp_path / "c.xlsx")
    for title, scale in (("Laden", 1), ("Ballast", 2)):
        sheet = book.create_sheet(title)
        sheet.append([None, "heading", "10 kn", "20 kn"])
        for heading, slow, fast in zip(HEADINGS, AT_10_KN, AT_20_KN, strict=True):
            sheet.append([None, heading, scale * slow, scale * fast])
    book.save(tmp_path / "c.xlsx")
    laden, ballast = read_c_tables(tmp_path / "c.xlsx")
    assert (laden.name, laden.speed_kn, laden.c_mpa_per_m) == ("Laden", (10, 20), (AT_10_KN, AT_20_KN))
    assert (ballast.name, ballast.c_mpa_per_m[0]) == ("Ballast", (43, 30, 48))
    assert "is not read" in laden.warnings[-1]


def test_mao_2008_table_2(shared_data):
    mid, aft = read_c_tables(shared_data / "tables" / "c_factor_2800teu.csv")
    assert (mid.name, aft.name, mid.heading_deg) == ("mid", "aft", tuple(range(0, 181, 10)))
    assert [mid.c_mpa_per_m[0][index] for index in (0, 1, 9, 18)] == [25.66, 25.24, 20.10, 25.66]
    assert aft.c_mpa_per_m[0][18] == 12.73
