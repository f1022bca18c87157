"""Questions about a detail: a stress term, a whole new detail, an SCF from finite elements."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLabel, QLineEdit, QWidget

from shiproute.base.errors import InputError
from shiproute.fatigue.hot_spot import scf_from_read_outs
from shiproute.fatigue.sn_library import USUAL_CURVE, sn_library
from shiproute.gui.fields import Choice
from shiproute.gui.ship.form import number_text, parse_ratio, text_field
from shiproute.gui.widgets import label, sentence
from shiproute.ship.edits import ship_from_dimensions
from shiproute.ship.particulars import Particulars
from shiproute.ship.rao import Rao
from shiproute.ship.ship import Detail, Ship
from shiproute.ship.sources import RaoStress, StressTerm, TermKind

SCF_TIP = "Stress concentration factor: hot-spot stress over nominal stress."
_PROPERTIES = {
    TermKind.VERTICAL: (
        "Section modulus, m³",
        "I_v / Δz, such as 335/11.55. Negative below the neutral axis.",
    ),
    TermKind.HORIZONTAL: (
        "Section modulus, m³",
        "I_h / Δy, such as 655/15.5. The detail's side gives the sign.",
    ),
    TermKind.WARPING: (
        "Warping modulus, m³",
        "Torsion over the warping stress on the starboard side, with its sign.",
    ),
    TermKind.AXIAL: ("Section area, m²", "The area of the hull girder's longitudinal steel."),
    TermKind.LOCAL: ("MPa per unit", "Stress per unit of the response; 1 for a stress RAO."),
}


class _Question(QDialog):
    """A form that stays open, with the reason, until what is typed makes an answer."""

    def __init__(self, parent: QWidget, title: str, about: str, accept: str, reject: str = "Cancel") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.fields: dict[str, QLineEdit] = {}
        self.rows = QFormLayout(self)
        self.rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.rows.addRow(label(about, "muted"))
        self.message = label(role="error", wrap=True)
        self._buttons = QDialogButtonBox()
        self.accept_button = self._buttons.addButton(accept, QDialogButtonBox.ButtonRole.AcceptRole)
        self.accept_button.setDefault(True)
        self._buttons.addButton(reject, QDialogButtonBox.ButtonRole.RejectRole)
        self._buttons.rejected.connect(self.reject)

    def add(self, name: str, text: str = "", tip: str = "") -> None:
        self.fields[name] = field = text_field(tip)
        field.setText(text)
        self.rows.addRow(name, field)

    def number(self, name: str) -> float:
        try:
            return parse_ratio(self.fields[name].text())
        except InputError as error:
            self.fields[name].setFocus()
            raise InputError(f"{self.title_of(name).text()}: {error}") from error

    def title_of(self, name: str) -> QLabel:
        title = self.rows.labelForField(self.fields[name])
        assert isinstance(title, QLabel)
        return title

    def ask(self, use_answer: Callable[[], object]) -> None:
        def try_to_accept() -> None:
            try:
                use_answer()
                self.accept()
            except InputError as error:
                self.message.setText(sentence(error))

        self._buttons.accepted.connect(try_to_accept)
        self.rows.addRow(self.message)
        self.rows.addRow(self._buttons)
        self.exec()
        self.deleteLater()


def possible_terms(raos: Sequence[Rao]) -> dict[TermKind, list[str]]:
    """Return the responses that could drive each kind of term. A local term may take any."""
    own = {kind: list(dict.fromkeys(rao.name for rao in raos if rao.quantity is kind.load)) for kind in TermKind}
    own[TermKind.LOCAL] = list(dict.fromkeys([*own[TermKind.LOCAL], *(rao.name for rao in raos)]))
    return {kind: names for kind, names in own.items() if names}


def _add_term_fields(
    question: _Question, options: dict[TermKind, list[str]], term: StressTerm | None, beside: str = ""
) -> Callable[[], StressTerm]:
    kinds = list(options)
    kind_choice, response, hint = (
        Choice(choices=[kind.capitalize() for kind in kinds]),
        Choice(),
        label(role="muted"),
    )
    question.rows.addRow("Term", kind_choice)
    question.rows.addRow("RAO", response)
    question.add("property", number_text(term.section_property if term else None))
    question.rows.addRow("", hint)

    def follow_kind() -> None:
        kind = kinds[kind_choice.currentIndex()]
        names = options[kind]
        # Of many sections, offer that of the term before, or else the middle one.
        section = (term.response if term else beside).partition(" at ")[2]
        usual = 0 if kind is TermKind.LOCAL else len(names) // 2
        usual = next((index for index, name in enumerate(names) if section and name.endswith(f" at {section}")), usual)
        response.show_choices(names, names.index(term.response) if term and term.response in names else usual)
        question.title_of("property").setText(_PROPERTIES[kind][0])
        hint.setText(_PROPERTIES[kind][1])

    kind_choice.setCurrentIndex(kinds.index(term.kind) if term and term.kind in kinds else 0)
    kind_choice.currentIndexChanged.connect(follow_kind)
    follow_kind()
    question.fields["property"].setFocus()
    return lambda: StressTerm(kinds[kind_choice.currentIndex()], response.currentText(), question.number("property"))


def ask_for_term(
    parent: QWidget,
    options: dict[TermKind, list[str]],
    term: StressTerm | None,
    use: Callable[[StressTerm], object],
    beside: str = "",
) -> None:
    """Ask for a term and hand it to `use`, which may refuse it."""
    if not options:
        raise InputError("this loading condition has no RAOs. Import some first.")
    question = _Question(parent, "Stress term", "A load's RAO, and the property that turns it into stress.", "OK")
    read_term = _add_term_fields(question, options, term, beside)
    question.ask(lambda: use(read_term()))


def ask_for_detail(parent: QWidget, options: dict[TermKind, list[str]], use: Callable[[Detail], object]) -> None:
    """Offer to make a detail of RAOs that have just been imported, and hand it to `use`, which may refuse it."""
    about = "To assess voyages with these RAOs, make a detail of them. More terms can be added afterwards."
    question = _Question(parent, "A detail from the RAOs", about, "Add the detail", "Not now")
    question.add("Name", "deck")
    read_term = _add_term_fields(question, options, None)
    question.add("SCF", "1", SCF_TIP)
    curves, curve = sn_library(), Choice()
    curve.show_choices(list(curves), list(curves).index(USUAL_CURVE))
    question.rows.addRow("S-N curve", curve)

    def answer() -> None:
        name, stress = question.fields["Name"].text().strip(), RaoStress((read_term(),))
        use(Detail(name, stress, curves[curve.currentText()], scf=question.number("SCF")))

    question.ask(answer)


def ask_for_scf(parent: QWidget, use: Callable[[float], object]) -> None:
    about = "SCF = (1.5 σ(t/2) − 0.5 σ(3t/2)) / nominal, from stresses read at t/2 and 3t/2 from the weld toe."
    question = _Question(parent, "SCF from finite elements", about, "Use this SCF")
    for name in ("Stress at t/2, MPa", "Stress at 3t/2, MPa", "Nominal stress, MPa"):
        question.add(name)
    question.ask(lambda: use(scf_from_read_outs(*map(question.number, question.fields))))


def ask_for_ship(parent: QWidget, use: Callable[[Ship], object]) -> None:
    about = "The main dimensions give an estimate for a deck detail amidships. RAOs can be added afterwards."
    question = _Question(parent, "New ship", about, "Make the ship")
    question.add("Name", "My ship")
    numbers = ("Service speed, kn", "Length, m", "Breadth, m", "Draught, m", "Block coefficient")
    for name in numbers:
        question.add(name)

    def answer() -> None:
        speed_kn, *dimensions = map(question.number, numbers)
        use(ship_from_dimensions(question.fields["Name"].text().strip(), speed_kn, Particulars(*dimensions)))

    question.ask(answer)
