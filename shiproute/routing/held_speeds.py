"""Where the model cannot judge speed, each part of a new track gets the speed planned for that part of the voyage."""

import numpy as np

from shiproute.base.units import Array
from shiproute.routing.drafts import Draft, runs_of
from shiproute.routing.problem import Problem

# With more changes than this in one stretch of open water, each leg takes their mean and no waypoint is added.
_MOST_CHANGES = 6
_NEAR_A_WAYPOINT = 0.005


def with_held_speeds(problem: Problem, draft: Draft) -> Draft:
    """Return the draft with the planned changes of speed, each at its share of the way through open water."""
    if not problem.holds_varying_speed:
        return draft
    for section, guide, run in reversed(runs_of(draft.legs)):
        if guide < 0:
            own = draft.network.sections[section]
            chords = slice(*(draft.planned_span(run) or (None, None)))
            planned_kn, chord_nm = own.offshore_kn[chords], own.guides[0].chord_nm[chords]
            if (offshore := np.isfinite(planned_kn)).any():
                allowed_kn = planned_kn[offshore].clip(problem.limits.min_speed_kn or 0, problem.limits.max_speed_kn)
                draft = _at_speeds(draft, run, allowed_kn, chord_nm[offshore])
    return draft


def _at_speeds(draft: Draft, run: slice, planned_kn: Array, chord_nm: Array) -> Draft:
    planned, drawn = _shares(chord_nm), _shares(draft.length_nm[run])
    changes = planned[1 + np.flatnonzero(np.diff(planned_kn))]
    if len(changes) <= _MOST_CHANGES:
        shares = np.union1d(drawn, [each for each in changes if np.abs(drawn - each).min() > _NEAR_A_WAYPOINT])
        speed_kn = planned_kn[np.searchsorted(planned, (shares[:-1] + shares[1:]) / 2) - 1]
    else:
        shares, hours = drawn, np.append(0, np.cumsum(np.diff(planned) / planned_kn))
        speed_kn = np.round(np.diff(shares) / np.diff(np.interp(shares, planned, hours)), 2)
    points = np.column_stack([np.interp(shares, drawn, axis) for axis in draft.points[run.start : run.stop + 1].T])
    legs = np.repeat(draft.legs[run][:1], len(speed_kn))
    legs["slowest_kn"] = legs["fastest_kn"] = speed_kn
    return draft.spliced(run, (points / np.linalg.norm(points, axis=1, keepdims=True))[:-1], legs, speed_kn)


def _shares(length_nm: Array) -> Array:
    run_nm = np.append(0, np.cumsum(length_nm))
    return run_nm / run_nm[-1]
