"""A report, apart from the kind of file that it is written to."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import NamedTuple

from shiproute import __version__
from shiproute.base.figure import Figure, TextRows
from shiproute.base.wording import NOT_FOR_NAVIGATION, time_text
from shiproute.geo.route import Route
from shiproute.voyage.results import DetailResult, VoyageResult

Block = str | TextRows | Figure
"""Text is a paragraph."""


class Section(NamedTuple):
    title: str
    blocks: Sequence[Block]


class Numbers(NamedTuple):
    """A table at full precision, for the workbook and the CSV."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[object]]

    @classmethod
    def of_columns(cls, title: str, columns: Mapping[str, Sequence[object]]) -> "Numbers":
        return cls(title, list(columns), list(zip(*columns.values(), strict=True)))


class Chart(NamedTuple):
    """Routes on the map. With `damage`, the first is coloured by its damage rate, over the month's waves.

    If wave files cover some of the first of the `voyages`, the map shows them, and the ships, at its roughest moment.
    """

    routes: Sequence[Route]
    damage: tuple[VoyageResult, DetailResult] | None = None
    voyages: Sequence[VoyageResult] = ()


@dataclass(frozen=True, eq=False)
class Report:
    """The first page has the answer, the chart, the summary and the warnings. The sections follow."""

    title: str
    subject: str
    answer: Sequence[str]
    chart: Chart | None
    summary: Sequence[Block]
    warnings: Sequence[str]
    sections: Sequence[Section]
    numbers: Sequence[Numbers] = ()
    made: datetime = field(default_factory=lambda: datetime.now(UTC))

    @property
    def imprint(self) -> str:
        return f"shiproute {__version__}, {time_text(self.made)}. {NOT_FOR_NAVIGATION}"


def facts(title: str, values: Mapping[str, str]) -> TextRows:
    """Return names and values as a table with no header, leaving out the empty ones."""
    return TextRows(title, ["", ""], [[name, value] for name, value in values.items() if value], text_columns=2)
