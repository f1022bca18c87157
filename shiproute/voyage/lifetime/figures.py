"""A fatigue life as plots."""

from calendar import month_abbr
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from shiproute.base.figure import Axis, Figure, Ink, Mark, Scale, Series, Style
from shiproute.base.units import Array
from shiproute.base.wording import percent
from shiproute.fatigue.safety import SHORTEST_YEARS, SafetyCurve, failure_probability
from shiproute.fatigue.safety_text import years_text
from shiproute.voyage.lifetime.bootstrap import Bootstrap
from shiproute.voyage.lifetime.life import LifeResult
from shiproute.voyage.lifetime.wave_damage import HS_BINS, SECTORS

NamedCurve = tuple[str, SafetyCurve, Ink, Style]

_PER_YEAR = "% of life a year"
_AGE = "Ship's age, years"
_SECTOR_NAMES = [f"{heading_deg}°" for heading_deg in range(0, 360, 360 // SECTORS)]
_MOST_VOYAGES_NAMED = 3
_MOST_DETAILS_DRAWN = 6
_HS_SHARE_SHOWN = 0.995
_LEAST_CHANCE_SHOWN = 1e-6


def month_figure(result: LifeResult) -> Figure:
    bars = Series("Wave damage by month", range(12), 100 * result.waves.by_month, Style.BARS, "damage")
    return Figure(Axis("Month", names=month_abbr[1:]), Axis("% of life a month", low=0), [bars])


def voyage_figure(result: LifeResult) -> Figure:
    passages = result.year.passages
    named = len(passages) <= _MOST_VOYAGES_NAMED
    names = [f"{number}. {each.route.name}" if named else str(number) for number, each in enumerate(passages, start=1)]
    series = [Series("Wave damage by voyage", range(len(names)), 100 * result.waves.by_passage, Style.BARS, "damage")]
    return Figure(Axis("Voyage of the round trip", names=names), Axis(_PER_YEAR, low=0), series)


def hs_figure(result: LifeResult) -> Figure:
    waves = result.waves
    shares = waves.by_hs / waves.damage
    count = min(int(np.searchsorted(np.cumsum(shares), _HS_SHARE_SHOWN)) + 1, HS_BINS)
    series = [
        Series("Time at sea", range(count + 1), 100 * waves.time_by_hs[:count], Style.STEPS, "accent"),
        Series("Wave damage", range(count + 1), 100 * shares[:count], Style.STEPS, "damage"),
    ]
    return Figure(Axis("Significant wave height Hs, m", low=0), Axis("Share, %", low=0), series)


def heading_figure(result: LifeResult) -> Figure:
    waves, places = result.waves, range(len(_SECTOR_NAMES))
    series = [
        Series("Time at sea", places, 100 * waves.time_by_heading, Style.BARS, "accent"),
        Series("Wave damage", places, 100 * waves.by_heading / waves.damage, Style.BARS, "damage"),
    ]
    return Figure(
        Axis("Heading (180° head sea, 90° from starboard)", names=_SECTOR_NAMES), Axis("Share, %", low=0), series
    )


def last_age_years(result: LifeResult) -> float:
    """Return how far the plots against age reach."""
    return 1.25 * max(result.design_life_years, result.assumptions.age_years)


def growth_figure(result: LifeResult, curves: Sequence[NamedCurve]) -> Figure:
    """Return the expected damage against the ship's age."""
    assumed, last = result.assumptions, last_age_years(result)
    ages = np.unique([*np.linspace(1e-9, last, 51), assumed.age_years or last])
    limit = 1 / assumed.design_fatigue_factor
    marks = [
        Mark(f"Limit, {percent(limit)}", "y", 100 * limit, "danger"),
        *_design_life_marks(result.design_life_years),
    ]
    if assumed.age_years:
        marks.append(Mark("Now", "x", assumed.age_years, "muted"))
    series = _lines(curves, ages, lambda curve, age: 100 * curve.damage_at(age))
    return Figure(Axis(_AGE, low=0, high=last), Axis("Fatigue life used, %", low=0), series, marks)


def index_figure(curves: Sequence[NamedCurve], design_life_years: float | None, last_years: float) -> Figure:
    target = curves[0][1].settings.target_index
    series = _lines(curves, _index_ages(last_years), SafetyCurve.index)
    marks = [Mark(f"Target, {target:g}", "y", target, "danger"), *_design_life_marks(design_life_years)]
    return Figure(Axis(_AGE, low=0, high=last_years), Axis("Safety index"), series, marks)


def chance_figure(curves: Sequence[NamedCurve], design_life_years: float | None, last_years: float) -> Figure:
    target = failure_probability(curves[0][1].settings.target_index)
    series = _lines(
        curves,
        _index_ages(last_years),
        lambda curve, age: 100 * max(curve.failure_probability(age), _LEAST_CHANCE_SHOWN),
    )
    marks = [Mark(f"Target, {percent(target, 2)}", "y", 100 * target, "danger"), *_design_life_marks(design_life_years)]
    y = Axis("Nominal chance of a crack, %", Scale.LOG, high=100)
    return Figure(Axis(_AGE, low=0, high=last_years), y, series, marks)


def life_figure(result: LifeResult) -> Figure:
    """Return the distribution of the age at the first crack."""
    budget = result.budget
    samples = np.maximum(budget.life_samples_years, 0.01)
    low, high = np.quantile(samples, [0.002, 0.99])
    counts, edges = np.histogram(samples, np.geomspace(low / 1.01, high * 1.01, 41))
    series = [Series("Simulated details", edges, 100 * counts / len(samples), Style.STEPS, "accent")]
    marks = [
        Mark(f"Median, {years_text(budget.p50_years)}", "x", budget.p50_years, "damage"),
        *_design_life_marks(result.design_life_years),
    ]
    return Figure(Axis("Age at the first crack, years", Scale.LOG), Axis("Share of details, %", low=0), series, marks)


def bootstrap_figure(records: Mapping[str, Bootstrap]) -> Figure:
    """Return the distribution of each record's rate of damage."""
    series = [
        Series(name, 100 * np.array(each.percentiles) / each.years, range(1, 100), ink=ink)
        for ink, (name, each) in enumerate(records.items())
    ]
    return Figure(Axis("Damage in 365 such days, %", low=0), Axis("Draws below it, %", low=0, high=100), series)


def details_figure(results: Sequence[LifeResult]) -> Figure:
    """Return the safety index of the details with the shortest lives."""
    worst = sorted(results, key=lambda each: each.fatigue_life_years)[:_MOST_DETAILS_DRAWN]
    curves: list[NamedCurve] = [(each.detail, each.safety, ink, Style.LINE) for ink, each in enumerate(worst)]
    return index_figure(curves, worst[0].design_life_years, last_age_years(worst[0]))


def _index_ages(last_years: float) -> Array:
    return np.clip(np.geomspace(min(0.5, last_years / 10), last_years, 80), SHORTEST_YEARS, last_years)


def _design_life_marks(years: float | None) -> list[Mark]:
    return [Mark("Design life", "x", years)] if years else []


def _lines(curves: Sequence[NamedCurve], ages: Array, value: Callable[[SafetyCurve, float], float]) -> list[Series]:
    series = []
    for name, curve, ink, style in curves:
        values = np.array([value(curve, float(age)) for age in ages])
        series.append(Series(name, ages, np.where(np.isfinite(values), values, np.nan), style, ink))
    return series
