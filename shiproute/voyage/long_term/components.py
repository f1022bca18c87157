"""Each load's own long-term ranges, and the factors that combine them (Górski, eq. 3.4 to 3.6 and Table 2)."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.base.units import Array
from shiproute.ship.detail_model import DetailModel, model_detail
from shiproute.ship.ship import Ship
from shiproute.ship.simplified import SimplifiedStress
from shiproute.ship.spectral import SpectralSettings, SpectralStress, c_factors_of
from shiproute.ship.stress_model import ModelKind, StressModel
from shiproute.ship.transfer import Transfer
from shiproute.voyage.long_term.cycles import YearCycles
from shiproute.voyage.long_term.exposure import Exposure
from shiproute.voyage.long_term.ranges import LEVELS, ranges_exceeded_mpa

_Terms = tuple[int, ...]
# A load this much smaller than the other leaves K to rounding.
_LEAST_RATIO = 1e-3


@dataclass(frozen=True)
class LoadRanges:
    """The ranges of a load, or of a sum of two, at each of `LEVELS`. A sum has K, None where one part is nothing."""

    name: str
    range_mpa: tuple[float, ...]
    combines: tuple[str, ...] = ()
    factor: tuple[float | None, ...] = ()


def combination_factor(first_mpa: float, second_mpa: float, both_mpa: float) -> float | None:
    """Return the K for which both = max + K·min."""
    smaller, larger = sorted((first_mpa, second_mpa))
    return (both_mpa - larger) / smaller if smaller > _LEAST_RATIO * larger else None


@lru_cache(maxsize=64)
def _partial_stress(transfer: Transfer, kind: ModelKind, settings: SpectralSettings) -> StressModel:
    if kind is ModelKind.SPECTRAL:
        return SpectralStress(transfer, replace(settings, wide_band=None), 3)
    return SimplifiedStress(c_factors_of(transfer, settings))


def _sums(labels: list[str]) -> list[tuple[_Terms, _Terms]]:
    """Return the pairs to combine: the hull girder's loads one by one, the local ones likewise, and then the two."""
    local = tuple(index for index, label in enumerate(labels) if label.startswith("local"))
    girder = tuple(index for index in range(len(labels)) if index not in local)
    pairs = [(terms[:end], terms[end : end + 1]) for terms in (girder, local) for end in range(1, len(terms))]
    return pairs + [(girder, local)] * bool(girder and local)


def load_components(
    exposure: Exposure, ship: Ship, detail: str | None = None, checkpoint: Checkpoint = no_checkpoint
) -> tuple[LoadRanges, ...]:
    """Return each load and then each sum, the whole stress last. A detail with fewer than two loads has none."""
    transfer = model_detail(ship, detail, exposure.blocks[0].loading).transfer
    labels = [part.label for part in transfer.parts] if transfer else []
    if len(labels) < 2:
        return ()
    pairs = _sums(labels)
    wanted = [(index,) for index in range(len(labels))] + [first + second for first, second in pairs]

    def ranges_mpa(terms: _Terms) -> Array:
        def stress(model: DetailModel) -> StressModel:
            assert model.transfer
            parts = tuple(model.transfer.parts[index] for index in terms)
            return _partial_stress(replace(model.transfer, parts=parts), model.kind, ship.spectral)

        checkpoint(wanted.index(terms) / len(wanted))
        return ranges_exceeded_mpa(YearCycles(exposure, ship, detail, stress_model=stress).by_size(), np.array(LEVELS))

    def name(terms: _Terms) -> str:
        return "all loads" if len(terms) == len(labels) else " + ".join(labels[index] for index in terms)

    found = {terms: tuple(ranges_mpa(terms).tolist()) for terms in wanted}
    singles = [LoadRanges(name(terms), found[terms]) for terms in wanted[: len(labels)]]
    sums = [
        LoadRanges(
            name(a + b),
            found[a + b],
            (name(a), name(b)),
            tuple(map(combination_factor, found[a], found[b], found[a + b])),
        )
        for a, b in pairs
    ]
    return (*singles, *sums)
