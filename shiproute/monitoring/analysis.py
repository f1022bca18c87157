"""A record read once, in memory that does not grow with its length."""

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.late_imports import LATE_IMPORT
from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.base.units import Array
from shiproute.base.wording import unused_name
from shiproute.monitoring.campaign import RecordAnalysis
from shiproute.monitoring.record import Record
from shiproute.monitoring.record_choices import RecordChoices
from shiproute.monitoring.regression import ProductSums
from shiproute.monitoring.screening import Screening
from shiproute.monitoring.settings import COMPONENTS, AnalysisSettings, FourGauges
from shiproute.monitoring.windowing import windows_of

MAX_STRESS_CHANNELS = 64
_MAX_STRESS_MPA = 1e7
_MAX_OTHER_VALUE = 1e100


def analyse_record(
    record: Record,
    settings: AnalysisSettings | None = None,
    *,
    despike: bool = False,
    checkpoint: Checkpoint = no_checkpoint,
) -> RecordAnalysis:
    """Return the figures of each window and channel of stress. Other channels are kept for regression alone."""
    with LATE_IMPORT:
        from shiproute.monitoring.channel_sums import ChannelSums

    settings, channels = settings or AnalysisSettings(), record.channels
    stresses = [index for index, channel in enumerate(channels) if channel.is_stress]
    if not record.rate_hz:
        raise InputError(f"{record.name}: the record has no times. Give its sampling rate.")
    if not stresses:
        raise InputError(f"{record.name}: no channel is known to be stress. Give the unit: MPa or microstrain.")
    if len(stresses) > MAX_STRESS_CHANNELS:
        raise InputError(f"{record.name}: {len(stresses)} channels of stress pass the limit of {MAX_STRESS_CHANNELS}.")
    names = [channels[index].name for index in stresses]
    split = _gauge_split(record, settings.gauges, names) if settings.gauges else None
    if split:
        names += [unused_name(component, names) for component in COMPONENTS]
    sums = [ChannelSums(name, record.rate_hz, settings) for name in names]
    units = ["MPa" if channel.is_stress else channel.unit_text for channel in channels]
    products = ProductSums([channel.name for channel in channels], units)
    factors = np.array([channel.factor for channel in channels])[:, None]
    limits = np.array([_MAX_STRESS_MPA if channel.is_stress else _MAX_OTHER_VALUE for channel in channels])
    screening = Screening(record, despike)
    for window in windows_of(screening.chunks(checkpoint), settings.window_s, record.rate_hz):
        values = window.values
        _refuse_absurd(record, values, limits / np.abs(factors[:, 0]))
        values *= factors
        rows = [values[index] for index in stresses]
        if split:
            rows += list(split[1] @ np.array([rows[index] for index in split[0]]))
        for channel, row in zip(sums, rows, strict=True):
            channel.add(window, row)
        if len(channels) > 1:
            products.add(window.start_s, values)
    results = [channel.result() for channel in sums]
    if not any(results):
        raise InputError(f"{record.name}: the record holds no value of stress.")
    notes = [
        f'"{name}" has no value, and is left out.' for name, found in zip(names, results, strict=True) if not found
    ]
    if settings.gauges and settings.gauges.has_default_ratios:
        notes.append("The four gauges are split by the ratios of a 4400 TEU ship's midship section, an assumption.")
    return RecordAnalysis(
        name=record.name,
        channels=tuple(filter(None, results)),
        dated=record.dated,
        settings=settings,
        quality=screening.quality,
        products=products.result(),
        index=screening.index,
        choices=RecordChoices(despike=despike),
        notes=tuple(notes),
    )


def _gauge_split(record: Record, gauges: FourGauges, names: list[str]) -> tuple[list[int], Array]:
    """Return the gauges' rows and their matrix. The split is of nominal stress, at the first gauge's SCF."""
    for name in gauges.channels:
        if name not in names:
            raise InputError(f'{record.name}: no channel of stress is named "{name}", only {", ".join(names)}.')
    scf = np.array([next(each.scf for each in record.channels if each.name == name) for name in gauges.channels])
    return [names.index(name) for name in gauges.channels], gauges.matrix * scf[0] / scf


def _refuse_absurd(record: Record, values: Array, limits: Array) -> None:
    sizes = np.fmax(np.fmax.reduce(values, axis=1), -np.fmin.reduce(values, axis=1))
    if (absurd := sizes > limits).any():
        index = int(absurd.argmax())
        raise InputError(
            f'{record.name}: "{record.channels[index].name}" reaches {sizes[index]:.3g}, which cannot be a reading. '
            "Is its unit right, or is that the logger's number for a missing value?"
        )
