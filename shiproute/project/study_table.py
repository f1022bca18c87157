"""`LifetimeStudy` as a part of the project file."""

from dataclasses import asdict, fields
from pathlib import Path

from shiproute.fatigue.safety_settings import CurveKind, SafetySettings
from shiproute.formats.mapping import Fields
from shiproute.voyage.lifetime.factors import FACTOR_NAMES, Factor, Factors
from shiproute.voyage.trade import DetailEntry, LifetimeStudy, Trade, TradeLeg


def _keys(stored: type) -> tuple[str, ...]:
    return tuple(each.name for each in fields(stored))


def study_to_table(study: LifetimeStudy, folder: Path) -> dict[str, object]:
    """Return what differs from a new study."""
    usual = asdict(LifetimeStudy())
    return {key: _with_lists(value) for key, value in asdict(study).items() if value != usual[key]}


def _with_lists(value: object) -> object:
    if isinstance(value, dict):
        return {key: _with_lists(each) for key, each in value.items()}
    return [_with_lists(each) for each in value] if isinstance(value, tuple) else value


def study_from_table(table: object, place: str, folder: Path) -> LifetimeStudy:
    study = Fields(table, place, _keys(LifetimeStudy))
    past_voyages = study.items("past_voyages") if study.has("past_voyages") else []
    with study.blamed():
        return LifetimeStudy(
            trades=tuple(map(_trade, _tables(study, "trades", "trade", Trade))),
            selected=study.whole_number("selected", 0),
            entries=tuple(map(_entry, _tables(study, "entries", "entry", DetailEntry))),
            past_voyages=tuple(
                Fields({"name": name}, f"{place}, past_voyages", ("name",)).text("name") for name in past_voyages
            ),
            counts_measured=study.flag("counts_measured"),
            takes_found_factors=study.flag("takes_found_factors"),
            safety=_safety(study.table("safety", _keys(SafetySettings))) if study.has("safety") else SafetySettings(),
            factors=_factors(study.table("factors", FACTOR_NAMES)) if study.has("factors") else Factors(),
            **study.given_numbers("design_fatigue_factor", "age_years", "measured_years"),
        )


def _tables(parent: Fields, key: str, each: str, stored: type) -> list[Fields]:
    return parent.tables(key, each, _keys(stored)) if parent.has(key) else []


def _trade(trade: Fields) -> Trade:
    legs = tuple(map(_leg, _tables(trade, "legs", "leg", TradeLeg)))
    with trade.blamed():
        return Trade(trade.text("name"), legs, **trade.given_numbers("idle_days"))


def _leg(leg: Fields) -> TradeLeg:
    with leg.blamed():
        loading = leg.text("loading", "") or None
        return TradeLeg(leg.text("voyage"), leg.flag("backwards"), loading, **leg.given_numbers("port_days"))


def _entry(entry: Fields) -> DetailEntry:
    with entry.blamed():
        return DetailEntry(entry.text("detail"), **entry.given_numbers("used_damage", "port_range_mpa"))


def _safety(safety: Fields) -> SafetySettings:
    kind = safety.choice("curve_kind", CurveKind) if safety.has("curve_kind") else None
    numbers = safety.given_numbers(*(key for key in _keys(SafetySettings) if key != "curve_kind"))
    with safety.blamed():
        return SafetySettings(curve_kind=kind, **numbers)


def _factors(factors: Fields) -> Factors:
    return Factors(**{name: _factor(factors.table(name, _keys(Factor))) for name in FACTOR_NAMES if factors.has(name)})


def _factor(factor: Fields) -> Factor:
    with factor.blamed():
        return Factor(factor.number("mean"), factor.number("std"))
