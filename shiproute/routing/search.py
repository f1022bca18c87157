"""Route to front: the search for less damage."""

from datetime import datetime

from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.geo.route import Route
from shiproute.routing.front import Front, RouteOption
from shiproute.routing.limits import SearchLimits
from shiproute.ship.ship import Ship
from shiproute.ship.stress_model import ModelKind
from shiproute.voyage.assessment import assess
from shiproute.waves.field import WaveField


def optimise(
    route: Route,
    ship: Ship,
    departure: datetime | None = None,
    *,
    limits: SearchLimits | None = None,
    detail: str | None = None,
    waves: WaveField | None = None,
    speed_kn: float | None = None,
    loading: str | None = None,
    model: str = ModelKind.SIMPLIFIED,
    head_seas: bool = False,
    speed_loss: bool = False,
    checkpoint: Checkpoint = no_checkpoint,
) -> Front:
    """Return the front of passage time against the expected damage of `detail`, by default the worst."""
    limits = limits or SearchLimits()
    baseline = assess(
        route,
        ship,
        departure,
        speed_kn=speed_kn,
        head_seas=head_seas,
        loading=loading,
        model=model,
        waves=waves,
        paths=0,
    )
    worst = baseline.detail(detail) if detail else max(baseline.details, key=lambda each: each.damage.mean)
    options = (RouteOption(baseline, worst.damage.mean, 0.0, 0.0, is_baseline=True),)
    allowed_h = baseline.duration_h * (1 + limits.max_delay_percent / 100)
    return Front(baseline, worst.name, options, allowed_h, False, warnings=("No other route was tried.",))
