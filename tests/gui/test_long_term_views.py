from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt

from shiproute.base.wording import significant
from shiproute.formats.scatter_table import read_scatter
from shiproute.project.long_term_rows import project_loads
from shiproute.voyage.trade import LifetimeStudy

CALM = "Hs,4.5,5.5,6.5,7.5\n0.5,30,20,5,1\n1.5,5,20,10,2\n2.5,0,2,3,1\n3.5,0,0,0.5,0.5\n"


@pytest.fixture
def views(hand):
    hand.window.show_workspace("lifetime")
    return hand.window.lifetime.long_term


def open_tab(hand, title):
    hand.click_tab(hand.window.lifetime.tabs, title)


def column(table, index):
    return [table.item(row, index).text() for row in range(table.rowCount())]


def click_entry(hand, listing, text, on_box=False):
    area = listing.visualItemRect(listing.findItems(text, Qt.MatchStartsWith)[0])
    point = QPoint(area.left() + 10, area.center().y()) if on_box else area.center()
    hand.qtbot.mouseClick(listing.viewport(), Qt.LeftButton, pos=point)
    hand.settle()


def test_the_trade_stands_beside_rec_34_and_nothing_is_computed_out_of_sight(hand, views):
    hand.settle()
    assert views.model.compared == []
    open_tab(hand, "Extremes")
    page, expected = views.extremes, project_loads(hand.editor.project)
    assert column(page.comparison, 0) == ["North Atlantic", "IACS Rec. 34 rev. 1", "IACS Rec. 34 rev. 2"]
    assert column(page.comparison, 2) == [significant(each.stress(20).highest_mpa) for each in expected]
    assert "higher than observed" in page.cautions.text.text()

    hand.click_cell(1, 0, page.comparison)
    hand.choose(page.years, "100")
    highest = significant(expected[1].stress(100).highest_mpa)
    assert page.answer.text() == f"IACS Rec. 34 rev. 1: once in 100 years the stress passes {highest} MPa."
    assert not page.cautions.isVisible()
    hand.click_tab(page.views, "Sea states")
    assert page.states.isVisible()
    assert column(page.states, 0)[0] == "head sea"

    open_tab(hand, "Ranges")
    assert views.ranges.answer.text().startswith("IACS Rec. 34 rev. 1: one cycle in 10,000")
    assert views.ranges.plot.figure.series[-1].name == "Weibull fit"


def test_assumptions_and_ticks_change_the_results_and_are_undone(hand, views):
    open_tab(hand, "Wave statistics")
    page, before = views.statistics, hand.editor.project
    trade, rev1, _ = (each.ranges.damage_per_year for each in views.model.compared)
    hand.type_into(page.form.fields["Time at sea, %"], "120")
    assert "between 1 and 100" in hand.window.banner.message.text()
    hand.type_into(page.form.fields["Time at sea, %"], "42,5")
    click_entry(hand, page.listing, "IACS Rec. 34 rev. 2", on_box=True)
    assert [each.ranges.damage_per_year for each in views.model.compared] == pytest.approx([trade, rev1 / 2])

    click_entry(hand, page.listing, "World-wide")
    assert page.answer.text().startswith("World-wide: the mean Hs is 2.49 m")
    assert len(views.model.compared) == 2
    hand.choose(page.form.fields["Headings"], "By share")
    assert page.form.fields["Head seas, %"].isVisible()
    for _ in range(3):
        hand.editor.history.undo()
    assert hand.editor.project == before


def test_a_dropped_diagram_is_named_mixed_and_removed(hand, dialogs, tmp_path):
    (path := tmp_path / "calm.csv").write_text(CALM)
    hand.drop(path)
    views = hand.window.lifetime.long_term
    page = views.statistics
    assert page.isVisible()
    assert page.answer.text().startswith("calm:")
    assert "period is not named" in page.cautions.text.text()
    hand.choose(page.form.fields["Period in the file"], "Tp")
    hand.settle()
    assert (page.plot.figure.x.label, page.cautions.isVisible()) == ("Wave period Tp, s", False)

    def fill(dialog):
        assert not dialog.ok.isEnabled()
        hand.qtbot.keyClicks(dialog.shares["calm"], "75")
        hand.qtbot.keyClicks(dialog.shares["IACS Rec. 34 rev. 1"], "25 %")
        hand.qtbot.mouseClick(dialog.ok, Qt.LeftButton)

    hand.answer(fill)
    hand.press(page.mix_action)
    hand.settle()
    _, rev1, _, calm, mix = (each.ranges.damage_per_year for each in views.model.compared)
    assert mix == pytest.approx(0.25 * rev1 + 0.75 * calm)

    click_entry(hand, page.listing, "calm")
    hand.press(page.remove_action)
    assert 'part of "Mix of areas"' in hand.window.banner.message.text()
    for name in ("Mix of areas", "calm"):
        click_entry(hand, page.listing, name)
        hand.press(page.remove_action)
    assert hand.editor.project.long_term == type(hand.editor.project.long_term)()

    path.write_text(CALM.replace("20,10", "20,ten"))
    dialogs.file = path
    hand.press(page.import_action)
    hand.settle()
    assert 'calm.csv, line 3: "ten" is not a number' in dialogs.messages[-1]


def test_the_trades_diagram_is_exported_and_an_empty_view_says_what_to_do(hand, views, dialogs, tmp_path):
    open_tab(hand, "Wave statistics")
    dialogs.file = tmp_path / "trade.csv"
    hand.press(views.statistics.export_action)
    assert read_scatter(dialogs.file).counts == views.model.compared[0].diagram.counts

    project = hand.editor.project
    hand.editor.edit("Clear", replace(project, study=LifetimeStudy(), long_term=replace(project.long_term, chosen=())))
    open_tab(hand, "Extremes")
    assert views.extremes.answer.text().startswith("Build a trade, or tick")
    assert not views.extremes.body.isVisible()
