"""Synthetic tables, laid out and titled in the ways that people do it."""

import cmath
import io
import math
import re
import textwrap
from pathlib import Path

import pytest
from openpyxl import Workbook

from shiproute.base.errors import InputError
from shiproute.formats.rao.reading import looks_like_raos, read_rao_file, read_raos
from shiproute.ship.rao import Quantity
from tests.formats.rao.synthetic import FREQUENCIES, HEADINGS, assert_true_to_the_hull, loads, motions, polar

WAVES = [(h, f) for h in HEADINGS for f in FREQUENCIES]


def bending(h, f):
    return loads(h, f)[4]


def heave(h, f):
    return motions(h, f)[2]


def period(f):
    return 2 * math.pi / f


def matrix(corner, cell, top=HEADINGS, axis=lambda f: f):
    return [[corner, *top], *([axis(f), *(cell(h, f) for h in HEADINGS)] for f in FREQUENCIES)]


def turned(rows):
    return [list(column) for column in zip(*rows, strict=True)]


def size_knm(h, f):
    return abs(bending(h, f)) / 1000


def phase(h, f):
    return polar(bending(h, f))[1]


def text_of(rows, separator=",", decimal="."):
    def cell(value):
        if isinstance(value, str):
            return f'"{value}"' if separator in value else value
        return f"{value:.7g}".replace(".", decimal)

    return "".join(separator.join(map(cell, row)) + "\n" for row in rows)


def workbook_of(sheets, margin=0):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in [[]] * margin + rows:
            sheet.append([None] * margin + [str(cell) if isinstance(cell, complex) else cell for cell in row])
    book.save(content := io.BytesIO())
    return content.getvalue()


VBM = ["vertical bending"]
LAYOUTS = {
    "long, by period, lagging": (
        [["Wave period (s)", "Wave direction (°)", "Heave RAO (m/m)", "Phase lag (deg)"]]
        + [[period(f), h, *polar(heave(h, f).conjugate())] for h, f in WAVES],
        ["heave"],
    ),
    "long, as a script names columns": (
        [["", "heading_deg", "freq_hz", "vbm_real_knm", "vbm_imag_knm"]]
        + [[n, h, 1 / period(f), bending(h, f).real / 1e3, bending(h, f).imag / 1e3] for n, (h, f) in enumerate(WAVES)],
        VBM,
    ),
    "long, with a unit row and notes": (
        [
            ["Vertical bending moment at x = 75 m"],
            ["Lpp", 150, "B", 23],
            [],
            ["omega", "beta", "amp", "phase"],
        ]
        + [["rad/s", "rad", "MNm/m", "rad"]]
        + [[f, math.radians(h), size_knm(h, f) / 1e3, math.radians(phase(h, f))] for h, f in WAVES],
        ["vertical bending at x = 75.0 m"],
    ),
    "long, with the response and its unit in columns": (
        [["Response", "Unit", "Heading", "ω", "Encounter frequency", "Amplitude", "Phase"]]
        + [["Pitch", "deg/m", h, f, 2 * f, *polar(motions(h, f)[4], 180 / math.pi)] for h, f in WAVES]
        + [["Roll", "rad/m", h, f, 2 * f, *polar(motions(h, f)[3])] for h, f in WAVES]
        + [["HBM", "kN·m/m", h, f, 2 * f, *polar(loads(h, f)[5], 1e-3)] for h, f in WAVES],
        ["pitch", "roll", "horizontal bending"],
    ),
    "long, with responses side by side": (
        [["T", "Heading", "Heave", "Phase", "My [kNm/m]", "Phase", "Fz [MN/m]", "Phase"]]
        + [
            [period(f), h, *polar(heave(h, f)), size_knm(h, f), phase(h, f), *polar(loads(h, f)[2], 1e-6)]
            for h, f in WAVES
        ],
        ["heave", "vertical bending", "vertical shear"],
    ),
    "long, under merged titles": (
        [["", "", "Heave", "", "Sway", ""], ["Frequency [rad/s]", "Heading", "Amp", "Phase", "Amp", "Phase"]]
        + [[f, h, *polar(heave(h, f)), *polar(motions(h, f)[1])] for h, f in WAVES],
        ["heave", "sway"],
    ),
    "long, by mode number, with complex cells": (
        [["dof", "heading", "omega", "rao"]] + [[n + 1, h, f, motions(h, f)[n]] for h, f in WAVES for n in (0, 2)],
        ["surge", "heave"],
    ),
    "long, amplitude alone": (
        [["Heading", "Frequency (rad/s)", "VBM (kNm/m)"]] + [[h, f, size_knm(h, f)] for h, f in WAVES],
        VBM,
    ),
    "a block for each heading": (
        [
            row
            for h in HEADINGS
            for row in [[f"Heading = {h} deg"], ["Period", "Heave amp", "Heave phase"]]
            + [[period(f), *polar(heave(h, f))] for f in FREQUENCIES]
        ],
        ["heave"],
    ),
    "matrix of amplitudes": ([["VBM amplitude [kNm/m]"], *matrix("omega", size_knm)], VBM),
    "matrix with units in its labels": (
        [["VBM in kNm/m"], *matrix("Period [s]", size_knm, [f"{h}°" for h in HEADINGS], period)],
        VBM,
    ),
    "matrix with a title over the headings": (
        [
            ["VBM [kNm/m]"],
            ["", "Heading [deg]"],
            *matrix("Frequency [Hz]", size_knm, axis=lambda f: 1 / period(f)),
        ],
        VBM,
    ),
    "matrix with a zero in its corner": ([["# heave"], *matrix(0, heave)], ["heave"]),
    "matrix with headings down": ([["Heave"], *turned(matrix("", heave))], ["heave"]),
    "matrix with periods across": (
        [["Heave"], *turned(matrix("Heading \\ Period", heave, axis=period))],
        ["heave"],
    ),
    "matrices of amplitude and phase, one below the other": (
        [["VBM amplitude (kNm/m)"], *matrix("omega", size_knm), [], ["Phase (deg)"], *matrix("omega", phase)],
        VBM,
    ),
    "matrices of real and imaginary parts": (
        [
            ["Heave"],
            *matrix("Real", lambda h, f: heave(h, f).real),
            *matrix("Imag", lambda h, f: heave(h, f).imag),
        ],
        ["heave"],
    ),
    "matrix with amplitude and phase under each heading": (
        [["Heave"], ["", *(cell for h in HEADINGS for cell in (h, ""))], ["omega", *["amp", "phase"] * 5]]
        + [[f, *(n for h in HEADINGS for n in polar(heave(h, f)))] for f in FREQUENCIES],
        ["heave"],
    ),
    "matrix with all amplitudes, then all phases": (
        [["Heave"], ["omega", *(f"{part}_{h}" for part in ("amp", "phase") for h in HEADINGS)]]
        + [[f, *(polar(heave(h, f))[n] for n in (0, 1) for h in HEADINGS)] for f in FREQUENCIES],
        ["heave"],
    ),
}
WITHOUT_PHASES = [
    name for name in LAYOUTS if any(w in name for w in ("alone", "of amplitudes", "labels", "title over"))
]


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("saving", [(",", "."), (";", ","), ("\t", "."), "xlsx"], ids=str)
def test_layouts(saved, layout, saving):
    rows, names = LAYOUTS[layout]
    path = saved(workbook_of({"Sheet1": rows}, margin=1) if saving == "xlsx" else text_of(rows, *saving))
    assert looks_like_raos(path)
    raos = read_raos(path).raos
    assert [rao.name for rao in raos] == names
    assert all(rao.has_phase == (layout not in WITHOUT_PHASES) for rao in raos)
    assert all(list(rao.heading_deg) == list(HEADINGS) for rao in raos)
    assert_true_to_the_hull(raos)


@pytest.mark.parametrize(
    "rows", ["20;2.937,5;21.170\n10;1;1\n", "20;2,937.5;21,170\n10;1;1\n", "20;2 937,5;21170\n10;1;1\n"]
)
def test_grouped_thousands(saved, rows):
    assert list(read_raos(saved("Period;0;180\n" + rows)).raos[0].values[:, 0]) == [2937.5, 21170]


def test_reversed_columns_with_wide_brackets_and_dashes_for_units(saved):
    rows = [["Phase（deg）", "Heave（m/m）", "Heading（deg）", "ω（rad/s）"], ["-"] * 4]
    rows += [[*polar(heave(h, f))[::-1], h, f] for h, f in WAVES]
    (rao,) = read_raos(saved(text_of(rows))).raos
    assert rao.has_phase
    assert_true_to_the_hull([rao])


def test_the_tables_of_the_manual(saved):
    page = (Path(__file__).parents[3] / "docs" / "rao-files.md").read_text(encoding="utf-8")
    examples = re.findall(r"(?m)(?:^    .*\n){3,}", page.partition("## Tables")[2])
    long, wide = (read_raos(saved(textwrap.dedent(example))) for example in examples)
    assert long.raos[0].values[0, 0] == pytest.approx(cmath.rect(61e6, math.radians(-12)))
    assert (wide.raos[0].name, wide.raos[0].speed_kn) == ("vertical bending at x = 75.0 m", 15)
    assert (wide.raos[0].values[2, 0], wide.raos[0].frequency_rad_s[0]) == (91e6, pytest.approx(period(10)))
    assert not any("the table under" in warning for warning in wide.warnings)


def test_columns_set_apart_by_spaces(saved):
    rows = "".join("{} {} {:.6f} {:.3f}\n".format(f, h, *polar(heave(h, f))) for h, f in WAVES)
    assert_true_to_the_hull(read_raos(saved("# omega [rad/s]  heading [deg]  heave  phase [deg]\n" + rows)).raos)
    assert_true_to_the_hull(read_raos(saved(text_of(matrix("", heave), " "), "heave.txt")).raos)


def test_sheets_hold_speeds_and_parts_and_one_without_a_table_is_reported(saved):
    sheets = {"Read me": [["Synthetic"]]}
    for speed in ("0 kn", "7.5 m_s", "20 knots"):
        sheets[f"VBM amplitude {speed}"] = matrix("omega, values in kNm/m", size_knm)
        sheets[f"VBM phase {speed}"] = matrix("omega", phase)
    found = read_raos(saved(workbook_of(sheets), "book.xlsx"))
    assert [rao.speed_kn for rao in found.raos] == pytest.approx([0, 14.579, 20], abs=1e-3)
    assert "not read: Read me" in " ".join(found.warnings)
    assert_true_to_the_hull(found.raos)


def test_columns_in_mpa_are_stresses_with_their_own_names(saved):
    rows = [["Heading", "Period", "Deck edge [MPa/m]", "Hatch corner [kPa/m]"]]
    deck, hatch = read_raos(saved(text_of(rows + [[h, period(f), 12, 3000] for h, f in WAVES]))).raos
    assert [(rao.name, rao.quantity) for rao in (deck, hatch)] == [
        ("Deck edge", "stress"),
        ("Hatch corner", "stress"),
    ]
    assert (deck.values[0, 0], hatch.values[0, 0]) == (12, 3)


def test_an_acceleration_is_not_taken_for_the_motion(saved):
    rows = [["Heading", "Period", "Heave acceleration"], *([h, period(f), 1] for h, f in WAVES)]
    assert read_raos(saved(text_of(rows))).raos[0].quantity is Quantity.OTHER


def test_notes_declare_conventions(saved):
    notes = [["Heave"], ["Speed: 7,5 m/s"], ["0° = head seas; 90° = waves from port"], ["Phase lag"]]
    file = read_rao_file(saved(text_of(notes + matrix("ω", lambda h, f: heave(180 + h, f).conjugate()), ";", ",")))
    assert "Head sea is 0° (the file declares it)." in file.statements()
    assert file.raos()[0].speed_kn == pytest.approx(14.579, abs=1e-3)
    assert list(file.raos()[0].heading_deg) == [0, 180, 225, 270, 315]
    assert_true_to_the_hull(file.raos())


@pytest.mark.parametrize(
    ("notes", "quantity", "speed_kn", "doubts"),
    [
        (["Pitch radius of gyration 40 m"], "pitch", 0, 1),
        (["Heave RAO at 12 kn", "Pitch radius of gyration 40 m", "Design speed 20 kn"], "heave", 12, 0),
        (["Heave", "Design speed 20 kn"], "heave", 20, 1),
        (["Heave", "Wind 10 m/s", "Pretension 50 kN"], "heave", 0, 0),
    ],
)
def test_a_note_that_may_be_about_something_else_is_not_trusted_in_silence(saved, notes, quantity, speed_kn, doubts):
    found = read_raos(saved(text_of([[note] for note in notes] + matrix("omega", heave))))
    assert (found.raos[0].quantity, found.raos[0].speed_kn) == (quantity, speed_kn)
    assert sum("the table under" in warning for warning in found.warnings) == doubts


def test_a_title_can_explain_the_headings(saved):
    rows = [["Heading [deg] (0 = head sea)", "omega", "heave"], *([180 - h, f, heave(h, f)] for h, f in WAVES)]
    assert_true_to_the_hull(read_raos(saved(text_of(rows))).raos)


def test_a_file_name_is_a_hint_and_said_to_be_one(saved):
    found = read_raos(saved(text_of(matrix("", bending)), "vbm_12kn.csv"))
    assert (found.raos[0].name, found.raos[0].speed_kn) == ("vertical bending", 12)
    for assumed in ("the speed is 12 kn", "is vertical bending", "loads are in N", "wave frequency in rad/s"):
        assert any("assumed" in warning and assumed in warning for warning in found.warnings)


def test_a_table_in_other_axes(saved):
    rows = [["heading", "omega", "heave", "sway", "pitch", "roll"]]
    rows += [[h, f, *(sign * motions(h, f)[n] for n, sign in ((2, -1), (1, -1), (4, -1), (3, 1)))] for h, f in WAVES]
    assert_true_to_the_hull(read_raos(saved(text_of(rows)), axes="forward-starboard-down").raos)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("heading,encounter frequency,amp\n0,0.1,1\n0,0.2,1\n", "line 2: .*by encounter frequency"),
        ("omega,amp\n0.1,1\n0.2,1\n", "no heading is given"),
        ("Fn,heading,omega,amp\n0.2,0,0.1,1\n0.2,0,0.2,1\n", "Froude"),
        ("heading,omega,amp\n0,0.1,1\n0,0.2,1\n0,0.1,2\n", "line 4: .*comes twice"),
        ("heading,omega,amp\n0,0.1,1\n0,0.2,1\n90,0.1,2\n", "no value for heading 90 at .* 0.2"),
        ("heading,omega,amp\n0,0.1,1\n0,0.2,#N/A\n", 'line 3: "#N/A" is not a number'),
        ("heading,omega,amp\n0,0.1,1\n0,0.2,1\n0,O.3,1\n", 'line 4: "O.3" is not a number'),
        (",0,90,180\n0.1,1,1,1\n0.2,1,1,1\nTotal,2,2,2\n", "line 4: .*fits no table"),
        ("heading,omega,amp\n0,0.1,1\n0,0.2,1,5\n", "line 3: 4 cells under 3 titles"),
        ("heading,omega,amp\n0,0.1,1\n0,0.2,-1\n", "amplitude .* is -1"),
        ("heading,omega,real\n0,0.1,1\n0,0.2,1\n", "only its real part"),
        ("heading,omega,VBM [lbf.ft/ft]\n0,0.1,1\n0,0.2,1\n", "not a known unit of vertical bending"),
        ("heading,omega,VBM [-]\n0,0.1,1\n0,0.2,1\n", "without dimension"),
        ("heading,omega,heave [kN/m]\n0,0.1,1\n0,0.2,1\n", "not a unit of heave"),
        ("heading,omega [rpm],amp\n0,0.1,1\n0,0.2,1\n", "rpm"),
        (",10,20,30\n5,1,1,1\n8,1,1,1\n", "which axis is the heading"),
        ("Mean drift force\n,0,90,180\n0.1,1,1,1\n0.2,1,1,1\n", "second-order"),
        ("heading,omega,amp\n0,NaN,1\n0,0.2,1\n0,0.3,1\n", 'line 2: "NaN" is not a number'),
        (",0,90,180\nNaN,1,2,3\n0.2,1,1,1\n0.3,1,1,1\n", 'line 2: "NaN" is not a frequency'),
        (",0,90,180\n0.1,1,1,1\nO.2,1,2,3\n0.3,1,1,1\n", 'line 3: "O.2" is not a frequency'),
        ("T;0;180\n62.83185;2.937,57;21.170\n20.9;1;1\n", "line 2: 21.170 may have decimals or thousands"),
        ("Period,n/a,45,90,180\n8,1,1,1,1\n9,1,1,1,1\n", 'line 1: "n/a" is not a heading'),
        ("name,lat,lon\nA,50,-5\nB,40,-70\n", "no RAOs were found"),
    ],
)
def test_refusals(saved, text, reason):
    with pytest.raises(InputError, match=f"^table.csv.*{reason}"):
        read_raos(saved(text))


@pytest.mark.parametrize(
    "text",
    [
        "name,lat,lon,heading,speed\nA,50,-5,270,12\nB,40,-70,260,12\n",
        "T,lat,lon,heading\n0,50,-5,270\n6,40,-70,260\n",
        "Lizard,49.7,-5.2\n1,50,-8\n2,40,-70\n",
        "0,1,2,3\n1,50,-8,3\n2,40,-70,3\n",
        "49.7 -5.2\n40.4 -73.8\n",
    ],
)
def test_waypoints_do_not_look_like_raos(saved, text):
    assert not looks_like_raos(saved(text))
