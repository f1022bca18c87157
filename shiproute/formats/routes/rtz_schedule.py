"""The planned speeds and the departure in the schedules of an RTZ document."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from typing import TypeVar

from shiproute.base.errors import InputError, require_within
from shiproute.formats.routes.route_file import parse_speed_kn, speeds_from_times, with_stays
from shiproute.formats.text import quoted
from shiproute.formats.times import parse_time
from shiproute.formats.xml_tree import Element
from shiproute.geo.route import MAX_STAY_H, Waypoint

_T = TypeVar("_T")
_AMOUNT = r"([0-9]{1,8}(?:\.[0-9]+)?)"
_DURATION = re.compile(rf"P(?:0+Y)?(?:0+M)?(?:{_AMOUNT}D)?(?:T(?:{_AMOUNT}H)?(?:{_AMOUNT}M)?(?:{_AMOUNT}S)?)?")
# Version 1.0 gives a stay as a time of day, which some writers lengthen with days.
_CLOCK = re.compile(rf"(?:([0-9]{{1,3}})\.)?([0-9]{{1,3}}):([0-9]{{2}})(?::{_AMOUNT})?Z?")


def _stay(text: str) -> timedelta:
    match = _DURATION.fullmatch(text) or _CLOCK.fullmatch(text)
    if not match:
        raise InputError(f"{quoted(text)} is not a duration.")
    days, hours, minutes, seconds = (float(part or 0) for part in match.groups())
    require_within("the stay in hours", 24 * days + hours + minutes / 60 + seconds / 3600, 0, MAX_STAY_H)
    return timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)


def _time(text: str) -> datetime | None:
    # Some makers write the zero of their clock where no time is set.
    return None if text.startswith(("1970-01-01T00:00:00", "0001-01-01")) else parse_time(text)


class _Schedule:
    """One schedule's values by waypoint. What the navigator entered goes before what was calculated."""

    def __init__(self, schedule: Element, index_of: dict[str, int], source: str, warnings: list[str]) -> None:
        self._source, self._warnings = source, warnings
        self.entries: list[tuple[int, Element]] = []
        for part in (*schedule.all("calculated"), *schedule.all("manual")):
            entries = part.all("scheduleElement") + part.all("sheduleElement")
            if stray := [entry for entry in entries if entry.get("waypointId") not in index_of]:
                # Its other ids may fit only by chance, and would put speeds on the wrong legs.
                warnings.append(
                    f"{source}, line {stray[0].line}: the {part.name} schedule was left out, as its waypoint"
                    f" id {quoted(stray[0].get('waypointId'))} does not name one waypoint of the route."
                )
            else:
                self.entries += [(index_of[entry.get("waypointId")], entry) for entry in entries]

    def has_plan(self) -> bool:
        return any(entry.get(key) for _, entry in self.entries for key in ("speed", "eta", "etd", "stay"))

    def values(self, key: str, parse: Callable[[str], _T | None], count: int) -> list[_T | None]:
        values: list[_T | None] = [None] * count
        for index, entry in self.entries:
            try:
                if entry.get(key):
                    values[index] = parse(entry.get(key)) or values[index]
            except InputError as error:
                self._warnings.append(f"{self._source}, line {entry.line}: {key} left out: {error}")
        return values


def _chosen_schedule(root: Element, ids: Sequence[str], source: str, warnings: list[str]) -> _Schedule | None:
    uses = Counter(ids)
    index_of = {key: index for index, key in enumerate(ids) if key and uses[key] == 1}
    elements = root.all("schedules", "schedule")
    for element in elements:
        schedule = _Schedule(element, index_of, source, warnings)
        if schedule.has_plan():
            if len(elements) > 1:
                title = quoted(element.get("name") or element.get("id"))
                warnings.append(f"{source}: of its {len(elements)} schedules, {title} was used.")
            return schedule
    return None


def read_plan(
    root: Element, ids: Sequence[str], waypoints: Sequence[Waypoint], source: str, warnings: list[str]
) -> tuple[list[Waypoint], list[float | None], datetime | None]:
    """Return the waypoints with their stays, the speed of each leg and the departure, from the first plan."""
    count = len(waypoints)
    schedule = _chosen_schedule(root, ids, source, warnings)
    if schedule is None:
        return list(waypoints), [None] * (count - 1), None
    arrivals, departures = schedule.values("eta", _time, count), schedule.values("etd", _time, count)
    stays = schedule.values("stay", _stay, count)
    for index, (eta, etd, stay) in enumerate(zip(arrivals, departures, stays, strict=True)):
        if eta and etd:
            stays[index] = etd - eta
        elif eta and stay:
            departures[index] = eta + stay
        elif etd and stay:
            arrivals[index] = etd - stay
    first, *stated = schedule.values("speed", parse_speed_kn, count)
    if first and not stated[-1]:
        stated = [first, *stated[:-1]]
        warnings.append(
            f"{source}: the first waypoint has a speed and the last has none,"
            " so each speed was taken for the leg that leaves its waypoint."
        )
    speeds_kn = speeds_from_times(waypoints, stated, arrivals, departures)
    if not any(speeds_kn) and any(arrivals[1:]):
        warnings.append(f"{source}: no speeds could be worked out from the times in its schedule.")
    return with_stays(waypoints, stays, source, warnings), speeds_kn, departures[0] or arrivals[0]
