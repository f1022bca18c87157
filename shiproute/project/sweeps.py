"""The sweeps of a project's selected voyage, as the window and the command make them."""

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
        departures = weekly_departures(route.departure, 1 if step is None else step)
        options["waves"] = ClimateField(project.waves.atlas())
    elif span := project.waves.time_span():
        departures = hourly_departures(*span, step)
    else:
        raise InputError("a sweep over hours needs a forecast or a hindcast.")
    return sweep_departure(route, ship, departures, detail=detail, checkpoint=checkpoint, **options)
