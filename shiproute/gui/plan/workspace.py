"""The Plan workspace: voyages on the left, the chart and its plots in the middle, the answer on the right."""

from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QSizePolicy, QSplitter, QVBoxLayout, QWidget

from shiproute.base.errors import InputError
from shiproute.base.late_imports import LATE_IMPORT
from shiproute.base.progress import Checkpoint
from shiproute.geo.ports import Port
from shiproute.geo.route import Route, Waypoint
from shiproute.gui import dialogs
from shiproute.gui.chart.chart_input import Chart
from shiproute.gui.chart.map_view import ZOOM_STEP
from shiproute.gui.chart.time_bar import TimeBar
from shiproute.gui.plan.port_search import PortField, PortToPortDialog
from shiproute.gui.plan.result_panel import ResultPanel
from shiproute.gui.plan.route_plots import RoutePlots
from shiproute.gui.plan.voyage_panel import VoyagePanel
from shiproute.gui.plan.waypoint_panel import WaypointPanel
from shiproute.gui.plots import offer_as_image
from shiproute.gui.shell import Shell
from shiproute.gui.wave_dialog import KindChoice
from shiproute.gui.wave_files import WaveFiles
from shiproute.gui.widgets import Panel, action, button, row, split


class PlanWorkspace(QSplitter):
    notice = Signal(str)

    def __init__(self, shell: Shell, export_table: QAction, wave_files: WaveFiles) -> None:
        super().__init__()
        editor, assessor, appearance, activity = shell.editor, shell.assessor, shell.appearance, shell.activity
        self._editor, self._router = editor, activity.new_worker()
        self._selected = editor.project.selected
        self.voyages = VoyagePanel(editor, assessor)
        self.waypoints = WaypointPanel(editor, assessor, appearance)
        self.chart = Chart(editor, assessor, appearance, activity)
        self._wave_files, kind = wave_files, KindChoice(editor)
        kind.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.time_bar = TimeBar(wave_files.playback, lambda: self.chart.whole, kind)
        self.plots = RoutePlots(editor, assessor, appearance, export_table)
        self.results = ResultPanel(editor, assessor, appearance)
        self.port_field = PortField("Find a port")
        self.port_field.picked.connect(self._find_port)
        self.port_field.returnPressed.connect(self._find_port)
        self.port_field.textEdited.connect(self._forget_port)
        self._make_actions()
        offer_as_image(self.chart, "chart")
        vertical = Qt.Orientation.Vertical
        left = split(QSplitter(vertical), (self.voyages, 305, 0), (self.waypoints, 375, 1))
        middle = split(QSplitter(vertical), (self._chart_with_tools(), 490, 3), (self.plots, 190, 1))
        split(self, (left, 1, 0), (middle, 2000, 1), (self.results, 1, 0))
        editor.changed.connect(self._reveal_new_selection)
        wave_files.playback.changed.connect(self._show_time_bar)
        wave_files.playback.moved.connect(lambda: self.plots.point_at_time(wave_files.playback.time))
        self._show_time_bar()

    def add_routes(self, undo_text: str, routes: list[Route]) -> None:
        """Add the routes as voyages, and show them."""
        self._editor.edit(undo_text, self._editor.project.adding_routes(routes))
        self.chart.fit_selected()

    def _make_actions(self) -> None:
        key, chart = QKeySequence.StandardKey, self.chart
        self.port_to_port_action = action(
            self,
            "From port to port…",
            self._ask_for_ports,
            "Ctrl+P",
            "Lay a route along the sea lanes",
            "Port to port…",
        )
        self.add_port_action = action(self, "Add to route", self._add_port, tip="Make this port the last waypoint")
        self.add_port_action.setEnabled(False)
        self.zoom_actions = [
            action(self, "Zoom out", lambda: chart.zoom(1 / ZOOM_STEP), key.ZoomOut, short_text="−"),
            action(self, "Zoom in", lambda: chart.zoom(ZOOM_STEP), key.ZoomIn, short_text="+"),
            action(self, "Fit the route", chart.fit_selected, "Ctrl+0", short_text="Fit"),
        ]
        waves = action(self, "Waves on the chart", lambda: chart.show_waves(waves.isChecked()))
        waves.setCheckable(True)
        waves.setChecked(True)
        self.view_actions = [
            *self.zoom_actions,
            action(self, "Fit all voyages", chart.fit_all),
            action(self, "Find a port", self._focus_port_field, key.Find),
            waves,
            self.time_bar.play_action,
        ]

    def _chart_with_tools(self) -> QWidget:
        tools = row(
            button(self.port_to_port_action),
            self.port_field,
            button(self.add_port_action),
            None,
            button(self._wave_files.settings_action),
            *map(button, self.zoom_actions),
        )
        tools.setContentsMargins(8, 5, 8, 5)
        tools.setStretch(1, 3)
        self.port_field.setMaximumWidth(280)
        layout = QVBoxLayout(panel := Panel())
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(tools)
        layout.addWidget(self.chart, 1)
        layout.addWidget(self.time_bar)
        return panel

    def _show_time_bar(self) -> None:
        self.time_bar.setVisible(bool(self._editor.project.waves.files))

    def _reveal_new_selection(self) -> None:
        if self._selected != self._editor.project.selected:
            self._selected = self._editor.project.selected
            self.chart.reveal_selected()

    def _focus_port_field(self) -> None:
        self.port_field.setFocus()
        self.port_field.selectAll()

    def _find_port(self) -> None:
        try:
            place = self.port_field.place()
        except InputError as error:
            self.notice.emit(str(error))
            return
        self.notice.emit("")
        self.chart.show_port(Port(place.name, "", "", place.lat, place.lon) if isinstance(place, Waypoint) else place)
        self.add_port_action.setEnabled(True)

    def _forget_port(self) -> None:
        self.chart.found_port = None
        self.add_port_action.setEnabled(False)
        self.chart.update()

    def _add_port(self) -> None:
        if port := self.chart.found_port:
            self.chart.add_waypoint(len(self._editor.route.waypoints), port.lat, port.lon, port.name)
            self.chart.fit_selected()
            self.port_field.clear()
            self._forget_port()

    def _ask_for_ports(self) -> None:
        dialog = PortToPortDialog(self)
        if dialog.exec():
            (origin, destination), avoid, speed_kn = dialog.ends, dialog.avoid, self._editor.route.speed_kn

            def lay(checkpoint: Checkpoint) -> Route:
                with LATE_IMPORT:
                    from shiproute.geo.lanes import route_between
                return route_between(origin, destination, avoid, checkpoint)

            self._router.start(
                "Laying the route",
                lay,
                lambda route: self.add_routes("lay route", [replace(route, speed_kn=speed_kn)]),
                lambda error: dialogs.tell_error(self, "No route was laid.", str(error)),
            )
        dialog.deleteLater()
