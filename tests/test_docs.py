"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
from pathlib import Path

import pytest

import shiproute
from shiproute.cli.main import main
from tests.builders import synthetic_rao, write_hydrostar

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    found = re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.DOTALL)
    assert found
    return found


@pytest.fixture(autouse=True)
def in_a_folder_with_an_rao_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_hydrostar(tmp_path / "bending.rao", synthetic_rao())


@pytest.mark.parametrize("page", ["commands-and-python.md", "compare.md"])
def test_the_commands_run(page):
    for line in "".join(blocks(page, "sh")).splitlines():
        assert main(shlex.split(line)[1:]) == 0, line


@pytest.mark.parametrize(
    ("page", "words"),
    [("commands-and-python.md", "% of the life"), ("compare.md", "less damage"), ("reports.md", "This voyage")],
)
def test_the_python_examples_run(page, words, capsys):
    exec("\n".join(blocks(page, "python")), {})
    assert words in capsys.readouterr().out


def test_the_ship_files_load(tmp_path):
    for text in blocks("ship-and-project-files.md", "toml"):
        (tmp_path / "ship.toml").write_text(text, encoding="utf-8")
        assert shiproute.load_ship(tmp_path / "ship.toml").name == "Example"


def test_every_public_name_is_documented():
    manual = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    assert [name for name in shiproute.__all__ if f"`{name}`" not in manual] == []


def test_links_lead_to_files():
    links = [
        page.parent / target
        for page in PAGES
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8"))
    ]
    assert links and [link for link in links if not link.exists()] == []
