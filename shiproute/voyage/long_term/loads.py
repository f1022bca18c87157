"""Exposure to result: everything that is known of one detail's loads over the years."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from shiproute.base.errors import InputError, require_within
from shiproute.base.progress import Checkpoint, no_checkpoint, part_of
from shiproute.base.units import Array
from shiproute.base.wording import significant, whole_percent
from shiproute.ship.ship import Ship
from shiproute.ship.stress_model import ModelKind
from shiproute.voyage.long_term.components import LoadRanges, load_components
from shiproute.voyage.long_term.cycles import YearCycles
from shiproute.voyage.long_term.exposure import Exposure
from shiproute.voyage.long_term.extremes import ReturnStress, as_gaussian, crossings_a_year, is_gaussian, return_stress
from shiproute.voyage.long_term.ranges import RangeDistribution, range_distribution
from shiproute.voyage.long_term.settings import OBSERVED_HS_M
from shiproute.waves.contours import Contour, environmental_contours
from shiproute.waves.scatter import ScatterDiagram

RETURN_YEARS = (1.0, 20.0, 50.0, 100.0)
DESIGN_YEARS = 20.0
_LEVEL_COUNT = 40
_NOTABLE_SHARE = 0.1
_NOTABLE_TOP_SHARE = 0.5
_NOTABLE_RATIO = 1.2


@dataclass(frozen=True, eq=False)
class LongTermLoads:
    """One detail in one exposure. `level_mpa` is upcrossed `crossings` times a year, or `gaussian_crossings` times."""

    name: str
    detail: str
    assumed: str
    is_trade: bool
    is_gaussian: bool
    observed_hs_m: float
    stresses: tuple[ReturnStress, ...]
    ranges: RangeDistribution
    components: tuple[LoadRanges, ...] = field(repr=False)
    diagram: ScatterDiagram = field(repr=False)
    contours: tuple[Contour, ...] = field(repr=False)
    level_mpa: Array = field(repr=False)
    crossings: Array = field(repr=False)
    gaussian_crossings: Array = field(repr=False)
    warnings: tuple[str, ...]

    def stress(self, years: float = DESIGN_YEARS) -> ReturnStress:
        """Return the stress of the return period that is nearest to this one."""
        return min(self.stresses, key=lambda each: abs(each.years - years))


def long_term_loads(
    exposure: Exposure,
    ship: Ship,
    detail: str | None = None,
    *,
    years: Sequence[float] = RETURN_YEARS,
    observed_hs_m: float = OBSERVED_HS_M,
    checkpoint: Checkpoint = no_checkpoint,
) -> LongTermLoads:
    """Return a detail's T-year stresses, its distribution of ranges and the contours; without a name, the first's."""
    if not len(years):
        raise InputError("at least one return period is needed.")
    require_within("the highest observed Hs", observed_hs_m, 1, 30)
    year = YearCycles(exposure, ship, detail, part_of(checkpoint, 0, 3))
    stresses = []
    for done, period in enumerate(periods := sorted(set(map(float, years)))):
        part_of(checkpoint, 1, 3)(done / len(periods))
        stresses.append(return_stress(year, period, observed_hs_m))
    cycles, ranges = year.by_hs, range_distribution(year)
    warnings = [*exposure.warnings, *_cautions(exposure, year, stresses, ranges, observed_hs_m)]
    try:
        contours = environmental_contours(exposure.diagram, periods, exposure.at_sea)
    except InputError as error:
        contours = ()
        warnings.append(f"There are no contours: {error}")
    start_mpa = float(cycles.mean_mpa.max())
    level_mpa = start_mpa + (stresses[-1].highest_mpa - start_mpa) * np.linspace(0, 1.25, _LEVEL_COUNT)
    return LongTermLoads(
        name=exposure.name,
        detail=year.models[0].name,
        assumed=exposure.assumed,
        is_trade=exposure.is_trade,
        is_gaussian=is_gaussian(cycles),
        observed_hs_m=observed_hs_m,
        stresses=tuple(stresses),
        ranges=ranges,
        components=load_components(exposure, ship, detail, part_of(checkpoint, 2, 3)),
        diagram=exposure.diagram,
        contours=contours,
        level_mpa=level_mpa,
        crossings=crossings_a_year(cycles, level_mpa),
        gaussian_crossings=crossings_a_year(as_gaussian(cycles), level_mpa),
        warnings=tuple(dict.fromkeys(warnings)),
    )


def _cautions(
    exposure: Exposure,
    year: YearCycles,
    stresses: Sequence[ReturnStress],
    ranges: RangeDistribution,
    observed_hs_m: float,
) -> Iterator[str]:
    detail = year.models[0].detail
    design_first = sorted(stresses, key=lambda each: each.years != DESIGN_YEARS)
    if stress := next((each for each in design_first if each.unobserved_share > _NOTABLE_SHARE), None):
        yield (
            f"{whole_percent(stress.unobserved_share)} of the {stress.years:g}-year stress's crossings come from Hs "
            f"above {observed_hs_m:g} m, higher than observed. Without those seas it is "
            f"{significant(stress.observed_seas_mpa)} MPa, not {significant(stress.highest_mpa)}."
        )
    top = int(year.by_hs.hs_m.max())
    stress = next((each for each in stresses if each.share_by_hs[top] > _NOTABLE_TOP_SHARE), None)
    if stress and not exposure.is_trade:
        yield (
            f"{whole_percent(stress.share_by_hs[top])} of the {stress.years:g}-year stress's crossings come from the "
            "diagram's highest metre of Hs. Rarer seas that it leaves out would raise the stress."
        )
    limit_mpa = detail.allowable_mpa or np.inf
    if stress := next((each for each in stresses if max(each.highest_mpa, -each.lowest_mpa) > limit_mpa), None):
        yield f"The {stress.years:g}-year stress passes the allowable {limit_mpa:g} MPa."
    ratio = ranges.weibull_damage_per_year / max(ranges.damage_per_year, 1e-300)
    if not 1 / _NOTABLE_RATIO < ratio < _NOTABLE_RATIO:
        yield f"The Weibull law gives {significant(ratio)} times the damage of the direct sum. Trust the direct sum."
    for block, model in zip(exposure.blocks, year.models, strict=True):
        yield from model.notes
        if model.kind is ModelKind.SPECTRAL or model.judges_speed:
            speeds_kn = [other.speed_kn for other in exposure.blocks if other.loading == block.loading]
            yield from model.speed_warnings(min(speeds_kn), max(speeds_kn))
