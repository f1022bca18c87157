"""Joining the variables of several files into one series for each grid."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint
from shiproute.base.units import Array, BoolArray, IntArray
from shiproute.formats.wave_files.decoder import ask_decoder
from shiproute.formats.wave_files.decoding import Order, Source
from shiproute.formats.wave_files.nodes import DIRECTION, HS, PERIOD, TZ
from shiproute.formats.wave_files.quantities import (
    ALL_SWELL,
    DIRECTIONS,
    PEAK_OVER_PERIOD,
    SWELLS,
    WHOLE_SEA,
    WIND_SEA,
    Quantity,
)
from shiproute.formats.wave_files.survey import Survey, Variable
from shiproute.waves.forecast_axes import Times
from shiproute.waves.forecast_series import SYSTEM_CHANNELS, Box, Channel, Layers, WaveSeries
from shiproute.waves.forecast_set import WaveFileSet

_QUANTITIES = {
    HS: (Quantity.HS,),
    PERIOD: tuple(PEAK_OVER_PERIOD),
    TZ: (Quantity.ZERO_CROSSING_PERIOD,),
    DIRECTION: DIRECTIONS,
}
_LONGEST_STEP_H = 24.0
_Role = tuple[str, str]


class _Choice(NamedTuple):
    """For each time of a series, which variable gives a role (−1 for none), and which of its fields."""

    variables: list[Variable]
    variable: IntArray
    field: IntArray


def join(surveys: Sequence[Survey], other_notes: Sequence[str] = ()) -> WaveFileSet:
    """Return the files as series: newer runs over older ones and, among equals, finer grids over coarser ones."""
    groups: list[list[Variable]] = []
    for variable in (variable for survey in surveys for variable in survey.variables):
        group = next((each for each in groups if each[0].area.same_as(variable.area)), None)
        if group is None:
            groups.append(group := [])
        group.append(variable)
    notes = [*other_notes, *(note for survey in surveys for note in survey.notes)]
    is_analysis = all(survey.is_analysis for survey in surveys)
    series, unused = [], []
    for group in groups:
        if (joined := _series(group, is_analysis)) is None:
            unused += [variable.path.name for variable in group]
        else:
            series.append(joined)
    names = ", ".join(list(dict.fromkeys(unused))[:3])
    if not series:
        raise InputError(f"{names}: no significant wave height is given. Add the file that holds it.")
    if unused:
        notes.append(f"{names}: fields on a grid that has no wave height are not used.")
    for each in series:
        steps_h = np.diff(each.times.valid_h)[~each.times.gap_after[:-1]]
        if len(steps_h) and np.median(steps_h) > _LONGEST_STEP_H:
            notes.append(
                f"{each.files[0]} has a field only every {np.median(steps_h) / 24:.3g} days. Storms between them are "
                "missed, and if they are means the damage comes out too low."
            )
    series.sort(key=lambda each: (each.times.issued_h.max() * each.issue_is_stated, -each.area.cell_deg[0]))
    if not all(each.issue_is_stated for each in series):
        series.sort(key=lambda each: -each.area.cell_deg[0])
    return WaveFileSet(tuple(series), tuple(notes))


def _issue_times(variables: list[Variable]) -> dict[Variable, Array]:
    """A file that does not say when it was issued counts from its first time, or from that of a file it continues."""
    issued = {each: each.issued_h for each in variables if each.issued_h is not None}
    runs: dict[object, tuple[float, float]] = {}
    for each in sorted((each for each in variables if each not in issued), key=lambda each: each.valid_h.min()):
        first_h = each.valid_h.min()
        start_h, end_h = runs.get(each.meaning, (first_h, -np.inf))
        start_h = start_h if 0 <= first_h - end_h <= _LONGEST_STEP_H else first_h
        runs[each.meaning] = start_h, each.valid_h.max()
        issued[each] = np.full(len(each.valid_h), start_h)
    return issued


def _times(heights: list[Variable], issued: dict[Variable, Array]) -> Times:
    """Return the times of the newest run at each moment. An older run adds none within a newer one's span."""
    valid_h = np.concatenate([each.valid_h for each in heights])
    issued_h = np.concatenate([issued[each] for each in heights])
    file = np.concatenate([np.full(len(each.valid_h), number) for number, each in enumerate(heights)])
    order = np.lexsort((file, issued_h, valid_h))
    valid_h, issued_h, file = valid_h[order], issued_h[order], file[order]
    runs, run = np.unique(issued_h, return_inverse=True)
    first, last = np.full(len(runs), len(run)), np.zeros(len(runs), np.intp)
    np.minimum.at(first, run, np.arange(len(run)))
    np.maximum.at(last, run, np.arange(len(run)))
    newest = np.zeros(len(run), np.intp)
    for number in range(len(runs)):
        newest[first[number] : last[number] + 1] = number
    kept = (run == newest) & (np.diff(valid_h, append=np.inf) > 0)
    return Times(valid_h[kept], issued_h[kept], _gaps(valid_h[kept], file[kept]))


def _gaps(valid_h: Array, file: IntArray) -> BoolArray:
    """A gap is a step far longer than those beside it, or one of more than a day between two files."""
    step_h = np.diff(valid_h)
    beside_h = np.fmax(np.append(np.nan, step_h)[:-1], np.append(step_h, np.nan)[1:])
    odd = (step_h > _LONGEST_STEP_H / 2) & (step_h > 2.5 * beside_h)
    return np.append(odd | ((step_h > _LONGEST_STEP_H) & (np.diff(file) != 0)), False)


def _choose(role: _Role, group: list[Variable], issued: dict[Variable, Array], times: Times) -> _Choice | None:
    """Take each time's field from the newest run, of the preferred kind, and from the later file."""
    system, kinds = role[0], _QUANTITIES[role[1]]
    variables = [each for each in group if each.meaning.system == system and each.meaning.quantity in kinds]
    variables.sort(key=lambda each: -kinds.index(each.meaning.quantity))
    count = len(times.valid_h)
    variable, field, newest_h = np.full(count, -1), np.zeros(count, np.intp), np.full(count, -np.inf)
    for number, each in enumerate(variables):
        fields = np.argsort(issued[each], kind="stable")
        at = np.minimum(np.searchsorted(times.valid_h, each.valid_h[fields]), count - 1)
        better = (times.valid_h[at] == each.valid_h[fields]) & (issued[each][fields] >= newest_h[at])
        at, fields = at[better], fields[better]
        variable[at], field[at], newest_h[at] = number, fields, issued[each][fields]
    return _Choice(variables, variable, field) if np.any(variable >= 0) else None


def _series(group: list[Variable], is_analysis: bool) -> WaveSeries | None:
    issued, area = _issue_times(group), group[0].area
    heights = [each for each in group if each.meaning.quantity is Quantity.HS]
    parts = {each.meaning.system for each in heights}
    if WHOLE_SEA not in parts and not (WIND_SEA in parts and len(parts) > 1):
        return None
    heights = [each for each in heights if each.meaning.system == (WHOLE_SEA if WHOLE_SEA in parts else WIND_SEA)]
    times = _times(heights, issued)
    roles = [(system, role) for system in (WIND_SEA, ALL_SWELL, *SWELLS) for role in (HS, PERIOD, DIRECTION)]
    roles += [(WHOLE_SEA, role) for role in _QUANTITIES]
    choices = {role: choice for role in roles if (choice := _choose(role, group, issued, times))}

    def having(*needed: str) -> tuple[str, ...]:
        found = [part for part in (WIND_SEA, ALL_SWELL, *SWELLS) if all((part, role) in choices for role in needed)]
        return tuple(part for part in found if part != ALL_SWELL or SWELLS[0] not in found)

    def layers(systems: tuple[str, ...], whole: Sequence[str], by_system: bool) -> Layers:
        wanted = {
            role: each for role, each in choices.items() if role[0] in systems or (not role[0] and role[1] in whole)
        }

        def read(box: Box, checkpoint: Checkpoint) -> Array:
            sources = {role: _sources(choice, box) for role, choice in wanted.items()}
            return ask_decoder("read", Order(area, box, sources, systems, by_system), checkpoint)

        return Layers(area, times, SYSTEM_CHANNELS * len(systems) if by_system else len(Channel), read)

    systems = having(HS, PERIOD, DIRECTION)
    holds = {role: _described(choices[WHOLE_SEA, role]) for role in _QUANTITIES if (WHOLE_SEA, role) in choices}
    lacking = [role for role in (HS, PERIOD, DIRECTION) if role not in holds]
    stand_ins = having(HS) if HS in lacking else systems if lacking and len(systems) > 1 else ()
    for role in lacking:
        if stand_ins and all((part, role) in choices for part in stand_ins):
            holds[role] = "of wind sea and swell together" if role == HS else "that of the highest wave system"
    if DIRECTION not in holds and (wind_sea := choices.get((WIND_SEA, DIRECTION))):
        # As Saildocs sends them. Its period is no stand-in: that of a light breeze would be given to a high swell.
        choices[WHOLE_SEA, DIRECTION] = wind_sea
        holds[DIRECTION] = f"the wind sea's, for want of the whole sea's: {_described(wind_sea)}"
    if systems:
        holds["Wave systems"] = ", ".join(systems)
    return WaveSeries(
        files=tuple(dict.fromkeys(each.path.name for each in sorted(group, key=lambda each: each.valid_h.min()))),
        area=area,
        times=times,
        sea=layers(stand_ins, list(_QUANTITIES), False),
        systems=layers(systems, [HS], True) if systems else None,
        holds=tuple(holds.items()),
        issue_is_stated=all(each.issued_h is not None for each in heights),
        is_analysis=is_analysis,
    )


def _sources(choice: _Choice, box: Box) -> list[Source]:
    variable, field = (each[box.times.start : box.times.stop] for each in (choice.variable, choice.field))
    sources = []
    for number in np.unique(variable[variable >= 0]):
        each, times = choice.variables[number], np.flatnonzero(variable == number)
        sources.append(Source(each.path, each.name, each.meaning, each.places[field[times]], times))
    return sources


def _described(choice: _Choice) -> str:
    used = (choice.variables[number] for number in np.unique(choice.variable[choice.variable >= 0]))
    texts = []
    for each in used:
        quantity, text = each.meaning.quantity, f"{each.meaning.quantity.value} ({each.name})"
        if quantity in DIRECTIONS:
            text += ', given as "to" and turned' if each.meaning.towards else ', given as "from"'
        elif PEAK_OVER_PERIOD.get(quantity, 1) != 1:
            text += f", times {PEAK_OVER_PERIOD[quantity]:.3g} where the peak period is needed"
        texts.append(text)
    return "; ".join(dict.fromkeys(texts))
