"""The import dialog, worked with the mouse and the keyboard on synthetic files."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication, QDialog, QLabel

from shiproute.formats.rao.reading import read_rao_file
from shiproute.gui.application import start_application
from shiproute.gui.rao_import.dialog import RaoImportDialog
from shiproute.gui.theme import DAY, NIGHT, Appearance
from shiproute.ship.particulars import Particulars
from tests.formats.rao.synthetic import assert_true_to_the_hull, hydrostar, matrix_table, pdstrip, wamit


@pytest.fixture
def opened(qtbot, tmp_path):
    start_application()

    def open_dialog(*files, theme=DAY):
        read = []
        for name, text in files:
            (tmp_path / name).write_text(text, encoding="utf-8")
            read.append(read_rao_file(tmp_path / name))
        qtbot.addWidget(dialog := RaoImportDialog(None, read, Particulars(150, 23), 9.5, Appearance(theme)))
        with qtbot.waitActive(dialog):
            dialog.show()
        return dialog

    return open_dialog


def choose(qtbot, combo, text):
    """Open the list, walk to an entry and take it."""
    qtbot.mouseClick(combo, Qt.LeftButton)
    assert combo.findText(text) >= 0
    qtbot.keyClick(combo.view(), Qt.Key_Home)
    for _ in range(combo.findText(text)):
        qtbot.keyClick(combo.view(), Qt.Key_Down)
    qtbot.keyClick(combo.view(), Qt.Key_Return)


def type_in(qtbot, field, text):
    field.setFocus()
    field.selectAll()
    qtbot.keyClicks(field, text)
    qtbot.keyClick(field, Qt.Key_Return)


def click_response(qtbot, dialog, name, on_tick=False):
    listing = dialog.responses.list
    (item,) = listing.findItems(name, Qt.MatchExactly)
    box = listing.visualItemRect(item)
    spot = QPoint(box.left() + 9, box.center().y()) if on_tick else box.center()
    qtbot.mouseClick(listing.viewport(), Qt.LeftButton, pos=spot)


def test_a_sound_file_is_drawn_and_imported(qtbot, opened):
    dialog = opened(("bending.rao", hydrostar()))
    assert dialog.verdict.text() == "Nothing looks wrong"
    assert [series.name for series in dialog.preview.amplitude.figure.series][::2] == [
        "head sea, 180°",
        "starboard beam, 90°",
        "following sea, 0°",
    ]
    assert dialog.preview.amplitude.figure.y.label == "Amplitude, MN·m/m"
    assert dialog.preview.amplitude.figure.series[0].y == pytest.approx(np.abs(dialog.raos[0].values[-1]) / 1e6)
    qtbot.mouseClick(dialog.import_button, Qt.LeftButton)
    assert dialog.result() == QDialog.Accepted
    assert_true_to_the_hull(dialog.raos)


def test_a_wrong_unit_is_warned_of_and_corrected_in_all_files(qtbot, opened):
    files = [("my.rao", hydrostar(scale=1e-3, speed_ms=speed)) for speed in (2, 8)]
    dialog = opened(*files)
    assert "1,000 times less" in dialog.findings.text()
    choose(qtbot, dialog.form.controls["load_unit"], "kN, kN·m")
    assert dialog.form.bases["load_unit"].text() == "set by you"
    assert dialog.findings.isVisible()
    qtbot.mouseClick(dialog.apply_button, Qt.LeftButton)
    assert not dialog.findings.isVisible() and len(dialog.raos) == 2
    assert_true_to_the_hull(dialog.raos)
    qtbot.mouseClick(dialog.reset_button, Qt.LeftButton)
    assert dialog.findings.isVisible()


def test_the_curve_and_the_conventions_shown_are_of_one_file(qtbot, opened):
    dialog = opened(*[("my.rao", hydrostar(speed_ms=speed)) for speed in (5, 8)])
    choose(qtbot, dialog.speed, "15.6 kn")
    assert dialog.file.currentIndex() == 1
    choose(qtbot, dialog.file, dialog.file.itemText(0))
    assert dialog.speed.currentText() == "9.7 kn"


def test_typed_numbers_and_confirming_clear_the_assumptions(qtbot, opened):
    dialog = opened(("ship.4", wamit(length_scale=150)))
    assert "times the wave slope" in dialog.findings.text() and not dialog.form.controls["load_unit"].isVisible()
    type_in(qtbot, dialog.form.controls["length_scale_m"], "150")
    type_in(qtbot, dialog.form.controls["speed_kn"], "9,5")
    assert dialog.isVisible() and "head sea is 180°" in dialog.assumptions.text()
    qtbot.mouseClick(dialog.confirm_button, Qt.LeftButton)
    assert dialog.warnings == () and dialog.raos[0].speed_kn == 9.5
    assert_true_to_the_hull(dialog.raos)


def test_unticked_responses_are_left_out(qtbot, opened):
    dialog = opened(("pdstrip.out", pdstrip()))
    assert dialog.title.text() == "vertical bending at x = 0.0 m"
    click_response(qtbot, dialog, "pitch")
    assert dialog.preview.amplitude.figure.y.label == "Amplitude, °/m"
    click_response(qtbot, dialog, "sway", on_tick=True)
    assert len(dialog.raos) == 22 and "sway" not in [rao.name for rao in dialog.raos]
    qtbot.mouseClick(dialog.responses.none_button, Qt.LeftButton)
    assert not dialog.import_button.isEnabled()
    qtbot.keyClicks(dialog.responses.filter, "bending")
    qtbot.mouseClick(dialog.responses.all_button, Qt.LeftButton)
    assert {rao.quantity for rao in dialog.raos} == {"vertical bending", "horizontal bending"}


def test_conventions_that_cannot_be_right_block_the_import_until_mended(qtbot, opened):
    dialog = opened(("bending.rao", hydrostar()))
    choose(qtbot, dialog.form.controls["heading_unit"], "radians")
    assert "over a full turn" in dialog.error.text() and not dialog.import_button.isEnabled()
    choose(qtbot, dialog.form.controls["heading_unit"], "degrees")
    assert dialog.import_button.isEnabled() and not dialog.error.isVisible()


@pytest.mark.parametrize("theme", [DAY, NIGHT], ids=lambda theme: theme.name)
def test_a_long_name_with_markup_stays_text_and_the_dialog_fits_a_laptop(qtbot, opened, theme):
    dialog = opened(("table.csv", matrix_table().replace("Heave", "")), theme=theme)
    type_in(qtbot, dialog.form.controls["name"], name := "<b>W</b>" * 12)
    QApplication.processEvents()
    assert dialog.title.text() == dialog.raos[0].name == name
    assert all(each.textFormat() == Qt.PlainText for each in dialog.findChildren(QLabel) if each.text())
    assert dialog.width() <= 1366 and dialog.height() <= 700
