"""What has been measured on the ship. The record itself stays in its files."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from shiproute.base.errors import InputError
from shiproute.monitoring.channel import ChannelResult
from shiproute.monitoring.log_joining import continued_log
from shiproute.monitoring.quality import Quality
from shiproute.monitoring.record_choices import RecordChoices
from shiproute.monitoring.record_index import RecordIndex
from shiproute.monitoring.regression import Products
from shiproute.monitoring.sea_log import SeaLog
from shiproute.monitoring.settings import AnalysisSettings
from shiproute.monitoring.voyage_damages import VoyageDamages

SYNTHETIC_NOTE = "Synthetic: these data were generated as an example, and measured on no ship."
SYNTHETIC_SOURCE = "Synthetic example"
_LAST_TIME_S = 2e10


@dataclass(frozen=True)
class RecordAnalysis:
    """All that is kept of a record. `files`, `choices` and `index` lead back to its samples."""

    name: str
    channels: tuple[ChannelResult, ...]
    dated: bool
    settings: AnalysisSettings = field(default_factory=AnalysisSettings)
    quality: Quality = field(default_factory=Quality)
    products: Products | None = None
    index: RecordIndex = field(default_factory=RecordIndex, repr=False)
    files: tuple[Path, ...] = ()
    choices: RecordChoices = field(default_factory=RecordChoices)
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if not self.channels:
            raise InputError("an analysis needs at least one channel.")
        if self.dated and any(np.abs(each.windows.start_s).max() > _LAST_TIME_S for each in self.channels):
            raise InputError(f"{self.name}: the record's dates lie centuries away.")

    @property
    def is_synthetic(self) -> bool:
        return self.name.startswith(SYNTHETIC_SOURCE)

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*self.quality.warnings, *self.notes)


@dataclass(frozen=True)
class Campaign:
    """An analysed record, a log of the seas, and tables of damage per voyage, one for each gauge. Any may be absent.

    `links` pair a detail's name with that of its channel or table. A detail without a link takes the one of its own
    name, or else the first.
    """

    analysis: RecordAnalysis | None = None
    log: SeaLog | None = None
    damages: tuple[VoyageDamages, ...] = ()
    links: tuple[tuple[str, str], ...] = ()

    @property
    def is_empty(self) -> bool:
        return not self.analysis and self.log is None and not self.damages

    @property
    def is_synthetic(self) -> bool:
        """Whether the record or the log is the generated example's."""
        return bool(self.analysis and self.analysis.is_synthetic) or self._has_synthetic_log

    @property
    def _has_synthetic_log(self) -> bool:
        return self.log is not None and self.log.source.startswith(SYNTHETIC_SOURCE)

    @property
    def has_dates(self) -> bool:
        return bool(self.analysis and self.analysis.dated)

    @property
    def channels(self) -> tuple[ChannelResult, ...]:
        return self.analysis.channels if self.analysis else ()

    def channel(self, name: str | None = None) -> ChannelResult:
        """Return the channel with this name; without one, the first."""
        if not self.channels:
            raise InputError("no record of stress has been loaded.")
        names = [each.name for each in self.channels]
        if name and name not in names:
            raise InputError(f'the record has no channel of stress "{name}", only {", ".join(names)}.')
        return self.channels[names.index(name) if name else 0]

    def channel_for(self, detail: str) -> ChannelResult:
        """Return the channel that measures a detail."""
        names = [each.name for each in self.channels]
        return self.channel(self._match(detail, names))

    def damages_for(self, detail: str) -> VoyageDamages | None:
        """Return the table of damage per voyage that belongs to a detail."""
        names = [each.column for each in self.damages]
        return self.damages[names.index(self._match(detail, names) or names[0])] if names else None

    def measures(self, detail: str) -> bool:
        """Return whether a channel or a table is linked with this detail, or named after it."""
        return self._match(detail, self._names) is not None

    def linking(self, detail: str, name: str) -> "Campaign":
        """Return the campaign with a detail linked to a channel, or to a table's column."""
        return replace(self, links=(*(link for link in self.links if link[0] != detail), (detail, name)))

    def with_analysis(self, analysis: RecordAnalysis | None) -> "Campaign":
        """Return the campaign with another record. A real one drives out the synthetic log."""
        real = analysis is not None and not analysis.is_synthetic
        return replace(self, analysis=analysis, log=None if real and self._has_synthetic_log else self.log)

    def with_log(self, log: SeaLog | None) -> "Campaign":
        """Return the campaign with another log. A real one drives out the synthetic record."""
        return replace(self if log is None or log.source.startswith(SYNTHETIC_SOURCE) else self._real(), log=log)

    def adding_log(self, log: SeaLog) -> "Campaign":
        """Return the campaign with more sea states, which replace those of the same period."""
        is_real = not (self._has_synthetic_log or log.source.startswith(SYNTHETIC_SOURCE))
        return self.with_log(continued_log(self.log, log) if self.log is not None and is_real else log)

    def with_damages(self, *tables: VoyageDamages) -> "Campaign":
        """Return the campaign with these tables in place of its own. They drive out the synthetic example."""
        return replace(self._real() if tables else self, damages=tables)

    def pairing_warnings(self, detail: str, chosen: str | None = None) -> Iterator[str]:
        """Yield what must be said wherever a detail is held against these data."""
        if self.is_synthetic:
            yield SYNTHETIC_NOTE
        if not chosen and len(self._names) > 1 and not self.measures(detail):
            yield f'Nothing measured is named after "{detail}", so "{self._names[0]}" is taken to be its gauge.'

    @property
    def _names(self) -> list[str]:
        return [each.name for each in self.channels] or [each.column for each in self.damages]

    def _real(self) -> "Campaign":
        analysis = None if self.analysis and self.analysis.is_synthetic else self.analysis
        return replace(self, analysis=analysis, log=None if self._has_synthetic_log else self.log)

    def _match(self, detail: str, names: Sequence[str]) -> str | None:
        wanted = detail.strip().casefold()
        found = (
            *(name for linked, name in self.links if linked == detail and name in names),
            *(name for name in names if name.strip().casefold() == wanted),
            *(name for name in names if f" {wanted} " in f" {name.casefold().replace('_', ' ')} "),
        )
        return found[0] if found else None
