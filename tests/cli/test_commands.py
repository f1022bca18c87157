import csv
import json
import subprocess
import sys

import pytest

import shiproute
from shiproute.cli.flags.ship import SPECTRA, SPREADINGS
from shiproute.cli.main import main
from shiproute.project.example import example_project
from shiproute.waves.spectra import Spectrum, Spreading
from tests.builders import JANUARY, synthetic_rao, write_hydrostar

ATLANTIC = "name,lat,lon\nBishop Rock,49°42.0'N,006°30.0'W\nCape Race,46 00.0 N,52 00.0 W\n"
VOYAGE = ["assess", "atlantic.csv", "--ship", "2800teu", "--depart", "2027-01-15"]


@pytest.fixture(autouse=True)
def in_a_folder_with_a_route(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "atlantic.csv").write_text(ATLANTIC, encoding="utf-8")


@pytest.fixture
def run(capsys):
    def run_command(*arguments):
        assert main(arguments) == 0
        printed = capsys.readouterr()
        assert printed.err == ""
        return json.loads(printed.out) if "--json" in arguments else printed.out

    return run_command


def test_assess_prints_what_the_function_returns(run):
    printed = run(*VOYAGE, "--seed", "3", "--speed", "16,5", "--head-seas", "--json")
    route, ship = shiproute.read_routes("atlantic.csv").routes[0], shiproute.load_ship("2800teu")
    result = shiproute.assess(route, ship, JANUARY, speed_kn=16.5, head_seas=True, seed=3)
    assert (printed["distance_nm"], printed["duration_h"]) == (result.distance_nm, result.distance_nm / 16.5)
    assert printed["warnings"] == list(result.warnings)
    for shown, detail in zip(printed["details"], result.details, strict=True):
        assert shown["name"] == detail.name
        assert list(shown["damage"]) == ["mean", "std", "p05", "p50", "p95"]
        for key in ("damage", "pseudo_damage", "max_stress_mpa", "min_stress_mpa"):
            assert shown[key] == vars(getattr(detail, key))


def test_assess_for_people_and_its_table(run, tmp_path):
    damage = run(*VOYAGE, "--json")["details"][0]["damage"]["mean"]
    assert f" {100 * damage:.3f} (" in run(*VOYAGE, "--table", "along.csv")
    rows = list(csv.DictReader((tmp_path / "along.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert float(rows[-1]["cumulative_damage (midship)"]) == pytest.approx(damage)


def test_a_project_gives_the_windows_figures(run):
    project = example_project()
    shiproute.save_project(project, "p.shiproute")
    printed = run("assess", "p.shiproute", "--select", "example: southern", "--json")
    assert printed["details"][0]["damage"] == vars(project.assess(project.voyages[1]).details[0].damage)


def test_route_converts_without_loss(run):
    original = run("route", "atlantic.csv", "--out", "atlantic.rtz", "--json")
    assert original["crosses_land"] is False
    assert [(p["name"], p["lat"], p["lon"]) for p in original["waypoints"]] == [
        ("Bishop Rock", 49.7, -6.5),
        ("Cape Race", 46, -52),
    ]
    assert run("route", "atlantic.rtz", "--json") == original
    assert "006°30.0'W" in run("route", "atlantic.rtz")


def test_route_between_ports_goes_round_what_is_avoided(run):
    direct = run("route", "--from", "Genoa", "--to", "Singapore", "--json")
    round_africa = run("route", "--from", "Genoa", "--to", "1 15 N, 104 20 E", "--avoid", "Suez", "--json")
    assert "Suez Canal" in direct["passages"] and "Suez Canal" not in round_africa["passages"]
    assert not direct["crosses_land"] and round_africa["distance_nm"] > direct["distance_nm"] + 4000


def test_climate_at_and_ports(run):
    printed = run("climate", "at", "--lat", "52", "--lon", "-30", "--json")
    assert printed["source"] == "reanalysis" and [month["month"] for month in printed["months"]] == [*range(1, 13)]
    january, july = printed["months"][0], printed["months"][6]
    assert january["hs_mean_m"] > january["hs_median_m"] > 1.8 * july["hs_median_m"]
    assert 220 < january["direction_from_deg"] < 300 and 0.2 < january["ln_hs_std"] < 0.5
    assert f"{january['hs_mean_m']:.2f}" in run("climate", "at", "--lat", "52N", "--lon", "-30,0")
    assert run("ports", "le", "havre", "--json")["ports"][0]["code"] == "FRLEH"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["route", "missing.rtz"], "missing.rtz: cannot be read"),
        (["route", "."], "folder"),
        (["route"], "either a FILE"),
        (["route", "atlantic.csv", "--out", "atlantic.csv"], "an input"),
        (["route", "atlantic.csv", "--out", "no/such/folder.rtz"], "cannot be written"),
        (["route", "atlantic.csv", "--select", "2"], "does not single out"),
        (VOYAGE[:4], "--depart is needed"),
        (VOYAGE[:2], "--ship is needed"),
        ([*VOYAGE, "--depart", "2027-02-30"], "--depart: "),
        ([*VOYAGE, "--speed", "0"], "--speed: speed 0 kn"),
        ([*VOYAGE, "--speed", "nan"], "--speed: "),
        ([*VOYAGE, "--seed", "-1"], "seed"),
        ([*VOYAGE, "--paths", "0"], "--paths"),
        ([*VOYAGE, "--sped", "12"], "unrecognized"),
        ([*VOYAGE, "--loading", "Light"], '2800teu: the ship has no loading condition "Light"'),
        (["rao", "atlantic.csv", "--hs", "5", "--tz", "9", "--heading", "180"], "atlantic.csv"),
        (["sea-state", "4400teu", "--hs", "-5", "--tz", "9", "--heading", "180"], "Hs, in metres, is -5"),
        (["sea-state", "4400teu", "--hs", "5", "--tz", "nine", "--heading", "180"], "--tz: invalid number"),
        (["ship", "4400teu", "--c-table", "c.xls"], "Name the file .csv"),
        (["ship", "4400teu", "--section-modulus", "30"], "needs a vertical bending RAO"),
        (["climate", "at", "--lat", "95", "--lon", "0"], "beyond 90°"),
        (["gui", "missing.shiproute", "--screenshot", "s.png"], "missing.shiproute"),
        (["gui", "--workspace", "bridge"], "invalid choice"),
    ],
)
def test_bad_input_is_one_line_on_standard_error(capsys, arguments, message):
    assert main(arguments) == 2
    printed = capsys.readouterr()
    assert printed.out == "" and message in printed.err and printed.err.count("\n") == 1


OFFLINE_AND_WITHOUT_QT = """
import sys
def refuse_network(event, arguments):
    if event.startswith("socket.") and event != "socket.gethostname":
        raise SystemExit(event)
sys.addaudithook(refuse_network)
from shiproute.cli.main import main
assert main(sys.argv[1:]) == 0
assert ("PySide6" in sys.modules) == (sys.argv[1] == "gui")
"""


@pytest.mark.parametrize(
    "arguments",
    [VOYAGE, ["route", "--from", "Le Havre", "--to", "Cork"], ["gui", "--screenshot", "window.png"]],
)
def test_commands_open_no_socket_and_only_the_window_loads_qt(tmp_path, arguments):
    done = subprocess.run([sys.executable, "-c", OFFLINE_AND_WITHOUT_QT, *arguments], capture_output=True, timeout=300)
    assert done.returncode == 0, done.stderr
    if arguments[0] == "gui":
        assert (tmp_path / "window.png").read_bytes().startswith(b"\x89PNG")


SEA = ["--hs", "5", "--tz", "9", "--heading", "180"]


def test_from_an_rao_file_to_a_ship_file_a_c_table_and_a_voyage(run, tmp_path):
    write_hydrostar(tmp_path / "my.rao", synthetic_rao(speed_kn=17.5))
    (response,) = run("rao", "my.rao", *SEA, "--json")["responses"]
    assert list(response) == ["name", "unit", "speed_kn", "std", "fz_hz"] and response["unit"] == "N·m"
    assert "head sea" in run("rao", "my.rao", *SEA, "--spectrum", "JONSWAP", "--swell", "2", "13", "-60")

    new_detail = ["--add-raos", "my.rao", "--section-modulus", "30", "--scf", "2", "--detail", "deck"]
    assert "17.5 kn" in run("ship", "2800teu", *new_detail, "--out", "ship.toml", "--c-table", "c.csv")
    (table,) = shiproute.read_c_factors("c.csv").tables.values()
    printed = run("ship", "ship.toml", "--detail", "deck", "--json")["c_factor"]
    assert printed["mpa_per_m"][0] == pytest.approx(table.c_mpa_per_m[0], rel=1e-3)
    in_sea = run("sea-state", "ship.toml", "--detail", "deck", *SEA, "--polar", "polar.csv", "--json")
    assert in_sea["std_mpa"] == pytest.approx(2 * response["std"] / 30e6) and len(in_sea["sensitivity"]) == 16
    assert (tmp_path / "polar.csv").read_text(encoding="utf-8-sig").count("\n") == 1 + 11 * 72
    assert "Gaussian" in run("sea-state", "ship.toml", "--detail", "deck", *SEA, "--side", "port")

    both = run(*VOYAGE, "--ship", "ship.toml", "--model", "both", "--json")
    assert both["spectral_details"] == run(*VOYAGE, "--ship", "ship.toml", "--model", "spectral", "--json")["details"]
    assert [detail["model"] for detail in both["spectral_details"]] == [
        "simplified",
        "simplified",
        "spectral",
    ]
    assert "midship (estimate)" in run(*VOYAGE, "--ship", "4400teu")


def test_the_flags_offer_every_spectrum_and_spreading():
    assert (tuple(Spectrum), tuple(Spreading)) == (SPECTRA, SPREADINGS)
