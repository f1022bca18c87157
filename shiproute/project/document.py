"""The user's document. It never changes: an edit makes a new one, which is what makes undo simple."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from shiproute.base.errors import InputError, require_one_of
from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.base.wording import unused_name
from shiproute.geo.ends import same_ends
from shiproute.geo.route import Route
from shiproute.monitoring.campaign import Campaign
from shiproute.project.wave_source import WaveSource
from shiproute.routing.limits import SearchLimits
from shiproute.ship.ship import Ship
from shiproute.ship.stress_model import ModelKind
from shiproute.voyage.assessment import DEFAULT_PATHS, assess
from shiproute.voyage.long_term.settings import LongTermSettings
from shiproute.voyage.results import VoyageResult
from shiproute.voyage.trade import LifetimeStudy

MAX_VOYAGES = 500


@dataclass(frozen=True)
class Voyage:
    """A route with its departure time, and how it is to be assessed. No `loading` means the ship's first."""

    route: Route
    head_seas: bool = False
    loading: str | None = None
    model: ModelKind = ModelKind.SIMPLIFIED
    speed_loss: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "model", require_one_of("model", self.model, ModelKind))
        if self.route.departure is None:
            raise InputError("a voyage's route needs a departure time.")


@dataclass(frozen=True)
class Project:
    """One ship and its voyages. `selected` is the index of the voyage that the window shows."""

    ship: Ship
    voyages: tuple[Voyage, ...]
    selected: int = 0
    seed: int = 0
    waves: WaveSource = field(default_factory=WaveSource)
    limits: SearchLimits = field(default_factory=SearchLimits)
    campaign: Campaign = field(default_factory=Campaign)
    study: LifetimeStudy = field(default_factory=LifetimeStudy)
    long_term: LongTermSettings = field(default_factory=LongTermSettings)

    def __post_init__(self) -> None:
        object.__setattr__(self, "voyages", tuple(self.voyages))
        if not 1 <= len(self.voyages) <= MAX_VOYAGES:
            raise InputError(f"a project holds 1 to {MAX_VOYAGES} voyages, not {len(self.voyages)}.")
        if not 0 <= self.selected < len(self.voyages):
            raise InputError("the selected voyage is not one of the project's.")
        for voyage in self.voyages:
            self.ship.loading(voyage.loading)

    @property
    def voyage(self) -> Voyage:
        return self.voyages[self.selected]

    def assess(
        self, voyage: Voyage, *, paths: int = DEFAULT_PATHS, checkpoint: Checkpoint = no_checkpoint
    ) -> VoyageResult:
        """Return the voyage's result with this project's ship, waves and seed, as the window shows it."""
        return assess(
            voyage.route,
            self.ship,
            paths=paths,
            seed=self.seed,
            checkpoint=checkpoint,
            **self.options_of(voyage, checkpoint),
        )

    def options_of(self, voyage: Voyage, checkpoint: Checkpoint = no_checkpoint) -> dict[str, Any]:
        """Return how the voyage is sailed, as the keywords that `assess`, `optimise` and the sweeps share."""
        own = {key: getattr(voyage, key) for key in ("head_seas", "loading", "model", "speed_loss")}
        return own | {"waves": self.waves.field(voyage.route, checkpoint)}

    def alternatives(self) -> tuple[Voyage, ...]:
        """Return the selected voyage, and then the others between the same places."""
        others = (voyage for index, voyage in enumerate(self.voyages) if index != self.selected)
        return self.voyage, *(voyage for voyage in others if same_ends(self.voyage.route, voyage.route))

    def with_ship(self, ship: Ship, renamed: Mapping[str, str] | None = None) -> "Project":
        """Return the project with another ship. A voyage whose loading condition is gone takes the first."""
        names = {loading.name: loading.name for loading in ship.loading_conditions} | dict(renamed or {})
        voyages = tuple(replace(voyage, loading=names.get(voyage.loading or "")) for voyage in self.voyages)
        study = self.study.with_loadings(names)
        if len(ship.details) == len(self.ship.details):
            changed = [pair for pair in zip(self.ship.details, ship.details, strict=True) if pair[0] != pair[1]]
            if len(changed) == 1 and replace(changed[0][0], name=changed[0][1].name) == changed[0][1]:
                study = study.with_detail_renamed(changed[0][0].name, changed[0][1].name)
        return replace(self, ship=ship, voyages=voyages, study=study)

    def with_voyage(self, voyage: Voyage) -> "Project":
        """Return the project with the selected voyage replaced."""
        voyages = (*self.voyages[: self.selected], voyage, *self.voyages[self.selected + 1 :])
        old, new = self.voyage.route.name, voyage.route.name
        return replace(
            self, voyages=voyages, study=self.study if old == new else self.study.with_voyage_renamed(old, new)
        )

    def adding(self, voyage: Voyage) -> "Project":
        """Return the project with one more voyage, selected and with a name of its own."""
        name = unused_name(voyage.route.name.strip() or "Voyage", [other.route.name for other in self.voyages])
        named = replace(voyage, route=replace(voyage.route, name=name))
        return replace(self, voyages=(*self.voyages, named), selected=len(self.voyages))

    def adding_routes(self, routes: Sequence[Route]) -> "Project":
        """Return the project with the routes as voyages, in place of the selected one if that is still empty.

        A route with no departure time takes the selected voyage's.
        """
        current, project = self.voyage, self
        for route in routes:
            dated = replace(route, departure=route.departure or current.route.departure)
            project = project.adding(replace(current, route=dated))
        if routes and not current.route.waypoints:
            project = replace(project, selected=self.selected).without_selected()
            project = replace(project, selected=len(project.voyages) - 1)
        return project

    def without_selected(self) -> "Project":
        """Return the project without the selected voyage. The last one leaves an empty voyage behind."""
        rest = self.voyages[: self.selected] + self.voyages[self.selected + 1 :]
        rest = rest or (Voyage(Route("New voyage", (), departure=self.voyage.route.departure)),)
        return replace(self, voyages=rest, selected=min(self.selected, len(rest) - 1))
