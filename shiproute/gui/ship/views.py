"""The views of the chosen detail in the chosen sea. Each computes on a worker, and then shows what came."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QVBoxLayout

from shiproute.base.errors import InputError
from shiproute.base.figure import Axis, Figure, Scale, Series
from shiproute.base.progress import Checkpoint, part_of
from shiproute.base.units import Array
from shiproute.base.wording import percent, significant
from shiproute.fatigue.sn_curve import SNCurve
from shiproute.formats.c_factors import write_c_factors
from shiproute.formats.polar_table import write_polar
from shiproute.gui import dialogs
from shiproute.gui.figure_view import FigureView
from shiproute.gui.ship.polar_map import PolarData, PolarMap
from shiproute.gui.tables import TextTable
from shiproute.gui.theme import Appearance
from shiproute.gui.widgets import Panel, action, button, label, row
from shiproute.project.document import Project
from shiproute.ship.edits import on_side
from shiproute.ship.sea_state import (
    OperatingPolar,
    SeaStateResult,
    WaveSystem,
    assess_sea_state,
    c_factors,
    operating_polar,
    spectrum_sensitivity,
)
from shiproute.ship.ship import Ship
from shiproute.ship.simplified import CFactors
from shiproute.ship.sources import Side
from shiproute.ship.stress_model import ModelKind
from shiproute.voyage.results import VoyageResult
from shiproute.voyage.summary import SUMMARY_HEADER, summary_row
from shiproute.waves.spectra import Spectrum, Spreading

NEEDS_RAOS = "this needs a detail with RAOs. Import some, or take its stress from the main dimensions."
_MOST_CURVES = 5
_SPEED_RING_KN = 1.2
_HEADING_AXIS = Axis(
    "Heading: where the waves meet the ship (0° is following sea)",
    ticks=((0, "0°"), (90, "90° starboard"), (180, "180° head"), (270, "270° port"), (360, "360°")),
)


@dataclass(frozen=True)
class Case:
    """What the views are of."""

    project: Project
    detail: str
    loading: str
    systems: tuple[WaveSystem, ...]
    speed_kn: float

    @property
    def ship(self) -> Ship:
        return self.project.ship

    @property
    def which(self) -> dict[str, str]:
        return {"detail": self.detail, "loading": self.loading}


def curves_figure(x_axis: Axis, y_axis: Axis, x: Array, curves: Mapping[str, Array]) -> Figure:
    """Return named curves that fill the width."""
    series = [Series(name, x, y, ink=index) for index, (name, y) in enumerate(curves.items())]
    return Figure(replace(x_axis, low=float(x[0]), high=float(x[-1])), y_axis, series)


class View(Panel):
    title = ""

    def __init__(self, appearance: Appearance) -> None:
        super().__init__()
        self.caption = label(role="muted", wrap=True)
        self.rows = QVBoxLayout(self)
        self.rows.setContentsMargins(0, 6, 0, 0)

    def compute(self, case: Case, checkpoint: Checkpoint) -> Any:
        """Runs on a worker, so it touches no widget."""
        raise NotImplementedError

    def show_result(self, case: Case, result: Any) -> None:
        raise NotImplementedError

    def add_caption_with_export(self, name: str, write: Callable[..., object]) -> None:
        self.export_action = action(self, "Export…", partial(dialogs.save_file, self, name, dialogs.TABLE_KINDS, write))
        line = row(self.caption, button(self.export_action))
        line.setStretch(0, 1)
        self.rows.addLayout(line)


class PolarView(View):
    title = "Polar"

    def __init__(self, appearance: Appearance) -> None:
        super().__init__(appearance)
        self.maps = PolarMap(appearance), PolarMap(appearance)
        self.rows.addLayout(row(*self.maps), 1)
        self.add_caption_with_export("polar", lambda path: write_polar(self._polar, path))

    def compute(self, case: Case, checkpoint: Checkpoint) -> OperatingPolar:
        return operating_polar(case.ship, case.systems, **case.which)

    def show_result(self, case: Case, result: OperatingPolar) -> None:
        self._polar, ring_kn = result, (*result.known_speeds_kn, case.ship.service_speed_kn)[0]
        slowest, fastest = result.judged_speeds_kn or (
            ring_kn - _SPEED_RING_KN,
            ring_kn + _SPEED_RING_KN,
        )
        damage = PolarData(
            "Damage rate",
            "% of life a day",
            "kn",
            result.speed_kn,
            result.heading_deg,
            100 * result.damage_per_day,
            (slowest, fastest),
            (case.systems[0].heading_deg, case.speed_kn),
        )
        self.maps[0].show_data(damage)
        self.maps[1].show_data(
            replace(damage, title="Expected maximum in 3 h", unit="MPa", values=result.expected_max_mpa)
        )
        limit = ""
        if result.judged_speeds_kn is None:
            limit = " This detail's stress is not known by speed: compare headings on the coloured ring, never speeds."
        elif slowest > 0 or fastest < result.speed_kn[-1]:
            limit = " The stress is not known at the grey speeds."
        self.caption.setText(f"Round the ship: where the waves come from. Outwards: speed.{limit}")


class CFactorView(View):
    title = "C factor"

    def __init__(self, appearance: Appearance) -> None:
        super().__init__(appearance)
        self.plot = FigureView(appearance)
        self.rows.addWidget(self.plot, 1)
        self.add_caption_with_export("C table", lambda path: write_c_factors(self._table, path))

    def compute(self, case: Case, checkpoint: Checkpoint) -> CFactors:
        return c_factors(case.ship, **case.which)

    def show_result(self, case: Case, result: CFactors) -> None:
        self._table, heading_deg = result, np.arange(0.0, 361)
        speeds = [speed for speed in result.speed_kn if speed <= 1.25 * case.ship.service_speed_kn] or result.speed_kn
        named = {f"{round(speed, 1):g} kn": speed for speed in _a_few(speeds)} or {"Any speed": 0.0}
        curves = {name: result.at(heading_deg, speed) for name, speed in named.items()}
        self.plot.show_figure(curves_figure(_HEADING_AXIS, Axis("C, MPa per metre of Hs", low=0), heading_deg, curves))
        averaged = (
            ""
            if isinstance(case.ship.detail(case.detail).stress, CFactors)
            else ", averaged over North Atlantic periods"
        )
        self.caption.setText(f"Significant hot-spot stress range per metre of wave height{averaged}.")


def _a_few(values: Sequence[float]) -> list[float]:
    return [values[round(index)] for index in np.linspace(0, len(values) - 1, min(len(values), _MOST_CURVES))]


class SpectrumView(View):
    title = "Spectrum"

    def __init__(self, appearance: Appearance) -> None:
        super().__init__(appearance)
        self.plot = FigureView(appearance)
        self.shares = TextTable("Shares", even=True)
        self.caption.setText("Shares are over all headings in this sea. A term that relieves the others is negative.")
        self.rows.addWidget(self.plot, 1)
        self.rows.addWidget(self.shares)
        self.rows.addWidget(self.caption)

    def compute(self, case: Case, checkpoint: Checkpoint) -> list[SeaStateResult]:
        ships = [on_side(case.ship, case.detail, side) for side in Side]
        results = [assess_sea_state(ship, case.systems, case.speed_kn, **case.which) for ship in ships]
        if not results[0].shares:
            raise InputError(NEEDS_RAOS)
        return results

    def show_result(self, case: Case, result: list[SeaStateResult]) -> None:
        starboard, port = result
        sides = {"Starboard": starboard, "Port": port}
        if np.allclose(starboard.spectrum_mpa2_s, port.spectrum_mpa2_s):
            sides = {"Either side": starboard}
        end = int(np.flatnonzero(starboard.spectrum_mpa2_s >= 0.002 * starboard.spectrum_mpa2_s.max())[-1]) + 2
        axes = Axis("Encounter frequency, rad/s"), Axis("Stress spectrum, MPa² s", low=0)
        curves = {name: each.spectrum_mpa2_s[:end] for name, each in sides.items()}
        self.plot.show_figure(curves_figure(*axes, starboard.encounter_rad_s[:end], curves))
        rows = [
            [f"Share of {term}", *(f"{100 * r.shares[term]:.0f} %" for r in sides.values())]
            for term in starboard.shares
        ]
        rows.append(["Damage a day at this heading", *(percent(r.damage_per_day) for r in sides.values())])
        self.shares.show_rows(["Damage", *sides], rows)
        self.shares.fit_rows(min(6, len(rows)))


class SensitivityView(View):
    title = "Sensitivity"

    def __init__(self, appearance: Appearance) -> None:
        super().__init__(appearance)
        self.table = TextTable("Sensitivity", even=True)
        self.table.fit_rows(len(Spectrum))
        self.rows.addWidget(self.table)
        self.rows.addWidget(self.caption)
        self.rows.addStretch()

    def compute(self, case: Case, checkpoint: Checkpoint) -> dict[tuple[Spectrum, Spreading], float]:
        if found := spectrum_sensitivity(case.ship, case.systems, case.speed_kn, **case.which):
            return found
        raise InputError(NEEDS_RAOS)

    def show_result(self, case: Case, result: dict[tuple[Spectrum, Spreading], float]) -> None:
        chosen = max(result[case.ship.spectral.spectrum, case.ship.spectral.spreading], 1e-250)
        rows = [[a.label, *(f"× {significant(result[a, b] / chosen)}" for b in Spreading)] for a in Spectrum]
        self.table.show_rows(["Spectrum", *(spreading.label for spreading in Spreading)], rows)
        self.caption.setText(
            f"The damage at the same Hs and Tz, against that of the ship's own choice. It runs from "
            f"{percent(min(result.values()))} to {percent(max(result.values()))} of the fatigue life a day."
        )


class CurveView(View):
    title = "S-N curve"

    def __init__(self, appearance: Appearance) -> None:
        super().__init__(appearance)
        self.plot = FigureView(appearance)
        self.rows.addWidget(self.plot, 1)
        self.rows.addWidget(self.caption)

    def compute(self, case: Case, checkpoint: Checkpoint) -> dict[str, SNCurve]:
        detail = case.ship.detail(case.detail)
        curves, corrected = {"The curve": detail.sn_curve}, detail.sn_curve.for_thickness(detail.thickness_mm)
        return (
            curves
            if corrected.log_a == detail.sn_curve.log_a
            else curves | {f"At {detail.thickness_mm:g} mm": corrected}
        )

    def show_result(self, case: Case, result: dict[str, SNCurve]) -> None:
        log_cycles, log_range = np.linspace(4, 9, 201), np.linspace(4, -1, 2001)
        curves = {
            name: 10 ** np.interp(log_cycles, np.log10(c.cycles(10**log_range)), log_range)
            for name, c in result.items()
        }
        axes = Axis("Cycles endured", Scale.LOG), Axis("Stress range, MPa", Scale.LOG)
        self.plot.show_figure(curves_figure(*axes, 10**log_cycles, curves))
        curve = result["The curve"]
        second = (
            f"; below {significant(curve.knee_range_mpa)} MPa, log a {curve.log_a_below_knee:.3f} and m {curve.m2:g}"
            if curve.m2
            else ""
        )
        self.caption.setText(f"{curve.name or 'Your own curve'}: log a {curve.log_a:.3f}, m {curve.m:g}{second}.")
        self.caption.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)


class ModelsView(View):
    title = "Both models"

    def __init__(self, appearance: Appearance) -> None:
        super().__init__(appearance)
        self.table = TextTable("Both models", even=True)
        self.table.fit_rows(4)
        self.rows.addWidget(self.table)
        self.rows.addWidget(self.caption)
        self.rows.addStretch()

    def compute(self, case: Case, checkpoint: Checkpoint) -> list[VoyageResult]:
        detail = case.ship.detail(case.detail)
        if isinstance(detail.stress, CFactors):
            raise InputError(NEEDS_RAOS)
        project = replace(case.project, ship=replace(case.ship, details=(detail,)))
        return [
            project.assess(
                replace(project.voyage, model=kind, loading=case.loading), checkpoint=part_of(checkpoint, index, 2)
            )
            for index, kind in enumerate(ModelKind)
        ]

    def show_result(self, case: Case, result: list[VoyageResult]) -> None:
        columns = [summary_row(each, each.details[0]) for each in result]
        (name, *_), _, *rows = (list(cells) for cells in zip(*columns, strict=True))
        rows = [[title, *cells] for title, cells in zip(SUMMARY_HEADER[2:], rows, strict=True)]
        self.table.show_rows([name, *(f"{kind.title()} model" for kind in ModelKind)], rows)
        simplified, spectral = (each.details[0].damage.mean for each in result)
        ratio = significant(spectral / simplified, 2)
        self.caption.setText(
            f'On the voyage "{result[0].route.name}" in "{case.loading}", the spectral model gives {ratio} '
            "times the simplified model's damage. Nine voyages in ten fall in the ranges. Each voyage chooses "
            "its model in Plan."
        )
