import json
from dataclasses import replace

import pytest

from shiproute.cli.main import main
from shiproute.formats.scatter_table import read_scatter
from shiproute.project.example import example_project
from shiproute.project.storage import save_project

SHIP = """name = "Example"
service_speed_kn = 17.4946
[[details]]
name = "midship"
c_factor = 18.5
sn_curve = { log_a = 12.76, m = 3 }
"""


def exposures(capsys, *arguments):
    assert main(["long-term", *map(str, arguments), "--json"]) == 0
    return json.loads(capsys.readouterr().out)["exposures"]


def test_the_check_value_of_rec_34(tmp_path, capsys):
    (ship := tmp_path / "ship.toml").write_text(SHIP)
    (found,) = exposures(
        capsys, "--ship", ship, "--scatter", "rec34-rev1", "--head-seas", "--at-sea", 100, "--years", 20
    )
    assert found["stresses"][0]["highest_mpa"] == pytest.approx(292.63, abs=0.01)
    assert found["damage_per_year"] == pytest.approx(0.17511, abs=1e-5)


def test_a_trades_diagram_is_exported_and_mixed(tmp_path, capsys):
    project, diagram = tmp_path / "p.shiproute", tmp_path / "trade.csv"
    save_project(example_project(), project)
    assert main(["long-term", str(project), "--trade", "north pacific", "--export-scatter", str(diagram)]) == 0
    text = capsys.readouterr().out
    assert all(words in text for words in ("North Pacific", "IACS Rec. 34 rev. 2", "Once in 20 years", "Weibull"))
    assert 1.5 < read_scatter(diagram).mean_hs_m < 4
    own, world, mix = exposures(
        capsys, "--ship", "2800teu", "--scatter", diagram, "worldwide", "--mix", f"{diagram}=30", "worldwide=70%"
    )
    assert mix["damage_per_year"] == pytest.approx(0.3 * own["damage_per_year"] + 0.7 * world["damage_per_year"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "either a project or --ship"),
        ("--ship 2800teu --scatter rec35", "none of the scatter diagrams"),
        ("--ship 2800teu --mix worldwide", "with its share"),
        ("--ship 2800teu --at-sea 0.85", "Is 85 meant?"),
        ("--ship 2800teu --headings 70 70", "more than 100 %"),
        ("--ship 2800teu --years -1", "return period"),
        ("--ship 2800teu --loading deep", "deep"),
    ],
)
def test_bad_arguments_get_one_message(capsys, arguments, message):
    assert main(["long-term", *arguments.split()]) == 2
    assert message in capsys.readouterr().err


def test_a_lost_atlas_is_named_and_not_silently_replaced(tmp_path, capsys):
    project = example_project()
    lost = replace(project, waves=replace(project.waves, atlas_file=tmp_path / "mine.npz"))
    save_project(lost, path := tmp_path / "lost.shiproute")
    assert main(["long-term", str(path), "--years", "20", "--scatter", "worldwide", "--json"]) == 0
    assert "mine.npz" in json.loads(capsys.readouterr().out)["exposures"][0]["warnings"][0]
