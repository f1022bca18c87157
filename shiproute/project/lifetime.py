"""A project's trades over the years, side by side and beside the scatter diagrams."""

from dataclasses import dataclass, field
from functools import lru_cache

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint, no_checkpoint, part_of
from shiproute.base.wording import significant, whole_percent
from shiproute.fatigue.safety import SafetyCurve
from shiproute.project.document import Project
from shiproute.project.lifetime_past import Past, bootstraps, factors_in_use, measured_curve, past_of
from shiproute.project.long_term_rows import diagram_rows, trade_stress
from shiproute.project.trades import climate_notes, passages_of, trade_named
from shiproute.ship.ship import Ship
from shiproute.ship.stress_model import ModelKind
from shiproute.voyage.lifetime.bootstrap import Bootstrap
from shiproute.voyage.lifetime.exposure import Passage, TradeYear, trade_year
from shiproute.voyage.lifetime.factors import Factors
from shiproute.voyage.lifetime.life import LifeAssumptions, LifeResult, life_from_damage
from shiproute.voyage.lifetime.wave_damage import WaveDamage, wave_damage
from shiproute.voyage.long_term.extremes import ReturnStress
from shiproute.voyage.trade import MAX_TRADES, Trade
from shiproute.waves.atlas import Atlas

STRESS_YEARS = 20
_NOTABLE_UNOBSERVED_SHARE = 0.1


@dataclass(frozen=True, eq=False)
class Compared:
    """A trade or a scatter diagram. One that cannot be assessed has no `safety`, and its `note` says why.

    `stress_mpa` is the highest stress that is passed once in 20 years. Only a trade has a `result`.
    """

    name: str
    note: str = ""
    safety: SafetyCurve | None = None
    fatigue_life_years: float | None = None
    stress_mpa: float | None = None
    result: LifeResult | None = field(default=None, repr=False)


@dataclass(frozen=True, eq=False)
class TradeComparison:
    """One detail on each of the project's trades, in each chosen scatter diagram, and as it was measured."""

    detail: str
    design_life_years: float
    trades: tuple[Compared, ...]
    diagrams: tuple[Compared, ...]
    past: Past
    measured: SafetyCurve | None
    bootstraps: dict[str, Bootstrap]

    @property
    def rows(self) -> tuple[Compared, ...]:
        return *self.trades, *self.diagrams


@dataclass(eq=False)
class _Sailed:
    """The slow parts of a trade's assessment, kept so that a change of assumptions need not repeat them."""

    year: TradeYear
    waves: dict[str, WaveDamage] = field(default_factory=dict)
    stresses: dict[tuple[str, float], ReturnStress] = field(default_factory=dict)


@lru_cache(maxsize=MAX_TRADES + 2)
def _sailed(name: str, passages: tuple[Passage, ...], idle_days: float, ship: Ship, atlas: Atlas) -> _Sailed:
    return _Sailed(trade_year(passages, ship, name=name, idle_days=idle_days, atlas=atlas))


def _sail(project: Project, trade: Trade) -> _Sailed:
    return _sailed(trade.name, passages_of(project, trade), trade.idle_days, project.ship, project.waves.atlas())


def _assumptions(project: Project, past: Past, factors: Factors) -> LifeAssumptions:
    study = project.study
    port_range_mpa = study.entry(past.detail).port_range_mpa
    return LifeAssumptions(
        study.design_fatigue_factor, study.age_years, past.damage, port_range_mpa, study.safety, factors
    )


def _model_of(project: Project, trade: Trade | None) -> ModelKind:
    """Return the stress model that measurements are held against: that of the trade's first voyage."""
    first = trade.legs[0].voyage if trade and trade.legs else None
    return next((voyage.model for voyage in project.voyages if voyage.route.name == first), ModelKind.SIMPLIFIED)


def assess_trade(
    project: Project, trade: str | None = None, detail: str | None = None, *, checkpoint: Checkpoint = no_checkpoint
) -> LifeResult:
    """Return a detail's life on one of the project's trades; without names, the first detail's on the selected."""
    chosen = trade_named(project, trade)
    return _life(project, chosen, past_of(project, detail, _model_of(project, chosen), checkpoint), checkpoint)


def assess_trade_details(
    project: Project, trade: str | None = None, checkpoint: Checkpoint = no_checkpoint
) -> tuple[LifeResult, ...]:
    """Return every detail's life on one trade."""
    details = project.ship.details
    return tuple(
        assess_trade(project, trade, detail.name, checkpoint=part_of(checkpoint, index, len(details)))
        for index, detail in enumerate(details)
    )


def _life(project: Project, trade: Trade, past: Past, checkpoint: Checkpoint) -> LifeResult:
    sailed, detail = _sail(project, trade), past.detail
    if detail not in sailed.waves:
        sailed.waves[detail] = wave_damage(sailed.year, project.ship, detail, checkpoint)
    waves = sailed.waves[detail]
    assumptions = _assumptions(project, past, factors_in_use(project, past, waves))
    warnings = (*climate_notes(project), *past.warnings)
    return life_from_damage(sailed.year, project.ship, detail, waves, assumptions, project.seed, warnings)


def compare_trades(
    project: Project, detail: str | None = None, checkpoint: Checkpoint = no_checkpoint
) -> TradeComparison:
    """Return a detail's fatigue life, safety index and 20-year stress on every trade and chosen scatter diagram."""
    trades, model = project.study.trades, _model_of(project, project.study.trade)
    pasts = {
        each: past_of(project, detail, each, checkpoint) for each in {model, *(_model_of(project, t) for t in trades)}
    }
    rows = tuple(
        _trade_row(project, trade, pasts[_model_of(project, trade)], part_of(checkpoint, index, len(trades) + 1))
        for index, trade in enumerate(trades)
    )
    checkpoint(len(trades) / (len(trades) + 1))
    past = pasts[model]
    return TradeComparison(
        detail=past.detail,
        design_life_years=project.ship.design_life_years,
        trades=rows,
        diagrams=_diagram_rows(project, past),
        past=past,
        measured=measured_curve(project, past),
        bootstraps=bootstraps(project, past, model),
    )


def _trade_row(project: Project, trade: Trade, past: Past, checkpoint: Checkpoint) -> Compared:
    observed_hs_m = project.long_term.observed_hs_m
    try:
        result, sailed = _life(project, trade, past, checkpoint), _sail(project, trade)
        if (key := (past.detail, observed_hs_m)) not in sailed.stresses:
            checkpoint(1)
            sailed.stresses[key] = trade_stress(project, sailed.year, past.detail, STRESS_YEARS)
    except InputError as error:
        return Compared(trade.name, str(error))
    stress, note = sailed.stresses[key], ""
    if stress.unobserved_share > _NOTABLE_UNOBSERVED_SHARE:
        note = (
            f"{whole_percent(stress.unobserved_share)} of the {STRESS_YEARS}-year stress's crossings come in seas "
            f"higher than any observed (Hs {observed_hs_m:g} m). Without them it is "
            f"{significant(stress.observed_seas_mpa)} MPa."
        )
    return Compared(trade.name, note, result.safety, result.fatigue_life_years, stress.highest_mpa, result)


def _diagram_rows(project: Project, past: Past) -> tuple[Compared, ...]:
    assumptions = _assumptions(project, past, project.study.factors)
    try:
        return tuple(
            Compared(
                row.name,
                f"{row.note} Waves alone, with no loading cycles.",
                assumptions.safety_curve(project.ship, past.detail, row.damage_per_year),
                assumptions.life_years(row.damage_per_year),
                row.stress_mpa,
            )
            for row in diagram_rows(project, past.detail, STRESS_YEARS)
        )
    except InputError as error:
        return (Compared("Scatter diagrams", str(error)),)
