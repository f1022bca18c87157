from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QMessageBox

from shiproute.gui.wave_dialog import KindChoice
from tests.wave_builders import START, write_netcdf


@pytest.fixture
def rising(tmp_path):
    return write_netcdf(tmp_path / "rising.nc", swh=lambda y, x, hours: 2 + hours / 40, pp1d=11, mwd=270)


@pytest.fixture
def with_waves(hand, dialogs, rising):
    dialogs.answer = QMessageBox.Yes
    hand.drop(rising)
    return hand


def read_out(hand, lat, lon):
    hand.settle()
    hand.qtbot.mouseMove(hand.chart, hand.pixel(lat, lon) + QPoint(1, 0))
    hand.qtbot.mouseMove(hand.chart, hand.pixel(lat, lon))
    return hand.window.read_out.text()


def test_a_dropped_file_moves_the_departure_if_wanted_and_is_undone_in_one_step(hand, dialogs, rising):
    before, usual = hand.editor.project, hand.damage_shown()
    dialogs.answer = QMessageBox.No
    hand.drop(rising)
    assert "Move the departure to 2024-01-10" in dialogs.messages[0]
    assert hand.damage_shown() == usual and "other dates" in hand.window.assessor.result.warnings[0]
    hand.editor.history.undo()
    dialogs.answer = QMessageBox.Yes
    hand.drop(rising)
    assert hand.editor.route.departure == START and hand.damage_shown() != usual
    assert hand.plan.time_bar.isVisible()
    hand.editor.history.undo()
    hand.settle()
    assert hand.editor.project == before and not hand.plan.time_bar.isVisible() and hand.chart.shown_file is None


def test_the_slider_plays_the_waves_and_the_ship(with_waves, qtbot):
    hand, bar = with_waves, with_waves.plan.time_bar
    assert "Hs 2.0 m from W, Tp 11.0 s" in read_out(hand, 55, -35)
    assert "beyond the wave files" in read_out(hand, 27, -40)
    for _ in range(5):
        qtbot.keyClick(bar.slider, Qt.Key_PageUp)
    assert "Hs 3.5 m" in read_out(hand, 55, -35) and bar.time.text() == "2024-01-12 12:00 UTC"
    track = hand.window.assessor.result.track
    ship = hand.pixel(*(np.interp(60, track.time_h, each) for each in (track.lat, track.lon)))
    assert hand.chart.grab().toImage().pixelColor(ship).name() == hand.window.appearance.theme.accent
    bar.slider.setValue(bar.slider.maximum() - 20)
    hand.press(bar.play_action)
    assert bar.playing
    qtbot.waitUntil(lambda: not bar.playing, timeout=30_000)
    assert "Hs 8.0 m" in read_out(hand, 55, -35)


def test_kind_skill_and_removal(with_waves):
    hand = with_waves
    hand.press(hand.window.wave_files.settings_action)
    dialog, spread = hand.window.wave_files.dialog, hand.window.assessor.detail.damage.std
    hand.type_into(dialog.half_skill, "30")
    hand.settle()
    assert hand.editor.project.waves.skill.half_skill_days == 30 and hand.window.assessor.detail.damage.std < spread
    hand.choose(dialog.kind, "Hindcast")
    assert hand.plan.time_bar.findChild(KindChoice).currentText() == "Hindcast" and not dialog.error.isEnabled()
    hand.press(dialog.remove_action)
    assert hand.editor.project.waves.files == () and "There are none" in dialog.advice.text()
    dialog.close()


def test_a_bad_file_changes_nothing_and_one_that_has_gone_is_named(with_waves, dialogs, tmp_path):
    hand, project = with_waves, with_waves.editor.project
    hand.drop(write_netcdf(tmp_path / "sst.nc", sst=280))
    assert hand.editor.project == project and "sst.nc: no wave height" in dialogs.messages[-1]
    hand.editor.load(replace(project, waves=replace(project.waves, files=(tmp_path / "gone.nc",))), None)
    hand.settle()
    assert hand.plan.time_bar.problem.isVisible() and "gone.nc" in hand.window.assessor.result.warnings[0]


def test_a_newer_download_of_the_same_name_replaces_the_results(with_waves, rising):
    before = with_waves.damage_shown()
    with_waves.drop(write_netcdf(rising, swh=9, pp1d=11, mwd=270))
    assert with_waves.damage_shown() > 2 * before and "Hs 9.0 m" in read_out(with_waves, 55, -35)


def test_a_dropped_track_is_a_past_voyage(with_waves, tmp_path):
    rows = "".join(f"2024-01-1{day} 12:00,45,-{20 + 7 * day},12\n" for day in range(4))
    (tmp_path / "noon.csv").write_text(f"Time,Lat,Lon,SOG\n{rows}")
    with_waves.drop(tmp_path / "noon.csv")
    result = with_waves.window.assessor.result
    assert (result.route.name, round(result.duration_h, 2)) == ("noon", 72) and result.sea.covered.all()
