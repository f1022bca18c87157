"""Each program's format, on synthetic files."""

import cmath
import math

import numpy as np
import pytest

from shiproute.base.errors import InputError
from shiproute.formats.rao.reading import looks_like_raos, read_rao_file, read_raos
from tests.formats.rao import synthetic
from tests.formats.rao.synthetic import FILES, assert_true_to_the_hull, hydrostar, orcaflex, orcaflex_vessel


@pytest.mark.parametrize(("name", "count"), [*zip(FILES, (1, 12, 6, 24, 12, 6, 6, 2, 1), strict=True)])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_every_format_is_recognised_by_its_content_and_gives_the_same_hull(saved, name, count, encoding):
    path = saved(FILES[name]().replace("\n", "\r\n").encode(encoding), "unnamed.dat")
    assert looks_like_raos(path)
    raos = read_rao_file(path).raos()
    assert len(raos) == count
    assert_true_to_the_hull(raos)


@pytest.mark.parametrize("name", [name for name in FILES if not name.endswith(".csv")])
def test_hard_spaces_and_old_line_ends_change_nothing(saved, name):
    plain = read_raos(saved(FILES[name](), name)).raos
    assert read_raos(saved(FILES[name]().replace(" ", "\xa0").replace("\n", "\r"), name)).raos == plain


@pytest.mark.parametrize(
    ("kind", "component", "unit", "scale", "name"),
    [
        ("MOTION", 3, "m/m", 1, "heave"),
        ("MOTION", 4, "deg/m", 180 / math.pi, "roll"),
        ("MOTION", 5, "rad/m", 1, "pitch"),
        ("INTERNALLOAD", 3, "kN/m", 1e-3, "vertical shear at x = 75.0 m"),
        ("INTERNALLOAD", 6, "MN.m/m", 1e-6, "horizontal bending at x = 75.0 m"),
    ],
)
def test_hydrostar_components_and_units(saved, kind, component, unit, scale, name):
    (rao,) = read_raos(saved(hydrostar(kind, component, unit, scale))).raos
    assert (rao.name, rao.speed_kn) == (name, pytest.approx(9.719, abs=1e-3))
    assert_true_to_the_hull([rao])


def test_hydrostar_levels_of_roll_damping_are_named_apart(saved):
    lines = hydrostar("MOTION", 4, "rad/m").splitlines()
    rows = [line for line in lines if line[0] != "#"]
    found = read_raos(saved("\n".join(["#LINPARVALUE 1 2", *lines[:-1], "", *rows, "#ENDFILE"])))
    assert [rao.name for rao in found.raos] == ["roll, damping level 1", "roll, damping level 2"]


def test_hydrostar_cosine_and_sine_parts(saved):
    text = "# COS/SIN\n#RAOTYPE : MOTION\n#COMPONENT : 3\n#HEADING 180\n0.2 1.0 0.1\n0.4 0.8 -0.3\n#ENDFILE"
    found = read_raos(saved(text))
    assert found.raos[0].values[0] == pytest.approx([1 + 0.1j, 0.8 - 0.3j])
    assert "assumed that a positive phase is a lead" in " ".join(found.warnings)


def test_wamit_with_a_length_scale_and_its_bow_towards_minus_x(saved):
    path = saved(synthetic.wamit(150, bow_towards_minus_x=True), "ship.4")
    assert_true_to_the_hull(read_raos(path, length_scale_m="150", head_sea_deg=0, side_at_90="port").raos)
    # Correcting head sea alone gives the mirror image, which for a symmetric hull is the same.
    assert_true_to_the_hull(read_raos(path, length_scale_m=150, head_sea_deg=0).raos)


def test_pdstrip_takes_its_unit_from_the_density_and_moves_bending_to_the_neutral_axis(saved):
    path = saved(synthetic.pdstrip(density=1025))
    assert_true_to_the_hull(read_raos(path).raos)
    moved = {rao.name: rao for rao in read_raos(path, neutral_axis_m=8).raos}
    bending, axial = moved["vertical bending at x = 0.0 m"], moved["axial force at x = 0.0 m"]
    assert bending.values == pytest.approx(synthetic.expected(bending) - 8 * axial.values, rel=1e-3)


def test_sesam_in_millimetres_and_with_zeros_in_its_titles(saved):
    raos = read_raos(saved(synthetic.sesam(0.001).replace("synthetic", "\0" * 60))).raos
    assert raos[-1].name == "horizontal bending at x = 75.0 m"
    assert_true_to_the_hull(raos)


def test_aqwa_names_further_structures_apart(saved):
    raos = read_raos(saved(synthetic.aqwa(structures=2))).raos
    assert [rao.name for rao in raos[2::6]] == ["heave", "heave, structure 2"]
    assert_true_to_the_hull(raos)


def _in_hz_leading_an_upcrossing_with_other_signs(heading, frequency):
    values = np.array(synthetic.motions(heading, frequency)) * (-1, -1, -1, 1, -1, 1) / 1j
    return [frequency / (2 * math.pi), *(part for value in values for part in cmath.polar(value))]


def _per_wave_slope(heading, frequency):
    values = np.array(synthetic.motions(heading, frequency))
    values[3:] *= 9.81 / frequency**2
    return [2 * math.pi / frequency, *(n for value in values for n in synthetic.polar(value.conjugate()))]


def test_orcaflex_follows_what_each_vessel_type_declares(saved):
    other = orcaflex_vessel(
        "Other",
        row=_in_hz_leading_an_upcrossing_with_other_signs,
        WavesReferredToBy="frequency (Hz)",
        RAOResponseUnits="radians",
        RAOPhaseConvention="leads",
        RAOPhaseUnitsConvention="radians",
        RAOPhaseRelativeToConvention="zero up-crossing",
        SurgePositive="aft",
        SwayPositive="starboard",
        HeavePositive="down",
        PitchPositiveBow="up",
    )
    sloped = orcaflex_vessel("Sloped", row=_per_wave_slope, RAOWaveUnit="max slope")
    vessels = [orcaflex_vessel(draughts=("Laden", "Ballast")), other, sloped]
    for order in (vessels, vessels[1:] + vessels[:1], vessels[::-1]):
        raos = read_raos(saved(orcaflex(*order))).raos
        assert len(raos) == 24 and "heave, Hull, Ballast" in [rao.name for rao in raos]
        assert_true_to_the_hull(raos)


def test_orcaflex_mirrors_bow_and_stern_if_told(saved):
    raos = read_raos(saved(orcaflex(orcaflex_vessel(headings=(0, 45, 90), Symmetry="xz and yz planes")))).raos
    for rao, sign in zip(raos, (-1, 1, 1, 1, -1, -1), strict=True):
        assert list(rao.heading_deg) == [0, 45, 90, 135, 180]
        assert rao.values[3] == pytest.approx(sign * rao.values[1])


@pytest.mark.parametrize(
    ("name", "text", "reason"),
    [
        ("a.rao", "#QTFTYPE 2NDLOAD\n#NBHEADING 1\n", "line 1: second-order"),
        ("a.rao", hydrostar(unit="lbf.ft/ft"), "line 7: .* not a known unit of vertical bending"),
        ("a.rao", hydrostar(unit="deg/m"), "not a known unit"),
        ("a.rao", hydrostar() + hydrostar(component=6), "a second response"),
        ("a.rao", hydrostar().replace("0.5000 ", "0.5000 NaN "), 'line 12: "NaN" is not a number'),
        ("a.rao", hydrostar(speed_ms=-3), "speed"),
        ("a.re8", synthetic.veres().replace("MOTION", "WAVE FORCE"), "only the motions"),
        ("a.re1", synthetic.veres() + "1 2 3\n", "more numbers than"),
        ("a.2", synthetic.wamit(), "forces, drift or the flow"),
        ("a.out", synthetic.pdstrip().partition(" Wave circ")[0], "no transfer functions"),
        ("a.out", synthetic.pdstrip().replace("Moment          ", "Moment ******** ", 1), "asterisks"),
        (
            "a.SIF",
            synthetic.sesam().replace("W1MOTION", "W1EXFORC").replace("W1SFORCE", "W2MDRIFT"),
            "no motions",
        ),
        ("a.out", synthetic.pdstrip() + " Wave circ. freq", "begins here, and stops"),
        ("a.txt", " WAMIT Numeric Output -- Filename  hull.3\n" + synthetic.wamit(), "forces, drift or the flow"),
        ("a.LIS", " JOB TEST  LINE\n FINISH\n", "no table of RAOs"),
        ("a.yml", orcaflex().replace("DisplacementRAOs", "LoadRAOs"), "no vessel type has displacement RAOs"),
        ("a.yml", orcaflex(orcaflex_vessel(SwayPositive="left")), 'line 15: SwayPositive is "left"'),
        ("a.rao", "", "empty"),
    ],
    ids=lambda value: value[:25],
)
def test_refusals_name_the_file_and_the_cause(saved, name, text, reason):
    path = saved(text, name)
    assert looks_like_raos(path)
    with pytest.raises(InputError, match=f"^{name}.*{reason}"):
        read_rao_file(path)
