from dataclasses import replace
from datetime import UTC, datetime

import numpy as np
import pytest
import xarray
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication, QDialogButtonBox

from shiproute.fatigue.rainflow import count_cycles
from shiproute.formats.kinds import FileKind
from shiproute.gui.measurements.channel_table import SCF
from shiproute.gui.measurements.channel_views import RecordView, SpectrumView, WindowsView
from shiproute.gui.measurements.comparison_views import ComparisonView, VoyagesView
from shiproute.gui.measurements.extremes_view import ExtremesView
from shiproute.gui.measurements.gauges_view import GaugesView
from shiproute.gui.measurements.workspace import VIEWS
from shiproute.gui.tables import TextTable
from shiproute.monitoring.analysis import analyse_record
from shiproute.monitoring.campaign import Campaign
from shiproute.monitoring.record import time_of
from shiproute.monitoring.record_choices import Channel, Unit
from shiproute.monitoring.settings import FourGauges
from shiproute.monitoring.synthetic import SyntheticRecord
from shiproute.project.campaign_files import write_synthetic_files
from shiproute.project.example_campaign import example_campaign
from shiproute.project.wave_source import WaveSource
from tests.monitoring.array_record import ArrayRecord


@pytest.fixture
def workspace(hand):
    hand.click_tab(hand.window.workspaces, "Measurements")
    return hand.window.measurements


def view_of(hand, kind):
    hand.click_tab(hand.window.measurements.tabs, kind.title)
    return hand.window.measurements.findChild(kind)


def cells(table, column):
    return [table.item(row, column).text() for row in range(table.rowCount())]


def analyse(hand, *steps):
    """Return what works the import dialog: each step when the preview has come, and then Analyse."""

    def work(dialog):
        for step in steps:
            hand.settle()
            step(dialog)
        hand.settle()
        assert dialog.import_button.isEnabled(), dialog.error.text() + dialog.questions.text()
        hand.qtbot.mouseClick(dialog.import_button, Qt.LeftButton)

    return work


def drop_record(hand, paths, *steps):
    before = hand.editor.project.campaign.analysis
    hand.answer(analyse(hand, *steps))
    hand.drop(*paths)
    hand.qtbot.waitUntil(lambda: hand.editor.project.campaign.analysis not in (None, before), timeout=60_000)
    hand.settle()


def waves(count, seed=0):
    rng = np.random.default_rng(seed)
    return 4 * np.sin(np.outer(np.arange(count) / 4, rng.uniform(0.4, 1, 30)) + rng.uniform(0, 7, 30)).sum(axis=1)


def write_record(path, header, time_s, *columns):
    np.savetxt(path, np.column_stack([time_s, *columns]), "%.3f", ",", header=header, comments="")
    return path


def test_dropped_logs_are_compared_and_their_calibration_changes_the_plan(hand, qtbot, tmp_path):
    planned, ship = hand.damage_shown(), hand.editor.project.ship
    record, log = write_synthetic_files(tmp_path, SyntheticRecord(days=4, rate_hz=2, channel_count=1))
    drop_record(hand, [record, log])
    workspace = hand.window.measurements
    answer = workspace.answer
    assert workspace.isVisible() and hand.editor.project.campaign.analysis.files == (record,)
    assert all(plot.figure for plot in workspace.findChild(ComparisonView).plots)
    assert "safe side" in answer.verdict.text()
    assert float(answer.ratio.text().removeprefix("× ")) < 0.6

    def confirm(dialog):
        assert all(" to " in interval for interval in cells(dialog.findChild(TextTable), 4))
        qtbot.mouseClick(dialog.findChild(QDialogButtonBox).buttons()[0], Qt.LeftButton)

    promise = answer.outcome.text()
    hand.answer(confirm)
    qtbot.mouseClick(answer.apply_button, Qt.LeftButton)
    hand.settle()
    assert "agrees" in answer.verdict.text()
    assert not answer.apply_button.isEnabled()
    hand.click_tab(hand.window.workspaces, "Plan")
    assert hand.damage_shown() < 0.6 * planned
    assert promise.endswith(f"to {hand.plan.results.damage.text()}.")
    hand.press(hand.window.undo_action)
    assert hand.editor.project.ship == ship
    assert hand.damage_shown() == planned


def test_a_short_record_is_refused_a_calibration_with_the_reason(hand, workspace, tmp_path):
    drop_record(hand, write_synthetic_files(tmp_path, SyntheticRecord(days=0.25, rate_hz=2, channel_count=1)))
    assert "too short" in workspace.answer.verdict.text()
    assert not workspace.answer.apply_button.isEnabled()
    assert all("needs 48" in reason.text() for reason in workspace.answer.changes.values())


def test_every_view_has_a_result_at_the_first_start_and_advice_when_empty(hand, workspace):
    assert workspace.answer.synthetic_mark.isVisible()
    for kind in VIEWS:
        assert view_of(hand, kind).body.isVisible(), kind.title
    assert "hull vibrates at 0." in workspace.findChild(SpectrumView).answer.text()
    assert hand.window.width() == 1366
    hand.editor.edit("empty", replace(hand.editor.project, campaign=Campaign()))
    for kind in VIEWS:
        view = view_of(hand, kind)
        assert not view.body.isVisible() and len(view.advice.text()) > 30, kind.title
    assert "Drop a record" in workspace.answer.advice.text()


def test_the_published_voyages_are_placed(hand, workspace):
    hand.press(workspace.data.published_action)
    hand.settle()
    view = workspace.findChild(VoyagesView)
    assert view.isVisible() and view.table.rowCount() == 15
    assert not workspace.answer.synthetic_mark.isVisible()
    hand.qtbot.mouseClick(view.plot, Qt.LeftButton, pos=view.plot.pixel_of(1, 3).toPoint())
    assert view.distribution.figure.title in cells(view.table, 0)[3]


def test_a_point_of_the_comparison_opens_its_record_which_zooms_to_single_waves(hand, qtbot, workspace):
    plot = workspace.findChild(ComparisonView).plots[0]
    highest = int(np.nanargmax(plot.figure.series[0].y))
    qtbot.mouseClick(plot, Qt.LeftButton, pos=plot.pixel_of(0, highest).toPoint())
    record = workspace.findChild(RecordView).plot
    qtbot.waitUntil(lambda: record.shows_samples, timeout=60_000)
    first_s, last_s = record.span_s
    assert last_s - first_s == 1800
    near = record.near.in_columns(first_s, last_s, 1)[1][0]
    assert near == pytest.approx(record.trace.far.in_columns(first_s + 1, last_s - 1, 1)[1][0], abs=0.1)
    at = QPointF(record.rect().center())
    turn = QWheelEvent(at, at, QPoint(), QPoint(0, 1200), Qt.NoButton, Qt.NoModifier, Qt.NoScrollPhase, False)
    QApplication.sendEvent(record, turn)
    record.repaint()
    assert np.ptp(record.span_s) < 60 and first_s < record.span_s[0] < last_s
    before = record.span_s
    qtbot.mousePress(record, Qt.LeftButton, pos=QPoint(400, 100))
    qtbot.mouseMove(record, QPoint(200, 100))
    qtbot.mouseRelease(record, Qt.LeftButton, pos=QPoint(200, 100))
    assert record.span_s[0] > before[0]
    qtbot.keyClick(record, Qt.Key_Home)
    assert record.span_s == record.whole_span_s
    windows = view_of(hand, WindowsView)
    assert cells(windows.table, 0)[windows.table.currentRow()] == f"{time_of(first_s):%Y-%m-%d %H:%M}"
    assert "Chosen window" in [each.name for each in view_of(hand, SpectrumView).plot.figure.series]


def test_the_preview_takes_units_and_an_scf_and_faults_are_shown(hand, qtbot, workspace, tmp_path):
    time_s, stress = np.arange(20_000) / 4, waves(20_000)
    stress[5000] = 900
    kept = (time_s < 3000) | (time_s > 3300)
    path = write_record(tmp_path / "deck.csv", "time [s],deck", time_s[kept], stress[kept])

    def give_unit(dialog):
        assert not dialog.import_button.isEnabled() and dialog.questions.isVisible()
        hand.choose(dialog.channels.unit_choice(0), "Stress")

    drop_record(hand, [path], give_unit, lambda dialog: hand.type_in_cell(0, SCF, "1,5", dialog.channels))
    view = workspace.findChild(RecordView)
    assert view.isVisible() and cells(view.faults, 0) == ["Spike", "Gap"]
    assert hand.editor.project.campaign.channel().windows.max_mpa.max() == pytest.approx(1350)
    hand.click_cell(0, 0, view.faults)
    assert view.plot.span_s[0] < 1250 < view.plot.span_s[1] < 1400
    assert "false value" in view_of(hand, ExtremesView).cautions.text.text()

    hand.answer(analyse(hand, lambda dialog: dialog.despike.click()))
    hand.press(workspace.data.again_action)
    hand.settle()
    assert hand.editor.project.campaign.channel().windows.max_mpa.max() < 150
    path.unlink()
    hand.press(hand.window.undo_action)
    qtbot.waitUntil(lambda: "no longer here" in view.caption.text())


def test_four_gauges_are_split_and_a_stress_is_regressed(hand, workspace, tmp_path):
    components = np.array([waves(8000, seed) * size for seed, size in enumerate((2, 0.5, 0.25, 0.1))])
    gauges = np.linalg.inv(FourGauges(tuple("abcd")).matrix) @ components
    header = "time [s],sd [MPa],pd [MPa],sb [MPa],pb [MPa],moment [MNm]"
    drop_record(hand, [write_record(tmp_path / "section.csv", header, np.arange(8000) / 4, *gauges, gauges[0] * 20)])
    view = view_of(hand, GaugesView)
    assert float(cells(view.coefficients, 2)[0]) == pytest.approx(0.05)
    hand.press(view.split_action)
    hand.settle()
    assert list(map(float, cells(view.table, 1)[4:])) == pytest.approx(components.std(axis=1), rel=0.01)
    record = view_of(hand, RecordView)
    hand.choose(record.channel_choice, "warping")
    hand.qtbot.waitUntil(lambda: record.plot.shows_samples and np.ptp(record.plot.near.low) < 40, timeout=30_000)
    assert record.plot.near.low == pytest.approx(components[2], abs=0.01)
    hand.type_into(workspace.data.form.fields["Window, min"], "5")
    hand.settle()
    assert len(hand.editor.project.campaign.channel().windows) == 7


def test_the_extremes_follow_the_users_choices(hand, workspace):
    view = view_of(hand, ExtremesView)
    hand.choose(view.page, "GEV")
    hand.type_into(view.fields["block_h"], "24")
    hand.settle()
    assert "13 maxima of 1 day" in cells(view.fit_table, 1) and view.qq.figure
    hand.type_into(view.fields["block_h"], "100")
    hand.settle()
    assert view.levels.figure is None and "GEV needs 10" in view.cautions.text.text()
    hand.type_into(view.fields["block_h"], "a day")
    assert view.advice.text().startswith("Block, h") and view.fields["block_h"].isVisible()


def test_a_bare_track_takes_its_seas_from_the_hindcast(hand, workspace, tmp_path):
    times = np.arange("2020-01-01", "2020-01-04", 6, "datetime64[h]").astype("datetime64[ns]")
    grid = {"time": times, "latitude": np.arange(44.0, 52), "longitude": np.arange(-40.0, -15)}
    heights = (tuple(grid), np.full([len(axis) for axis in grid.values()], 3.5), {"units": "m"})
    xarray.Dataset({"swh": heights}, grid).to_netcdf(tmp_path / "era5.nc")
    rows = ["time,lat,lon,speed", *(f"2020-01-0{day} 12:00,48,{-10 - 9 * day},15" for day in (1, 2, 3))]
    (tmp_path / "noon.csv").write_text("\n".join(rows))
    workspace.take_files({tmp_path / "noon.csv": FileKind.SEA_LOG})
    hand.settle()
    hand.press(workspace.data.hindcast_action)
    hand.settle()
    assert "no wave files" in hand.window.banner.message.text()
    hand.editor.edit("waves", replace(hand.editor.project, waves=WaveSource((tmp_path / "era5.nc",), hindcast=True)))
    hand.press(workspace.data.hindcast_action)
    hand.settle()
    assert hand.editor.project.campaign.log.hs_m == pytest.approx(np.full(49, 3.5))
    workspace.take_files({tmp_path / "noon.csv": FileKind.SEA_LOG})
    hand.settle()
    assert hand.editor.project.campaign.log.has("hs_m")


def test_odd_records_give_a_result_or_a_reason_in_every_view(hand, workspace):
    for values in ([5.0] * 900, [1.0, 2.0], np.arange(900.0), np.append(waves(900), np.full(9000, np.nan))):
        record = ArrayRecord("odd", (Channel("a", Unit.MPA),), values, 4.0, datetime(2024, 1, 11, tzinfo=UTC))
        log = replace(example_campaign().log, source="log")
        hand.editor.edit("odd", replace(hand.editor.project, campaign=Campaign(analyse_record(record), log)))
        for kind in VIEWS:
            view = view_of(hand, kind)
            view.repaint()
            assert view.body.isVisible() or (view.advice.text() and "Unexpected" not in view.advice.text())


def test_the_report_is_of_the_measurements(workspace):
    name, make = workspace.report_maker()
    assert name == "Measurements" and "Synthetic" in repr(make(lambda _: None))


def test_a_later_file_is_added_with_the_same_scf_or_else_replaces_the_record(hand, workspace, tmp_path):
    stress, time_s = waves(12_000), 1.7e9 + np.arange(12_000) / 4
    first, second, third = (
        write_record(tmp_path / f"{at}.csv", "time,deck [MPa]", time_s[at : at + 4000], stress[at : at + 4000])
        for at in (0, 4000, 8000)
    )

    def pseudo_damage():
        return hand.editor.project.campaign.channel().whole.pseudo_damage(3)

    drop_record(hand, [first], lambda dialog: dialog.channels.item(0, SCF).setText("2"))
    drop_record(hand, [second])
    assert pseudo_damage() == pytest.approx(count_cycles(2 * stress[:8000]).pseudo_damage(3), rel=1e-4)
    first.unlink()

    def untick(dialog):
        assert "no longer here" in dialog.error.text() and not dialog.import_button.isEnabled()
        dialog.add.click()

    drop_record(hand, [third], untick)
    assert pseudo_damage() == pytest.approx(count_cycles(stress[8000:]).pseudo_damage(3), rel=1e-4)
