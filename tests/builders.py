"""Seas, ships and routes that several test modules use."""

from datetime import UTC, datetime

import numpy as np

from shiproute.base.units import MS_PER_KNOT
from shiproute.fatigue.sn_curve import SNCurve
from shiproute.geo.route import LegGeometry, Route, Waypoint
from shiproute.ship.detail_model import model_detail
from shiproute.ship.rao import Quantity, Rao
from shiproute.ship.ship import Detail, LoadingCondition, Ship
from shiproute.ship.simplified import CFactors
from shiproute.ship.sources import RaoStress, StressTerm
from shiproute.waves.encountered import EncounteredSea

JANUARY = datetime(2027, 1, 15, tzinfo=UTC)
PAPER_CURVE = SNCurve(12.76, 3)
CURVE_D_IN_AIR = SNCurve(12.164, 3, m2=5, log_a2=15.606, knee_cycles=1e7)


def steady_sea(steps=240, hs_m=4.0, sigma=0.35, correlation_h=8.0, heading_deg=180.0, resultant=1.0):
    """A synthetic sea met at 9 m/s. Each argument is one value, or one for each step."""

    def each(value):
        return np.full(steps, value, dtype=float)

    return EncounteredSea(
        time_h=0.25 + 0.5 * np.arange(steps),
        step_h=each(0.5),
        speed_kn=each(9 / MS_PER_KNOT),
        ln_hs_mean=np.log(each(hs_m)),
        ln_hs_std=each(sigma),
        correlation_time_h=each(correlation_h),
        heading_deg=each(heading_deg),
        heading_resultant=each(resultant),
        waves_from_deg=each(0),
        tz_mean_s=each(8),
        estimated=np.zeros(steps, bool),
        ice=np.zeros(steps, bool),
    )


def constant_detail(c_factor=25.66, curve=PAPER_CURVE, **others):
    return Detail("midship", CFactors.constant(c_factor), curve, **others)


def model_of(detail):
    return model_detail(Ship("Synthetic", 17.5, (detail,)))


def synthetic_rao(quantity=Quantity.VERTICAL_BENDING, speed_kn=0.0, peak=3e8, phase_deg=0.0, has_phase=True):
    """A made-up half circle that peaks at 0.55 rad/s: largest in head seas, or in beam seas if antisymmetric."""
    heading_deg, frequency = np.arange(0, 181, 15.0), np.linspace(0.05, 3, 119)
    angle = np.radians(heading_deg)[:, None]
    by_heading = 0.8 - 0.1 * np.cos(angle) + 0.1 * np.cos(2 * angle) if quantity.mirror_sign > 0 else np.sin(angle)
    values = peak * by_heading * np.exp(-(np.log(frequency / 0.55) ** 2) / 0.25 + 1j * np.radians(phase_deg))
    return Rao(str(quantity), quantity, speed_kn, heading_deg, frequency, values, has_phase, "synthetic")


def write_hydrostar(path, rao):
    """Write a synthetic vertical bending RAO in HydroStar's layout."""
    lines = [
        f"# Forward speed : {rao.speed_kn * MS_PER_KNOT:.6f} m/s",
        "# Reference point of body 1: ( 100.0 0.0 0.0)",
        "# AMP/PHASE",
        "#RAOTYPE : INTERNALLOAD",
        "#COMPONENT : 5",
        "#UNIT : N.m/m",
        f"#NBHEADING {len(rao.heading_deg)}",
        "#HEADING " + " ".join(map(str, rao.heading_deg)),
    ]
    for frequency, values in zip(rao.frequency_rad_s, rao.values.T, strict=True):
        lines.append(" ".join(f"{x:.7E}" for x in (frequency, *np.abs(values), *np.angle(values, deg=True))))
    path.write_text("\n".join([*lines, "#ENDFILE", ""]))


def rao_ship(raos=None, terms=(("vertical bending", "vertical bending", 30),), rule_factor=None, **others):
    stress = RaoStress(tuple(StressTerm(*term) for term in terms), rule_factor=rule_factor)
    loading = LoadingCondition("Design", raos=tuple(raos or [synthetic_rao()]))
    return Ship("Synthetic", 17.5, (Detail("deck", stress, PAPER_CURVE, **others),), loading_conditions=(loading,))


def great_circles(*positions, **others):
    waypoints = tuple(Waypoint(lat, lon, geometry=LegGeometry.GREAT_CIRCLE) for lat, lon in positions)
    return Route("Test", waypoints, **others)
