"""The architect's answer: how good the model is, and how to correct it."""

from contextlib import suppress
from dataclasses import dataclass, replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QFormLayout, QPushButton, QVBoxLayout

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint
from shiproute.base.wording import percent, significant
from shiproute.gui.fields import Choice, DetailChoice
from shiproute.gui.measurements.apply_dialog import confirm_calibration
from shiproute.gui.measurements.case import Case, Selection
from shiproute.gui.measurements.layout import column, scrolled
from shiproute.gui.measurements.view import CANCELLED
from shiproute.gui.shell import Shell
from shiproute.gui.widgets import Panel, big_figure, headline, label, row, sentence, tooltip
from shiproute.monitoring.calibration import (
    Calibration,
    Correction,
    Offer,
    advised_corrections,
    calibrate,
    calibration_offers,
)
from shiproute.monitoring.campaign import SYNTHETIC_NOTE
from shiproute.monitoring.damage_split import split_damage
from shiproute.monitoring.figures.channel import split_sentence
from shiproute.monitoring.figures.verdict import Verdict, comparison_verdict, correction_summary, placement_verdict
from shiproute.project.document import Project
from shiproute.ship.stress_model import ModelKind

_TIPS = {
    Correction.C_BY_HEADING: "C is the significant stress range per metre of wave height.",
    Correction.SCALE: "One factor on the stress for each loading condition, which keeps the RAOs' shape.",
    Correction.VIBRATION: "A factor on damage, for whipping, springing and what else the model leaves out.",
    Correction.SKEWNESS: "They shape the extreme stress, and leave the damage alone.",
}
_RIVALS = {Correction.C_BY_HEADING: Correction.SCALE, Correction.SCALE: Correction.C_BY_HEADING}
_EMPTY = (
    "Drop a record of stress and a log of the seas on the window. Here you then read how good the model is, and "
    "correct it."
)
_NEEDS_RECORD = "A correction needs a record of stress and a log of the seas."


@dataclass(frozen=True)
class _Answer:
    verdict: Verdict
    offers: tuple[Offer, ...] = ()
    chosen: tuple[Correction, ...] = ()
    calibration: Calibration | None = None
    outcome: str = _NEEDS_RECORD


def _answer(project: Project, case: Case, wanted: frozenset[Correction] | None, checkpoint: Checkpoint) -> _Answer:
    campaign = case.campaign
    if campaign.damages and not (campaign.analysis and campaign.log):
        return _Answer(placement_verdict(case.placement(checkpoint)))
    try:
        verdict = comparison_verdict(case.comparison)
    except InputError as error:
        if campaign.analysis is None:
            raise
        channel = case.channel(None)
        raise InputError(
            f"{split_sentence(channel, split_damage(channel, case.curve))}\n\n{sentence(error)}"
        ) from error
    offers = calibration_offers(campaign, case.ship, case.detail, model=case.model)
    allowed = [offer.correction for offer in offers if offer.calibration]
    chosen = advised_corrections(offers) if wanted is None else tuple(each for each in allowed if each in wanted)
    answer = _Answer(verdict, offers, chosen)
    if not chosen:
        return replace(answer, outcome="Tick what to correct." if allowed else "These data allow no correction.")
    checkpoint(0.6)
    try:
        found = calibrate(campaign, case.ship, chosen, case.detail, model=case.model)
    except InputError as error:
        return replace(answer, outcome=sentence(error))
    if found.ship == case.ship:
        return replace(answer, outcome="The ship has these figures, and Plan uses them.")
    outcome = ""
    with suppress(InputError):
        before, after = (
            next(each.damage.mean for each in one.assess(one.voyage, paths=0).details if each.name == case.detail)
            for one in (project, project.with_ship(found.ship))
        )
        outcome = f'The damage of "{project.voyage.route.name[:40]}" goes from {percent(before)} to {percent(after)}.'
    return replace(answer, calibration=replace(found, warnings=case.with_faults(found.warnings)), outcome=outcome)


class AnswerPanel(Panel):
    def __init__(self, shell: Shell, selection: Selection) -> None:
        super().__init__()
        self._shell, self._selection, self._worker = shell, selection, shell.activity.new_worker()
        self._seen: object = None
        self._wanted: frozenset[Correction] | None = None
        self._calibration: Calibration | None = None
        self.detail_choice = DetailChoice(shell.editor)
        self.gauge_choice = Choice("The channel, or the column of a table, that measures this detail.")
        self.model_choice = Choice("The stress model that predicts.", [kind.capitalize() for kind in ModelKind])
        self.gauge_choice.textActivated.connect(self._link)
        self.model_choice.activated.connect(lambda index: selection.choose_model(list(ModelKind)[index]))
        self.ratio, self.basis, self.verdict = big_figure(), label(role="muted", wrap=True), headline()
        self.synthetic_mark = label("Synthetic", "warning", SYNTHETIC_NOTE)
        self.advice, self.outcome = label(role="muted", wrap=True), label(wrap=True)
        self.caveat = label(role="muted", wrap=True)
        self.ticks = {each: QCheckBox(each.title_text) for each in Correction}
        self.changes = {
            each: label(role="muted", tip="With 90 % intervals. Apply shows every figure first.", wrap=True)
            for each in Correction
        }
        self.apply_button = QPushButton("Apply to ship…", default=True)
        self.apply_button.clicked.connect(self._apply)
        self._lay_out()
        self._say("")
        self._worker.cancelled_by_user.connect(self._cancelled)
        selection.changed.connect(self.refresh)

    def _lay_out(self) -> None:
        choices, self._facts = QFormLayout(), QFormLayout()
        for name, choice in (
            ("Detail", self.detail_choice),
            ("Gauge", self.gauge_choice),
            ("Model", self.model_choice),
        ):
            choice.setAccessibleName(name)
            choices.addRow(label(name, "muted"), choice)
        for form in (choices, self._facts):
            form.setVerticalSpacing(3)
        top = row(self.ratio, None, self.synthetic_mark)
        top.setAlignment(self.synthetic_mark, Qt.AlignmentFlag.AlignVCenter)
        ticks = QVBoxLayout()
        ticks.setSpacing(2)
        for correction, tick in self.ticks.items():
            tick.setToolTip(tooltip(_TIPS[correction]))
            tick.clicked.connect(lambda _, each=correction: self._tick(each))
            self.changes[correction].setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            self.changes[correction].setContentsMargins(22, 0, 0, 4)
            ticks.addWidget(tick)
            ticks.addWidget(self.changes[correction])
        self._corrections = column(label("How to correct it", "heading"), ticks, margin=0)
        self._corrections.setContentsMargins(0, 10, 0, 0)
        self._result = column(top, self.basis, self.verdict, self._facts, self.caveat, self._corrections, margin=0)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(12, 8, 10, 8)
        layout.addLayout(choices)
        layout.addWidget(scrolled(self.advice, self._result), 1)
        layout.addWidget(self.outcome)
        layout.addWidget(self.apply_button)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("Wave stress × 0.888 (0.888 to 0.888)") + 76)

    def forget_ticks(self) -> None:
        """Go back to the advised corrections, as for new data."""
        self._wanted = None
        self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        if not self.isVisible():
            return
        case, project, wanted = self._selection.case, self._shell.editor.project, self._wanted
        if (inputs := (case, wanted, project.voyage, project.waves)) == self._seen:
            return
        self._seen, self._calibration = inputs, None
        self._show_choices(case)
        for stale in (self.apply_button, self.ratio, self.verdict):
            stale.setEnabled(False)
        if case.campaign.is_empty:
            self._worker.cancel()
            self._say(_EMPTY)
            return
        if self._result.isHidden():
            self._say("Working…")
        self._worker.start(
            "Comparing with the measurements",
            lambda checkpoint: _answer(project, case, wanted, checkpoint),
            lambda answer: self._show(case, answer),
            lambda error: self._say(sentence(error)),
        )

    def _show_choices(self, case: Case) -> None:
        campaign = case.campaign
        gauges = [*(each.name for each in campaign.channels), *(each.column for each in campaign.damages)]
        table = campaign.damages_for(case.detail)
        own = campaign.channel_for(case.detail).name if campaign.channels else table.column if table else None
        self.gauge_choice.show_choices(gauges, -1 if own is None else gauges.index(own))
        self.model_choice.setCurrentIndex(list(ModelKind).index(case.model))

    def _say(self, text: str) -> None:
        self.advice.setText(text)
        self.advice.show()
        for widget in (self._result, self.outcome, self.apply_button):
            widget.hide()

    def _show(self, case: Case, answer: _Answer) -> None:
        verdict, self._calibration = answer.verdict, answer.calibration
        self.advice.hide()
        for widget in (self._result, self.outcome, self.apply_button, self.ratio, self.verdict):
            widget.show()
            widget.setEnabled(True)
        self.ratio.setText(f"× {significant(verdict.ratio)}")
        self.basis.setText(verdict.basis)
        self.verdict.setText(verdict.sentence)
        self.synthetic_mark.setVisible(case.campaign.is_synthetic)
        while self._facts.rowCount():
            self._facts.removeRow(0)
        for name, value, tip in verdict.facts:
            self._facts.addRow(label(name, "muted", tip), label(value, tip=tip))
        self._corrections.setVisible(bool(answer.offers))
        for offer in answer.offers:
            self._show_offer(offer, answer)
        self.caveat.setText(verdict.caveat)
        self.caveat.setVisible(bool(verdict.caveat))
        self.outcome.setText(answer.outcome)
        self.apply_button.setEnabled(answer.calibration is not None)

    def _show_offer(self, offer: Offer, answer: _Answer) -> None:
        tick, text, chosen = (
            self.ticks[offer.correction],
            self.changes[offer.correction],
            offer.correction in answer.chosen,
        )
        tick.setEnabled(offer.calibration is not None)
        tick.setChecked(chosen)
        found = answer.calibration or offer.calibration
        changes = [each for each in found.changes if each.correction is offer.correction] if found and chosen else []
        text.setText(correction_summary(changes) if offer.calibration else f"Refused: {offer.refusal}")
        text.setVisible(bool(text.text()))

    def _tick(self, correction: Correction) -> None:
        if self.ticks[correction].isChecked() and correction in _RIVALS:
            self.ticks[_RIVALS[correction]].setChecked(False)
        self._wanted = frozenset(each for each, tick in self.ticks.items() if tick.isChecked())
        self.refresh()

    def _link(self, name: str) -> None:
        editor = self._shell.editor
        editor.edit(
            "choose gauge", replace(editor.project, campaign=editor.project.campaign.linking(editor.detail.name, name))
        )

    def _apply(self) -> None:
        calibration, editor, ship = self._calibration, self._shell.editor, self._shell.editor.project.ship
        if calibration and confirm_calibration(self, calibration, self.outcome.text()) and editor.project.ship is ship:
            editor.edit("apply calibration", editor.project.with_ship(calibration.ship))

    def _cancelled(self) -> None:
        self._seen = None
        self._say(CANCELLED)
