"""The manual's examples run, it names the whole interface, and its links lead somewhere.

Each page's `sh` and `python` blocks run in order, in a folder with the files that the page speaks of.
"""

import re
import shlex
import textwrap
from pathlib import Path

import numpy as np
import pytest

import shiproute
from shiproute.cli.arguments import COMMANDS
from shiproute.cli.main import main
from shiproute.monitoring.synthetic import SyntheticRecord
from shiproute.project import campaign_files
from shiproute.project.example import example_project
from tests.builders import synthetic_rao, write_hydrostar
from tests.wave_builders import write_netcdf
from tools.atlas.simulation import SyntheticSea

ROOT = Path(__file__).parent.parent
PAGES = {"README.md": ROOT / "README.md"} | {f"docs/{page.name}": page for page in sorted(ROOT.glob("docs/*.md"))}
TEXTS = {name: page.read_text(encoding="utf-8") for name, page in PAGES.items()}
EXAMPLE = re.compile(r"```(sh|python)\n(.*?)```", re.DOTALL)


def blocks(page, language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", TEXTS[f"docs/{page}"])


def shown(page, index=0):
    """Return what writes a table that a page shows."""
    return lambda path: path.write_text(blocks(page, "csv")[index], encoding="utf-8")


def write_passage(path):
    table = path.with_suffix(".csv")
    table.write_text(re.search(r"(?s)\n(Name,Lat.*?)```", TEXTS["docs/route-files.md"])[1], encoding="utf-8")
    shiproute.write_route(shiproute.read_routes(table).routes[0], path)


def write_rao_table(path):
    path.write_text(textwrap.dedent(re.search(r"(?m)^    Speed.*\n(    .*\n)+", TEXTS["docs/rao-files.md"])[0]))


def write_record(path):
    frequency_hz, noise = np.fft.rfftfreq(43_200, 0.25), np.random.default_rng(0).standard_normal(43_200)
    stress = np.fft.irfft(np.exp(-(((frequency_hz - 0.12) / 0.02) ** 2)) * np.fft.rfft(noise))
    table = np.column_stack([np.arange(43_200) / 4, 10 * stress / stress.std()])
    np.savetxt(path, table, "%.3f", ",", header="time [s],midship [MPa]", comments="")


def write_hindcast(folder):
    folder.mkdir()
    SyntheticSea(step_h=12).write(folder / "2000.nc", "2000", "2001")


FILES = {
    "bending.rao": lambda path: write_hydrostar(path, synthetic_rao()),
    "example.shiproute": lambda path: shiproute.save_project(example_project(), path),
    "monday.nc": lambda path: write_netcdf(path, hours=range(0, 24, 3), VHM0=4, VTPK=10, VMDR=270),
    "tuesday.nc": lambda path: write_netcdf(path, hours=range(24, 48, 3), VHM0=4, VTPK=10, VMDR=270),
    "hindcast": write_hindcast,
    "passage.gpx": write_passage,
    "record.csv": write_record,
    "vbm.csv": write_rao_table,
    "area.csv": shown("long-term-loads.md"),
    "deck.csv": shown("stress-records.md"),
    "noon.csv": shown("sea-logs.md"),
    "track.csv": shown("route-files.md"),
    "voyages.csv": shown("sea-logs.md", 1),
}
PRINTED = {
    "README.md": ["less damage"],
    "docs/commands-and-python.md": ["% of the life"],
    "docs/compare.md": ["less damage"],
    "docs/forecasts.md": ["covers 100% of the voyage"],
    "docs/land-and-lanes.md": [],
    "docs/lifetime.md": ["Shuttle", "IACS Rec. 34"],
    "docs/long-term-loads.md": ["MPa once in 20 years"],
    "docs/measurements-method.md": ["times the predicted"],
    "docs/measurements.md": ["MPa once a day"],
    "docs/optimiser.md": ["less damage"],
    "docs/own-climate.md": ["Trend of Hs: bundled, since", "(fitted)", "366 days"],
    "docs/rao-files.md": ["vertical bending"],
    "docs/reports.md": ["This voyage"],
    "docs/route-files.md": ["[15.0, 17.5]"],
    "docs/sea-logs.md": ["Hs 5.0 m, 17.5 kn"],
    "docs/stress-records.md": [],
}


@pytest.mark.parametrize("page", [name for name, text in TEXTS.items() if EXAMPLE.search(text)])
def test_the_examples_run_and_print_what_their_comments_say(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(campaign_files, "SyntheticRecord", lambda days: SyntheticRecord(days=2.5, rate_hz=2))
    examples, names = EXAMPLE.findall(TEXTS[page]), {}
    code = "".join(text for _, text in examples)
    for name, write in FILES.items():
        if re.search(rf'[ "]{name}', code):
            write(tmp_path / name)
    for language, text in examples:
        if language == "python":
            exec(text, names)
            continue
        for line in text.splitlines():
            assert main(shlex.split(re.fullmatch(r"(shiproute|python installer/start.py) (.*)", line)[2])) == 0, line
    printed = capsys.readouterr().out
    assert [words for words in PRINTED[page] if words not in " ".join(printed.split())] == []
    assert set(re.findall(r"(?m)^print\(.*  # (.*)", code)) <= set(printed.splitlines())


def test_no_example_lies_outside_a_block_that_is_run():
    outside = "".join(EXAMPLE.sub("", text) for text in TEXTS.values())
    assert re.findall(r"(?m)^ *(?:shiproute \S+ .*--|from shiproute\S* import|import shiproute).*", outside) == []


def test_the_ship_files_load(tmp_path):
    ships = blocks("ship-and-project-files.md", "toml")
    assert ships
    for text in ships:
        (tmp_path / "ship.toml").write_text(text, encoding="utf-8")
        assert shiproute.load_ship(tmp_path / "ship.toml").name == "Example"


def test_one_page_lists_every_command_and_exactly_the_public_names():
    commands, _, names = TEXTS["docs/commands-and-python.md"].partition("### Every name")
    assert [command for command in COMMANDS if not re.search(f"`{command}[ `]", commands)] == []
    assert set(re.findall(r"`(\w+)`", names)) == set(shiproute.__all__)


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text(encoding="utf-8"))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links_lead_to_files_and_headings_and_reach_every_page_and_picture():
    links = [
        ((PAGES[name].parent / file).resolve() if file else PAGES[name], anchor)
        for name, text in TEXTS.items()
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text)
    ]
    assert [(file, at) for file, at in links if not file.exists() or (at and at not in anchors(file))] == []
    assert {file.resolve() for file in ROOT.glob("docs/**/*.*")} - {file for file, _ in links} == set()
