"""What `shiproute lifetime` does alike for a trade and for measured voyages."""

import math
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from shiproute.fatigue.safety import SafetyCurve
from shiproute.fatigue.safety_settings import SafetySettings


def given(**values: object) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}


def safety_settings(arguments: Namespace, settings: SafetySettings) -> SafetySettings:
    variances = zip(("curve_variance", "scatter_variance", "model_variance"), arguments.variances or (), strict=False)
    changes = given(target_index=arguments.target, curve_kind=arguments.curve_kind, **dict(variances))
    return replace(settings, **changes)


def finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def safety_json(curve: SafetyCurve, years: Sequence[float]) -> dict[str, object]:
    return {
        "years": [
            {
                "years": each,
                "safety_index": finite(curve.index(each)),
                "failure_probability": curve.failure_probability(each),
                "damage": curve.damage_at(each),
            }
            for each in years
        ],
        "curve_kind": curve.curve_kind,
        "target_index": curve.settings.target_index,
        "years_to_target": finite(curve.years_to_target()),
        "period_years": curve.period_years,
        "cov2": curve.cov2,
    }
