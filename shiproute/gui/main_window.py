"""The window: menus, status bar and the workspaces."""

from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QSettings, Qt, QTimer
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QMainWindow,
    QPushButton,
    QSizePolicy,
    QStackedWidget,
    QTabBar,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from shiproute.base.wording import NOT_FOR_NAVIGATION, WORKSPACES
from shiproute.formats.kinds import FileKind
from shiproute.formats.rao.reading import RaoFile
from shiproute.gui.assessor import Assessor
from shiproute.gui.atlas_files import AtlasFiles
from shiproute.gui.chart.map_view import MapView
from shiproute.gui.editor import Editor
from shiproute.gui.exchange import Exchange
from shiproute.gui.help import Help
from shiproute.gui.keyboard import move_focus, tab_stops, turn_view
from shiproute.gui.menus import RecentMenu, fill_menu_bar
from shiproute.gui.plan.workspace import PlanWorkspace
from shiproute.gui.project_files import ProjectFiles
from shiproute.gui.reports import Reports
from shiproute.gui.shell import Shell
from shiproute.gui.theme import DAY, NIGHT, THEMES, Appearance
from shiproute.gui.wave_files import WaveFiles
from shiproute.gui.widgets import Banner, ShortcutGuard, action, commit_typing, label
from shiproute.gui.workers import Activity
from shiproute.project.document import Project
from shiproute.project.recovery import state_folder

if TYPE_CHECKING:
    from shiproute.gui.compare.workspace import CompareWorkspace
    from shiproute.gui.lifetime.workspace import LifetimeWorkspace
    from shiproute.gui.measurements.workspace import MeasurementsWorkspace
    from shiproute.gui.ship.workspace import ShipWorkspace

_MENTION_MS = 5000
_Key = QKeySequence.StandardKey


class MainWindow(QMainWindow):
    def __init__(self, project: Project, path: Path | None = None, theme: str | None = None) -> None:
        super().__init__()
        self.settings = QSettings(str(state_folder() / "settings.ini"), QSettings.Format.IniFormat, self)
        self.appearance = Appearance(THEMES.get(theme or str(self.settings.value("theme")), DAY), self)
        self.activity, self.banner = Activity(), Banner()
        self.editor = Editor(project, self)
        self.editor.path = path and path.resolve()
        self.assessor = Assessor(self.editor, self.activity)
        self.files = ProjectFiles(self, self.editor, self.activity, self.banner, self.settings)
        self.exchange = Exchange(self, self.editor, self.activity, self.banner, self.files)
        self.shell = Shell(
            self.editor, self.assessor, self.appearance, self.activity, self.banner, self.files, self.show_workspace
        )
        self.wave_files, self.atlas_files = WaveFiles(self, self.shell), AtlasFiles(self, self.shell)
        self.reports = Reports(self, self.shell)
        self.help = Help(self, lambda: self._workspace_name, self.files.open_example)
        self._closed = False
        self._make_actions()
        self.plan = PlanWorkspace(self.shell, self.export_table_action, self.wave_files)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.plan)
        self._recent_menu = RecentMenu(self, self.files)
        fill_menu_bar(self.menuBar(), self._menus())
        self._make_bars()
        layout = QVBoxLayout(central := QWidget())
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self._pages, 1)
        layout.addWidget(self.banner)  # Below, so that no field moves under the pointer when it appears.
        self.setCentralWidget(central)
        self.setAcceptDrops(True)
        self.plan.chart.read_out.connect(self.read_out.setText)
        self.plan.notice.connect(self.banner.tell)
        self.plan.voyages.ship_file_wanted.connect(self.exchange.ask_for_ship)
        self.exchange.routes_added.connect(partial(self.show_workspace, "plan"))
        self.exchange.routes_added.connect(self.plan.chart.fit_selected)
        self.exchange.raos_read.connect(self._offer_raos)
        self.exchange.files_sorted.connect(self._hand_out)
        self.exchange.done.connect(self._mention)
        self.reports.done.connect(self._mention)
        editor = self.editor
        editor.saved.connect(lambda: self._mention(f"Saved to {editor.path}"))
        for signal in (editor.loaded, editor.saved, editor.history.cleanChanged, self.assessor.changed):
            signal.connect(self._show_state)
        self.plan.voyages.notice.connect(self.banner.tell)
        ShortcutGuard(self)
        self._show_state()
        self.plan.chart.setFocus()

    @property
    def settled(self) -> bool:
        """Whether every result has come and the chart is whole."""
        return self.activity.idle and all(chart.whole for chart in self.findChildren(MapView) if chart.isVisible())

    @property
    def _workspace_name(self) -> str:
        return WORKSPACES[self.workspaces.currentIndex()]

    @cached_property
    def ship(self) -> "ShipWorkspace":
        """Built when first wanted, which keeps it out of the start-up time."""
        from shiproute.gui.ship.workspace import ShipWorkspace

        file_actions = (self.load_ship_action, self.save_ship_action, self.import_raos_action)
        workspace = ShipWorkspace(self.editor, self.appearance, self.activity, *file_actions)
        workspace.notice.connect(self.banner.tell)
        self._pages.addWidget(workspace)
        return workspace

    @cached_property
    def compare(self) -> "CompareWorkspace":
        from shiproute.gui.compare.workspace import CompareWorkspace

        self._pages.addWidget(workspace := CompareWorkspace(self.shell))
        return workspace

    @cached_property
    def measurements(self) -> "MeasurementsWorkspace":
        from shiproute.gui.measurements.workspace import MeasurementsWorkspace

        self._pages.addWidget(workspace := MeasurementsWorkspace(self.shell))
        return workspace

    @cached_property
    def lifetime(self) -> "LifetimeWorkspace":
        from shiproute.gui.lifetime.workspace import LifetimeWorkspace

        self._pages.addWidget(workspace := LifetimeWorkspace(self.shell))
        return workspace

    def show_workspace(self, name: str) -> None:
        commit_typing()
        self._pages.setCurrentWidget(getattr(self, name))
        self.workspaces.setCurrentIndex(WORKSPACES.index(name))
        # Their shortcuts would change a route that is not in sight.
        for each in (
            self.plan.port_to_port_action,
            *self.plan.voyages.voyage_actions,
            *self.plan.view_actions,
        ):
            each.setVisible(name == "plan")

    def _ask_for_record(self) -> None:
        self.show_workspace("measurements")
        self.measurements.importer.ask_for(FileKind.RECORD)

    def _optimise(self) -> None:
        self.show_workspace("compare")
        self.compare.start_search()

    def _hand_out(self, kinds: dict[Path, FileKind]) -> None:
        def of(*wanted: FileKind) -> dict[Path, FileKind]:
            return {path: kind for path, kind in kinds.items() if kind in wanted}

        if atlases := of(FileKind.ATLAS):
            self.atlas_files.take_files(list(atlases))
        if waves := of(FileKind.WAVES):
            self.wave_files.take_files(list(waves))
        if diagrams := of(FileKind.SCATTER):
            self.show_workspace("lifetime")
            self.lifetime.take_files(diagrams)
        if logs := of(FileKind.RECORD, FileKind.SEA_LOG, FileKind.VOYAGE_DAMAGES):
            self.show_workspace("measurements")
            self.measurements.take_files(logs)

    def _offer_raos(self, files: list[RaoFile]) -> None:
        self.show_workspace("ship")
        self.ship.offer_raos(files)

    def _make_actions(self) -> None:
        files, exchange, history = self.files, self.exchange, self.editor.history
        self.new_action = action(self, "&New project", files.new, _Key.New)
        self.open_action = action(self, "&Open project…", files.ask_to_open, _Key.Open, short_text="Open")
        self.save_action = action(self, "&Save project", files.save, _Key.Save, short_text="Save")
        self.import_action = action(
            self, "&Import route…", exchange.ask_for_route, "Ctrl+I", "From an ECDIS, a map program or a spreadsheet"
        )
        self.export_action = action(
            self, "&Export route…", exchange.export_route, "Ctrl+E", "As RTZ, GPX, KML, GeoJSON, xlsx or CSV"
        )
        self.export_table_action = action(
            self,
            "Export along-route &table…",
            exchange.export_table,
            tip="Every half hour, as CSV or xlsx",
            short_text="Export table…",
        )
        self.load_ship_action = action(self, "&Load ship file…", exchange.ask_for_ship, short_text="Load…")
        self.save_ship_action = action(
            self,
            "Save s&hip file…",
            exchange.export_ship,
            tip="One file to hand to the master",
            short_text="Save…",
        )
        self.import_raos_action = action(self, "Import RAOs…", exchange.ask_for_raos, short_text="Import RAOs…")
        self.import_record_action = action(self, "Import &measurements…", self._ask_for_record)
        self.report_action = action(
            self,
            "E&xport report…",
            lambda: self.reports.export(getattr(self, self._workspace_name)),
            "Ctrl+Shift+E",
            "A report on this workspace, as PDF, workbook or CSV",
            "Report",
        )
        self.optimise_action = action(
            self,
            "&Optimise the route",
            self._optimise,
            "Ctrl+G",
            "Search for routes that wear the hull less",
            "Optimise",
        )
        self.undo_action, self.redo_action = history.createUndoAction(self), history.createRedoAction(self)
        self.undo_action.setIconText("Undo")
        self.redo_action.setIconText("Redo")
        self.undo_action.setShortcuts(_Key.Undo)
        self.redo_action.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
        self.night_action = action(self, "&Night colours", self._switch_theme, "Ctrl+Shift+N", short_text="Night")
        self.night_action.setCheckable(True)
        self.night_action.setChecked(self.appearance.theme is NIGHT)

    def _menus(self) -> dict[str, list[list[QAction]]]:
        plan = self.plan
        return {
            "&File": [
                [self.new_action, self.open_action, self._recent_menu.menuAction()],
                [self.save_action, action(self, "Save project &as…", self.files.save_as, "Ctrl+Shift+S")],
                [self.import_action, self.import_raos_action, self.load_ship_action, self.import_record_action],
                [*self.wave_files.menu_actions, *self.atlas_files.menu_actions],
                [self.report_action, self.export_action, self.export_table_action, self.save_ship_action],
                [action(self, "&Quit", self.close, "Ctrl+Q")],
            ],
            "&Edit": [
                [self.undo_action, self.redo_action],
                [self.optimise_action, plan.port_to_port_action, *plan.voyages.voyage_actions],
                plan.waypoints.waypoint_actions,
            ],
            "&View": [
                [
                    action(self, f"&{name.title()}", partial(self.show_workspace, name), f"Ctrl+{number}")
                    for number, name in enumerate(WORKSPACES, start=1)
                ],
                [
                    action(self, "Ne&xt view", lambda: turn_view(self._pages, 1), "Ctrl+Tab"),
                    action(self, "P&revious view", lambda: turn_view(self._pages, -1), "Ctrl+Shift+Tab"),
                ],
                plan.view_actions,
                [self.night_action],
            ],
            "&Help": self.help.menu_groups,
        }

    def _make_bars(self) -> None:
        bar = self.addToolBar("Main")
        bar.setMovable(False)
        bar.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        bar.toggleViewAction().setVisible(False)
        workspaces = self.workspaces = QTabBar()
        workspaces.setDrawBase(False)
        workspaces.setUsesScrollButtons(False)
        workspaces.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        for name in WORKSPACES:
            workspaces.addTab(name.title())
        workspaces.currentChanged.connect(lambda index: self.show_workspace(WORKSPACES[index]))
        bar.addWidget(workspaces)
        for group in (
            [self.new_action, self.open_action, self.save_action],
            [self.import_action, self.export_action, self.report_action],
            [self.undo_action, self.redo_action],
            [self.optimise_action],
        ):
            bar.addSeparator()
            bar.addActions(group)
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        bar.addWidget(gap)
        bar.addAction(self.night_action)
        self.read_out = label()
        self.read_out.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.read_out.setIndent(8)
        self.statusBar().addWidget(self.read_out, 1)
        self.statusBar().addPermanentWidget(self.activity)
        self.activity.hide()
        self.statusBar().addPermanentWidget(label(NOT_FOR_NAVIGATION, "muted"))
        self.statusBar().setSizeGripEnabled(False)
        self.statusBar().setContentsMargins(0, 0, 8, 0)

    def _mention(self, text: str) -> None:
        self.statusBar().showMessage(text, _MENTION_MS)

    def _switch_theme(self) -> None:
        self.appearance.use(NIGHT if self.night_action.isChecked() else DAY)
        self.settings.setValue("theme", self.appearance.theme.name)

    def _show_state(self) -> None:
        self.setWindowTitle(f"{self.files.name}[*] – shiproute")
        self.setWindowModified(self.editor.modified)
        self.export_action.setEnabled(len(self.editor.route.waypoints) > 1)
        self.optimise_action.setEnabled(len(self.editor.route.waypoints) > 1)
        self.export_table_action.setEnabled(self.assessor.result is not None)

    def focusNextPrevChild(self, forwards: bool) -> bool:
        if stops := [*tab_stops(self.centralWidget() or self), *tab_stops(self.activity)]:
            move_focus(stops, self.focusWidget(), forwards)
        return bool(stops)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        focused = self.focusWidget()
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and isinstance(focused, QToolButton | QPushButton):
            focused.click()
        elif event.key() == Qt.Key.Key_Escape:
            self.banner.hide()
        else:
            super().keyPressEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        event.acceptProposedAction()
        QTimer.singleShot(0, self, lambda: self.exchange.take_files(paths))

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._closed or self.files.may_leave_project():
            self.shut_down()
        else:
            event.ignore()

    def shut_down(self) -> None:
        """End the window's threads and forget its autosave."""
        if not self._closed:
            self._closed = True
            self.hide()
            self.help.close()
            self.activity.shut_down()
            self.files.close()
            self.settings.sync()
