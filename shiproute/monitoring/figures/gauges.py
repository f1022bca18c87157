"""Channels beside each other, and a regression between them, as tables."""

from collections.abc import Sequence

import numpy as np

from shiproute.base.figure import TextRows
from shiproute.base.wording import significant
from shiproute.fatigue.sn_curve import SNCurve
from shiproute.monitoring.channel import ChannelResult
from shiproute.monitoring.regression import Regression


def channel_table(channels: Sequence[ChannelResult], curve: SNCurve) -> TextRows:
    def cells(channel: ChannelResult) -> list[str]:
        rows = channel.windows
        variance = np.average((rows.significant_mpa.astype(float) / 4) ** 2, weights=rows.duration_s)
        figures = (np.sqrt(variance), rows.min_mpa.min(), rows.max_mpa.max(), 100 * channel.whole.damage(curve))
        return [channel.name, *(significant(float(each)) for each in figures)]

    header = ["Channel", "Standard deviation, MPa", "Lowest, MPa", "Highest, MPa", "Damage, % of life"]
    return TextRows("Channels", header, list(map(cells, channels)))


def regression_sentence(fit: Regression) -> str:
    return (
        f'The inputs explain {100 * fit.explained:.1f} % of the variance of "{fit.target}". '
        f"What is left has a standard deviation of {significant(fit.residual_std)} MPa."
    )


def regression_table(fit: Regression) -> TextRows:
    rows = [[name, unit, str(value)] for name, unit, value in zip(fit.inputs, fit.units, fit.coefficients, strict=True)]
    rows.append(["Constant", "MPa", significant(fit.intercept)])
    return TextRows("Regression", ["Input", "Unit", "Coefficient (90 % interval)"], rows, 2)
