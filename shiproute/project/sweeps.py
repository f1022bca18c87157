"""The sweeps of a project's selected voyage, as the window and the command make them."""

from dataclasses import replace
from datetime import UTC, datetime

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.project.document import Project
from shiproute.voyage.sweeps import (
    Sweep,
    hourly_departures,
    sweep_departure,
    sweep_speed,
    usual_speeds_kn,
    weekly_departures,
)
from shiproute.waves.field import ClimateField

_CLIMATE_ALONE = "These figures, the plan's too, rest on the climate alone: the wave files are left out."


def sweep_voyage(
    project: Project,
    over: str | None = None,
    detail: str | None = None,
    step: float | None = None,
    checkpoint: Checkpoint = no_checkpoint,
) -> Sweep:
    """Return the sweep over "speed", the "hours" of the wave files, or the "weeks" of a year on the climate alone."""
    route, ship, options = project.voyage.route, project.ship, project.options_of(project.voyage, checkpoint)
    assert route.departure
    over = over or ("hours" if project.waves.files else "weeks")
    if over == "speed":
        return sweep_speed(
            route, ship, usual_speeds_kn(route, ship, step), detail=detail, checkpoint=checkpoint, **options
        )
    if over == "weeks":
        options["waves"] = ClimateField(project.waves.atlas())
        departures = weekly_departures(route.departure, 1 if step is None else step)
        sweep = sweep_departure(route, ship, departures, detail=detail, checkpoint=checkpoint, **options)
        return replace(sweep, warnings=(*sweep.warnings, _CLIMATE_ALONE)) if project.waves.files else sweep
    if not (span := project.waves.time_span()):
        raise InputError("a sweep over hours needs a forecast or a hindcast.")
    departures, now = hourly_departures(*span, step), datetime.now(UTC)
    if not project.waves.hindcast and span[0] < now < span[1]:  # A live forecast: nobody can leave yesterday.
        departures = [time for time in departures if time >= min(now, route.departure)] or departures
    return sweep_departure(route, ship, departures, detail=detail, checkpoint=checkpoint, **options)
