"""What a script may rely on, whatever the command."""

import argparse
import json
import os
from collections import defaultdict
from pathlib import Path

import pytest

from shiproute.cli.arguments import command_parser
from shiproute.cli.file_guard import INPUTS, OUTPUTS
from shiproute.cli.main import main
from tests.builders import synthetic_rao, write_hydrostar

SMALLEST_SHIP = """name = "Example"
service_speed_kn = 17.5
[[details]]
name = "midship"
c_factor = 18.5
sn_curve = { log_a = 12.76, m = 3 }
"""
VOYAGE = "a.csv --ship s.toml --depart 2027-01-15 --paths 100"
SPREADS = [f"{figure}.{key}" for figure in ("damage", "pseudo_damage") for key in ("mean", "std", "p05", "p50", "p95")]
ASSESSED = ["distance_nm", "duration_h", "warnings"] + [
    f"details.{key}" for key in ("name", *SPREADS, "max_stress_mpa.p50", "max_stress_mpa.p95")
]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("s.toml").write_text(SMALLEST_SHIP)
    Path("a.csv").write_text("lat,lon\n49,-8\n48,-14\n")
    Path("b.csv").write_text("lat,lon\n49,-8\n47,-11\n48,-14\n")
    Path("m.csv").write_text("pseudo_damage\n1e10\n3e10\n2e10\n")
    write_hydrostar(tmp_path / "b.rao", synthetic_rao())


def actions(parser):
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for command in action.choices.values():
                yield from actions(command)
        else:
            yield action


def keys(value, prefix=""):
    if isinstance(value, list):
        return keys(value[0], prefix) if value else set()
    if isinstance(value, dict):
        return {each for key, part in value.items() for each in (prefix + key, *keys(part, f"{prefix}{key}."))}
    return set()


@pytest.mark.parametrize(
    ("line", "promised"),
    [
        ("route a.csv", "name distance_nm crosses_land waypoints.name waypoints.lat waypoints.lon"),
        (
            "climate at --lat -50 --lon -10",
            "source months.month months.hs_mean_m months.hs_median_m months.ln_hs_std months.direction_from_deg",
        ),
        (f"assess {VOYAGE} --speed 15 --head-seas --seed 1", " ".join(ASSESSED)),
        (
            "rao b.rao --hs 5 --tz 9 --heading 180",
            "responses.name responses.unit responses.speed_kn responses.std responses.fz_hz",
        ),
        (
            "rainflow m.csv --column pseudo_damage --residual half",
            "channels.name channels.cycles channels.pseudo_damage",
        ),
        (
            f"optimise {VOYAGE} --max-delay 2 --out best.rtz",
            " ".join(f"{which}.{key}" for which in ("baseline", "best") for key in ASSESSED),
        ),
        (
            "lifetime --measured m.csv --period-years 0.5 --years 1 20",
            "years.years years.safety_index years.failure_probability",
        ),
        (f"compare b.csv {VOYAGE}", "answer options.saving"),
        (f"sweep {VOYAGE} --over speed", "answer points.speed_kn"),
        ("ship s.toml", "c_factor.mpa_per_m"),
        ("sea-state s.toml --hs 4 --tz 8 --heading 180 --side PORT", "damage_per_day"),
        ("long-term --ship s.toml --scatter rec34-rev1 --model Simplified", "exposures.stresses.highest_mpa"),
    ],
    ids=lambda text: text.split()[0],
)
def test_json_is_one_object_with_the_promised_keys(line, promised, capfd):
    assert main([*line.split(), "--json"]) == 0
    printed = capfd.readouterr()
    assert set(promised.split()) <= keys(json.loads(printed.out, parse_constant=pytest.fail))
    assert printed.err == ""


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (f"assess {VOYAGE} --waves m.csv --table m.csv", "an input"),
        (f"assess {VOYAGE} --atlas m.csv --report ./m.csv", "an input"),
        (f"assess {VOYAGE} --table linked.csv", "an input"),
        (f"optimise {VOYAGE} --no-go b.csv --report b.csv", "an input"),
        ("long-term --ship s.toml --mix m.csv=1 --export-scatter m.csv", "an input"),
        ("climate fit m.csv --out m.csv", "an input"),
        (f"assess {VOYAGE} --table x.csv --report x.csv", "--report and --table each need"),
        ("ship s.toml --c-table x.csv --out x.csv", "--out and --c-table each need"),
        (f"assess {VOYAGE} --table x.csv --report none/x.pdf", "there is no folder none"),
        ("route a.csv --out=", "--out needs a file's name"),
        (f"assess {VOYAGE} --colour", "`shiproute assess --help`"),
        (f"long-term --ship s.toml --scatter {'x' * 300}", "xxx"),
    ],
    ids=lambda text: text[:60],
)
def test_a_refusal_is_one_message_and_leaves_the_files_as_they_were(line, cause, capfd):
    os.link("a.csv", "linked.csv")
    before = {path: path.read_bytes() for path in Path().iterdir() if path.is_file()}
    assert main([*line.split(), "--json"]) == 2
    printed = capfd.readouterr()
    assert (printed.out, printed.err.count("\n")) == ("", 1) and cause in printed.err
    assert {path: path.read_bytes() for path in Path().iterdir() if path.is_file()} == before


def test_every_argument_that_names_a_file_is_guarded():
    found = list(actions(command_parser()))
    files = {"FILE", "ROUTE", "PROJECT", "RECORD", "SHIP", "ATLAS", "F.csv", "F.png", "SHIP.toml"}
    assert (
        {each.dest for each in found if each.metavar in files} <= {*INPUTS, *OUTPUTS} <= {each.dest for each in found}
    )


def test_a_flag_takes_its_values_alike_in_every_command():
    ways = defaultdict(set)
    for action in actions(command_parser()):
        for flag in action.option_strings:
            ways[flag].add((type(action), action.nargs, action.type is str.lower))
    # For a new detail the SCF is one value, and in a record one for each channel.
    assert {flag for flag, each in ways.items() if len(each) > 1} == {"--scf"}
