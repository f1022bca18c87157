"""The results as columns of plain numbers, for files and scripts. Each column's name carries its unit."""

from dataclasses import asdict, fields
from typing import Any

import numpy as np

from shiproute.base.units import Array
from shiproute.monitoring.channel import ChannelResult
from shiproute.monitoring.comparison import Comparison
from shiproute.monitoring.damage_split import DamageSplit
from shiproute.monitoring.factors import Factors
from shiproute.monitoring.placement import Placement
from shiproute.monitoring.record import time_of
from shiproute.monitoring.uncertainty import Estimate

Table = dict[str, list[Any]]
Row = dict[str, Any]
_FACTORS = ("alpha_hs", "alpha_hf", "tool_accuracy", "total", "upcrossing")


def _times(name: str, time_s: Array, dated: bool) -> Table:
    return {name: list(map(time_of, time_s))} if dated else {f"{name}_s": time_s.tolist()}


def window_columns(channel: ChannelResult, split: DamageSplit, dated: bool) -> Table:
    rows = channel.windows
    figures = {one.name: values for one in fields(rows)[1:] if (values := getattr(rows, one.name)).ndim == 1}
    for name in ("rainflow", "narrow_band", "wave_rainflow", "wave_narrow_band"):
        figures[f"{name}_damage"] = getattr(split, name)
    return _times("start", rows.start_s, dated) | {name: values.tolist() for name, values in figures.items()}


def spectrum_columns(channel: ChannelResult) -> Table:
    return {"frequency_hz": channel.frequency_hz.tolist(), "density_mpa2_per_hz": channel.density.tolist()}


def range_columns(channel: ChannelResult) -> Table:
    return {"range_mpa": channel.whole.range_mpa.tolist(), "cycles": channel.whole.cycles.tolist()}


def matrix_columns(channel: ChannelResult) -> Table:
    matrix = channel.matrix
    ranges, means = np.nonzero(matrix.cycles)
    return {
        "range_from_mpa": matrix.range_edges_mpa[ranges].tolist(),
        "range_to_mpa": matrix.range_edges_mpa[ranges + 1].tolist(),
        "mean_from_mpa": matrix.mean_edges_mpa[means].tolist(),
        "mean_to_mpa": matrix.mean_edges_mpa[means + 1].tolist(),
        "cycles": matrix.cycles[ranges, means].tolist(),
    }


def pair_columns(comparison: Comparison) -> Table:
    pairs = comparison.pairs
    names = [one.name for one in fields(pairs) if one.name not in ("window", "time_s", "block", "loading")]
    return _times("middle", pairs.time_s, True) | {name: getattr(pairs, name).tolist() for name in names}


def channel_row(channel: ChannelResult, split: DamageSplit) -> Row:
    rows = channel.windows
    parts = ("total", "wave", "vibration", "low_frequency", "loading", "temperature")
    return {
        "name": channel.name,
        "windows": len(rows),
        "hours": channel.duration_h,
        "rate_hz": channel.rate_hz,
        "min_mpa": float(rows.min_mpa.min()),
        "max_mpa": float(rows.max_mpa.max()),
        "cycles": split.cycles,
        "pseudo_damage": split.pseudo_damage,
        "damage": {name: getattr(split, name) for name in parts} | {"narrow_band": float(split.narrow_band.sum())},
        "high_frequency_share": split.high_frequency_share,
        "vibration_hz": split.vibration_hz,
    }


def _estimate(estimate: Estimate | None) -> Row:
    return asdict(estimate) if estimate else dict.fromkeys(("value", "low", "high"))


def factor_row(factors: Factors) -> Row:
    scatter = factors.alpha_meth
    return (
        {"loading": factors.loading, "hours": factors.hours}
        | {name: _estimate(getattr(factors, name)) for name in _FACTORS}
        | {
            "alpha_meth": {
                key: scatter and getattr(scatter, key) for key in ("mean", "std", "law", "parameters", "aic")
            }
        }
    )


def voyage_rows(placement: Placement) -> list[Row]:
    return [
        {"name": each.name, "start": f"{each.start:%Y-%m-%dT%H:%M:%SZ}", "end": f"{each.end:%Y-%m-%dT%H:%M:%SZ}"}
        | {"coverage": each.coverage, "measured": each.measured, "predicted": asdict(each.predicted)}
        | {"percentile": each.percentile, "disagrees": each.disagrees}
        for each in placement.voyages
    ]


def columns_of(rows: list[Row]) -> Table:
    """Return rows as columns. A nested figure is named after its parents, as `predicted_mean`."""

    def flat(row: Row, prefix: str = "") -> Row:
        found: Row = {}
        for key, value in row.items():
            found |= flat(value, f"{prefix}{key}_") if isinstance(value, dict) else {prefix + key: value}
        return found

    flats = list(map(flat, rows))
    return {key: [row.get(key) for row in flats] for key in dict.fromkeys(key for row in flats for key in row)}
