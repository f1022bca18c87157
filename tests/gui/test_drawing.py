"""The chart and the tables, worked with the mouse and the keyboard."""

import numpy as np
import pytest
from PySide6.QtCore import QDate, QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QLabel, QMenu

from shiproute import LegGeometry, open_project, read_routes
from shiproute.gui.plan.waypoint_model import Column

PIXEL_DEG = 0.2


def test_draw_le_havre_to_new_york_drag_it_south_save_reopen_and_export(qtbot, start, dialogs, tmp_path):
    hand = start()
    hand.press(hand.window.new_action)
    departure = hand.plan.voyages.departure
    departure.selectAll()
    qtbot.keyClicks(departure, "2028-01-10 08:00")
    qtbot.keyClick(departure, Qt.Key_Return)
    for position in ((49.6, -0.2), (50.1, -2.5), (49.3, -7), (40.2, -69), (40.4, -73.6)):
        hand.click(*position)
    assert len(hand.positions) == 5 and hand.chart.month == 1
    direct = hand.damage_shown()

    track = hand.window.assessor.result.track
    middle = len(track.lat) // 2
    hand.drag(hand.pixel(track.lat[middle], track.lon[middle]), hand.pixel(30, -38), release=False)
    qtbot.waitUntil(lambda: hand.plan.results.damage.text() != f"{direct:.3f} %")  # It follows the drag.
    qtbot.mouseRelease(hand.chart, Qt.LeftButton, pos=hand.pixel(30, -38))
    southern = hand.damage_shown()
    assert southern < 0.85 * direct and hand.positions[3] == pytest.approx((30, -38), abs=PIXEL_DEG)
    assert "MPa" in hand.plan.results.facts["Highest stress"].text()

    dialogs.file = tmp_path / "atlantic"
    hand.press(hand.window.save_action)
    assert open_project(tmp_path / "atlantic.shiproute") == hand.editor.project
    assert hand.window.close() and dialogs.messages == []

    again = start()
    dialogs.file = tmp_path / "atlantic.shiproute"
    again.press(again.window.open_action)
    assert again.damage_shown() == southern
    dialogs.file = tmp_path / "southern.rtz"
    again.press(again.window.export_action)
    exported = read_routes(dialogs.file).routes[0]
    assert np.array([(p.lat, p.lon) for p in exported.waypoints]) == pytest.approx(np.array(hand.positions))
    assert (exported.speed_kn, f"{exported.departure:%Y-%m-%d %H:%M}") == (17.5, "2028-01-10 08:00")


def test_every_edit_is_one_step_to_undo_and_redo(qtbot, hand):
    voyages, waypoints = hand.plan.voyages, hand.plan.waypoints
    edits = [
        lambda: hand.click(30, -70),
        lambda: hand.drag(hand.pixel(45.5, -52), hand.pixel(42, -50)),
        lambda: qtbot.keyClick(hand.chart, Qt.Key_Delete),
        lambda: hand.type_in_cell(2, Column.SPEED, "12,5"),
        lambda: hand.press(waypoints.insert_action),
        lambda: hand.press(waypoints.delete_action),
        lambda: hand.press(voyages.reverse_action),
        lambda: hand.press(voyages.duplicate_action),
        lambda: hand.type_in_cell(3, 0, "Renamed", voyages.listing),
        lambda: qtbot.mouseClick(voyages.head_seas, Qt.LeftButton, pos=QPoint(6, 8)),
        lambda: [qtbot.keyClick(voyages.speed, Qt.Key_Up) for _ in range(3)],
        lambda: hand.press(voyages.own_speeds.defaultAction()),
        lambda: hand.press(voyages.delete_action),
        lambda: hand.press(voyages.new_action),
    ]
    states = [hand.editor.project]
    for number, edit in enumerate(edits):
        edit()
        assert hand.editor.project != states[-1], number
        states.append(hand.editor.project)
    for state in reversed(states[:-1]):
        hand.press(hand.window.undo_action)
        assert hand.editor.project == state
    assert not hand.window.isWindowModified()
    for state in states[1:]:
        hand.press(hand.window.redo_action)
        assert hand.editor.project == state


def test_escape_takes_back_a_drag_and_a_pan_adds_nothing(qtbot, hand):
    before, view = hand.editor.project, hand.chart.viewport
    hand.drag(hand.pixel(45.5, -52), hand.pixel(35, -60), release=False)
    assert hand.editor.project != before
    qtbot.keyClick(hand.chart, Qt.Key_Escape)
    qtbot.mouseRelease(hand.chart, Qt.LeftButton)
    hand.drag(QPoint(300, 30), QPoint(400, 60))
    assert hand.editor.project == before and not hand.editor.modified
    assert (hand.chart.viewport.left_px, hand.chart.viewport.top_px) == (view.left_px - 100, view.top_px - 30)


def test_the_wheel_zooms_about_the_pointer(hand):
    point, before = QPointF(200, 150), hand.chart.viewport
    wheel = QWheelEvent(point, point, QPoint(), QPoint(0, 360), Qt.NoButton, Qt.NoModifier, Qt.NoScrollPhase, False)
    QApplication.sendEvent(hand.chart, wheel)
    assert hand.chart.viewport.world_px > 2 * before.world_px
    assert hand.chart.viewport.position_at(200, 150) == pytest.approx(before.position_at(200, 150), abs=PIXEL_DEG)


def test_the_chart_and_a_route_cross_180_without_a_seam(hand):
    hand.press(hand.plan.voyages.new_action)
    hand.chart.look(hand.chart.viewport.centred(0.0, 0.38))
    hand.settle()
    image, x = hand.chart.grab().toImage(), round(hand.chart.viewport.pixel_of(0, 180)[0])
    west, east = (np.array([image.pixelColor(x + side, y).green() for y in range(150, 350)]) for side in (-3, 3))
    assert np.median(np.abs(west - east)) <= 2
    hand.click(40, 160)
    hand.click(40, -160)
    hand.settle()
    assert hand.window.assessor.result.distance_nm < 2000
    hand.click(41.76, 180)  # The great circle's vertex.
    assert len(hand.positions) == 3 and abs(hand.positions[1][1]) > 179.8


def test_positions_typed_as_a_navigator_would(hand):
    hand.press(hand.plan.voyages.new_action)
    hand.type_in_cell(0, Column.NAME, "Bishop")
    hand.type_in_cell(0, Column.LATITUDE, "49 42.0 N")
    hand.type_in_cell(0, Column.LONGITUDE, "00630.0W")
    hand.type_in_cell(1, Column.LATITUDE, "46°18'N 53°W")
    assert hand.positions == [(49.7, -6.5), (46.3, -53)] and hand.editor.route.waypoints[0].name == "Bishop"
    hand.type_in_cell(1, Column.LATITUDE, "46 72.0")
    assert "Waypoint 2" in hand.plan.waypoints.message.text() and hand.positions[1] == (46.3, -53)
    assert hand.plan.waypoints.model.index(1, Column.LATITUDE).data(Qt.EditRole) == "46 72.0"


def test_opening_and_leaving_a_cell_does_not_round_the_position(qtbot, hand):
    hand.click(30.123456, -60.654321)
    before = hand.editor.project
    hand.type_in_cell(6, Column.LATITUDE, hand.plan.waypoints.model.index(6, Column.LATITUDE).data(Qt.EditRole))
    assert hand.editor.project is before


def test_copied_waypoints_paste_into_another_voyage(hand):
    hand.type_in_cell(1, Column.NAME, '=Casquets "TSS"')
    hand.type_in_cell(3, Column.SPEED, "14")
    original = hand.editor.route
    hand.table.selectAll()
    hand.plan.waypoints.copy_action.trigger()
    hand.press(hand.plan.voyages.new_action)
    hand.plan.waypoints.paste_action.trigger()
    pasted = hand.editor.route.waypoints
    assert [(p.name, p.geometry, p.speed_kn) for p in pasted] == [
        (p.name, p.geometry, p.speed_kn) for p in original.waypoints
    ]
    assert np.array(hand.positions) == pytest.approx(np.array([(p.lat, p.lon) for p in original.waypoints]))


def test_a_leg_over_land_is_marked_and_warned_of(hand):
    def marked_pixels():
        hand.settle()
        image, danger = hand.chart.grab().toImage(), hand.window.appearance.theme.danger
        return sum(image.pixelColor(x, y).name() == danger for x in range(0, 400, 2) for y in range(0, 400, 2))

    assert marked_pixels() == 0
    hand.drag(hand.pixel(45.5, -52), hand.pixel(55, -68))
    assert marked_pixels() > 20
    assert "crosses land" in hand.plan.results.warnings[0].text()
    assert "crosses land" in hand.plan.waypoints.model.index(3, Column.LENGTH).data(Qt.ToolTipRole)


def test_the_chart_and_the_plots_share_a_cursor(qtbot, hand):
    result, plots = hand.window.assessor.result, hand.plan.plots
    qtbot.mouseMove(hand.chart, hand.pixel(result.track.lat[120], result.track.lon[120]))
    assert hand.window.assessor.cursor_step == pytest.approx(120, abs=1)
    assert [plot.cursor_x for plot in plots.plots] == pytest.approx([result.track.run_nm[120]] * 3, abs=10)
    assert "Median Hs" in hand.window.read_out.text() and "Hs" in plots.read_out.text()
    plot = plots.plots[2]
    qtbot.mouseMove(plot, plot.pixel_of(0, int(plot.figure.series[0].x.searchsorted(2500))).toPoint())
    assert result.track.run_nm[hand.window.assessor.cursor_step] == pytest.approx(2500, abs=30)


def test_clicking_another_voyage_selects_it(hand):
    first = hand.damage_shown()
    hand.click(35.76, -37.2)
    assert hand.editor.project.selected == 1 and not hand.editor.modified
    assert hand.damage_shown() != first
    hand.click_cell(0, 0, hand.plan.voyages.listing)
    assert hand.damage_shown() == first


def test_right_click_changes_a_legs_geometry(hand):
    point = hand.pixel(40.45, -71.5)
    QApplication.sendEvent(hand.chart, QContextMenuEvent(QContextMenuEvent.Mouse, point, hand.chart.mapToGlobal(point)))
    menu = hand.chart.findChild(QMenu)
    hand.qtbot.mouseClick(menu, Qt.LeftButton, pos=menu.actionGeometry(menu.actions()[0]).center())
    assert hand.editor.route.waypoints[-1].geometry is LegGeometry.GREAT_CIRCLE


def test_a_port_is_found_shown_and_added(qtbot, hand):
    qtbot.keyClicks(hand.plan.port_field, "yokohama")
    qtbot.keyClick(hand.plan.port_field, Qt.Key_Return)
    assert hand.chart.viewport.position_at(hand.chart.width() / 2, hand.chart.height() / 2) == pytest.approx(
        (35.4, 139.7), abs=0.3
    )
    hand.press(hand.plan.add_port_action)
    assert hand.editor.route.waypoints[-1].name == "Yokohama"


def test_port_to_port_lays_a_voyage_at_sea(qtbot, hand):
    def fill_in(dialog):
        dialog.origin.setText("Rotterdam")
        dialog.destination.setText("Nowhere at all")
        qtbot.mouseClick(dialog.lay_button, Qt.LeftButton)
        complaints.append(dialog.message.text())
        dialog.destination.setText("Singapore")
        qtbot.mouseClick(dialog.lay_button, Qt.LeftButton)

    complaints = []
    hand.answer(fill_in)
    hand.press(hand.plan.port_to_port_action)
    hand.settle()
    result = hand.window.assessor.result
    assert "Nowhere at all" in complaints[0]
    assert result.route.name == "Rotterdam to Singapore" and not result.land_crossings
    assert 8100 < result.distance_nm < 8600
    hand.press(hand.plan.voyages.reverse_action)
    assert hand.editor.route.name == "Singapore to Rotterdam"


@pytest.mark.parametrize("night", [False, True])
def test_nothing_is_clipped_on_a_small_laptop(hand, night):
    if night:
        hand.press(hand.window.night_action)
    hand.window.resize(1366, 700)
    hand.press(hand.plan.voyages.reverse_action)
    hand.settle()
    assert (hand.window.width(), hand.window.height()) == (1366, 700)
    assert (hand.window.grab().toImage().pixelColor(1300, 680).lightness() < 60) == night
    for label in hand.window.findChildren(QLabel):
        if label.isVisible() and not label.wordWrap():
            assert label.width() >= label.fontMetrics().horizontalAdvance(label.text()), label.text()
    assert not hand.table.horizontalScrollBar().isVisible()


def test_departure_and_speed_are_read_as_typed_or_refused(qtbot, hand):
    voyages = hand.plan.voyages
    hand.type_into(voyages.departure, "31 Mar 2031 09:15")
    hand.type_into(voyages.speed, "12,5")
    assert (hand.editor.route.departure.isoformat(), hand.editor.route.speed_kn) == (
        "2031-03-31T09:15:00+00:00",
        12.5,
    )
    qtbot.keyClick(voyages.departure, Qt.Key_Up)
    assert hand.chart.month == 4
    hand.type_into(voyages.departure, "01/02/2031")
    assert voyages.message.isVisible() and hand.editor.route.departure.month == 4
    voyages.departure.calendar.clicked.emit(QDate(2032, 7, 4))
    assert voyages.departure.text() == "2032-07-04 09:15" and not voyages.message.isVisible()


@pytest.mark.parametrize("empty", [False, True])
@pytest.mark.parametrize(
    "keys",
    ["38 00 N\t70 00 W\tWP\t36 00 N\t72 00 W\t", "38 00 N 70 00 W\n36 00 N 72 00 W\n", "38 00 N\n70 00 W\n36\n-72\n"],
)
def test_a_route_is_typed_with_tab_or_enter_and_touches_no_other_waypoint(hand, keys, empty):
    if empty:
        hand.press(hand.plan.voyages.new_action)
    before = hand.editor.route.waypoints
    hand.click_cell(len(before), Column.LATITUDE)
    hand.type(keys)
    assert hand.editor.route.waypoints[:-2] == before and hand.positions[-2:] == [(38, -70), (36, -72)]


def test_typing_outlasts_a_result_that_arrives_and_a_refusal_stays_in_its_cell(hand):
    hand.click_cell(3, Column.LATITUDE)
    hand.type("55 00 N\t068")
    hand.settle()  # The leg now crosses land, which repaints the table.
    hand.type(" 30.0 W\n")
    assert hand.positions[3] == (55, -68.5)
    hand.type("400\t60 W\n")
    assert hand.positions[3:5] == [(55, -60), (40.45, -69.3)]


def test_a_button_takes_in_what_is_still_being_typed(hand):
    hand.plan.voyages.departure.setFocus()
    hand.plan.voyages.departure.selectAll()
    hand.type("15.07.2027")
    hand.press(hand.plan.voyages.duplicate_action)
    hand.press(hand.plan.voyages.duplicate_action)
    assert hand.chart.month == 7 and hand.editor.route.name == "Example: great circle 3"


@pytest.mark.parametrize(("field", "text"), [("departure", "2027-07-15"), ("speed", "14")])
def test_the_undo_key_works_straight_after_a_field_is_entered(qtbot, hand, field, text):
    before = hand.editor.project
    hand.type_into(getattr(hand.plan.voyages, field), text)
    assert hand.editor.project != before
    qtbot.keyClick(QApplication.focusWidget(), Qt.Key_Z, Qt.ControlModifier)
    assert hand.editor.project == before


def test_delete_clears_a_speed_and_one_pasted_value_goes_into_its_cell(qtbot, hand):
    before = hand.editor.route
    hand.click_cell(2, Column.SPEED)
    QApplication.clipboard().setText("12,5\n")
    qtbot.keyClick(hand.table, Qt.Key_V, Qt.ControlModifier)
    assert hand.editor.route.waypoints[2].speed_kn == 12.5
    qtbot.keyClick(hand.table, Qt.Key_Delete)
    assert hand.editor.route == before
    hand.click_cell(2, Column.NAME)
    qtbot.keyClick(hand.table, Qt.Key_Delete)
    assert len(hand.positions) == len(before.waypoints) - 1


def test_a_port_can_be_clicked_beside_the_routes_labels(hand):
    hand.press(hand.plan.voyages.new_action)
    hand.click(49.3, -7)
    hand.click(40.3, -69)
    hand.settle()
    hand.click(40.7, -74.02)
    assert hand.editor.route.waypoints[-1].name == "New York"


def test_the_list_says_when_its_voyages_were_assessed_differently(qtbot, hand):
    listing = hand.plan.voyages.listing
    assert listing.columnCount() == 3
    qtbot.mouseClick(hand.plan.voyages.head_seas, Qt.LeftButton, pos=QPoint(6, 8))
    assert [listing.item(row, 3).text() for row in (0, 1)] == ["head seas", ""]
