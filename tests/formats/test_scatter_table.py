from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from shiproute.base.errors import InputError
from shiproute.formats.kinds import FileKind, file_kind
from shiproute.formats.scatter_table import looks_like_scatter, read_scatter, read_scatters, write_scatter
from shiproute.waves.scatter import ScatterDiagram, standard_diagram
from tests.formats.sheets import spoilt, write_workbook

SMALL = ScatterDiagram("sea", [0.5, 1.5, 2.5], [4.5, 5.5, 6.5], [[10, 20, 5], [0, 30, 15], [0, 2.5, 17.5]])
WITH_TOTALS = "Hs\\Tz,4.5,5.5,6.5,Sum\n0.5,10,20,5,35\n1.5,0,30,15,45\n2.5,0,2.5,17.5,20\nSum,10,52.5,37.5,100\n"


@pytest.fixture
def read(tmp_path):
    def read_text(text, **options):
        (path := tmp_path / "sea.csv").write_text(text, encoding="utf-8")
        diagram = read_scatter(path, **options)
        assert file_kind(path) is FileKind.SCATTER
        return diagram

    return read_text


@pytest.mark.parametrize(
    "text",
    [
        WITH_TOTALS,
        "Tz/Hs,4.5,5.5,6.5\n0.5,10,20,5\n1.5,,30,15\n2.5,-,2.5,17.5\n",
        "Hs/Tz,0.5,1.5,2.5\n4.5,10\n5.5,20,30,2.5\n6.5,5,15,17.5\n",
        "Area 9 (synthetic)\n;Tz (s)\nHs (m);4-5;5-6;6-7\n0-1;10;20;5\n1-2;0;30;15\n2-3;0;2,5;17,5\n",
        "Hs [m] / Tz [s],<5,5 – 6,>6\n2+,0%,2.5%,17.5%\n1 to 2,0%,30%,15%\n< 1,10%,20%,5%\n",
        'Hs by Tz,"(4, 5]","(5, 6]","(6, 7]"\n"(0, 1]",10,20,5\n"(1, 2]",0,30,15\n"(2, 3]",0,2.5,17.5\n',
        "Hs \\ Tz  4.5  5.5  6.5\n0.5 10 20 5\n1.5 0 30 15\n2.5 0 2.5 17.5\n",
        "# Hs (rows), Tz (columns)\n4.5,5.5,6.5\n0.5,10,20,5\n1.5,0,30,15\n2.5,0,2.5,17.5\n",
        ",Tz from,4,5,6\nHs from,to,5,6,7\n0,1,10,20,5\n1,2,0,30,15\n2,3,0,2.5,17.5\n",
        "Hs\\Tz,4..5,5..6,6...7\n0..1,10,20,5\n1..2,0,30,15\n2..3,0,2.5,17.5\n",
        "Hs (cm)\\Tz,4.5,5.5,6.5\n50,10,20,5\n150,0,30,15\n250,0,2.5,17.5\n",
        "Hs min,Hs max,Tz_from,Tz_to,n\n0,1,4,5,10\n0,1,5,6,20\n0,1,6,,5\n1,2,5,6,30\n"
        "1,2,6,,15\n2,inf,5,6,2.5\n2,inf,6,,17.5\n",
        "Hs upper limit,Tz,n\n1,4.5,10\n1,5.5,20\n1,6.5,5\n2,5.5,30\n2,6.5,15\n3,5.5,2.5\n3,6.5,17.5\n",
        "Upper limits\nHs\\Tz,5,6,7\n1,10,20,5\n2,0,30,15\n3,0,2.5,17.5\n",
        ",Tz (s),4.5,5.5,6.5\n,Hs (m)\nHs,0.5,10,20,5\n,1.5,0,30,15\n,2.5,0,2.5,17.5\n",
        "2.5,0,2.5,17.5\n1.5,0,30,15\n0.5,10,20,5\nHs/Tz,4.5,5.5,6.5\n",
        "Hs,Tz,count\n.5,4.5,10\n.5,5.5,20\n.5,6.5,5\n1.5,5.5,30\n1.5,6.5,15\n2.5,5.5,2.5\n2.5,6.5,17\n2.5,6.5,.5\n",
    ],
)
def test_layouts_as_people_save_them(read, text):
    assert read(text) == SMALL


def test_the_kind_of_period_and_the_unit_of_height(read):
    for corner, kind in (
        ("Hs\\Tp", "tp"),
        ("Hm0 / Tm-10", "t0m1"),
        ("Wave height / peak period", "tp"),
        ("Hs T1", "t01"),
    ):
        assert read(WITH_TOTALS.replace("Hs\\Tz", corner)).period_kind == kind
    unnamed = WITH_TOTALS.replace("\\Tz", "")
    assert "period is not named" in read(unnamed).warnings[0]
    assert read(unnamed, period_kind="Tp") == replace(SMALL, period_kind="tp")
    assert_allclose(read(WITH_TOTALS.replace("Hs", "Hs (ft)")).hs_m, 0.3048 * np.array(SMALL.hs_m))


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("Hs\\Tz,4,5,6\n0,10,20,5\n1,0,30,15\n2,0,2.5,17.5\n", "lower limits"),
        (WITH_TOTALS.replace(",45\n", ",54\n"), "line 3: the total is 54, but its counts add up to 45"),
        (f"{WITH_TOTALS}\nWinter\n{WITH_TOTALS}", "line 9: the numbers from here on are not read"),
    ],
)
def test_whatever_is_assumed_or_left_out_is_told(read, text, warning):
    diagram = read(text)
    assert replace(diagram, warnings=()) == SMALL
    assert warning in diagram.warnings[0]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1.5,0", "1.5.,0", 'line 3: "1.5." is not a class'),
        ("2.5,0,", "02-Mar,0,", 'line 4: "02-Mar" is not a class'),
        ("6.5,Sum", "6.5x,Sum", "line 1: .* is not a class"),
        ("4.5,5.5", "4.5x,5.5", 'line 1: "4.5x" is not a class'),
        ("4.5,5.5", "n/a,5.5", 'line 1: "n/a" is not a class'),
        (WITH_TOTALS, "Hs;4.5;5.5\n0.5;865.6;1.186\n1.5;2;2.158,8\n", "line 2: the point in 1.186"),
        (",30,", ",-30,", "line 3: .* cannot be a count"),
        (",30,", ",many,", "line 3: .* is not a number"),
        ("1.5,0", "0.5,0", "given twice"),
        ("4.5,5.5,6.5", "0.4,0.6,0.8", "waves would break"),
        (WITH_TOTALS, "Hs\\Tz,4.5,5.5\n0.5,10,20\n1.5,2,5,30\n", "line 3: there are more counts than classes"),
        (WITH_TOTALS, "Hs,7,8\n8,1,2\n9,1,2\n", "either side could be Hs"),
        (WITH_TOTALS, "name,lat\nA,3\n", "no scatter diagram"),
    ],
)
def test_a_doubtful_table_is_refused(read, old, new, message):
    with pytest.raises(InputError, match=f"sea.csv.*{message}"):
        read(WITH_TOTALS.replace(old, new))


def test_each_sheet_of_a_workbook_is_a_diagram(tmp_path):
    rows = [
        [None, "Hs / Tp", *SMALL.period_s],
        *([None, hs, *row] for hs, row in zip(SMALL.hs_m, SMALL.counts, strict=True)),
    ]
    path = write_workbook(tmp_path / "areas.xlsx", About=[["Synthetic"]], North=rows, South=rows)
    assert looks_like_scatter(path)
    assert read_scatters(path) == tuple(
        replace(SMALL, name=f"areas, {n}", period_kind="tp") for n in ("North", "South")
    )
    with pytest.raises(InputError, match="2 sheets"):
        read_scatter(path)


@pytest.mark.parametrize("name", ["rec34-rev1", "rec34-rev2", "worldwide"])
def test_a_written_diagram_reads_back(tmp_path, name):
    write_scatter(tmp_path / "copy.csv", standard_diagram(name))
    assert read_scatter(tmp_path / "copy.csv") == replace(standard_diagram(name), name="copy")


@pytest.mark.parametrize("name", ["rec34_rev1", "rec34_rev2", "worldwide"])
def test_the_bundled_diagrams_are_the_published_ones(shared_data, name):
    def cells(diagram):
        return {(diagram.hs_m[i], diagram.period_s[j]): diagram.counts[i][j] for i, j in np.argwhere(diagram.counts)}

    published = read_scatter(shared_data / f"tables/{name}.csv")
    assert cells(standard_diagram(name)) == cells(published)
    assert standard_diagram(name).period_kind == published.period_kind


def test_no_other_sample_looks_like_a_diagram(shared_data):
    paths = [path for folder in ("tables", "rao", "stress", "routes") for path in (shared_data / folder).rglob("*.*")]
    assert {path.stem for path in paths if looks_like_scatter(path)} == {"rec34_rev1", "rec34_rev2", "worldwide"}


@pytest.mark.parametrize("text", [WITH_TOTALS, "Hs Tp <5 5-6 6+\n<1 1 2 3\n1-2 0 2 3\n", "Hs,Tz,n\n1,5,2\n2,6,3\n"])
def test_a_spoilt_file_gives_a_diagram_or_a_refusal(tmp_path, text):
    path, outcomes = tmp_path / "sea.csv", set()
    for content in spoilt(text, 250):
        path.write_bytes(content)
        looks_like_scatter(path)
        try:
            outcomes.add(read_scatter(path).probability.sum() > 0.999)
        except InputError as error:
            outcomes.add(str(error)[:7])
    assert outcomes == {True, "sea.csv"}


def test_a_list_s_lower_limits_are_no_middles(read):
    diagram = read("Hs from,Hs to,Tp from,Tp to,count\n0.5,1.5,5,7,80\n1.5,2.5,7,9,15\n2.5,3.5,9,11,5\n")
    assert (diagram.hs_m, diagram.period_s, diagram.period_kind, diagram.warnings) == ((1, 2, 3), (6, 8, 10), "tp", ())


def test_a_range_that_a_spreadsheet_made_a_date_is_named_as_that(read):
    with pytest.raises(InputError, match=r'line 3: "01-Feb" is not a class.*into a date'):
        read("Hs\\Tz,5,7,9\n0-1,10,20,5\n01-Feb,1,10,8\n02-Mar,0,1,2\n")
