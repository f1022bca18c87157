import csv
import json
import shutil
from pathlib import Path

import pytest

from shiproute import load_ship
from shiproute.cli.main import main
from shiproute.monitoring.analysis import analyse_record
from shiproute.monitoring.synthetic import SyntheticRecord
from shiproute.project import campaign_files

SMALL = SyntheticRecord(days=3, rate_hz=2, channel_count=1)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    return tuple(map(str, campaign_files.write_synthetic_files(tmp_path_factory.mktemp("example"), SMALL)))


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def measure(capsys, *arguments):
    assert main(["measure", *arguments, "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_files_give_a_calibrated_ship_tables_and_a_project(files, capsys):
    record, log = files
    outputs = ["--apply", "new.toml", "--tables", "out", "--save", "p.shiproute"]
    found = measure(capsys, record, "--log", log, "--ship", "2800teu", *outputs)
    (channel,) = found["channels"]
    assert channel["pseudo_damage"] == pytest.approx(analyse_record(SMALL).channels[0].whole.pseudo_damage(3))
    assert found["synthetic"] and found["findings"] == [] and len(found["voyages"]) == 1
    windows = list(csv.DictReader(Path("out/windows.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert len(windows) == 144 and windows[1]["start"].startswith("2024-01-10T00:30")
    in_windows = channel["damage"]["wave"] + channel["damage"]["vibration"]
    assert sum(float(row["rainflow_damage"]) for row in windows) == pytest.approx(in_windows)
    assert measure(capsys, "p.shiproute") == found
    assert load_ship("new.toml") != load_ship("2800teu")
    again = measure(capsys, "p.shiproute", "--ship", "new.toml")
    assert again["comparison"]["overall"]["alpha_hs"]["value"] == pytest.approx(1, abs=0.02)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "give a record"),
        ("a.csv --log b.csv", "--ship is needed"),
        ("a.csv --ship s.toml --apply s.toml", "input of the command"),
        ("windows.csv --tables .", "input of the command"),
        ("--example published --apply s.toml", "not calibrated: no record"),
        ("--example synthetic --channel keel", "only midship, aft"),
        ("--example synthetic --window 0", "between 1 and 360"),
        ("--example synthetic --regress aft", "one or more inputs"),
        ("--example synthetic --scf 2", "need the record's files"),
    ],
)
def test_bad_input_gets_one_message(arguments, cause, capsys):
    assert main(["measure", *arguments.split()]) == 2
    assert cause in capsys.readouterr().err and not list(Path().glob("*.toml"))


def test_the_report_says_that_the_example_is_synthetic_and_holds_the_windows():
    assert main(["measure", "--example", "synthetic", "--report", "report.csv"]) == 0
    text = Path("report.csv").read_text(encoding="utf-8-sig")
    assert "Measurements (synthetic)" in text and "Vibration factor" in text and "2024-01-22T23:30:00Z" in text


@pytest.mark.parametrize("values", ["5", "7 " * 300, "1 4 2 9 0 " * 60], ids=["one", "flat", "short"])
def test_a_bare_column_with_a_rate_gives_every_output(values, capsys):
    Path("bare.txt").write_text("stress\n" + values.replace(" ", "\n") + "\n")
    outputs = ["--tables", "out", "--save", "p.shiproute", "--report", "r.pdf"]
    found = measure(capsys, "bare.txt", "--rate", "2", "--unit", "MPa", *outputs)
    assert found["channels"][0]["max_mpa"] == max(map(float, values.split()))
    assert any("No --ship" in text for text in found["warnings"])
    assert main(["measure", "p.shiproute"]) == 0 and Path("r.pdf").stat().st_size > 1000


def test_files_and_logs_that_arrive_later_are_added_to_a_project(files, capsys):
    days = [shutil.copy(day, f"day {n}.csv") for n, day in enumerate(sorted(Path(files[0]).iterdir()))]
    titles, *rows = Path(files[1]).read_text().splitlines(True)
    Path("a.csv").write_text("".join([titles, *rows[:30]]))
    Path("b.csv").write_text("".join([titles, *rows[30:]]))
    flags = ["--ship", "2800teu", "--scf", "1.5", "--log", "a.csv"]
    at_once = measure(capsys, *days, *flags, "--log", "b.csv")
    measure(capsys, days[0], *flags, "--save", "p.shiproute")
    assert measure(capsys, "p.shiproute", *days[1:], "--log", "b.csv", "--add", "--save", "p.shiproute") == at_once
    assert measure(capsys, "p.shiproute") == at_once
    assert at_once["comparison"]["overall"]["hours"] == 72
