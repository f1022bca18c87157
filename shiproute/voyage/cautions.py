"""What a reader must know before trusting a voyage's figures."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from shiproute.base.units import Array
from shiproute.base.wording import distance_text, duration_text, whole_percent
from shiproute.geo.land_crossings import LandCrossing
from shiproute.geo.route import Route
from shiproute.geo.track import Track
from shiproute.ship.detail_model import DetailModel
from shiproute.ship.stress_model import ModelKind
from shiproute.voyage.results import DetailResult
from shiproute.voyage.step_tables import SeaGrid
from shiproute.waves.field import WaveField

RANGE_MEANING = (
    "Nine voyages in ten fall inside the range. It covers the weather alone, not the scatter of the "
    "S-N curve or the error of the stress model and the atlas."
)
FASTER_IS_UNSURE = "The model leaves out slamming, which grows with speed: do not go faster in heavy seas on its word."
_KNOWN_MEANING = (
    "The waves are taken as known, so the damage has no range, though 10 % of error in Hs is about 30 % in damage. "
    "The highest single wave is still a matter of chance: nine times in ten the stress falls inside its range."
)

_LEGS_NAMED = 4
_ROUGH_STAY_M = 3.0
_NOTABLE_ESTIMATED_SHARE = 0.05
# Waves from anywhere come from within 45° of astern a quarter of the time.
_NOTABLE_FOLLOWING_SHARE = 0.35
_NOTABLE_SPEED_CHANGE = 0.02
NOTABLE_EXCEEDANCE = 0.01
# The strongest steel of ordinary hulls yields here. Hot-spot stress may pass it locally, a linear model not.
_HIGHEST_YIELD_MPA = 460.0


def range_meaning(details: Iterable[DetailResult]) -> str:
    """Return what the ranges of these results hold, and what they leave out."""
    return _KNOWN_MEANING if all(detail.damage.is_certain for detail in details) else RANGE_MEANING


def land_warnings(crossings: Sequence[LandCrossing]) -> Iterator[str]:
    """Yield one warning that names the legs over land, if there are any."""
    if not crossings:
        return
    legs = ", ".join(f"{crossing.leg + 1} to {crossing.leg + 2}" for crossing in crossings[:_LEGS_NAMED])
    if len(crossings) > _LEGS_NAMED:
        legs += f", and {len(crossings) - _LEGS_NAMED} more"
    length = distance_text(sum(crossing.length_nm for crossing in crossings))
    yield f"The route crosses land for {length} (waypoints {legs}). It cannot be sailed as drawn."


def stay_warnings(route: Route, track: Track, waves: WaveField) -> Iterator[str]:
    """Yield a warning of the roughest stay, if that is rough: a ship that is hove to seems to lie still too."""
    stays = [(index, point) for index, point in enumerate(route.waypoints[1:-1], start=1) if point.stay_h]
    if not stays:
        return
    lat, lon, first_h, stay_h = np.array([(p.lat, p.lon, track.waypoint_time_h[i], p.stay_h) for i, p in stays]).T
    hours = first_h[:, None] + stay_h[:, None] * np.linspace(0, 1, 9)
    lat, lon = (np.broadcast_to(each[:, None], hours.shape) for each in (lat, lon))
    hs_m = np.exp(waves.at(lat, lon, track.departure, hours).ln_hs_mean).max(axis=1)
    if hs_m[worst := int(hs_m.argmax())] >= _ROUGH_STAY_M:
        yield (
            f"The stay of {duration_text(stay_h[worst])} at waypoint {stays[worst][0] + 1} counts no damage, but "
            f"Hs there reaches {hs_m[worst]:.1f} m. Unless the ship is in shelter, the figures are too low."
        )


def sea_warnings(track: Track, grid: SeaGrid, details: Sequence[DetailResult]) -> Iterator[str]:
    """Yield warnings about the waters sailed and the headings met."""
    sea = grid.sea
    if (share := track.time_share(sea.ice)) > 0:
        yield (
            f"There may be sea ice in this season on {whole_percent(share)} of the voyage. "
            "The figures take no account of ice."
        )
    if (share := track.time_share(sea.estimated)) >= _NOTABLE_ESTIMATED_SHARE:
        damage = details[0].step_damage
        damage_share = float(damage[sea.estimated].sum() / damage.sum())
        yield (
            f"{whole_percent(share)} of the voyage's time and {whole_percent(damage_share)} of its damage "
            "rest on an estimated wave climate, which is less sure than reanalysis."
        )
    astern = np.cos(np.radians(grid.heading_deg)) > np.cos(np.radians(45))
    # Calm water says little of the damage, so each step counts as its wave height cubed.
    weight = track.step_h * sea.hs_m() ** 3
    share = float(np.average(np.sum(grid.heading_probability * astern, axis=1), weights=weight))
    if share >= _NOTABLE_FOLLOWING_SHARE and any(detail.model is ModelKind.SIMPLIFIED for detail in details):
        yield (
            f"Following seas bring {whole_percent(share)} of the wave load, and in them the simplified model "
            "gives too little damage. All head seas gives a cautious figure."
        )


def detail_warnings(
    track: Track, planned_kn: Array, service_speed_kn: float, model: DetailModel, result: DetailResult
) -> Iterator[str]:
    """Yield warnings about one detail's figures."""
    yield from model.notes
    yield from model.speed_warnings(float(track.speed_kn.min()), float(track.speed_kn.max()))
    if not model.judges_speed and np.any(np.abs(planned_kn / service_speed_kn - 1) > _NOTABLE_SPEED_CHANGE):
        yield (
            f"The speed is not the ship's service speed, {service_speed_kn:g} kn, and the stress is not known "
            "by speed. Do not choose a speed by these figures: they wrongly favour going faster."
        )
    if (chance := result.allowable_exceedance or 0) >= NOTABLE_EXCEEDANCE:
        allowable = f"{model.detail.allowable_mpa:g} MPa"
        yield f"The stress passes the allowable {allowable} on {whole_percent(chance)} of voyages."
    highest, lowest = result.max_stress_mpa, result.min_stress_mpa
    if highest and lowest and max(highest.p95, -lowest.p05) > _HIGHEST_YIELD_MPA:
        yield (
            f"The stress may pass {_HIGHEST_YIELD_MPA:g} MPa, where steel yields. The model is linear, and "
            "assumes that the ship holds course and speed in any storm."
        )
