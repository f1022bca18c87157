from datetime import UTC, date, datetime

import pytest

from shiproute.base.errors import InputError
from shiproute.formats.voyage_damages import damage_columns, looks_like_voyage_damages, read_voyage_damages
from shiproute.monitoring.voyage_damages import VoyageDamage
from tests.formats.sheets import spoilt, write_workbook

TABLE = "voyage,date,group,pseudo_damage\nA,2008-01-16,west,4.61e10\nB,2008-01-27,West.,8.2e9\nTotal,,,5.43e10\n"


@pytest.fixture
def read(tmp_path):
    def read_text(text, column=None):
        (path := tmp_path / "voyages.csv").write_text(text, encoding="utf-8")
        table = read_voyage_damages(path, column)
        assert column or looks_like_voyage_damages(path)
        return table

    return read_text


def test_names_dates_and_groups_are_read_and_totals_are_not(read):
    first, second = read(TABLE).voyages
    assert first == VoyageDamage(4.61e10, None, "west", "A", datetime(2008, 1, 16, tzinfo=UTC))
    assert (second.group, second.damage_for(12.76)) == ("west", pytest.approx(8.2e9 / 10**12.76))


@pytest.mark.parametrize(
    "text",
    [
        "pseudo_damage\n4.61e10\n8.2e9\n",
        "Pseudo damage\n4,61E+10\n8,2E+09\n",
        "pseudo_damage\n4,61E+10\n8,2E+09\n",
        "Measured voyages\n\nPseudo damage [MPa³]\n4.61e10\n8.2e9\n",
        "Voyage;Pseudo-damage (10^10 MPa^3)\n1;4,61\n2;0,82\n",
        "Voyage,Pseudo damage\n,×10¹⁰\n1,4.61\n2,0.82\n",
        'group,pseudo_damage\nMax Planck,"46,100,000,000"\nEnd of year,8.2×10^9\n',
        "group\tPseudoDamage\tcumulative damage\na\t4.61e10\t4.61e10\nb\t8.2e9\t5.43e10\n",
        "name,damage\nA,4.61e10\nB,8.2e9\n",
        "pseudo_damage group\n4.61e10 a\n8.2e9 b\n",
    ],
)
def test_pseudo_damage_as_people_write_it(read, text):
    assert [voyage.pseudo_damage for voyage in read(text).voyages] == pytest.approx([4.61e10, 8.2e9])


@pytest.mark.parametrize("text", ["damage\n0.008\n", "Voyage,Fatigue damage (%)\n1,0.8\n", "Voyage,Damage\n1,0.8 %\n"])
def test_a_miner_sum_becomes_pseudo_damage_by_log_a(read, text):
    (voyage,) = read(text).voyages
    assert (voyage.pseudo_damage, voyage.pseudo_damage_for(12)) == (None, pytest.approx(8e9))


def test_gaps_and_doubts_are_told(read):
    assert "line 4: this is the sum" in read(TABLE.replace("Total", "")).warnings[0]
    assert "line 2: no damage is given" in read("name,damage\nA,n/a\nB,0.1\n").warnings[0]
    assert "line 3: no damage is given" in read("name,damage\nA,0.1\nB,\n").warnings[0]
    assert "factor such as 1e10" in read("pseudo_damage\n4.61\n").warnings[0]
    assert "dates are left out" in read("date,damage\n01/02/2008,0.1\n").warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("damage\n0.1\n-0.1\n", "line 3: a damage of -0.1"),
        ("name,damage\nA,much\n", 'line 2: "much" is not a number'),
        ("name,damage\nA,0,1\n", "line 2: 3 cells"),
        ("name,damage\n", "holds 0 voyages"),
        ("name,miles\nA,3\n", "no column is titled"),
    ],
)
def test_a_bad_table_is_refused_by_its_line(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_workbook(tmp_path):
    rows = [["Hull monitoring"], ["Date", "Pseudo damage"], [date(2008, 1, 16), 4.61e10]]
    (voyage,) = read_voyage_damages(write_workbook(tmp_path / "v.xlsx", Voyages=rows)).voyages
    assert (voyage.pseudo_damage, voyage.date.day) == (4.61e10, 16)


def test_the_published_voyages_add_up_to_mao_2008_table_3(shared_data):
    path = shared_data / "tables/voyages_2800teu.csv"
    assert looks_like_voyage_damages(path)
    assert damage_columns(path) == ("mid_measured", "aft_measured")
    for column, total in ((None, 23.2e10), ("aft_measured", 2.44e10), ("mid_model_mean", 28.8e10)):
        voyages = read_voyage_damages(path, column).voyages
        assert sum(voyage.pseudo_damage for voyage in voyages) == pytest.approx(total, rel=0.01)


def test_a_spoilt_file_gives_voyages_or_a_refusal(tmp_path):
    path, outcomes = tmp_path / "v.csv", set()
    for content in spoilt(TABLE, 300):
        path.write_bytes(content)
        looks_like_voyage_damages(path)
        try:
            outcomes.add(len(read_voyage_damages(path).voyages) > 0)
        except InputError as error:
            outcomes.add(str(error)[:5])
    assert outcomes == {True, "v.csv"}


def grouped(tmp_path, *names):
    rows = b"".join(b"%s,%de10\n" % (name, (3 * number) % 7 + 1) for number, name in enumerate(names))
    (path := tmp_path / "voyages.csv").write_bytes(b"group,pseudo_damage\n" + rows)
    table = read_voyage_damages(path)
    return [voyage.group for voyage in table.voyages], " ".join(table.warnings)


@pytest.mark.parametrize(
    "spelling",
    [
        b"ete ouest",
        "ÉTÉ-Ouest".encode(),
        b"<b>Ete ouest</b>&nbsp;",
        b"**Ete ouest**",
        b"\x1b[32mEte ouest\x1b[0m",
        "Été ou".encode() + b"\xebst",
    ],
)
def test_spellings_of_one_group_are_one_group(tmp_path, spelling):
    assert grouped(tmp_path, "Été ouest".encode(), b"Hiver", spelling)[0] == ["Été ouest", "Hiver", "Été ouest"]


def test_groups_that_differ_stay_apart_and_likely_slips_are_told(tmp_path):
    names = ["Winter west", "Winter west", "Winter east", "Winter 2021", "Winter 2021", "Winter 2022", "-1", "1"]
    assert grouped(tmp_path, *map(str.encode, names)) == (names, "")
    assert '"Wintr west" and "Winter west"' in grouped(tmp_path, b"Winter west", b"Winter west", b"Wintr west")[1]
    assert "2 of 4 voyages name no group" in grouped(tmp_path, b"West", b"", b"East", b"-")[1]
    assert "the column of groups is empty" in grouped(tmp_path, b"", b"")[1]


def test_a_group_named_average_is_no_row_of_averages(tmp_path):
    names = ["mild", "average", "severe", "average", "mild"]
    assert grouped(tmp_path, *map(str.encode, names))[0] == names
    (path := tmp_path / "means.csv").write_text(
        "group,pseudo_damage\nW,1e10\nW,3e10\nAverage,2e10\nE,4e10\nE,6e10\nAverage,5e10\nAverage,3.5e10\nTotal,14e10\n"
    )
    assert [voyage.group for voyage in read_voyage_damages(path).voyages] == list("WWEE")
