"""What the Help menu says."""

from shiproute import __version__
from shiproute.base.wording import NOT_FOR_NAVIGATION

DRAWING = """\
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
Drop a project, a route, a ship file or RAO files on the window."""

ABOUT = f"""\
shiproute {__version__}: voyage fatigue planning. {NOT_FOR_NAVIGATION}

Fatigue model: Mao, Rychlik and Storhaug (2008) and Mao (2010).
Wave atlas: fitted to the KNMI Ocean Wave Atlas (ECMWF ERA-40), ECMWF ERA5, Copernicus Marine WAVERYS and \
Sentinel-3, and buoys of NOAA NDBC and the Ocean Observatories Initiative.
Land: Natural Earth. Ports and sea lanes: searoute."""
