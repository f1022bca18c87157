"""Edits to a ship. Each returns a new ship, or refuses with the reason."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from shiproute.base.errors import InputError, require_one_of
from shiproute.base.wording import unused_name
from shiproute.fatigue.sn_library import USUAL_CURVE, library_curve
from shiproute.ship.particulars import Particulars
from shiproute.ship.rao import Rao, merged
from shiproute.ship.ship import Detail, DetailLoading, LoadingCondition, Ship
from shiproute.ship.sources import ClosedFormStress, RaoStress, Side


def with_detail(ship: Ship, name: str, detail: Detail | None) -> Ship:
    """Return the ship with the named detail replaced, or removed."""
    if detail is None and len(ship.details) == 1:
        raise InputError("a ship needs at least one detail.")
    details = (detail if old.name == name else old for old in ship.details)
    return replace(ship, details=tuple(each for each in details if each))


def adding_detail(ship: Ship, detail: Detail) -> Ship:
    """Return the ship with one more detail, last and with a name of its own."""
    name = unused_name(detail.name, [old.name for old in ship.details])
    return replace(ship, details=(*ship.details, replace(detail, name=name)))


def with_detail_loading(detail: Detail, entry: DetailLoading) -> Detail:
    """Return the detail with its figures for one loading condition replaced."""
    entries = [*(old for old in detail.by_loading if old.loading != entry.loading), entry]
    return replace(detail, by_loading=tuple(each for each in entries if each != DetailLoading(each.loading)))


def with_loading(ship: Ship, name: str, loading: LoadingCondition | None) -> Ship:
    """Return the ship with the named loading condition replaced, or removed. The details follow a new name."""
    if loading is None and len(ship.loading_conditions) == 1:
        raise InputError("a ship needs at least one loading condition.")

    def following(entries: Iterable[DetailLoading]) -> tuple[DetailLoading, ...]:
        kept = (
            entry if entry.loading != name else loading and replace(entry, loading=loading.name) for entry in entries
        )
        return tuple(entry for entry in kept if entry)

    conditions = (loading if old.name == name else old for old in ship.loading_conditions)
    return replace(
        ship,
        loading_conditions=tuple(each for each in conditions if each),
        details=tuple(replace(detail, by_loading=following(detail.by_loading)) for detail in ship.details),
    )


def adding_loading(ship: Ship, name: str) -> Ship:
    """Return the ship with one more loading condition, last and with a name of its own."""
    new = LoadingCondition(unused_name(name, [old.name for old in ship.loading_conditions]))
    return replace(ship, loading_conditions=(*ship.loading_conditions, new))


def with_raos(ship: Ship, raos: Sequence[Rao], loading: str | None = None) -> Ship:
    """Return the ship with RAOs added to a loading condition, in place of any of the same name and speed."""
    old = ship.loading(loading)
    return with_loading(ship, old.name, replace(old, raos=merged(old.raos, raos)))


def on_side(ship: Ship, name: str | None, side: str) -> Ship:
    """Return the ship with a detail moved to one side. Only stress from RAOs knows of sides."""
    detail = ship.detail(name)
    if not isinstance(detail.stress, RaoStress):
        return ship
    return with_detail(
        ship, detail.name, replace(detail, stress=replace(detail.stress, side=require_one_of("side", side, Side)))
    )


def ship_from_dimensions(name: str, service_speed_kn: float, particulars: Particulars) -> Ship:
    """Return a ship with one estimated deck detail, whose SCF and S-N curve are usual ones, assumed."""
    deck = Detail("deck", ClosedFormStress(), library_curve(USUAL_CURVE), scf=2.0)
    return Ship(
        name, service_speed_kn, (deck,), source="Main dimensions; SCF and S-N curve assumed", particulars=particulars
    )
