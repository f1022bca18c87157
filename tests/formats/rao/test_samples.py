"""Public sample files, against the values that independent readers found in them."""

from functools import cache

import numpy as np
import pytest
from pytest import approx

from shiproute.base.errors import InputError
from shiproute.base.units import MS_PER_KNOT
from shiproute.formats.rao.reading import looks_like_raos, read_rao_file, read_raos
from shiproute.ship.particulars import Particulars
from shiproute.ship.rao_checks import rao_warnings


@pytest.fixture(scope="module")
def sample(shared_data):
    read = cache(lambda file: read_rao_file(shared_data / "rao" / file))

    def find(file, name=None, speed_ms=None):
        if name is None:
            return read(file)
        raos = [rao for rao in read(file).raos() if rao.name == name]
        (rao,) = [r for r in raos if speed_ms is None or abs(r.speed_kn * MS_PER_KNOT - speed_ms) < 0.01]
        return rao

    return find


def curve(rao, heading_deg):
    headings, values = rao.full_circle
    return values[list(headings).index(heading_deg)]


def value(rao, heading_deg, frequency):
    index = np.abs(rao.frequency_rad_s - frequency).argmin()
    assert rao.frequency_rad_s[index] == approx(frequency, rel=2e-4)
    return complex(curve(rao, heading_deg)[index])


def peak(rao, heading_deg):
    amplitude = np.abs(curve(rao, heading_deg))
    return amplitude.max(), rao.frequency_rad_s[amplitude.argmax()]


def polar(size, phase_deg):
    return approx(size * np.exp(1j * np.radians(phase_deg)), rel=2e-5)


def of_length(wave_length_m, gravity=9.81):
    return np.sqrt(2 * np.pi * gravity / wave_length_m)


def test_hydrostar_bending(sample):
    rao = sample("hydrostar/my_10.rao", "vertical bending at x = 83.5 m", 2.57)
    assert rao.values.shape == (72, 61)
    assert rao.frequency_rad_s[[0, -1]] == approx([0.0366, 2.2311])
    assert value(rao, 180, 0.6218) == polar(1.540569e8, 2.3867)
    assert peak(rao, 0) == approx((1.420865e8, 0.5852))
    assert peak(rao, 90) == approx((7.617566e7, 0.8778))
    assert np.abs(curve(rao, 60)) == approx(np.abs(curve(rao, 300)))
    assert sample("hydrostar/my_10.rao").warnings() == ()


def test_hydrostar_heave_and_the_likeness_that_hams_writes(sample):
    rao = sample("hydrostar/oc4_heave.rao", "heave")
    assert rao.values.shape == (2, 100)
    assert value(rao, 0, 0.0628) == approx(1.0023, rel=1e-4)
    assert peak(rao, 0) == approx((1.493782, 0.314))
    rao = sample("hydrostar/hams_Motion_3.rao", "heave")
    assert rao.values.shape == (36, 30)
    assert abs(value(rao, 0, 0.9903)) == approx(1.005541)


def test_veres(sample):
    assert len(sample("veres/s175.re1").raos()) == 30
    heave, pitch = (sample("veres/s175.re1", name, 10.28889) for name in ("heave", "pitch"))
    assert heave.values.shape == (19, 36)
    assert heave.frequency_rad_s[[0, -1]] == approx([0.1047198, 3.141593])
    assert peak(heave, 180) == approx((1.467735, 0.5463639))
    assert peak(pitch, 180) == approx((0.0346332, 0.5463639), rel=1e-5)


def test_wamit(sample):
    heave, pitch = (sample("wamit/tanker.4", name) for name in ("heave", "pitch"))
    assert heave.values.shape == (19, 58)
    assert 2 * np.pi / heave.frequency_rad_s[[0, -1]] == approx([163.88, 1.05])
    assert abs(value(heave, 0, 2 * np.pi / 163.88)) == approx(0.9999555)
    assert value(pitch, 0, 2 * np.pi / 163.88) == polar(1.499627e-4, 89.83488)
    further = sample("wamit/mode9_only.4", "mode 9")
    assert further.values.size == 100
    assert abs(value(further, 0, 2 * np.pi / 20)) == approx(1.756743)


def test_pdstrip_barge(sample):
    assert len(sample("pdstrip/barge_pdstrip.out").raos()) == 2 * (6 + 6 * 20)
    rao = sample("pdstrip/barge_pdstrip.out", "vertical bending at x = 2.5 m", 0)
    assert rao.values.shape == (2, 31)
    assert value(rao, 180, of_length(112.52, 9.807)) == approx(-(-30813.375e3 - 12310.106e3j))
    assert "SURFRIDING" in " ".join(sample("pdstrip/barge_pdstrip.out").warnings())


@pytest.mark.parametrize(
    ("name", "speed_ms", "heading_deg", "wave_length_m", "size_knm"),
    [
        ("vertical bending", 0, 180, 120, 69188.453),
        ("vertical bending", 5, 180, 120, 85164.625),
        ("torsion", 5, 120, 60, 3592.145),
        ("vertical bending", 5, 120, 60, 49260.785),
        ("horizontal bending", 5, 120, 60, 65051.5),
    ],
)
def test_pdstrip_box(sample, name, speed_ms, heading_deg, wave_length_m, size_knm):
    rao = sample("pdstrip/box120_pdstrip.out", f"{name} at x = 0.0 m", speed_ms)
    assert rao.values.shape == (7, 14)
    assert abs(value(rao, heading_deg, of_length(wave_length_m))) == approx(1000 * size_knm, rel=1e-5)


def test_a_crest_amidships_gives_a_positive_moment_in_both_programs(sample):
    box = sample("pdstrip/box120_pdstrip.out", "vertical bending at x = 0.0 m", 0)
    ship = sample("hydrostar/my_10.rao", "vertical bending at x = 83.5 m")
    for moment in (value(box, 180, of_length(120)), value(ship, 180, 0.6218)):
        assert abs(np.angle(moment, deg=True)) < 45


def test_about_the_neutral_axis_the_moment_at_the_end_of_the_box_nearly_vanishes(sample):
    file, name = sample("pdstrip/box120_pdstrip.out"), "vertical bending at x = -56.8 m"
    moved = next(rao for rao in file.raos(file.conventions.corrected(neutral_axis_m=3)) if rao.name == name)
    at_keel = sample("pdstrip/box120_pdstrip.out", name, 0)
    assert abs(value(moved, 0, of_length(48))) < 0.1 * abs(value(at_keel, 0, of_length(48)))


@pytest.mark.filterwarnings("ignore:Reading `.npy`")
def test_sesam_agrees_with_the_arrays_of_freesif(sample, shared_data):
    arrays = np.load(shared_data / "rao/sesam/slowdrift_G1_verified_arrs.npz")
    raos = sample("sesam/slowdrift_G1.SIF").raos()
    assert raos[0].heading_deg == approx(arrays["directions_deg"], abs=0.01)
    assert 2 * np.pi / raos[0].frequency_rad_s[::-1] == approx(arrays["periods"])
    assert np.array([rao.values[:, ::-1] for rao in raos]) == approx(arrays["motion_raos"], rel=1e-5)
    assert value(raos[0], 0, 2 * np.pi) == approx(-2.119917e-4 + 2.371257e-4j)
    assert value(raos[2], 0, 2 * np.pi / 15) == approx(1.9392725 - 0.1077303j)


def test_aqwa(sample):
    surge, heave, pitch = (sample("aqwa/Box1_ANALYSIS.LIS", name) for name in ("surge", "heave", "pitch"))
    assert list(surge.heading_deg) == [0, 90, 180, 270]
    assert value(surge, 180, 0.1) == polar(3.7851, 90)
    assert value(heave, 180, 0.1) == polar(1, 0)
    assert value(pitch, 180, 0.1) == polar(np.radians(0.1669), -90.01)


def test_orcaflex(sample):
    rao = sample("orcaflex/PlatformOrcaflexSmall.yml", "heave")
    assert list(rao.heading_deg) == [0, 90] and rao.values.shape == (2, 10)
    assert value(rao, 0, 0.1) == polar(0.1847076, 280.654)


def test_matrices_of_complex_cells(sample):
    heave, pitch = (sample(f"csv/rao_{name}_symmetric.csv", name) for name in ("heave", "pitch"))
    assert list(heave.heading_deg) == list(range(0, 360, 15))
    assert heave.frequency_rad_s[[0, -1]] == approx([0.20944, 2.09440], rel=1e-5)
    assert heave.values.shape == pitch.values.shape == (24, 50)
    assert heave.values[0, 0] == approx(1.0497694 - 0.0205232j)
    assert np.angle(pitch.values[[0, 12], 0], deg=True) == approx([90, -90], abs=10)


@pytest.mark.parametrize(
    ("file", "tolerance"),
    [("veres/s175.re1", 0.06), ("wamit/tanker.4", 0.03), ("pdstrip/barge_pdstrip.out", 0.03)],
)
def test_in_long_waves_the_hull_follows_the_surface(sample, file, tolerance):
    surge, heave, pitch = (sample(file, name, 0) for name in ("surge", "heave", "pitch"))
    slope = heave.frequency_rad_s[0] ** 2 / 9.81
    for heading, sign in ((0, 1), (180, -1)):
        assert curve(heave, heading)[0] == approx(1, abs=tolerance)
        assert curve(pitch, heading)[0] / slope == approx(sign * 1j, abs=tolerance)
        assert curve(surge, heading)[0] == approx(sign * -1j, abs=0.15)


@pytest.mark.parametrize(
    "file",
    [
        "veres/s175.re1",
        "wamit/tanker.4",
        "pdstrip/box120_pdstrip.out",
        "aqwa/Box1_ANALYSIS.LIS",
        "sesam/slowdrift_G1.SIF",
    ],
)
def test_the_longest_waves_give_each_motion_its_sign(sample, file):
    """These waves are too short, or the water too shallow, for more than the phase to be known."""
    wanted = [("heave", 90, 0), ("surge", 0, -90), ("sway", 90, -90), ("sway", 270, 90)]
    if "sesam" not in file:  # That buoy's pitch and roll resonate in still longer waves.
        wanted += [("pitch", 0, 90), ("pitch", 180, -90), ("roll", 90, -90), ("roll", 270, 90)]
    for name, heading, phase_deg in wanted:
        assert np.angle(curve(sample(file, name, 0), heading)[0], deg=True) == approx(phase_deg, abs=25), name


@pytest.mark.parametrize(
    ("file", "reason"),
    [
        ("hydrostar/softwind_DriftFx.rao", "line 13: second-order"),
        ("orcaflex/barge_no_displacement_raos.yml", "no vessel type has displacement RAOs"),
    ],
)
def test_files_without_raos_are_refused_with_the_reason(shared_data, file, reason):
    assert looks_like_raos(shared_data / "rao" / file)
    with pytest.raises(InputError, match=reason):
        read_raos(shared_data / "rao" / file)


def test_rao_files_are_told_from_routes_and_records(shared_data):
    companions = (".hyd", ".pot", ".npz")
    for path in shared_data.rglob("*"):
        is_rao = path.is_file() and path.parent.parent.name == "rao" and path.suffix not in companions
        if path.parent.name not in ("tables", "data"):
            assert looks_like_raos(path) == is_rao, path


@pytest.mark.parametrize(
    ("file", "particulars"),
    [
        ("hydrostar/my_10.rao", Particulars(170, 27)),
        ("veres/s175.re1", Particulars(175, 25.4)),
        ("wamit/tanker.4", Particulars(246, 46)),
        ("pdstrip/box120_pdstrip.out", Particulars(120, 18)),
        ("csv/rao_heave_symmetric.csv", Particulars()),
        ("csv/rao_pitch_symmetric.csv", Particulars()),
    ],
)
def test_good_samples_raise_no_alarm(sample, file, particulars):
    assert rao_warnings(sample(file).raos()) == rao_warnings(sample(file).raos(), particulars) == ()


@pytest.mark.parametrize(
    ("file", "wrong", "alarm"),
    [
        ("hydrostar/my_10.rao", {"unit": "kNm"}, "times more"),
        ("pdstrip/box120_pdstrip.out", {"unit": "N"}, "times less"),
        ("hydrostar/my_10.rao", {"frequency_axis": "period"}, "of the energy"),
        ("veres/s175.re1", {"phase_sense": "lag"}, "against the wave slope"),
        ("wamit/tanker.4", {"unit": "deg"}, "times the wave slope"),
    ],
)
def test_a_wrong_convention_raises_an_alarm(sample, file, wrong, alarm):
    raos = sample(file).raos(sample(file).conventions.corrected(**wrong))
    assert alarm in " ".join(rao_warnings(raos))
