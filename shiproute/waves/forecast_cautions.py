"""What a reader must know of how wave files bear on a voyage."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from shiproute.base.units import Array
from shiproute.base.wording import time_text, whole_percent
from shiproute.geo.track import Track
from shiproute.waves.climate import Climate
from shiproute.waves.encountered import EncounteredSea
from shiproute.waves.forecast_axes import epoch_h
from shiproute.waves.forecast_set import WaveFileSet

_NOTABLE_SHARE = 0.02
_FADED_WEIGHT = 0.5
# Where the climate's direction is as steady as this for a day, a file that opposes it is suspect.
_STEADY_RESULTANT, _STEADY_H = 0.8, 24


class Met(NamedTuple):
    """A voyage, with the climate and the files' own values at its steps; NaN where they give none."""

    track: Track
    sea: EncounteredSea
    climate: Climate
    hs_m: Array
    peak_period_s: Array
    direction_from_deg: Array


def file_warnings(files: WaveFileSet, hindcast: bool, met: Met) -> Iterator[str]:
    """Yield warnings about what the files cover, what they lack, and how far they are trusted."""
    track, kind = met.track, "hindcast" if hindcast else "forecast"
    covered = np.isfinite(met.hs_m)
    weight = np.zeros(len(covered)) if met.sea.file_weight is None else met.sea.file_weight
    if not covered.any():
        rest = "The figures rest on the wave climate" + (", but for the steps nearest it." if weight.any() else ".")
        yield f"The {kind} ({files.name}) covers none of the voyage: {_why_not(files, track)}. {rest}"
    elif not covered.all():
        share = min(track.time_share(covered), 0.99)
        yield (
            f"The {kind} covers {whole_percent(share)} of the voyage: {_why_not(files, track)}. "
            "The rest relaxes to the wave climate."
        )
    if not weight.any() and not covered.any():
        return
    if not covered.any():
        covered, lacks = weight > 0, [] if _holds_both(files) else [(_lacking(files), 1.0)]
    else:
        given = (("period", met.peak_period_s), ("direction", met.direction_from_deg))
        lacks = [(name, float(np.mean(np.isnan(values[covered])))) for name, values in given]
    if [share > 0.995 for _, share in lacks] == [True, True]:
        lacks = [("period or direction", 1.0)]
    for name, share in lacks:
        if share >= _NOTABLE_SHARE:
            where = "" if share > 0.995 else f" on {whole_percent(share)} of what it covers"
            yield f"The {kind} gives no wave {name}{where}, so that comes from the wave climate."
    if not hindcast:
        faded = track.time_share(np.isfinite(met.hs_m) & (weight < _FADED_WEIGHT))
        if files.seems_hindcast:
            yield (
                f"{files.name} looks like a hindcast, but is taken as a forecast, whose skill fades with time. "
                "If these are the waves as they were, mark it as a hindcast."
            )
        elif faded >= _NOTABLE_SHARE:
            yield (
                f"On {whole_percent(faded)} of the voyage the forecast looks so far ahead that the climate "
                "counts for more than it does."
            )
    steady = np.isfinite(met.direction_from_deg) & (met.climate.direction_resultant > _STEADY_RESULTANT)
    agreement = np.cos(np.radians(met.direction_from_deg - met.climate.direction_from_deg))[steady]
    if track.step_h[steady].sum() >= _STEADY_H and np.mean(agreement) < -0.7:
        yield (
            f"The {kind}'s waves run against the steady waves of these waters. Check that it gives the "
            "direction that they come from, or says that it does not."
        )


def _lacking(files: WaveFileSet) -> str:
    held = {role for series in files.series for role, _ in series.holds}
    return " or ".join(role for role in ("period", "direction") if role.capitalize() not in held)


def _holds_both(files: WaveFileSet) -> bool:
    return not _lacking(files)


def _why_not(files: WaveFileSet, track: Track) -> str:
    hours = epoch_h(track.departure) + track.time_h
    in_time = np.any([series.times.place(hours).squared_reach == 0 for series in files.series], axis=0)
    in_area = np.any([series.area.place(track.lat, track.lon).squared_reach == 0 for series in files.series], axis=0)
    reasons = []
    if not in_time.all():
        within = (hours >= epoch_h(files.start)) & (hours <= epoch_h(files.end))
        holds = f"it holds {files.period_text}" + (", with gaps" if np.any(within & ~in_time) else "")
        if not within.any() and files.start != files.end:
            holds = f"it is for other dates ({files.period_text}), and the ship leaves {time_text(track.departure)}"
        reasons.append(holds)
    if not in_area.all():
        area = files.area_text
        reasons.append(f"its area is {area}" if in_area.any() else f"it is for other waters ({area})")
    return "; ".join(reasons) or "elsewhere it has land or ice, or no values"
