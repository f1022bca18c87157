import json
from dataclasses import replace

import openpyxl
import pytest

from shiproute.cli.main import main
from shiproute.project.example import empty_project, example_project
from shiproute.project.example_campaign import published_rows
from shiproute.project.lifetime import assess_trade
from shiproute.project.storage import save_project

MEASURED = "--measured voyages.csv --period-years 0.5"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = "".join(f"{row['midship']},{row['group']}\n" for row in published_rows())
    (tmp_path / "voyages.csv").write_text(f"pseudo_damage,group\n{rows}")
    (tmp_path / "calm.csv").write_text("pseudo_damage\n0\n0\n")
    example = example_project()
    save_project(example, tmp_path / "p.shiproute")
    save_project(empty_project(), tmp_path / "empty.shiproute")
    save_project(replace(example, voyages=example.voyages[1:]), tmp_path / "broken.shiproute")


def answer(capsys, line):
    assert main(["lifetime", *line.split(), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_measured_voyages_reproduce_mao_2008_table_1(capsys):
    years = answer(capsys, f"{MEASURED} --years 0.5 1 2 3 5")["years"]
    assert [each["years"] for each in years] == [0.5, 1, 2, 3, 5]
    assert [each["safety_index"] for each in years] == pytest.approx([2.81, 2.18, 1.57, 1.22, 0.78], abs=0.01)
    assert [each["failure_probability"] for each in years] == pytest.approx([0.002, 0.015, 0.06, 0.11, 0.22], abs=0.003)


def test_a_design_curve_is_a_mean_curve_that_lies_higher(capsys):
    design, mean = (answer(capsys, f"{MEASURED} {flags}") for flags in ("--curve-kind design", "--log-a 13.16"))
    assert design["years_to_target"] == pytest.approx(mean["years_to_target"])
    assert (design["curve_kind"], mean["curve_kind"]) == ("design", "mean")


def test_a_trade_gives_what_python_does(capsys):
    found = answer(capsys, "p.shiproute --detail aft --dff 2 --age 5 --used 0.1 --design-life 25 --all-details")
    per_year = assess_trade(example_project(), detail="aft").damage_per_year
    assert found["fatigue_life_years"] == pytest.approx(5 + 0.4 / per_year)
    assert found["years"][-1]["damage"] == pytest.approx(0.1 + 20 * per_year)
    assert [each["detail"] for each in found["details"]] == ["midship", "aft"]
    assert [each["name"] for each in found["trades"]] == ["North Atlantic", "North Pacific"]


def test_people_get_tables(capsys):
    assert main(["lifetime", "broken.shiproute", "--trade", "north pacific"]) == 0
    assert main(["lifetime", *MEASURED.split()]) == 0
    text = capsys.readouterr().out
    for words in ("North Pacific: the fatigue life of midship", "IACS Rec. 34", "no longer in", "mean S-N curve"):
        assert words in text


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("", "either a project"),
        (f"p.shiproute {MEASURED}", "either a project"),
        ("--measured voyages.csv", "needs --period-years"),
        ("--measured voyages.csv --period-years 0", "--period-years is 0"),
        ("--measured calm.csv --period-years 1", "calm.csv: the measured voyages did no damage"),
        ("--measured lost.csv --period-years 1", "lost.csv"),
        (f"{MEASURED} --years 1 -2", "--years is -2"),
        (f"{MEASURED} --dff 0", "--dff goes with a project"),
        ("p.shiproute --log-a 12", "--log-a goes with --measured"),
        (f"{MEASURED} --report voyages.csv", "an input of the command"),
        ("p.shiproute --trade Baltic", "only North Atlantic, North Pacific"),
        ("p.shiproute --detail bow", 'no detail "bow"'),
        ("p.shiproute --dff 0.5", "--dff is 0.5"),
        ("empty.shiproute", "empty.shiproute: the project has no trade"),
        ("broken.shiproute", "is no longer in the project"),
    ],
)
def test_bad_input_gets_one_message(capsys, line, words):
    assert main(["lifetime", *line.split()]) == 2
    out, error = capsys.readouterr()
    assert (out, error.count("\n")) == ("", 1)
    assert words in error


@pytest.mark.parametrize("line", ["p.shiproute --years 20", f"{MEASURED} --years 20"])
def test_a_report_holds_the_index_that_is_printed(capsys, line):
    printed = answer(capsys, f"{line} --report r.xlsx")["years"][0]["safety_index"]
    rows = {row[0]: row for row in openpyxl.load_workbook("r.xlsx")["Safety index"].values}
    assert rows[20][2] == pytest.approx(printed)
