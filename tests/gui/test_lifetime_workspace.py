from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QDialogButtonBox, QListWidget

from shiproute.project.example import example_project
from shiproute.project.lifetime import assess_trade, compare_trades
from shiproute.project.storage import save_project
from shiproute.voyage.trade import LifetimeStudy, TradeLeg


def open_lifetime(hand):
    hand.click_tab(hand.window.workspaces, "Lifetime")
    return hand.window.lifetime


def cells(table):
    """The table's rows by their first cell, each by the columns' titles."""
    titles = [table.horizontalHeaderItem(column).text() for column in range(table.columnCount())]
    rows = [[table.item(row, column).text() for column in range(len(titles))] for row in range(table.rowCount())]
    return {row[0]: dict(zip(titles, row, strict=True)) for row in rows}


def life_shown(hand):
    hand.settle()
    return float(hand.window.lifetime.results.answer.text().split()[-2])


def tick(hand, box):
    hand.qtbot.mouseClick(box, Qt.LeftButton, pos=QPoint(7, box.height() // 2))
    hand.settle()


def test_a_round_trip_is_built_and_read_beside_rec_34_and_a_pacific_trade(start, tmp_path):
    save_project(replace(example_project(), study=LifetimeStudy()), tmp_path / "p.shiproute")
    hand = start(tmp_path / "p.shiproute")
    lifetime = open_lifetime(hand)
    panel, leg = lifetime.trade, lifetime.trade.leg_form.fields
    assert 'Press "Add"' in lifetime.results.answer.text()

    hand.press(panel.new_action)
    hand.type("Atlantic\n")
    hand.press(panel.add_action)
    hand.type_into(leg["Then in port, days"], "3,5")
    hand.press(panel.add_action)
    hand.choose(leg["Voyage"], "Example: southern")
    hand.press(panel.new_action)
    hand.type_into(panel.form.fields["Name"], "Pacific")
    hand.press(panel.add_action)
    hand.choose(leg["Voyage"], "Example: Pacific")
    hand.press(panel.add_action)
    hand.settle()
    hand.click_cell(0, 0, lifetime.results.table)
    hand.settle()

    project = hand.editor.project
    out, home = TradeLeg("Example: great circle", port_days=3.5), TradeLeg("Example: southern", True, port_days=3.5)
    assert project.study.trade.legs == (out, home)
    assert lifetime.results.answer.text().startswith("Atlantic: the fatigue life of midship is")
    assert not lifetime.cautions.isVisible()
    shown = cells(lifetime.results.table)
    assert list(shown)[:3] == ["Atlantic", "Pacific", "IACS Rec. 34 rev. 1"]
    for row in compare_trades(project).rows:
        titles = ("Fatigue life, years", "Safety index, 20 y", "20-year stress, MPa")
        life, index, stress = (float(shown[row.name][title].replace("−", "-")) for title in titles)
        assert (life, stress) == pytest.approx((row.fatigue_life_years, row.stress_mpa), rel=0.005)
        assert index == pytest.approx(row.safety.index(20), abs=0.005)
        assert 3 < life < 30 and 250 < stress < 600
    assert lifetime.results.table.horizontalScrollBar().maximum() == 0
    assert (hand.window.width(), hand.window.height()) == (1366, 768)


def test_assumptions_change_the_answer_and_can_be_undone(hand):
    lifetime = open_lifetime(hand)
    life = life_shown(hand)
    hand.type_into(lifetime.trade.life_form.fields["Fatigue factor, DFF"], "2")
    assert life_shown(hand) == pytest.approx(life / 2, rel=0.01)
    hand.type_into(lifetime.trade.life_form.fields["Fatigue factor, DFF"], "0.2")
    assert "Fatigue factor, DFF is 0.2" in hand.window.banner.message.text()

    hand.click_tab(lifetime.tabs, "Over the years")
    hand.type_into(lifetime.years.form.fields["Ship's age, years"], "5")
    hand.type_into(lifetime.years.form.fields["Typed damage, %"], "25")
    assert life_shown(hand) == pytest.approx(5 + life / 4, rel=0.01)

    def tick_the_first(dialog):
        dialog.findChild(QListWidget).item(0).setCheckState(Qt.Checked)
        dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.Ok).click()

    hand.answer(tick_the_first)
    hand.press(lifetime.years.past_action)
    hand.type_into(lifetime.years.port_form.fields["Range in port, MPa"], "200")
    hand.settle()
    assert "on past voyages" in lifetime.years.sentence.text()
    assert "up to 200 MPa" in lifetime.years.sentence.text()

    hand.click_tab(lifetime.tabs, "Safety index")
    hand.choose(lifetime.safety.form.fields["S-N curve's kind"], "Design curve")
    hand.settle()
    assert "design S-N curve" in lifetime.safety.sentence.text()

    hand.editor.history.setIndex(0)
    assert life_shown(hand) == life


def test_factors_are_typed_or_taken_from_the_measurements(hand):
    lifetime = open_lifetime(hand)
    view = lifetime.uncertainty
    hand.click_tab(lifetime.tabs, "Uncertainty")
    row = list(cells(view.table)).index("Stress model")
    hand.type_in_cell(row, 2, "0.45", view.table)
    hand.settle()
    assert "The largest doubt is the stress model" in lifetime.results.meaning.text()
    hand.type_in_cell(row, 1, "much", view.table)
    assert (cells(view.table)["Stress model"]["Mean"], hand.window.banner.isVisible()) == ("0.932", True)
    hand.press(view.reset_action)
    tick(hand, view.found)
    found = assess_trade(hand.editor.project).assumptions.factors.stress
    assert cells(view.table)["Stress model"]["Mean"] == f"{found.mean:.3g}" != "0.932"
    assert "Synthetic" in lifetime.cautions.text.text()

    hand.click_tab(lifetime.tabs, "Bootstrap")
    assert "Logged seas (synthetic)" in cells(lifetime.bootstrap.table)
    assert lifetime.bootstrap.plot.isVisible()
    hand.click_tab(lifetime.tabs, "All details")
    assert lifetime.details.plot.isVisible()
    hand.click_cell(1, 0, lifetime.details.table)
    assert life_shown(hand) == float(cells(lifetime.details.table)["aft"]["Fatigue life, years"])


def test_a_deleted_voyage_is_named_and_can_be_replaced(hand):
    hand.editor.edit("delete voyage", hand.editor.project.without_selected())
    lifetime = open_lifetime(hand)
    panel = lifetime.trade
    assert '"Example: great circle" is no longer in the project' in lifetime.results.answer.text()
    assert cells(lifetime.results.table)["North Atlantic"]["Fatigue life, years"] == "no result"
    hand.press(panel.down_action)
    assert [leg.backwards for leg in hand.editor.project.study.trade.legs] == [True, False]
    hand.press(panel.remove_action)
    hand.choose(panel.leg_form.fields["Voyage"], "Example: southern")
    assert life_shown(hand) > 0
    assert "Is a voyage missing" in lifetime.cautions.text.text()
    for _ in range(2):
        hand.press(panel.delete_action)
    for index in range(lifetime.tabs.count()):
        hand.click_tab(lifetime.tabs, lifetime.tabs.tabText(index))
    assert all(name.startswith("IACS") for name in cells(lifetime.results.table))


def test_the_report_is_that_of_the_trade_in_sight(hand, dialogs, tmp_path):
    open_lifetime(hand)
    hand.click_cell(1, 0, hand.window.lifetime.results.table)
    dialogs.file = tmp_path / "trade.csv"
    hand.window.reports.export(hand.window.lifetime)
    hand.settle()
    text = dialogs.file.read_text(encoding="utf-8-sig")
    assert "Trade: North Pacific" in text and "IACS Rec. 34" in text
