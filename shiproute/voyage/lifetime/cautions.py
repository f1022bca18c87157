"""What a reader must know before trusting a trade's figures."""

from calendar import month_abbr
from collections.abc import Iterator

import numpy as np

from shiproute.base.wording import distance_text, whole_percent
from shiproute.geo.land_crossings import land_crossings
from shiproute.geo.route import Route
from shiproute.geo.sailings import Legs
from shiproute.geo.track import leg_speeds_kn
from shiproute.ship.detail_model import model_detail
from shiproute.ship.ship import Ship
from shiproute.ship.stress_model import ModelKind
from shiproute.voyage.lifetime.exposure import TradeYear
from shiproute.voyage.lifetime.wave_damage import WaveDamage

_NOTABLE_GAP_NM = 300
_NOTABLE_ESTIMATED_SHARE = 0.05
# Waves from anywhere come from the three after sectors three eighths of the time.
_NOTABLE_FOLLOWING_SHARE = 0.55
_NOTABLE_SPEED_CHANGE = 0.02
_STORM_DAYS = 1.0


def trade_warnings(year: TradeYear, ship: Ship, detail: str, waves: WaveDamage) -> tuple[str, ...]:
    """Return the warnings about the routes, the waters and the detail's model, each once."""
    return tuple(
        dict.fromkeys(
            [*_route_warnings(year), *_sea_warnings(year, waves), *_model_warnings(year, ship, detail, waves)]
        )
    )


def _route_warnings(year: TradeYear) -> Iterator[str]:
    routes = [passage.route for passage in year.passages]
    gaps = [
        f"voyage {number} ends {distance_text(gap_nm)} from where the next starts"
        for number, pair in enumerate(zip(routes, (*routes[1:], routes[0]), strict=True), start=1)
        if (gap_nm := _gap_nm(*pair)) > _NOTABLE_GAP_NM
    ]
    if gaps:
        more = f", and there are {len(gaps)} such gaps" if len(gaps) > 1 else ""
        yield f"The round has a gap that is not counted: {gaps[0]}{more}. Is a voyage missing, or the wrong way round?"
    for route in dict.fromkeys(routes):
        if crossings := land_crossings(route):
            length = distance_text(sum(crossing.length_nm for crossing in crossings))
            yield f'"{route.name}" crosses land for {length}. It cannot be sailed as drawn.'


def _gap_nm(route: Route, following: Route) -> float:
    return float(Legs((route.waypoints[-1], following.waypoints[0])).length_nm[0])


def _sea_warnings(year: TradeYear, waves: WaveDamage) -> Iterator[str]:
    yield from year.warnings
    if year.round_trip_days / len(year.passages) < _STORM_DAYS:
        yield "These voyages are short enough to share their storms, so the weather spreads more than is shown."
    if icy := sorted({sailing.month for sailing in year.sailings if sailing.sea.ice.any()}):
        months = "every month" if len(icy) == 12 else ", ".join(month_abbr[month] for month in icy)
        yield f"There may be sea ice on the way in {months}. The figures take no account of ice."
    if (share := waves.estimated / waves.damage) >= _NOTABLE_ESTIMATED_SHARE:
        yield f"{whole_percent(share)} of the damage rests on an estimated wave climate, less sure than reanalysis."


def _model_warnings(year: TradeYear, ship: Ship, detail: str, waves: WaveDamage) -> Iterator[str]:
    astern = float(waves.time_by_heading[[-1, 0, 1]].sum())
    for sailing in year.sailings[::12]:
        model, speed_kn = model_detail(ship, detail, sailing.loading, sailing.model), sailing.sea.speed_kn
        yield from model.notes
        yield from model.speed_warnings(float(speed_kn.min()), float(speed_kn.max()))
        planned_kn = leg_speeds_kn(year.passages[sailing.passage].route, ship.service_speed_kn)
        if not model.judges_speed and np.any(np.abs(planned_kn / ship.service_speed_kn - 1) > _NOTABLE_SPEED_CHANGE):
            yield (
                f"A voyage is not sailed at the service speed, {ship.service_speed_kn:g} kn, and the stress is not "
                "known by speed. Do not choose a speed by these figures."
            )
        if astern >= _NOTABLE_FOLLOWING_SHARE and model.kind is ModelKind.SIMPLIFIED:
            yield (
                f"The waves come from abaft the beam {whole_percent(astern)} of the time, and in following seas "
                "the simplified model gives too little damage."
            )
