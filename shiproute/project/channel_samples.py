"""A channel's stress against time: from the project far out, and from the record's files close in."""

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.base.units import Array
from shiproute.monitoring.campaign import RecordAnalysis
from shiproute.monitoring.channel import OVERVIEW_PARTS, ChannelResult
from shiproute.monitoring.envelope import Envelope
from shiproute.monitoring.record_index import read_span
from shiproute.monitoring.settings import COMPONENTS
from shiproute.project.campaign_files import record_of


def channel_envelope(channel: ChannelResult) -> Envelope:
    """Return the lowest and highest stress in each part of each window."""
    rows, step_s = channel.windows, channel.window_s / OVERVIEW_PARTS
    start_s = (rows.start_s[:, None] + step_s * np.arange(OVERVIEW_PARTS)).ravel()
    low, high = (
        (rows.mean_mpa.astype(float)[:, None] + part).ravel() for part in (rows.part_min_mpa, rows.part_max_mpa)
    )
    known = np.isfinite(low)
    return Envelope(start_s[known], start_s[known] + step_s, low[known], high[known])


def gauges_behind(analysis: RecordAnalysis, name: str) -> tuple[str, ...]:
    """Return the record's channels that a result comes from: itself, or for a component the four gauges."""
    gauges = analysis.settings.gauges
    return gauges.channels if gauges and name in _component_names(analysis) else (name,)


def _component_names(analysis: RecordAnalysis) -> list[str]:
    return [each.name for each in analysis.channels[-len(COMPONENTS) :]]


def channel_samples(
    analysis: RecordAnalysis, name: str, first_s: float, last_s: float, checkpoint: Checkpoint = no_checkpoint
) -> tuple[Array, Array]:
    """Return the times and the hot-spot stress between two times, spikes included, with NaN in each gap."""
    record, names = record_of(analysis), gauges_behind(analysis, name)
    found = {channel.name: (row, channel) for row, channel in enumerate(record.channels)}
    if missing := [each for each in names if each not in found]:
        raise InputError(f'{record.name}: the record no longer has the channel "{missing[0]}".')
    rows, channels = zip(*(found[each] for each in names), strict=True)
    weights = np.array([channel.factor for channel in channels])
    if len(names) > 1 and analysis.settings.gauges:
        scf = np.array([channel.scf for channel in channels])
        weights *= analysis.settings.gauges.matrix[_component_names(analysis).index(name)] * scf[0] / scf
    span = read_span(record, analysis.index, first_s, last_s, checkpoint)
    stress = weights @ span.values[list(rows)]
    return span.time_s, np.where(np.isfinite(stress), stress, np.nan)
