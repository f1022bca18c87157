import csv
import json
from argparse import ArgumentParser

import pytest

from shiproute.cli.flags.records import add_record_reading, record_choices
from shiproute.cli.main import main
from shiproute.formats.records.reading import open_record
from shiproute.monitoring.record_choices import ChannelChoice, RecordChoices, Unit


@pytest.fixture
def run(capsys):
    def run(*arguments):
        assert main(["rainflow", *map(str, arguments), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


@pytest.fixture
def astm(tmp_path):
    (tmp_path / "astm.txt").write_text("-2\n1\n-3\n5\n-1\n3\n-4\n4\n-2\n")
    return tmp_path / "astm.txt"


@pytest.mark.parametrize(("rule", "expected"), [("half", 1094), ("paired", 1115), ("repeated", 1163)])
def test_a_bare_column_by_each_rule(run, astm, rule, expected):
    (channel,) = run(astm, "--residual", rule)["channels"]
    assert (channel["cycles"], channel["pseudo_damage"]) == (4, expected)


@pytest.mark.parametrize(
    ("name", "rate_hz", "samples", "cycles", "pseudo_damage"),
    [
        ("bridge_strain_100Hz.csv", 100, 60_000, 18_610, 8052.66),
        ("wafo_gfaks89.dat", 2.5, 36_000, 3210, 407_883),
        ("wafo_sea.dat", 4, 9524, 1085.5, 1617.16),
    ],
)
def test_measured_records_give_the_rainflow_packages_figures(
    run, shared_data, name, rate_hz, samples, cycles, pseudo_damage
):
    result = run(shared_data / "stress" / name)
    (channel,) = result["channels"]
    assert (result["rate_hz"], channel["samples"], channel["cycles"]) == (rate_hz, samples, cycles)
    assert channel["pseudo_damage"] == pytest.approx(pseudo_damage, rel=3e-6)


def test_gullfaks_has_a_gap_and_seven_false_values(run, shared_data):
    path = shared_data / "stress" / "wafo_gfaks89.dat"
    findings = run(path)["findings"]
    spikes = [finding for finding in findings if finding["fault"] == "spike"]
    assert (sum(spike["samples"] for spike in spikes), spikes[0]["start_s"]) == (7, 1199.6)
    assert {spike["value"] for spike in spikes} == {27.553321}
    assert [(f["fault"], f["start_s"], f["samples"]) for f in findings if f not in spikes] == [
        ("missing", 10_800, 3000)
    ]
    assert run(path, "--despike")["channels"][0]["max_range"] < 15


@pytest.mark.parametrize(
    ("name", "channels", "samples", "column", "first_value", "first_s"),
    [
        ("qats_data.tdms", 4, 21_560, "Load Cell 4040. 1", 380, 1577452182.659072),
        ("qats_model_test_data.dat", 39, 19, "WaveC[m]", 1.1468169, 0),
        ("qats_negative_time.csv", 1, 39, "random", 450, -3),
    ],
)
def test_time_columns_are_no_channels(run, shared_data, name, channels, samples, column, first_value, first_s):
    path = shared_data / "stress" / name
    assert [channel["samples"] for channel in run(path)["channels"]] == [samples] * channels
    chunk = next(open_record(path, RecordChoices(columns=(column,))).chunks())
    assert (chunk.values[0, 0], chunk.time_s[0]) == (first_value, pytest.approx(first_s, abs=1e-6))


def test_the_exports_hold_every_cycle(run, astm, tmp_path):
    paths = {name: tmp_path / f"{name}.csv" for name in ("cycles", "histogram", "matrix")}
    run(astm, *(word for name, path in paths.items() for word in (f"--{name}", path)))
    tables = {name: list(csv.DictReader(path.read_text("utf-8-sig").splitlines())) for name, path in paths.items()}
    assert [sum(float(row["cycles"]) for row in rows) for rows in tables.values()] == [4, 4, 4]
    assert [tables["cycles"][0][key] for key in ("range", "mean", "cycles")] == ["4.0", "1.0", "1.0"]
    assert sum(float(row["pseudo_damage"]) for row in tables["matrix"]) == 1094


def test_an_export_never_replaces_the_record(astm, capsys):
    assert main(["rainflow", str(astm), "--cycles", str(astm)]) == 2
    assert "this is an input" in capsys.readouterr().err


def test_people_get_a_table_and_the_findings(tmp_path, capsys):
    (tmp_path / "log.csv").write_text("t,deck [MPa]\n0,0\n1,5\n2,NaN\n3,-5\n4,0\n")
    assert main(["rainflow", str(tmp_path / "log.csv")]) == 0
    text = " ".join(capsys.readouterr().out.split())
    assert "deck MPa 1.0 5.00 125 Warning: deck: 1 sample missing (NaN or empty) in 1 gap, from 2 s." in text


def test_flags_become_choices_for_the_record_and_for_single_channels():
    parser = ArgumentParser()
    add_record_reading(parser)
    arguments = parser.parse_args(["--unit", "mpa", "--scf", "1,5", "--scf", "Deck=2", "--date-order", "DMY"])
    expected = RecordChoices(channels=(ChannelChoice("Deck", scf=2),), unit=Unit.MPA, scf=1.5, day_first=True)
    assert record_choices(arguments) == expected
