"""Moving a draft's waypoints and speeds until nothing more is gained: a pattern search under a time limit."""

import math
from typing import NamedTuple

import numpy as np

from shiproute.base.compiled import kernel
from shiproute.base.units import Array, IntArray
from shiproute.geo.globe import EARTH_RADIUS_NM
from shiproute.routing.drafts import LONGEST_LEG_NM, Draft, runs_of
from shiproute.routing.labels import TURN_COST
from shiproute.routing.obstacles import Obstacles, are_clear, cross, dot, is_clear, plus, unit, vector
from shiproute.routing.sailing import CHANNELS, Tables, length_nm, lengths_nm, sail_leg

_ASIDE, _ALONG, _SPEED = range(3)
_SECTION, _CONFINED_NM, _SLOWEST, _FASTEST = range(4)
# Besides TURN_COST, each radian turned costs this share of the damage, however gently. So tacking does not pay.
_WINDING_COST, _SLIGHT_TURN = 0.012, 0.05
_SPEED_CHANGE_COST = 0.15
# The price of time, in shares of damage per share of time, when only the quickest route is sought.
_HASTE = 200.0
_NEARLY_ON_TIME = 5e-4
# The share of the damage that a waypoint must save, pass by pass. The later ones run only while there are too many.
_WAYPOINT_COSTS, _PASSES_ALWAYS = (3e-4, 6e-4, 8e-4, 1.2e-3, 2.5e-3, 5e-3, 1e-2, 2e-2), 3
_HIGHEST_THINNING_PRICE, _MOST_TIME_CREDITED = 20.0, 0.001
# In all; but a route that keeps more of its guides' waypoints than is usual may have so many more.
MOST_WAYPOINTS, _USUAL_GUIDED = 30, 8
_SWEEPS, _LAST_SWEEPS = 32, 24


class Terms(NamedTuple):
    """An augmented Lagrangian's terms on the share by which the time passes `target_h`."""

    target_h: float
    price: float
    stiffness: float


class Settled(NamedTuple):
    """A draft at its best for one target. Of two for the same target, that of lower `merit` is the better."""

    draft: Draft
    terms: Terms
    merit: float


def settled(draft: Draft, tables: Tables, target_h: float | None, reference_h: float = 1.0) -> Settled:
    """Return the draft of least damage near this one that takes about `target_h`, or without one, the quickest."""
    terms = Terms(target_h, 1.0, 60.0) if target_h else Terms(reference_h, _HASTE, 0.0)
    draft, terms = _searched(draft, tables, terms, _SWEEPS, 1.0)
    hours, cost = estimate(draft, tables)
    late = hours / terms.target_h - 1
    return Settled(draft, terms, cost + terms.price * late + _HASTE * max(late - _NEARLY_ON_TIME, 0))


def finished(rough: Settled, tables: Tables, target_h: float | None) -> Draft:
    """Return the draft with few waypoints, and on time if it can be."""
    terms = rough.terms._replace(target_h=target_h or rough.terms.target_h, stiffness=rough.terms.stiffness / 30)
    return _searched(_thinned(rough.draft, tables, terms), tables, terms, _LAST_SWEEPS, 0.1)[0]


def _legs(draft: Draft) -> Array:
    legs = draft.legs
    confined_nm = np.where(draft.is_open, 0, legs["length_nm"])
    return np.column_stack([legs["section"], confined_nm, legs["slowest_kn"], legs["fastest_kn"]])


def estimate(draft: Draft, tables: Tables) -> tuple[float, float]:
    """Return the hours, and the logarithm of the damage with the penalties added."""
    sums = np.zeros((len(draft.points), 3))
    cost = _cost(tables, draft.points, draft.speed_kn, _legs(draft), 0, sums, np.empty(CHANNELS))
    return float(sums[-1, 0]), cost


def _moves(draft: Draft) -> tuple[IntArray, Array]:
    """Return each move's kind, first and last index, and its weight by point or leg.

    Moves of every width, from a whole stretch down to one waypoint, settle in far fewer sweeps than single ones.
    """
    count, movable, is_open = len(draft.points), draft.movable, draft.is_open
    adjustable = draft.legs["slowest_kn"] < draft.legs["fastest_kn"]
    index, moves = np.arange(count), []
    for kind, chosen in ((_ASIDE, movable), (_SPEED, adjustable & is_open)):
        for first, last in np.flatnonzero(np.diff(chosen, prepend=False, append=False)).reshape(-1, 2):
            inside, width = (index >= first) & (index < last), (last - first + 1) / 2
            if kind == _SPEED:
                moves.append((kind, inside * 1.0))
            while width > 1.2:
                for centre in np.arange(first - 1 + width, last - width / 2, width):
                    moves.append((kind, inside * np.cos(np.pi / 2 * np.clip((index - centre) / width, -1, 1)) ** 2))
                width /= 2
            moves += [(kind, (index == centre) * 1.0) for centre in range(first, last)]
    moves += [(_ALONG, (index == centre) * 1.0) for centre in np.flatnonzero(movable)]
    confined = np.flatnonzero(np.diff(adjustable & ~is_open, prepend=False, append=False)).reshape(-1, 2)
    moves += [(_SPEED, ((index >= first) & (index < last)) * 1.0) for first, last in confined]
    weights = np.array([weight for _, weight in moves]).reshape(-1, count)
    moved = weights > 1e-9
    ranges = moved.argmax(axis=1), count - 1 - moved[:, ::-1].argmax(axis=1)
    return np.column_stack([np.array([kind for kind, _ in moves], int), *ranges]), weights


def _searched(draft: Draft, tables: Tables, terms: Terms, sweeps: int, stride: float) -> tuple[Draft, Terms]:
    moves, weights = _moves(draft)
    network, legs = draft.network, _legs(draft)
    points, speed_kn = draft.points.copy(), draft.speed_kn.copy()
    steps = stride * np.where(moves[:, 0] == _SPEED, 0.04, 0.4 * network.spacing_nm / EARTH_RADIUS_NM)
    of_move = draft.legs["section"][np.minimum(moves[:, 1], len(legs) - 1)]
    by_section = [(network.sections[each].obstacles, np.flatnonzero(of_move == each)) for each in np.unique(of_move)]
    on_time: tuple[float, Draft] | None = None
    for _ in range(sweeps if len(moves) else 0):
        for obstacles, chosen in by_section:
            hours, cost = _sweep(tables, obstacles, terms, points, speed_kn, legs, moves, weights, steps, chosen)
        if terms.stiffness:
            if hours <= terms.target_h and (on_time is None or cost < on_time[0]):
                on_time = cost, Draft(network, points.copy(), draft.legs, speed_kn.copy())
            # It aims a little early, so that its swings about the aim are mostly on time.
            price = max(terms.price + terms.stiffness * (hours / terms.target_h - 1 + 1e-4), 0.0)
            terms = Terms(terms.target_h, price, terms.stiffness * 1.15)
    return on_time[1] if on_time and stride < 1 else Draft(network, points, draft.legs, speed_kn), terms


def _thinned(draft: Draft, tables: Tables, terms: Terms) -> Draft:
    """Return the draft without the waypoints that do next to nothing, and with few enough."""

    def merit(draft: Draft) -> float:
        hours, cost = estimate(draft, tables)
        # The price holds for small changes only: much time saved is another point of the front.
        late = max(hours / first_h - 1, -_MOST_TIME_CREDITED)
        return cost + min(terms.price, _HIGHEST_THINNING_PRICE) * late

    first_h, current = estimate(draft, tables)
    for number, waypoint_cost in enumerate(_WAYPOINT_COSTS):
        count, guided = draft.waypoint_counts()
        if number >= _PASSES_ALWAYS and count <= max(MOST_WAYPOINTS, guided + MOST_WAYPOINTS - _USUAL_GUIDED):
            break
        # Each pass skips the neighbour of a dropped point, so that the legs stay of like length.
        point = 1
        while point < len(draft.points) - 1:
            if _can_go(draft, point) and (fewer := merit(thinner := draft.without(point))) < current + waypoint_cost:
                draft, current = thinner, fewer
            point += 1
        for _, guide, run in reversed(runs_of(draft.legs)):
            if guide < 0 and (planned := draft.rejoined(run)):
                saved = draft.waypoint_counts()[0] - planned.waypoint_counts()[0]
                if saved > 0 and (fewer := merit(planned)) < current + saved * waypoint_cost:
                    draft, current = planned, fewer
    return draft


def _can_go(draft: Draft, point: int) -> bool:
    if not draft.movable[point]:
        return False
    ends = draft.points[point - 1 : point], draft.points[point + 1 : point + 2]
    obstacles = draft.network.sections[draft.legs["section"][point]].obstacles
    return bool(lengths_nm(*ends)[0] <= LONGEST_LEG_NM and are_clear(obstacles, *ends)[0])


@kernel
def _cost(tables: Tables, points: Array, speed_kn: Array, legs: Array, first: int, sums: Array, here: Array) -> float:
    """Fill `sums` with the hours, damage and penalty up to each point after `first`, and return the whole cost."""
    for leg in range(first, len(legs)):
        a, b = vector(points, leg), vector(points, leg + 1)
        leg_nm = legs[leg, _CONFINED_NM] if legs[leg, _CONFINED_NM] > 0 else length_nm(a, b)
        hours, damage, penalty = sail_leg(
            tables, int(legs[leg, _SECTION]), a, b, leg_nm, sums[leg, 0], speed_kn[leg], here
        )
        if leg and legs[leg - 1, _SECTION] == legs[leg, _SECTION]:
            if min(legs[leg - 1, _CONFINED_NM], legs[leg, _CONFINED_NM]) == 0:
                squared = max(2 - 2 * dot(unit(cross(vector(points, leg - 1), a)), unit(cross(a, b))), 0.0)
                penalty += TURN_COST * squared + _WINDING_COST * (math.sqrt(squared + _SLIGHT_TURN**2) - _SLIGHT_TURN)
            if max(legs[leg - 1, _CONFINED_NM], legs[leg, _CONFINED_NM]) == 0:
                penalty += _SPEED_CHANGE_COST * (speed_kn[leg] / speed_kn[leg - 1] - 1) ** 2
        sums[leg + 1, 0] = sums[leg, 0] + hours
        sums[leg + 1, 1] = sums[leg, 1] + damage
        sums[leg + 1, 2] = sums[leg, 2] + penalty
    return math.log(sums[-1, 1] + 1e-200) + sums[-1, 2]


@kernel
def _lateness_cost(terms: Terms, hours: float) -> float:
    late = hours / terms.target_h - 1 + 1e-4
    if terms.stiffness == 0:
        return terms.price * late
    late = max(late, -terms.price / terms.stiffness)
    return late * (terms.price + terms.stiffness * late / 2)


@kernel
def _copy(source: Array, target: Array) -> None:
    for index in range(source.size):
        target.flat[index] = source.flat[index]


@kernel
def _sweep(
    tables: Tables,
    obstacles: Obstacles,
    terms: Terms,
    points: Array,
    speed_kn: Array,
    legs: Array,
    moves: IntArray,
    weights: Array,
    steps: Array,
    chosen: IntArray,
) -> tuple[float, float]:
    """Try each chosen move once. One that gains is kept and lengthened; one that fails turns about and shrinks."""
    here, sums = np.empty(CHANNELS), np.zeros((len(points), 3))
    cost = _cost(tables, points, speed_kn, legs, np.int64(0), sums, here)
    tried_points, tried_kn, tried_sums = points.copy(), speed_kn.copy(), sums.copy()
    for move in chosen:
        kind, first, last, step = moves[move, 0], moves[move, 1], moves[move, 2], steps[move]
        for index in range(first, last + 1):
            if kind == _SPEED:
                faster_kn = speed_kn[index] * math.exp(step * weights[move, index])
                tried_kn[index] = min(max(faster_kn, legs[index, _SLOWEST]), legs[index, _FASTEST])
                continue
            p, along = vector(points, index), plus(vector(points, index + 1), -1.0, vector(points, index - 1))
            moved = unit(plus(p, step * weights[move, index], unit(cross(p, along) if kind == _ASIDE else along)))
            tried_points[index, 0], tried_points[index, 1], tried_points[index, 2] = moved
        tried = _cost(tables, tried_points, tried_kn, legs, max(first - 1, 0), tried_sums, here)
        gains = tried + _lateness_cost(terms, tried_sums[-1, 0]) < cost + _lateness_cost(terms, sums[-1, 0]) - 1e-9
        for leg in range(first - 1, last + 1):
            if gains and kind != _SPEED:
                a, b = vector(tried_points, leg), vector(tried_points, leg + 1)
                gains = tables.sample_nm / 8 < length_nm(a, b) < 1.2 * LONGEST_LEG_NM and is_clear(obstacles, a, b)
        if gains:
            cost, steps[move] = tried, 1.8 * step
            _copy(tried_points, points)
            _copy(tried_kn, speed_kn)
            _copy(tried_sums, sums)
        else:
            steps[move] = -0.65 * step
            _copy(points, tried_points)
            _copy(speed_kn, tried_kn)
            _copy(sums, tried_sums)
    return sums[-1, 0], cost
