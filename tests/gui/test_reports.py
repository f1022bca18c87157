import csv
import json
import shutil
import subprocess
import sys
from dataclasses import replace

import openpyxl
import pytest
from PySide6.QtCore import Qt, QUrl

from shiproute import InputError, assess, load_ship, voyage_report, write_report, write_route
from shiproute.cli.main import main
from shiproute.gui.manual import manual_folder
from shiproute.gui.unexpected import ErrorReporter
from shiproute.project.recovery import state_folder
from tests.builders import JANUARY, great_circles

ROUTE = great_circles((49, -7), (43, -55), departure=JANUARY)
NAMES = ['=HYPERLINK("x")', "<r><t>bold</t></r>", "<b>Ø & Ж</b>", "{=SUM(A1)}"]


def pdf_text(path):
    if not shutil.which("pdftotext"):
        assert path.read_bytes().startswith(b"%PDF")
        pytest.skip("reading the PDF back needs poppler's pdftotext")
    return " ".join(subprocess.check_output(["pdftotext", str(path), "-"], encoding="utf-8").split())


def named_report(name):
    ship = load_ship("2800teu")
    ship = replace(ship, name=name, details=(replace(ship.details[0], name=name),))
    return voyage_report(assess(replace(ROUTE, name=name), ship, paths=200))


@pytest.mark.parametrize("name", NAMES)
def test_a_name_stays_text_in_the_workbook_and_the_csv(name, tmp_path):
    for suffix in ("xlsx", "csv"):
        write_report(named_report(name), tmp_path / f"report.{suffix}")
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    assert book["Results"]["A2"].value.strip() == name
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    with (tmp_path / "report.csv").open(encoding="utf-8-sig", newline="") as file:
        assert not [cell for row in csv.reader(file) for cell in row if cell.startswith("=")]


def test_a_name_stays_text_in_the_pdf(qapp, tmp_path):
    write_report(named_report(NAMES[2]), tmp_path / "report.pdf")
    assert f"Voyage: {NAMES[2]}" in pdf_text(tmp_path / "report.pdf")


def test_many_details_leave_the_warnings_on_the_first_page(qapp, tmp_path):
    ship = load_ship("2800teu")
    ship = replace(ship, details=[replace(ship.details[0], name=f"frame {number}") for number in range(40)])
    report = replace(voyage_report(assess(ROUTE, ship, paths=200)), warnings=["Mind the ice."])
    write_report(report, tmp_path / "report.pdf")
    text = pdf_text(tmp_path / "report.pdf")
    assert text.index("Mind the ice.") < text.index("Page 1") < text.index("frame 39")


def test_the_workbook_has_every_waypoint_and_the_stays(tmp_path):
    points = [replace(ROUTE.waypoints[0], lon=-10 - number / 10, stay_h=6 * (number == 1)) for number in range(130)]
    result = assess(replace(ROUTE, waypoints=points), load_ship("2800teu"), paths=200)
    write_report(voyage_report(result), tmp_path / "report.xlsx")
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    assert [cell.value for cell in book["Waypoints"]["D"][1:]] == pytest.approx([point.lon for point in points])
    assert ("Stays", "6 h at waypoint 2") in [row[:2] for row in book["Report"].values]


def test_the_command_writes_its_own_numbers_without_a_display(tmp_path):
    write_route(ROUTE, tmp_path / "route.rtz")
    command = [sys.executable, "-m", "shiproute", "assess", str(tmp_path / "route.rtz"), "--ship", "2800teu", "--json"]
    for name in ("r.xlsx", "r.pdf"):
        found = json.loads(subprocess.check_output([*command, "--report", str(tmp_path / name)]))["details"][0][
            "damage"
        ]
    row = [cell.value for cell in openpyxl.load_workbook(tmp_path / "r.xlsx")["Results"][2]]
    assert row[1:3] == ["midship", "damage"] and row[3:] == pytest.approx(list(found.values()), rel=1e-12)
    assert f"{100 * found['mean']:.3f} % of the fatigue life" in pdf_text(tmp_path / "r.pdf")


def test_other_kinds_of_file_are_refused(tmp_path):
    with pytest.raises(InputError, match=r"must end in \.pdf"):
        write_report(named_report("A"), tmp_path / "report.docx")


@pytest.mark.parametrize(("workspace", "words"), [("Plan", "This voyage is expected"), ("Compare", "less damage")])
def test_each_workspace_exports_its_report(hand, dialogs, tmp_path, workspace, words):
    dialogs.file = tmp_path / "report"
    hand.click_tab(hand.window.workspaces, workspace)
    hand.press(hand.window.report_action)
    hand.settle()
    assert dialogs.messages == [] and words in pdf_text(tmp_path / "report.pdf")


def test_f1_opens_the_manual_at_the_workspace_and_follows_only_its_own_links(hand):
    hand.window.show_workspace("compare")
    hand.qtbot.keyClick(hand.window, Qt.Key_F1)
    manual = hand.window.help.manual
    assert manual.isVisible() and manual.page.toPlainText().startswith("Which way, when and how fast")
    manual.page.anchorClicked.emit(QUrl("https://example.invalid/method.md"))
    assert manual.page.toPlainText().startswith("Which way")
    manual.page.anchorClicked.emit(QUrl("method.md#extreme-stress"))
    assert manual.page.verticalScrollBar().value() > 0
    manual.back_action.trigger()
    assert manual.page.toPlainText().startswith("Which way")
    assert manual.contents.count() == len(list(manual_folder().glob("*.md")))


def test_an_unexpected_error_is_logged_and_shown_once_and_the_project_stays(hand, dialogs):
    project, reporter = hand.editor.project, ErrorReporter(hand.window)
    for _ in range(2):
        try:
            raise KeyError("<b>odd</b>")
        except KeyError:
            reporter.report(*sys.exc_info())
    hand.settle()
    assert len(dialogs.messages) == 1 and "errors.log" in dialogs.messages[0]
    assert "KeyError: '<b>odd</b>'" in (state_folder() / "errors.log").read_text(encoding="utf-8")
    assert hand.editor.project is project and hand.window.isVisible()


def test_a_screenshot_never_waits_for_an_answer(qapp, tmp_path, capsys):
    (log := tmp_path / "log.csv").write_text("time,Hs (m)\n2024-01-01 00:00,2\n2024-01-01 03:00,3\n")
    assert main(["gui", str(log), "--screenshot", str(tmp_path / "shot.png")]) == 2
    assert "needs a project" in capsys.readouterr().err
