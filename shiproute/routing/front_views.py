"""A front as a plot and a table."""

from shiproute.base.figure import Axis, Figure, Mark, Series, Style, TextRows
from shiproute.base.wording import duration_text, significant
from shiproute.routing.front import Front, RouteOption


def front_figure(front: Front, chosen: RouteOption | None = None) -> Figure:
    """Return damage against time. The points of the first series are the front's options."""
    hours, damage = [each.duration_h for each in front.options], [100 * each.damage for each in front.options]
    series = [
        Series("Found", hours, damage, Style.LINE_AND_POINTS, "damage"),
        Series("As planned", front.baseline.duration_h, 100 * front.baseline_damage, Style.POINTS, "text"),
    ]
    if chosen:
        series.append(Series("Chosen", chosen.duration_h, 100 * chosen.damage, Style.RINGS, "accent"))
    return Figure(
        Axis("Passage time, h"),
        Axis("Expected damage, % of life"),
        series,
        [Mark("Latest", "x", front.allowed_h, "muted")],
    )


def front_table(front: Front) -> TextRows:
    def cells(option: RouteOption) -> list[str]:
        fuel = option.result.fuel
        return [
            duration_text(option.duration_h),
            f"{option.delay_h:+z.{1 if abs(option.delay_h) < 99.95 else 0}f}".replace("-", "−"),
            significant(100 * option.damage),
            "as planned" if option.is_baseline else f"{-100 * option.saving:+z.1f} %".replace("-", "−"),
            significant(fuel.fuel_t) if fuel else "",
        ]

    titles = ["Time", "Delay, h", "Damage, %", "Change", "Fuel, t"]
    return TextRows("Routes found", titles, list(map(cells, front.options)))
