"""Fitting an atlas in the window, using it, and going back."""

import multiprocessing
import shutil
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox

from shiproute.gui.atlas_panel import AtlasPanel
from tools.atlas.simulation import SyntheticSea

FIXTURE = Path(__file__).parent.parent / "fixtures" / "synthetic_atlas_v2.npz"


@pytest.fixture
def panel(hand):
    hand.window.statusBar().addWidget(widget := AtlasPanel(hand.window.shell))
    return widget


@pytest.fixture
def out(tmp_path, dialogs, monkeypatch):
    """The dialogs answer with a year of a rough synthetic sea, and with this name for its atlas."""
    rough = SyntheticSea(south_deg=45, harmonics=(1.8, 0.2, 0, 0, 0))
    dialogs.file = rough.write(tmp_path / "waves.nc", "2000", "2001")
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "rough"), ""))
    return tmp_path / "rough.npz"


def test_an_atlas_is_fitted_read_about_used_and_given_up(hand, panel, out, dialogs):
    files, bundled_damage = hand.window.atlas_files, hand.damage_shown()
    assert "bundled" in panel.name.text() and not files.report_action.isEnabled()
    hand.press(files.fit_action)
    assert "Fitting" in panel.about.text() and not files.fit_action.isEnabled()
    hand.settle()
    report = files.report_dialog
    assert "366 days" in report.summary.text() and "less than 10 years" in report.notes.text()
    assert [report.table.item(row, 1).text() for row in (0, 3)] == ["fitted", "bundled"]
    assert hand.editor.project.waves.atlas_file is None

    hand.qtbot.mouseClick(report.use_button, Qt.LeftButton)
    assert hand.damage_shown() > 1.2 * bundled_damage
    assert hand.editor.project.waves.atlas_file == out
    assert panel.name.text() == "rough" and "366 days" in panel.about.text()

    hand.press(files.report_action)
    assert files.report_dialog.isVisible() and not files.report_dialog.use_button.isVisible()
    files.report_dialog.reject()
    dialogs.answer = QMessageBox.Yes
    hand.press(files.fit_action)
    assert "another name" in dialogs.messages[-1]

    hand.press(files.bundled_action)
    assert hand.damage_shown() == bundled_damage
    hand.editor.history.undo()
    assert panel.name.text() == "rough"


def test_a_cancelled_fit_leaves_no_file_and_no_process(hand, panel, out):
    files = hand.window.atlas_files
    hand.press(files.fit_action)
    hand.qtbot.waitUntil(lambda: bool(multiprocessing.active_children()), timeout=30_000)
    hand.window.activity.cancel_button.click()
    hand.qtbot.waitUntil(lambda: not multiprocessing.active_children(), timeout=30_000)
    assert files.fit_action.isEnabled() and files.report_dialog is None and not out.exists()


def test_a_file_without_waves_is_refused(hand, panel, out, dialogs):
    dialogs.file.write_text("no waves")
    hand.press(hand.window.atlas_files.fit_action)
    hand.settle()
    assert "No atlas was fitted" in dialogs.messages[-1] and "waves.nc" in dialogs.messages[-1]


def test_a_dropped_atlas_is_used_unless_it_is_damaged(hand, panel, dialogs, tmp_path):
    (damaged := tmp_path / "damaged.npz").write_bytes(FIXTURE.read_bytes()[:900])
    hand.drop(damaged)
    assert "damaged" in dialogs.messages[-1] and not hand.editor.modified
    hand.drop(path := shutil.copy(FIXTURE, tmp_path / "mine.npz"))
    assert hand.editor.project.waves.atlas_file == path and "12.0 years" in panel.about.text()

    hand.editor.history.undo()
    hand.settle()
    assert not hand.window.banner.isVisible()
    path.unlink()
    hand.editor.history.redo()
    hand.settle()
    assert "cannot be read" in panel.problem.text()
