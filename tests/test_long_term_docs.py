"""The examples of the pages on long-term loads and on logs run, on the tables that the pages show."""

import shlex
from pathlib import Path

from shiproute.cli.main import main
from shiproute.project.example import example_project
from shiproute.project.storage import save_project
from tests.test_docs import blocks


def test_the_page_on_long_term_loads(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("area.csv").write_text(blocks("long-term-loads.md", "csv")[0], encoding="utf-8")
    save_project(example_project(), "atlantic.shiproute")
    for line in blocks("long-term-loads.md", "sh")[0].splitlines():
        assert main(shlex.split(line)[1:]) == 0, line
    exec(blocks("long-term-loads.md", "python")[0], {})
    assert "MPa once in 20 years" in capsys.readouterr().out


def test_the_page_on_logs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, text in zip(("noon.csv", "voyages.csv"), blocks("sea-logs.md", "csv"), strict=True):
        Path(name).write_text(text, encoding="utf-8")
    exec(blocks("sea-logs.md", "python")[0], {})
    assert "Hs 5.0 m, 17.5 kn" in capsys.readouterr().out
