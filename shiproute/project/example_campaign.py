"""The two examples of measurements: a generated record with its log, and 15 published voyages."""

import csv
import json
from datetime import UTC, datetime, timedelta
from functools import cache

from shiproute.base.files import resource_path
from shiproute.base.units import MS_PER_KNOT
from shiproute.geo.route import LegGeometry, Route, Waypoint
from shiproute.geo.sailings import distance_nm
from shiproute.monitoring.campaign import Campaign
from shiproute.monitoring.voyage_damages import VoyageDamage, VoyageDamages
from shiproute.project.campaign_table import campaign_from_table

SYNTHETIC_FILE = "synthetic_campaign.json"
PUBLISHED_SOURCE = "2800 TEU container ship: Mao, Rychlik and Storhaug (2008), Table 3"

_STAND_IN = ((49.7, -6.5), (46.3, -53), (46.6, -56.5), (47.3, -59.8))
_SPEED_KN = 9 / MS_PER_KNOT
_IN_THE_RIVER = timedelta(days=2)
_PUBLISHED_NOTE = (
    "These voyages were measured on the 2800 TEU ship. Their tracks are not published: great circles between the "
    "Channel and the Gulf of St Lawrence stand in, ending two days before each voyage did."
)


@cache
def example_campaign() -> Campaign:
    """Return the synthetic round trip, as `tools/build_example_campaign.py` analysed it."""
    path = resource_path(SYNTHETIC_FILE)
    return campaign_from_table(json.loads(path.read_bytes()), path.name, path.parent)


def published_rows() -> list[dict[str, str]]:
    """Return the published table, whose figures are pseudo damage in MPa³."""
    return list(csv.DictReader(resource_path("published_voyages.csv").read_text(encoding="utf-8").splitlines()))


def published_campaign() -> Campaign:
    """Return the damage that was measured amidships and aft on 15 North Atlantic crossings of the 2800 TEU ship."""
    rows = published_rows()

    def table(detail: str) -> VoyageDamages:
        voyages = (VoyageDamage(float(row[detail]), None, row["group"], _name(row), _end(row)) for row in rows)
        return VoyageDamages(tuple(voyages), PUBLISHED_SOURCE, detail, (_PUBLISHED_NOTE,))

    return Campaign(damages=(table("midship"), table("aft")))


def published_routes() -> tuple[Route, ...]:
    """Return the stand-in for each published voyage, under the name of its row."""
    westbound = Route("", tuple(Waypoint(lat, lon, geometry=LegGeometry.GREAT_CIRCLE) for lat, lon in _STAND_IN))
    lead = _IN_THE_RIVER + timedelta(hours=distance_nm(westbound) / _SPEED_KN)
    ways = {"west": westbound.waypoints, "east": westbound.reversed().waypoints}
    return tuple(Route(_name(row), ways[row["bound"]], _SPEED_KN, _end(row) - lead) for row in published_rows())


def _name(row: dict[str, str]) -> str:
    return f"{row['end_date']} {row['bound']}"


def _end(row: dict[str, str]) -> datetime:
    return datetime.fromisoformat(row["end_date"]).replace(tzinfo=UTC)
