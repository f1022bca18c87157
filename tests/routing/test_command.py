"""`shiproute optimise`."""

import json
import shlex
from pathlib import Path

import pytest

from shiproute.cli.main import main

VOYAGE = ["--ship", "2800teu", "--depart", "2027-01-15"]


@pytest.fixture(autouse=True)
def in_a_folder_with_a_route(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("plan.csv").write_text("name,lat,lon\nStart,48,-10\nMiddle,47,-30\nEnd,42,-55\n")


def answer(capsys, *arguments):
    assert main([*arguments, *VOYAGE, "--paths", "200", "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_the_written_route_is_the_best_one(capsys):
    Path("area.csv").write_text("lat,lon\n40,-45\n40,-40\n45,-40\n45,-45\n")
    flags = ["--max-delay", "5", "--out", "best.rtz", "--pin", "middle", "--no-go", "area.csv"]
    found = answer(capsys, "optimise", "plan.csv", *flags)
    baseline, best, again = found["baseline"], found["best"], answer(capsys, "assess", "best.rtz")
    assert baseline == answer(capsys, "assess", "plan.csv")
    assert again["duration_h"] <= 1.05 * baseline["duration_h"]
    damage = [each["details"][0]["damage"]["mean"] for each in (baseline, best, again)]
    assert damage[0] > damage[1] == pytest.approx(damage[2], rel=1e-4)
    assert found["front"][-1]["is_best"] and found["front"][-1]["damage"] == damage[1]
    assert all("Middle" in [point["name"] for point in each["waypoints"]] for each in found["front"])


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--max-delay -1", "greatest delay"),
        ("--max-delay 5 --arrive-by 2027-01-22", "not allowed with"),
        ("--arrive-by 2027-01-16", "No route within the limits arrives by"),
        ("--avoid moon", "is not a passage"),
        ("--no-go 45N", "neither a route file"),
        ("--no-go '45N 40W; 46N 40W'", "three different corners"),
        ("--pin 9", "does not single out"),
        ("--detail keel", "no detail"),
        ("--max-latitude 45", "latitude limit"),
        ("--out best.doc", "must end in"),
        ("--out plan.csv", "an input of the command"),
    ],
)
def test_what_cannot_be_done_gets_one_message(capsys, flags, words):
    assert main(["optimise", "plan.csv", *VOYAGE, *shlex.split(flags)]) == 2
    printed = capsys.readouterr()
    assert words in printed.err and not printed.out
