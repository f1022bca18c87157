import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QLineEdit, QMessageBox

from shiproute import land_crossings, load_ship, read_routes
from tests.wave_builders import START, wave_code, write_grib


@pytest.fixture
def compare(hand):
    hand.click_tab(hand.window.workspaces, "Compare")
    return hand.window.compare


def click_point(hand, view, series, index):
    hand.qtbot.mouseClick(view, Qt.LeftButton, pos=view.pixel_of(series, index).toPoint())
    hand.settle()


def click_map(hand, chart, lat, lon):
    hand.qtbot.mouseClick(chart, Qt.LeftButton, pos=QPoint(*map(round, chart.viewport.pixel_of(lat, lon))))


def test_the_example_shows_its_two_atlantic_routes_with_plans_figures(hand, compare):
    table = compare.options.table
    assert [table.horizontalHeaderItem(i).text() for i in (1, 2)] == ["Example: great circle", "Example: southern"]
    assert table.columnCount() == 3 and table.verticalScrollBar().maximum() == 0
    assert float(table.item(0, 1).text().split()[0]) == hand.damage_shown()
    assert "less damage" in compare.options.answer.text() and len(compare.options.damage.figure.series) == 2
    hand.choose(compare.options.reference, "Example: southern")
    hand.settle()
    assert "more damage" in compare.options.answer.text()


def test_clicking_a_departure_adopts_it(hand, compare):
    before = hand.editor.route.departure
    hand.click_tab(compare.tabs, "Departure")
    point = compare.departure.sweep.points[26]
    assert compare.report_maker()[1](lambda _: None).sections[0].title.startswith("Other departures")
    click_point(hand, compare.departure.damage, 1, 26)
    assert hand.editor.route.departure == point.departure
    assert hand.damage_shown() == pytest.approx(100 * point.damage.mean, rel=0.005)
    hand.window.undo_action.trigger()
    assert hand.editor.route.departure == before


def test_the_speed_plot_offers_a_saving_only_where_the_stress_is_known_by_speed(hand, compare):
    hand.click_tab(compare.tabs, "Speed")
    assert compare.speed.damage.figure is None and "cannot judge speed" in compare.speed.answer.text()
    hand.editor.edit("change ship", hand.editor.project.with_ship(load_ship("4400teu")))
    hand.settle()
    speed_kn = compare.speed.sweep.points[4].speed_kn
    click_point(hand, compare.speed.damage, 1, 4)
    assert hand.editor.route.speed_kn == speed_kn


def test_consumption_figures_and_speed_loss_reach_the_table(hand, compare):
    def fill(dialog):
        for field, text in zip(dialog.figures[0], ("17,5", "48"), strict=True):
            hand.qtbot.keyClicks(field, text)
        hand.qtbot.keyClick(dialog, Qt.Key_Return)

    hand.answer(fill)
    hand.press(compare.fuel_action)
    hand.click_tab(hand.window.workspaces, "Plan")
    box = hand.plan.voyages.speed_loss
    hand.qtbot.mouseClick(box, Qt.LeftButton, pos=QPoint(8, box.height() // 2))
    hand.click_tab(hand.window.workspaces, "Compare")
    result = compare.options.comparison.options[0].result
    assert result.duration_h > result.distance_nm / 17.5 + 5
    assert result.fuel.fuel_t == pytest.approx(2 * result.duration_h, rel=0.01)


def test_a_no_go_area_is_drawn_and_a_waypoint_pinned_on_the_map(hand, compare):
    hand.click_tab(compare.tabs, "Optimise")
    page, corners = compare.optimise, [(56, -35), (56, -25), (46, -25), (46, -35)]
    assert page.map.viewport.pixel_of(49.5, 0)[0] - page.map.viewport.pixel_of(40.5, -74)[0] > page.map.width() / 2
    hand.press(page.draw_action)
    for corner in (*corners, corners[0]):
        click_map(hand, page.map, *corner)
    (area,) = hand.editor.project.limits.no_go_areas
    assert [*sum(area.corners, ())] == pytest.approx([*sum(corners, ())], abs=0.3)
    click_map(hand, page.map, 45.5, -52.0)
    assert [point.name for point in hand.editor.route.waypoints if point.pinned] == ["Cape Race"]
    hand.type_into(page.form.fields["Most delay, %"], "7,5")
    assert hand.editor.project.limits.max_delay_percent == 7.5


def test_from_a_dropped_forecast_to_an_exported_route_round_the_storm(hand, dialogs, tmp_path):
    def storm(lat, lon, hours):
        return 2 + 8 * np.exp(-(((lat - 52) / 3) ** 2) - ((lon + 28) / 8) ** 2)

    fields = [(wave_code(3), storm), (wave_code(11), 11), (wave_code(10), 270)]
    dialogs.answer = QMessageBox.Yes
    hand.drop(write_grib(tmp_path / "synthetic storm.grib2", fields, hours=range(0, 241, 24)))
    hand.press(hand.window.optimise_action)
    hand.settle()
    compare = hand.window.compare
    page = compare.optimise
    assert page.isVisible() and page.chosen is page.front.best and page.map.time_bar.isVisible()
    middle = len(page.front.options) // 2
    click_point(hand, page.plot, 0, middle)
    picked = page.front.options[middle]
    assert page.chosen is picked and page.table.currentRow() == middle and picked.saving > 0.3
    name, make_report = compare.report_maker()
    report = make_report(lambda _: None)
    assert name == report.title == "Optimised route" and f"{100 * picked.saving:.0f} % less damage" in report.answer[0]
    front = page.front
    hand.qtbot.mouseClick(page.adopt_button, Qt.LeftButton)
    hand.settle()
    assert compare.options.map.shown_file and compare.options.map.time_bar.isVisible()
    assert compare.options.isVisible() and compare.options.answer.text().startswith('Against "Example: great circle"')
    assert f'"{hand.editor.route.name}" takes' in compare.options.answer.text()
    assert compare.options.comparison.options[-1].saving == pytest.approx(picked.saving)

    dialogs.file = tmp_path / "chosen"
    hand.press(hand.window.export_action)
    (exported,) = read_routes(tmp_path / "chosen.rtz").routes
    assert exported.departure == START and len(exported.waypoints) <= 35 and not land_crossings(exported)
    positions = [(point.lat, point.lon) for point in exported.waypoints]
    assert np.array(positions) == pytest.approx(np.array([(p.lat, p.lon) for p in picked.route.waypoints]), abs=1e-5)
    hand.window.undo_action.trigger()
    hand.click_tab(compare.tabs, "Optimise")
    assert page.front is front


def test_a_limit_that_blocks_is_named_and_the_fields_stay_to_change_it(hand, compare):
    hand.click_tab(compare.tabs, "Optimise")
    page = compare.optimise
    hand.type_into(page.form.fields["Highest Hs, m"], "0.5")
    hand.qtbot.mouseClick(page.search_button, Qt.LeftButton)
    hand.settle()
    assert "Hs" in page.answer.text() and page.front is None and page.form.isVisible()


def test_a_waypoint_is_pinned_and_given_a_stay_in_the_table(hand):
    panel, hours = hand.plan.waypoints, hand.window.assessor.result.duration_h
    hand.click_cell(0, 0)
    assert not panel.pin_action.isEnabled() and panel.table.isColumnHidden(6)
    hand.click_cell(3, 0)
    hand.press(panel.pin_action)
    assert hand.editor.route.waypoints[3].pinned and panel.model.headerData(3, Qt.Vertical) == "4 ●"
    hand.press(panel.stay_action)
    hand.qtbot.keyClicks(editor := panel.table.findChild(QLineEdit), "7,5 h")
    hand.qtbot.keyClick(editor, Qt.Key_Return)
    hand.qtbot.waitUntil(lambda: hand.editor.route.waypoints[3].stay_h == 7.5)
    hand.settle()
    assert hand.window.assessor.result.duration_h == pytest.approx(hours + 7.5)
    for _ in range(2):
        hand.window.undo_action.trigger()
    assert panel.table.isColumnHidden(6) and not panel.pin_action.isChecked()
