"""The report of a search for a better route."""

from dataclasses import replace

from shiproute.base.figure import TextRows
from shiproute.base.wording import time_text
from shiproute.geo.notation import format_position
from shiproute.geo.passages import PASSAGES
from shiproute.report.content import Numbers, Report, Section, facts
from shiproute.report.voyages import comparison_report
from shiproute.routing.front import Front, RouteOption
from shiproute.routing.front_views import front_figure, front_table
from shiproute.routing.limits import DEFAULT_NORTH_DEG, DEFAULT_SOUTH_DEG, SearchLimits
from shiproute.voyage.comparison import Comparison

_CHECK_ON_A_CHART = "The search knows no depths, traffic schemes, currents or wind. Check the route on a chart."


def front_report(front: Front, chosen: RouteOption, limits: SearchLimits, comparison: Comparison) -> Report:
    """Return the comparison of the route as planned with the chosen option, and the search that found it."""
    report = comparison_report(comparison)
    rows = [[each.duration_h, each.result.distance_nm, each.damage, each.saving] for each in front.options]
    search = Section(
        "The search", [front_figure(front, chosen), front_table(front), _limits(limits), _CHECK_ON_A_CHART]
    )
    return replace(
        report,
        title="Optimised route",
        answer=["No route was found that does less damage in the time allowed."]
        if chosen.is_baseline
        else report.answer,
        warnings=list(dict.fromkeys([*front.warnings, *report.warnings])),
        sections=[search, *report.sections],
        numbers=[*report.numbers, Numbers("Front", ["duration_h", "distance_nm", "damage", "saving"], rows)],
    )


def _limits(limits: SearchLimits) -> TextRows:
    def given(value: float | None, unit: str) -> str:
        return "" if value is None else f"{value:g}{unit}"

    usual_latitudes = f"{DEFAULT_NORTH_DEG:g}°N and {-DEFAULT_SOUTH_DEG:g}°S, or 1° beyond the route as planned"
    areas = {
        f"No-go area {number} {area.name}".strip(): "; ".join(format_position(*corner) for corner in area.corners)
        for number, area in enumerate(limits.no_go_areas, start=1)
    }
    values = {
        "Latest arrival": time_text(limits.arrive_by) if limits.arrive_by else "",
        "Greatest delay": "" if limits.arrive_by else given(limits.max_delay_percent, " %"),
        "Land margin": given(limits.land_margin_nm, " NM"),
        "Closed passages": ", ".join(PASSAGES[key] for key in limits.closed_passages),
        "Seasonal ice": "avoided" if limits.avoid_ice else "allowed",
        "Latitude limit": given(limits.max_latitude_deg, "°") or usual_latitudes,
        "Highest median Hs": given(limits.max_hs_m, " m"),
        "Highest stress": given(limits.max_stress_mpa, " MPa"),
        "Least speed": given(limits.min_speed_kn, " kn"),
        "Greatest speed": given(limits.max_speed_kn, " kn"),
    }
    return facts("Limits", values | areas)
