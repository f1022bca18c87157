"""The Help menu."""

from collections.abc import Callable
from functools import cached_property

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from shiproute import __version__
from shiproute.base.wording import NOT_FOR_NAVIGATION, WORKSPACES
from shiproute.gui import dialogs
from shiproute.gui.manual import Manual, manual_folder
from shiproute.gui.widgets import action

_MANUAL_PAGES = dict(
    zip(WORKSPACES, ("guide.md", "compare.md", "ship-guide.md", "measurements.md", "lifetime.md"), strict=True)
)

_DRAWING = """\
Add a waypoint:  click the chart, or type into the table's last row.
Move one:  drag it, or type its position. Esc takes back a drag.
Insert one:  click or drag a leg.
Delete one:  select it and press Delete, or right-click it.
Great circle or rhumb line:  right-click the leg, or edit its Leg cell.
Paste positions:  Ctrl+V in the table.

Pan:  drag the chart, or use the arrow keys.
Zoom:  turn the wheel, or press + and −.
The arrows show where the waves run; the longer, the steadier.

Another option:  Duplicate the voyage, and change the copy.
Drop any file on the window: a route, a forecast, a ship, a project."""

_KEYS = """\
Ctrl+1 to Ctrl+5:  the workspaces.
Ctrl+Tab:  a workspace's next view.
Tab, Shift+Tab:  the next control, the one before. Among the waypoints, press Esc first to leave the table.
Enter or Space:  press the button.
In a plot:  ← and → go from point to point, ↑ and ↓ from series to series, and Enter stands for a click.
In a table:  F2 edits.
Ctrl+C:  copy the plot's data or the table. The menu key offers more.
Esc:  dismiss the message at the foot."""

_ABOUT = f"""\
shiproute {__version__}: voyage fatigue planning. {NOT_FOR_NAVIGATION}

Fatigue model: Mao, Rychlik and Storhaug (2008) and Mao (2010).
Wave atlas: fitted to the KNMI Ocean Wave Atlas (ECMWF ERA-40), ECMWF ERA5, Copernicus Marine WAVERYS and \
Sentinel-3, and buoys of NOAA NDBC and the Ocean Observatories Initiative.
Land: Natural Earth. Ports and sea lanes: searoute."""


class Help(QObject):
    """`workspace` gives the name of the one in sight, whose page the manual opens at."""

    def __init__(self, window: QWidget, workspace: Callable[[], str], open_example: Callable[[], object]) -> None:
        super().__init__(window)
        self._window = window
        self.menu_groups = [
            [
                action(self, "&Manual", lambda: self._open(_MANUAL_PAGES[workspace()]), "F1"),
                action(self, "&Drawing a route", lambda: dialogs.tell(window, "Drawing a route", _DRAWING)),
                action(self, "&Keys", lambda: dialogs.tell(window, "Keys", _KEYS)),
            ],
            [action(self, "Open the &example", open_example)],
            [action(self, "&About shiproute", self._show_about)],
        ]

    @cached_property
    def manual(self) -> Manual:
        return Manual(self._window)

    def close(self) -> None:
        for manual in self._window.findChildren(Manual):
            manual.close()

    def _open(self, page: str) -> None:
        self.manual.open(manual_folder() / page)

    def _show_about(self) -> None:
        if dialogs.tell(self._window, "About", _ABOUT, "Credits and licences"):
            self._open("credits.md")
