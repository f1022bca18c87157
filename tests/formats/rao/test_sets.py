"""Statements, corrections, and several files as one set."""

import argparse
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from shiproute.base.errors import InputError
from shiproute.cli.flags.rao_conventions import add_convention_flags, corrections_from
from shiproute.formats.rao.conventions import FIELDS, Conventions, by_field
from shiproute.formats.rao.reading import read_rao_file, read_raos
from tests.formats.rao.synthetic import FILES, hydrostar, long_table, motions, wamit

OTHERWISE = {
    "head_sea_deg": (0, 180),
    "side_at_90": ("port", "starboard"),
    "heading_unit": ("deg", "rad"),
    "frequency_axis": ("Hz",),
    "quantity": ("roll",),
    "rotation_unit": ("slope",),
    "load_unit": ("MN",),
    "stress_unit": ("Pa",),
    "phase_sense": ("lag", "lead"),
    "phase_unit": ("rad",),
    "axes": ("aft-port-down",),
    "speed_kn": (7,),
    "speed_unit": ("m/s", "kn"),
    "length_scale_m": (100,),
    "neutral_axis_m": (8,),
    "name": ("mine",),
}


@pytest.mark.parametrize("name", FILES)
def test_a_convention_is_stated_exactly_when_it_changes_the_result(saved, name):
    file = read_rao_file(saved(FILES[name](), name))
    for field in FIELDS:
        other = next(
            changed
            for value in OTHERWISE[field]
            if (changed := replace(file.conventions, **{field: value})) != file.conventions
        )
        try:
            matters = file.raos(other) != file.raos()
        except InputError:  # Degrees taken for radians.
            assert field == "heading_unit"
            continue
        assert matters == (field in file.fields()), field
        if matters and field != "name":
            assert sum(text.endswith("(set by you).") for text in file.statements(other)) == 1
    assumed = [text for text in file.statements() if text.endswith("(assumed).")]
    assert len(assumed) == sum("assumed that" in text for text in file.warnings())


def test_a_confirmed_assumption_is_no_longer_warned_of(saved):
    path = saved(wamit(), "ship.4")
    assert len(read_raos(path).warnings) == 4
    found = read_raos(path, head_sea_deg="180", frequency_axis="s", speed_kn="12,5", length_scale_m=1)
    assert found.warnings == () and found.raos[0].speed_kn == 12.5


def test_files_make_one_set_across_speeds_and_components(saved):
    paths = [saved(hydrostar(component=n, speed_ms=u), f"{n}_{u}.rao") for n in (5, 6) for u in (4, 8)]
    found = read_raos(*paths)
    assert len(found.raos) == 4 and len({rao.name for rao in found.raos}) == 2
    assert found.warnings == ()
    assert "5_4.rao and 3 more: Head sea is 180° (the format fixes it)." in found.statements


def test_the_same_response_twice_is_warned_of(saved):
    found = read_raos(saved(hydrostar(), "a.rao"), saved(hydrostar(scale=2), "b.rao"))
    assert [rao.source for rao in found.raos] == ["b.rao"]
    assert "a.rao and b.rao both give vertical bending at x = 75.0 m at 9.7 kn" in found.warnings[0]


def test_phases_from_different_points_are_warned_of(saved):
    moved = hydrostar(component=6).replace("( 75.0 0.0)", "( 0.0 0.0)")
    assert "from different points" in read_raos(saved(hydrostar(), "a.rao"), saved(moved, "b.rao")).warnings[0]


def test_a_speed_is_only_for_files_without_one(saved):
    found = read_raos(saved(long_table()), speed_kn=9)
    assert [rao.speed_kn for rao in found.raos] == [0, 15]
    assert "speed_kn = 9 is not used" in found.warnings[0]


def test_a_heading_given_twice_is_one_heading_and_must_agree(saved):
    text = hydrostar(headings=(0, 90, 180, 270, 360))
    found = read_raos(saved(text))
    assert list(found.raos[0].heading_deg) == [0, 90, 180, 270] and found.warnings == ()
    (warning,) = read_raos(saved(text.replace("180.00 270.00 360.00", "360.00 270.00 180.00"))).warnings
    assert "headings 0 and 360 are one direction" in warning and "60 %" in warning


def test_half_a_circle_is_mirrored_with_the_right_signs(saved):
    for name in ("ship.4", "ship.re1"):
        for index, rao in enumerate(read_raos(saved(FILES[name](), name)).raos[:6]):
            wanted = [[motions(h, f)[index] for f in rao.frequency_rad_s] for h in range(0, 360, 45)]
            assert rao.full_circle[1] == pytest.approx(np.array(wanted), abs=1e-5)


@pytest.mark.parametrize(
    "wrong",
    [
        {"head_sea_deg": 90},
        {"phase_sense": "late"},
        {"speed_kn": "fast"},
        {"speed_kn": np.nan},
        {"unit": "psi"},
        {"sped": 3},
    ],
)
def test_wrong_corrections_are_refused(saved, wrong):
    with pytest.raises(InputError, match=next(iter(wrong))):
        read_raos(saved(hydrostar()), **wrong)


def test_the_flags_reach_every_convention():
    add_convention_flags(parser := argparse.ArgumentParser())
    assert corrections_from(parser.parse_args([])) == {}
    line = (
        "--head-sea 0 --side-at-90 port --heading-unit rad --frequency-axis hz --quantity vertical-bending "
        "--unit kNm --unit deg/m --unit Pa --phase-sense lag --phase-unit rad --axes aft-port-down "
        "--rao-speed 12 --speed-unit m/s --length-scale 150 --neutral-axis 8 --response-name mine"
    )
    taken = Conventions(**by_field(corrections_from(parser.parse_args(line.split()))))
    assert [field for field in FIELDS if getattr(taken, field) == getattr(Conventions(), field)] == []


def test_imports_stay_light():
    code = (
        "import sys, shiproute.cli.flags.rao_conventions; assert 'numpy' not in sys.modules; "
        "import shiproute.formats.rao.reading; "
        "assert not {'yaml', 'python_calamine', 'pandas'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
