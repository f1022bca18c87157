"""Records, logs and tables going into the project's campaign."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint
from shiproute.formats.kinds import FileKind
from shiproute.formats.records.files import SUFFIXES
from shiproute.formats.sea_log import read_sea_log
from shiproute.formats.ship_file import load_ship
from shiproute.formats.voyage_damages import damage_columns, read_voyage_damages
from shiproute.gui import dialogs
from shiproute.gui.measurements.import_dialog import ImportDialog
from shiproute.gui.shell import Shell
from shiproute.monitoring.campaign import Campaign, RecordAnalysis
from shiproute.monitoring.hindcast_log import fill_sea_log
from shiproute.monitoring.log_joining import joined_logs
from shiproute.monitoring.record_choices import RecordChoices
from shiproute.monitoring.sea_log import SeaLog
from shiproute.monitoring.settings import AnalysisSettings
from shiproute.monitoring.voyage_damages import VoyageDamages
from shiproute.project.campaign_files import analyse_again, analyse_files
from shiproute.project.example_campaign import example_campaign, published_campaign

_RECORDS = f"Records ({' '.join(f'*{suffix} *{suffix.upper()}' for suffix in SUFFIXES)})"
_TABLES = "Tables (*.csv *.txt *.tsv *.xlsx)"
_MOST_DAMAGE_COLUMNS = 12
_LOG_GOES_ON = "The earlier log is kept for the times outside this one. To replace it, remove it first."
_PUBLISHED_SHIP = "2800teu"


def _read_tables(path: Path) -> list[VoyageDamages]:
    """Return a table for each column of damage, since each may be another detail's gauge."""
    first, *others = damage_columns(path)[:_MOST_DAMAGE_COLUMNS] or (None,)
    tables = [read_voyage_damages(path, first)]
    for column in others:
        with suppress(InputError):  # It only looked like damage.
            tables.append(read_voyage_damages(path, column))
    return tables


class Importer(QObject):
    """`taken` follows an import, and `ended` any analysis, whether it came to a result or not."""

    taken = Signal()
    ended = Signal()

    def __init__(self, parent: QWidget, shell: Shell) -> None:
        super().__init__(parent)
        self._parent, self._shell, self._editor = parent, shell, shell.editor
        # Apart, so that a log which is dropped during a long analysis does not cancel it.
        self._reader, self._previewer, self._analyser = (shell.activity.new_worker() for _ in range(3))
        self._asked: tuple[tuple[Path, ...], RecordChoices] = ((), RecordChoices())
        self._pending: AnalysisSettings | None = None
        self._analyser.cancelled_by_user.connect(self._end)
        shell.editor.loaded.connect(self._abandon)

    @property
    def campaign(self) -> Campaign:
        return self._editor.project.campaign

    @property
    def settings(self) -> AnalysisSettings:
        """Those being tried, else those of the record."""
        return self._pending or (self.campaign.analysis.settings if self.campaign.analysis else AnalysisSettings())

    def change(self, undo_text: str, campaign: Campaign) -> None:
        self._editor.edit(undo_text, replace(self._editor.project, campaign=campaign))

    def take_files(self, kinds: Mapping[Path, FileKind]) -> None:
        logs, tables, records = (
            [path for path, kind in kinds.items() if kind is wanted]
            for wanted in (FileKind.SEA_LOG, FileKind.VOYAGE_DAMAGES, FileKind.RECORD)
        )

        waves = self._editor.project.waves

        def read(checkpoint: Checkpoint) -> tuple[SeaLog | None, list[VoyageDamages]]:
            log = joined_logs([read_sea_log(path) for path in logs]) if logs else None
            if log and waves.files and waves.hindcast and not log.has("hs_m"):
                try:
                    log = fill_sea_log(log, waves.field(checkpoint=checkpoint))
                except InputError as error:
                    log = replace(log, warnings=(*log.warnings, f"The hindcast gave no sea states: {error}"))
            return log, [table for path in tables for table in _read_tables(path)]

        def done(found: tuple[SeaLog | None, list[VoyageDamages]]) -> None:
            log, damages = found
            campaign = self.campaign if log is None else self.campaign.adding_log(log)
            campaign = campaign.with_damages(*damages) if damages else campaign
            self.change("import damage table" if log is None else "import sea log", campaign)
            notes = [*log.warnings, *[_LOG_GOES_ON] * (campaign.log is not log)] if log else []
            self._shell.banner.tell(*notes, *(damages[0].warnings if damages else ()))
            self.taken.emit()
            self.offer_record(records)

        def refused(error: InputError) -> None:
            dialogs.tell_error(self._parent, "The log or table was not imported.", str(error))
            self.offer_record(records)

        for path in kinds:
            self._shell.files.remember_folder(path)
        if logs or tables:
            self._reader.start("Reading", read, done, refused)
        else:
            self.offer_record(records)

    def offer_record(self, paths: Sequence[Path]) -> None:
        """Show what was understood of a record, and analyse it if the user agrees."""
        if not paths:
            return
        held = self.campaign.analysis
        is_held = held is not None and set(held.files) == {path.resolve() for path in paths}
        choices = self._asked[1] if self._asked[0] == tuple(paths) else RecordChoices()
        earlier = held if held and held.files and not (is_held or held.is_synthetic) else None
        choices = held.choices if held and is_held else choices
        dialog = ImportDialog(self._parent, paths, choices, self._shell.appearance, self._previewer, earlier)
        if dialog.exec():
            self._asked = dialog.paths, dialog.choices
            # The four gauges name the channels of one record.
            settings = self.settings if is_held or dialog.add.isChecked() else replace(self.settings, gauges=None)
            analyse = partial(analyse_files, dialog.paths, dialog.choices)
            self._analyse("import record", settings, analyse, self.taken.emit)
        dialog.deleteLater()

    def fill_log(self) -> None:
        """Take the sea states that the log lacks from the project's wave files."""
        log, waves = self.campaign.log, self._editor.project.waves
        if log is None:
            return

        def done(filled: SeaLog) -> None:
            if self.campaign.log is log:
                self.change("take seas from hindcast", replace(self.campaign, log=filled))
                self._shell.banner.tell(*(each for each in filled.warnings if each not in log.warnings))
                self.taken.emit()

        def refused(error: InputError) -> None:
            self._shell.banner.tell(f"The log is as it was: {error}")

        self._reader.start(
            "Reading the hindcast",
            lambda checkpoint: fill_sea_log(log, waves.field(checkpoint=checkpoint)),
            done,
            refused,
        )

    def read_again(self) -> None:
        if analysis := self.campaign.analysis:
            self.offer_record(analysis.files)

    def use_settings(self, settings: AnalysisSettings) -> None:
        if (analysis := self.campaign.analysis) and settings != self.settings:
            self._analyse("change analysis", settings, partial(analyse_again, analysis), lambda: None)

    def ask_for(self, kind: FileKind) -> None:
        title = {FileKind.RECORD: "a record", FileKind.SEA_LOG: "a sea log"}.get(kind, "damage per voyage")
        kinds = _RECORDS if kind is FileKind.RECORD else _TABLES
        paths = dialogs.choose_several_to_open(self._parent, f"Import {title}", self._shell.files.folder, kinds)
        self.take_files(dict.fromkeys(paths, kind))

    def ask_for_folder(self) -> None:
        if name := QFileDialog.getExistingDirectory(self._parent, "Import a record", str(self._shell.files.folder)):
            self.take_files({Path(name): FileKind.RECORD})

    def open_synthetic(self) -> None:
        self._open_example(example_campaign(), own_ship=False)

    def open_published(self) -> None:
        self._open_example(published_campaign(), own_ship=True)

    def _open_example(self, campaign: Campaign, own_ship: bool) -> None:
        self._abandon()
        project, old, notes = self._editor.project, self.campaign, []
        if not (old.is_empty or old.is_synthetic or old == published_campaign()):
            notes.append("The example has replaced your measurements. Undo brings them back.")
        if own_ship and (ship := load_ship(_PUBLISHED_SHIP)) != project.ship:
            project = project.with_ship(ship)
            notes.append(
                f'The ship is now "{ship.name}", on which these were measured. Undo brings back the one before.'
            )
        self._editor.edit("open example", replace(project, campaign=campaign))
        self._shell.banner.tell(*notes)
        self.taken.emit()

    def _analyse(
        self,
        undo_text: str,
        settings: AnalysisSettings,
        analyse: Callable[[AnalysisSettings, Checkpoint], RecordAnalysis],
        then: Callable[[], object],
    ) -> None:
        def done(analysis: RecordAnalysis) -> None:
            self._pending = None
            self.change(undo_text, self.campaign.with_analysis(analysis))
            self._end()
            then()

        def refused(error: InputError) -> None:
            self._end()
            dialogs.tell_error(self._parent, "The record was not analysed, and nothing has changed.", str(error))

        self._pending = settings
        self._analyser.start("Analysing the record", partial(analyse, settings), done, refused)

    def _end(self) -> None:
        self._pending = None
        self.ended.emit()

    def _abandon(self) -> None:
        self._reader.cancel()
        self._analyser.cancel()
        self._end()
