"""Files, recovery and work in the background, as the window handles them."""

import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QMessageBox

from shiproute import Project, open_project, save_project
from shiproute.project.recovery import Autosave, state_folder

SHIP_FILE = """name = "<b>Bold</b>"
service_speed_kn = 14
[[details]]
name = "<i>deck</i>"
c_factor = 10
sn_curve = { log_a = 12.76, m = 3 }
skewness = 0.2
[[details]]
name = "keel"
c_factor = 5
sn_curve = "DNV-RP-C203 (2016) D, air"
"""


def test_dropped_routes_and_ships_join_the_project_and_their_text_stays_text(hand, dialogs, tmp_path):
    (tmp_path / "ship.toml").write_text(SHIP_FILE)
    (tmp_path / "bad.csv").write_text("lat,lon\n10,20\n94.2,20\n")
    (tmp_path / "pacific.csv").write_text("lat,lon\n35,142\n47,-127\n")
    hand.drop(*(tmp_path / name for name in ("ship.toml", "bad.csv", "pacific.csv")))
    assert len(dialogs.messages) == 1 and "bad.csv, line 3" in dialogs.messages[0]
    assert hand.positions == [(35, 142), (47, -127)] and hand.pixel(35, 142).x() < hand.pixel(47, -127).x()
    assert hand.window.assessor.result.track.speed_kn[0] == 14
    with_markup = [label for label in hand.window.findChildren(QLabel) if "<b>Bold" in label.text()]
    assert with_markup and all(label.textFormat() == Qt.PlainText for label in with_markup)


def test_a_damaged_project_is_explained_and_the_open_one_stays(hand, dialogs, tmp_path):
    path, before = tmp_path / "cut.shiproute", hand.editor.project
    path.write_text('{"format": "shiproute project", ')
    hand.drop(path)
    assert "damaged" in dialogs.messages[0] and hand.editor.project is before and hand.editor.path is None


def test_closing_asks_and_stays_open_until_the_work_is_safe(hand, dialogs, tmp_path):
    hand.click(30, -60)
    dialogs.answer = QMessageBox.Cancel
    assert not hand.window.close()
    dialogs.answer, dialogs.file = QMessageBox.Save, tmp_path / "no such folder" / "p.shiproute"
    assert not hand.window.close() and "not saved" in dialogs.messages[-1]
    dialogs.file = tmp_path / "p.shiproute"
    assert hand.window.close()
    assert open_project(dialogs.file) == hand.editor.project and Autosave().recover() is None
    assert hand.window.files.recent() == [dialogs.file.resolve()]


def test_autosave_follows_the_edits_and_a_new_window_brings_them_back(qtbot, start, tmp_path):
    first = start()
    save_project(first.editor.project, tmp_path / "p.shiproute")
    first = start(tmp_path / "p.shiproute")
    first.click(30, -60)
    qtbot.waitUntil(lambda: any(state_folder().glob("recovery/*/*.shiproute")), timeout=20_000)
    left_behind = Autosave()  # What a kill leaves: the same files, with no lock on them.
    left_behind.keep(open_project(next(state_folder().glob("recovery/*/*.shiproute"))), first.editor.path)
    left_behind.close()

    second = start()
    second.window.files.recover()
    assert (second.editor.project, second.editor.path) == (first.editor.project, first.editor.path)
    assert second.window.isWindowModified() and "is back" in second.window.banner.message.text()
    qtbot.waitUntil(lambda: len(list(state_folder().glob("recovery/*/*.shiproute"))) == 2, timeout=20_000)


def test_the_along_route_table_exports(hand, dialogs, tmp_path):
    dialogs.file = tmp_path / "along.csv"
    hand.press(hand.window.export_table_action)
    lines = dialogs.file.read_text(encoding="utf-8-sig").splitlines()
    assert len(lines) == 1 + len(hand.window.assessor.result.track.time_h)


@pytest.fixture
def held_simulations(monkeypatch):
    """Simulations wait until this event is set."""
    release, assess = threading.Event(), Project.assess

    def held(project, voyage, **options):
        result = assess(project, voyage, **options)
        if options.get("paths") != 0:
            release.wait(60)
        return result

    monkeypatch.setattr(Project, "assess", held)
    yield release
    release.set()


def test_a_stale_result_never_replaces_a_newer_one(qtbot, hand, held_simulations):
    assessor, shown = hand.window.assessor, []
    hand.click(30, -60)
    qtbot.waitUntil(lambda: assessor.up_to_date)
    hand.click(25, -60)
    qtbot.waitUntil(lambda: assessor.up_to_date)
    assessor.changed.connect(lambda: shown.append(assessor.result.route))
    held_simulations.set()
    hand.settle()
    assert set(shown) == {hand.editor.route} and assessor.detail.max_stress_mpa


def test_a_slow_simulation_can_be_cancelled_and_started_again(qtbot, hand, held_simulations):
    results, activity = hand.plan.results, hand.window.activity
    hand.click(30, -60)
    qtbot.waitUntil(lambda: hand.window.assessor.up_to_date and activity.isVisible())
    assert "≈" in results.damage_range.text() and not results.simulate_button.isVisible()
    qtbot.mouseClick(activity.cancel_button, Qt.LeftButton)
    held_simulations.set()
    hand.settle()
    assert results.facts["Highest stress"].text() == "…"
    qtbot.mouseClick(results.simulate_button, Qt.LeftButton)
    hand.settle()
    assert "MPa" in results.facts["Highest stress"].text() and results.damage_histogram.figure.series


def test_a_voyage_that_cannot_be_assessed_says_why(hand):
    hand.editor.edit_route("", replace(hand.editor.route, speed_kn=0.1))
    hand.settle()
    assert hand.plan.results.advice.isVisible() and "limit is 400" in hand.plan.results.advice.text()
