"""One search's question, and what follows from it before any route is tried."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from shiproute.base.units import Array
from shiproute.geo.route import Route
from shiproute.geo.track import leg_speeds_kn
from shiproute.routing.limits import NoRouteError, SearchLimits
from shiproute.ship.detail_model import DetailModel
from shiproute.ship.ship import Ship
from shiproute.voyage.assessment import assess
from shiproute.voyage.results import VoyageResult
from shiproute.waves.field import WaveField

DEFAULT_SLOWEST_SHARE = 0.6
SPEED_TOLERANCE_KN = 0.05


@dataclass(frozen=True, eq=False)
class Problem:
    """`detail` is the one whose damage is minimised, and `model` the stress model that was asked for."""

    baseline: VoyageResult
    limits: SearchLimits
    detail: DetailModel
    waves: WaveField
    model: str
    head_seas: bool

    @property
    def route(self) -> Route:
        return self.baseline.route

    @property
    def ship(self) -> Ship:
        return self.baseline.ship

    @cached_property
    def planned_kn(self) -> Array:
        """The speed of each leg of the route as planned."""
        return leg_speeds_kn(self.route, self.ship.service_speed_kn)

    @property
    def holds_varying_speed(self) -> bool:
        """Whether the planned speed changes on the way, and the search may not choose another."""
        return not self.detail.judges_speed and bool(np.ptp(self.planned_kn))

    @property
    def allowed_h(self) -> float:
        if self.limits.arrive_by:
            return (self.limits.arrive_by - self.baseline.departure).total_seconds() / 3600
        return self.baseline.duration_h * (1 + self.limits.max_delay_percent / 100)

    def speed_range_kn(self, planned_kn: float) -> tuple[float, float]:
        """Return the least and the greatest speed to try in open water where this one is planned."""
        least, greatest = self.limits.min_speed_kn, self.limits.max_speed_kn
        if not self.detail.judges_speed:
            if not (least or 0) - SPEED_TOLERANCE_KN <= planned_kn <= (greatest or np.inf) + SPEED_TOLERANCE_KN:
                raise NoRouteError(
                    f"the planned speed, {planned_kn:.3g} kn, is outside the speed range. The stress of "
                    f'"{self.detail.name}" is not known by speed, so the search cannot choose another: change the '
                    "voyage's speed or the range.",
                    "min_speed_kn" if planned_kn < (least or 0) else "max_speed_kn",
                )
            return planned_kn, planned_kn
        low = least or min(DEFAULT_SLOWEST_SHARE * planned_kn, greatest or np.inf)
        high = greatest or max(planned_kn, self.ship.service_speed_kn, low)
        # Beyond the speeds that the stress is known for, it does not change with speed, and faster seems better.
        known, held = self.detail.c_factors.speed_kn, min(max(planned_kn, low), high)
        return max(low, min(known[0], held)), min(high, max(known[-1], held))

    def assess(self, route: Route) -> VoyageResult:
        """Return another route's result, on the terms of the baseline."""
        return assess(
            route,
            self.ship,
            self.baseline.departure,
            head_seas=self.head_seas,
            loading=self.baseline.loading,
            model=self.model,
            speed_loss=self.baseline.speed_loss,
            waves=self.waves,
            paths=0,
        )

    def damage(self, result: VoyageResult) -> float:
        return result.detail(self.detail.name).damage.mean
