"""The slow, large stress cycles of loading and discharging."""

from collections.abc import Sequence

from shiproute.ship.detail_model import model_detail
from shiproute.ship.ship import Ship
from shiproute.voyage.lifetime.exposure import TradeYear


def closed_ranges(levels: Sequence[float]) -> list[float]:
    """Return the rainflow ranges of one round of levels that repeat for ever.

    Counted from the highest level round to itself, every cycle closes.
    """
    start = levels.index(max(levels))
    ranges: list[float] = []
    turns: list[float] = []
    for level in (*levels[start:], *levels[: start + 1]):
        if len(turns) > 1 and (turns[-1] - turns[-2]) * (level - turns[-1]) >= 0:
            turns.pop()
        if not turns or level != turns[-1]:
            turns.append(level)
        while len(turns) > 2 and abs(turns[-1] - turns[-2]) >= abs(turns[-2] - turns[-3]):
            ranges.append(abs(turns[-2] - turns[-3]))
            del turns[-3:-1]
    return ranges


def loading_ranges_mpa(year: TradeYear, ship: Ship, detail: str | None, port_range_mpa: float) -> tuple[float, ...]:
    """Return a round trip's ranges: those of the still-water stress, and `port_range_mpa` for each port stay."""
    levels = [model_detail(ship, detail, each.loading, each.model).still_water_mpa for each in year.passages]
    in_port = [port_range_mpa for each in year.passages if each.port_days and port_range_mpa]
    return tuple(sorted([*closed_ranges(levels), *in_port], reverse=True))
