import csv
from datetime import UTC, datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shiproute.base.errors import InputError
from shiproute.formats.table import parse_table, write_table


@pytest.mark.parametrize(
    "text",
    [
        "site,hs\nA,1.5\nB,2.25\n",
        "Site;Hs (m)\rA;1,5\rB;2,25",
        "sep=;\r\nsite;HS\r\nA;1,5\r\nB;2,25\r\n",
        "site\ths\t\t\n\t\t\nA\t1,5\t\t\n\nB\t2,25\t\t\n",
        ' "site", "hs"\n "A", "1,5"\n "B", "2,25"\n',
        "Waves, winter 2024\nsite;hs\n[-];[m]\nA;1.5\n# one, two, three\nB;2.25\n",
        "# made by hand\n# site hs\nA   1.5\nB   2.25\n",
        "site|hs\nA|1.5\nsite|hs\nB|2.25\n",
    ],
)
def test_one_table_in_many_spellings(text):
    table = parse_table(text, "a.csv")
    site, hs = table.column("site"), table.column("hs")
    assert [(row.cell(site), table.number(row, hs)) for row in table.rows] == [("A", 1.5), ("B", 2.25)]


def test_a_table_of_bare_numbers_has_no_header():
    table = parse_table("0,0 1,5\n0,5 -2,5\n", "a.dat")
    assert table.header is None
    assert [row.cells for row in table.rows] == [("0,0", "1,5"), ("0,5", "-2,5")]


def test_messages_count_every_line_of_the_file():
    table = parse_table('sep=,\n# note\nsite,hs\n\n"two\nlines",1\nB,high\n', "a.csv")
    with pytest.raises(InputError, match=r'a\.csv, line 7: "high" is not a number'):
        table.number(table.rows[1], 1)


@pytest.mark.parametrize("text", ['site,hs\n"A,1\nB,2\n', 'site,hs\n"A,1\n"B,2\nC,3\n'])
def test_a_stray_quote_does_not_swallow_rows(text):
    with pytest.raises(InputError, match="line 2: a quotation mark"):
        parse_table(text, "a.csv")


def test_other_cells_settle_an_ambiguous_one():
    table = parse_table("n;time\n1.234;01/02/2024\n0,5;13/02/2024\n", "a.csv")
    assert table.number(table.rows[0], 0) == 1234
    assert table.times(1)[0] == datetime(2024, 2, 1, tzinfo=UTC)


def test_a_comma_that_may_group_thousands_is_refused():
    table = parse_table('site,n\nA,"1,234"\n', "a.csv")
    with pytest.raises(InputError, match=r"line 2: 1,234 could be 1234 or 1\.234"):
        table.number(table.rows[0], 1)


def test_a_column_that_is_there_twice_is_refused():
    with pytest.raises(InputError, match="columns 1 and 2"):
        parse_table("hs,Hs (m)\n1,2\n", "a.csv").column("hs")


def test_limits():
    with pytest.raises(InputError, match="limit of 5 rows"):
        parse_table("1,2\n" * 6, "a.csv", max_rows=5)
    with pytest.raises(InputError, match="line 2: longer than the limit"):
        parse_table("a,b\n" + "1," * 60_000, "a.csv")


def test_formulas_stay_text_and_numbers_stay_numbers(tmp_path):
    path = tmp_path / "out.csv"
    time = datetime(2024, 1, 15, tzinfo=UTC)
    write_table(path, ["=a", "b°"], [["-1", -1.5], ["@x", np.float64(2.5)], [time, np.int64(3)], ["z", np.nan]])
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    assert list(csv.reader(path.read_text("utf-8-sig").splitlines())) == [
        *(["'=a", "b°"], ["'-1", "-1.5"], ["'@x", "2.5"], ["2024-01-15T00:00:00Z", "3"], ["z", ""])
    ]


@given(st.lists(st.text("=+-@'\",;|#/\t\n aé1", max_size=8).map(str.strip), min_size=1, max_size=4))
def test_written_text_reads_back_unchanged(tmp_path_factory, names):
    path = tmp_path_factory.getbasetemp() / "names.csv"
    write_table(path, ["name", "value"], [[name, -1.5] for name in names])
    assert [row.cells for row in parse_table(path.read_text("utf-8-sig"), path.name).rows] == [
        (name, "-1.5") for name in names
    ]
