"""The Ship workspace, worked with the mouse and the keyboard."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QLabel, QMessageBox

from shiproute import (
    CFactors,
    ClosedFormStress,
    WaveSystem,
    assess_sea_state,
    library_curve,
    load_ship,
    open_project,
    read_raos,
)
from shiproute.base.wording import percent
from shiproute.ship.particulars import Particulars
from shiproute.ship.rao import Quantity
from tests.builders import rao_ship, synthetic_rao, write_hydrostar


@pytest.fixture
def at_ship(hand):
    hand.click_tab(hand.window.workspaces, "Ship")
    return hand


def use_ship(hand, ship):
    hand.editor.edit("", hand.editor.project.with_ship(ship))
    hand.settle()


@pytest.mark.parametrize("sample", ["synthetic", "my_10.rao"])
def test_drop_an_rao_type_a_section_modulus_and_an_scf_and_see_the_voyage(request, hand, dialogs, tmp_path, sample):
    if sample == "synthetic":
        write_hydrostar(path := tmp_path / "bending.rao", synthetic_rao(speed_kn=5))
    else:
        path = request.getfixturevalue("shared_data") / "rao" / "hydrostar" / sample
    before, complaints = hand.damage_shown(), []

    def describe_detail(dialog):
        hand.type_into(dialog.fields["property"], "0.012")
        complaints.append(dialog.message.text())
        dialog.fields["SCF"].setText("1,5")
        hand.type_into(dialog.fields["property"], "120/10")

    hand.answer(lambda dialog: hand.qtbot.mouseClick(dialog.import_button, Qt.LeftButton), describe_detail)
    hand.drop(path)
    detail = hand.editor.detail
    assert "Check the unit" in complaints[0]
    assert (detail.name, detail.scf, detail.stress.terms[0].section_property) == ("deck", 1.5, 12)
    assert hand.window.ship.isVisible()

    hand.click_tab(hand.window.workspaces, "Plan")
    project = hand.editor.project
    expected = 100 * project.assess(project.voyage, paths=0).detail("deck").damage.mean
    assert hand.plan.results.detail_choice.currentText() == "deck"
    assert hand.damage_shown() == pytest.approx(expected, rel=0.005) and hand.damage_shown() != before
    assert any("known for 5 kn" in warning.text() for warning in hand.plan.results.warnings)
    hand.choose(hand.plan.voyages.model, "Spectral")
    assert hand.damage_shown() != pytest.approx(expected, rel=0.005)

    dialogs.file = tmp_path / "p.shiproute"
    hand.press(hand.window.save_action)
    assert open_project(dialogs.file) == hand.editor.project


def test_every_edit_of_the_ship_can_be_undone_and_the_ship_handed_on(at_ship, dialogs, tmp_path):
    hand, panel, detail = at_ship, at_ship.window.ship.ship, at_ship.window.ship.detail
    kind, particulars = (
        detail.source.kind.fields["Stress from"],
        ("Length, m", "Breadth, m", "Draught, m", "Block coefficient"),
    )

    def read_outs(dialog):
        for field, text in zip(dialog.fields.values(), ("130", "110", "100"), strict=True):
            field.setText(text)
        hand.qtbot.mouseClick(dialog.accept_button, Qt.LeftButton)

    def paste():
        QApplication.clipboard().setText("Heading\t10 kn\t20 kn\n0\t10\t11\n90\t8\t9\n180\t18,5\t21\n")
        hand.press(detail.source.paste_action)

    edits = [
        *(
            lambda n=n, t=t: hand.type_into(panel.form.fields[n], t)
            for n, t in zip(particulars, ("232", "32,3", "10.9", "0.7"), strict=True)
        ),
        lambda: hand.press(panel.add_loading_action),
        lambda: hand.type_in_cell(1, 1, "8", panel.loadings),
        lambda: hand.type_into(detail.in_loading.fields["Still water, MPa"], "-40"),
        lambda: hand.type_in_cell(1, 0, "Light", panel.loadings),
        paste,
        lambda: hand.type_in_cell(1, 2, "9.5", detail.source.c_table),
        lambda: hand.press(panel.duplicate_action),
        lambda: hand.type_into(detail.naming.fields["Name"], "hatch"),
        lambda: hand.choose(kind, "One C"),
        lambda: hand.choose(kind, "Main dimensions"),
        lambda: hand.choose(detail.curve_choice.fields[""], "DNV-RP-C203 (2016) F, air"),
        lambda: hand.type_into(detail.fatigue.fields["Thickness, mm"], "60"),
        lambda: hand.type_into(detail.extremes.fields["Allowable, MPa"], "200"),
        lambda: [hand.answer(read_outs), hand.press(detail.read_outs_action)],
        lambda: hand.choose(hand.window.ship.analysis.settings["spectrum"], "JONSWAP"),
    ]
    states = [hand.editor.project]
    for number, edit in enumerate(edits):
        edit()
        assert hand.editor.project != states[-1], (number, hand.window.banner.message.text())
        states.append(hand.editor.project)
    ship = hand.editor.project.ship
    assert ship.detail("midship").stress == CFactors((0, 90, 180), [[10, 8, 18.5], [11, 9.5, 21]], (10, 20))
    assert ship.detail("midship").in_loading("Light").still_water_mpa == -40 and ship.loading("Light").draught_m == 8
    hatch = ship.detail("hatch")
    assert (hatch.stress, hatch.scf, hatch.sn_curve) == (
        ClosedFormStress(),
        pytest.approx(1.4),
        library_curve("DNV-RP-C203 (2016) F, air"),
    )
    dialogs.file = tmp_path / "ship.toml"
    hand.press(hand.window.save_ship_action)
    assert load_ship(dialogs.file) == ship

    hand.click_tab(hand.window.workspaces, "Plan")
    assert hand.plan.results.estimate_mark.isVisible() and hand.plan.results.facts["Over allowable"].isVisible()
    laden = hand.damage_shown()
    hand.choose(hand.plan.voyages.loading, "Light")
    assert hand.damage_shown() != laden
    for state in reversed(states):
        hand.press(hand.window.undo_action)
        assert hand.editor.project == state


def test_a_refused_edit_says_why_and_keeps_what_was_typed(at_ship):
    use_ship(at_ship, replace(at_ship.editor.project.ship, particulars=Particulars()))
    hand, before, detail = at_ship, at_ship.editor.project, at_ship.window.ship.detail
    hand.type_into(detail.stress.fields["SCF"], "200")
    assert "SCF is 200" in hand.window.banner.message.text() and detail.stress.fields["SCF"].text() == "200"
    hand.choose(detail.source.kind.fields["Stress from"], "Main dimensions")
    assert "length, breadth" in hand.window.banner.message.text()
    assert detail.source.kind.fields["Stress from"].currentText() == "Table of C" and hand.editor.project is before


def test_what_is_still_being_typed_is_saved(at_ship, dialogs, tmp_path):
    field = at_ship.window.ship.detail.stress.fields["SCF"]
    field.setFocus()
    at_ship.qtbot.keyClicks(field, "2.")
    dialogs.file = tmp_path / "p.shiproute"
    at_ship.window.save_action.trigger()
    assert open_project(dialogs.file).ship.details[0].scf == 2.1


def test_terms_are_added_and_the_detail_mirrored(at_ship):
    hand, workspace = at_ship, at_ship.window.ship
    use_ship(hand, rao_ship([synthetic_rao(), synthetic_rao(Quantity.HORIZONTAL_BENDING)]))
    hand.answer(lambda dialog: hand.type_into(dialog.fields["property"], "655/15.5"))
    hand.press(workspace.detail.source.add_term_action)
    hand.press(workspace.ship.mirror_action)
    hand.click_tab(workspace.analysis.tabs, "Spectrum")
    assert (hand.editor.detail.name, hand.editor.detail.stress.side) == ("deck, port", "port")
    assert "without warping" in workspace.analysis.cautions.text.text()
    assert workspace.analysis.views[3].shares.item(1, 0).text() == "Share of horizontal bending"


def test_clicking_the_polar_tries_that_heading_and_speed(at_ship):
    hand, analysis = at_ship, at_ship.window.ship.analysis
    assert "never speeds" in analysis.polar.caption.text()
    use_ship(hand, load_ship("4400teu"))
    polar_map = analysis.polar.maps[0]
    right = polar_map.point_of(90, 10)
    assert right.x() > polar_map.width() / 2 and polar_map.point_of(180, 10).y() < right.y()  # Starboard, and bow up.
    hand.qtbot.mouseClick(polar_map, Qt.LeftButton, pos=polar_map.point_of(135, 20).toPoint())
    hand.settle()
    expected = assess_sea_state(hand.editor.project.ship, [WaveSystem(5, 9, 135)], 20)
    assert analysis.answer.text().startswith(f"Starboard bow: {percent(expected.damage_per_day)}")
    assert "estimate" in analysis.cautions.text.text() and "speeds" not in analysis.polar.caption.text()


@pytest.mark.parametrize("ship", ["2800teu", "4400teu"])
def test_every_view_shows_something_or_says_what_to_do_and_fits_a_small_laptop(at_ship, ship):
    hand, analysis = at_ship, at_ship.window.ship.analysis
    hand.window.resize(1366, 700)
    use_ship(hand, replace(load_ship(ship), name="A name that is far longer than the room there is for it " * 3))
    for view in analysis.views:
        hand.click_tab(analysis.tabs, view.title)
        needs_raos = ship == "2800teu" and view.title in ("RAOs", "Spectrum", "Sensitivity", "Both models")
        assert view.isVisible() != needs_raos and ("Import some" in analysis.advice.text() or not needs_raos)
        assert (hand.window.width(), hand.window.height()) == (1366, 700) and not hand.window.grab().isNull()
        for label in hand.window.ship.findChildren(QLabel):
            if label.isVisible() and not label.wordWrap():
                assert label.width() >= label.fontMetrics().horizontalAdvance(label.text()), label.text()
    assert analysis.tabs.tabRect(len(analysis.views) - 1).right() <= analysis.tabs.width()


def test_a_new_ship_from_its_dimensions_keeps_its_figures_and_its_mark_through_a_c_table(at_ship, dialogs, tmp_path):
    hand, workspace = at_ship, at_ship.window.ship

    def describe(dialog):
        for field, text in zip(dialog.fields.values(), ("Bulker", "14", "180", "30", "10", "0,8"), strict=True):
            field.setText(text)
        hand.qtbot.mouseClick(dialog.accept_button, Qt.LeftButton)

    hand.answer(describe)
    hand.press(workspace.ship.new_action)
    assert (hand.editor.project.ship.name, hand.editor.detail.scf) == ("Bulker", 2)
    damage, dialogs.file = hand.damage_shown(), tmp_path / "c.csv"
    hand.click_tab(workspace.analysis.tabs, "C factor")
    hand.press(workspace.analysis.views[1].export_action)
    hand.choose(workspace.detail.source.kind.fields["Stress from"], "Table of C")
    assert hand.damage_shown() == damage and hand.window.assessor.detail.stress_is_estimate
    hand.press(workspace.detail.source.import_action)
    assert "from 2 to 1" in hand.window.banner.message.text()
    assert hand.damage_shown() == damage and hand.window.assessor.detail.stress_is_estimate


def test_raos_are_not_replaced_without_asking_and_a_wrong_speed_can_be_removed(at_ship, dialogs, tmp_path):
    hand, path = at_ship, tmp_path / "bending.rao"

    def import_at(speed_kn):
        write_hydrostar(path, synthetic_rao(speed_kn=speed_kn))
        hand.answer(lambda dialog: hand.qtbot.mouseClick(dialog.import_button, Qt.LeftButton))
        hand.drop(path)

    write_hydrostar(path, synthetic_rao(speed_kn=5))
    raos = read_raos(path).raos
    use_ship(hand, rao_ship(raos, [("vertical bending", raos[0].name, 30)]))
    dialogs.answer = QMessageBox.No
    import_at(5)
    import_at(15)
    assert len(dialogs.messages) == 1 and [len(each.raos) for each in hand.editor.project.ship.loading_conditions] == [
        1,
        2,
    ]
    view = hand.window.ship.analysis.views[2]
    hand.choose(view.response, "vertical bending")
    hand.choose(view.speed, "15 kn")
    view.remove_button.actions()[0].trigger()
    assert hand.editor.project.ship.loading("New loading").raos == raos


def test_an_arrow_key_changes_no_choice_and_an_undone_renaming_stays_on_its_detail(at_ship):
    hand, detail, before = at_ship, at_ship.window.ship.detail, at_ship.editor.project
    kind = detail.source.kind.fields["Stress from"]
    hand.qtbot.keyClick(kind, Qt.Key_Up)
    kind.hidePopup()
    assert hand.editor.project is before
    hand.click_cell(1, 0, hand.window.ship.ship.details)
    hand.type_into(detail.naming.fields["Name"], "stern")
    hand.press(hand.window.undo_action)
    assert hand.editor.detail.name == "aft"
