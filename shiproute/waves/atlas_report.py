"""What a fit of the user's own climate found, and what it left as it was."""

from dataclasses import dataclass

from shiproute.base.figure import TextRows
from shiproute.base.wording import significant, whole_percent

_HEADER = ("Parameter", "Source", "Median", "10 to 90 % of the area", "Bundled")


@dataclass(frozen=True)
class ParameterReport:
    """One parameter over the sea that the data cover. The figures are None where none of it was fitted.

    `fitted_share` is the share of that sea in which it was fitted, and `reason` says why the rest keeps
    the bundled value.
    """

    name: str
    title: str
    unit: str
    fitted_share: float
    median: float | None
    p10: float | None
    p90: float | None
    bundled_median: float
    reason: str

    def cells(self) -> tuple[str, ...]:
        """Return the row of the report's table."""
        title = f"{self.title}, {self.unit}" if self.unit else self.title
        bundled = self._text(self.bundled_median)
        if self.median is None or self.p10 is None or self.p90 is None:
            return title, "bundled", "", "", bundled
        source = "fitted" if self.fitted_share >= 0.995 else f"fitted in {whole_percent(self.fitted_share)}"
        return title, source, self._text(self.median), f"{self._text(self.p10)} to {self._text(self.p90)}", bundled

    def _text(self, value: float) -> str:
        if self.unit == "°":
            return f"{round(value) % 360:03d}"
        return f"{round(value, 3) + 0.0:.3f}" if 0 < abs(value) < 0.1 else significant(value)


@dataclass(frozen=True)
class FitReport:
    """The data, each parameter, and how far to trust the whole. Times are ISO 8601, in UTC.

    `hs_cubed_ratio` is the mean of Hs³ in the fitted atlas over that in the data, at the median node, and
    `bundled_hs_cubed_ratio` the same for the bundled atlas. Fatigue damage goes roughly as Hs³.
    """

    files: int
    first_time: str
    last_time: str
    days: float
    time_step_h: float
    area: str
    sea_nodes: int
    hs_cubed_ratio: float | None
    bundled_hs_cubed_ratio: float | None
    parameters: tuple[ParameterReport, ...]
    warnings: tuple[str, ...]

    def parameter(self, name: str) -> ParameterReport:
        """Return the parameter of that name."""
        return {parameter.name: parameter for parameter in self.parameters}[name]

    def period(self) -> str:
        """Return how long the data are, and when they are from."""
        length = f"{significant(self.days / 365.25)} years" if self.days >= 730 else f"{self.days:.0f} days"
        length = f"{24 * self.days:.0f} h" if self.days < 2 else length
        return f"{length} of waves from {self.first_time[:10]} to {self.last_time[:10]}"

    def summary(self) -> str:
        """Return what the atlas was fitted to, in a sentence."""
        return f"Fitted to {self.period()}, at {self.sea_nodes:,} sea nodes in {self.area}."

    def table(self) -> TextRows:
        """Return each parameter beside its bundled value in the same place and months."""
        return TextRows("Fitted parameters", _HEADER, [parameter.cells() for parameter in self.parameters], 2)

    def check(self) -> str:
        """Return how well the atlas matches its data in what fatigue depends on, if they can tell."""
        if self.hs_cubed_ratio is None or self.bundled_hs_cubed_ratio is None:
            return ""
        return (
            f"Damage goes roughly as the mean of Hs³. At the median node this atlas gives {self.hs_cubed_ratio:.2f} "
            f"times that of the data it was fitted to, and the bundled atlas {self.bundled_hs_cubed_ratio:.2f} times."
        )

    def kept(self) -> tuple[str, ...]:
        """Return a sentence for each reason why parameters keep their bundled values."""
        titles: dict[str, list[str]] = {}
        for parameter in self.parameters:
            if parameter.reason:
                titles.setdefault(parameter.reason, []).append(parameter.title)
        return tuple(f"{'; '.join(names)}: {reason}" for reason, names in titles.items())
