import json

import numpy as np
import pytest

from shiproute.cli.main import main
from shiproute.project.example import example_project
from shiproute.project.storage import save_project


@pytest.fixture
def record(tmp_path):
    """Three hours of a Gaussian stress of 10 MPa about 50 MPa, and a dead gauge."""
    frequency_hz, rng = np.fft.rfftfreq(43_200, 0.25), np.random.default_rng(0)
    stress = np.fft.irfft(np.exp(-(((frequency_hz - 0.12) / 0.02) ** 2)) * np.fft.rfft(rng.standard_normal(43_200)))
    table = np.column_stack([np.arange(43_200) / 4, 50 + 10 * stress / stress.std(), np.zeros(43_200)])
    np.savetxt(tmp_path / "record.csv", table, "%.3f", ",", header="time [s],midship [MPa],dead [MPa]", comments="")
    return str(tmp_path / "record.csv")


@pytest.mark.parametrize("side", [[], ["--lowest"]])
def test_a_gaussian_stress_has_rices_return_level(record, capsys, side):
    assert main(["extremes", record, "--json", *side]) == 0
    found = json.loads(capsys.readouterr().out)
    (channel,) = found["channels"]
    assert any("never varies" in warning for warning in found["warnings"])
    assert [fit["law"] for fit in channel["fits"]] == ["weibull", "gumbel", "gev", "pareto"]
    weibull = channel["fits"][0]
    three_hours, day = weibull["return_levels"][:2]
    # The 1,300 waves come in groups, which leaves about 5 % of scatter.
    assert three_hours["level_mpa"] == pytest.approx(10 * np.sqrt(2 * np.log(0.12 * 10_800)), rel=0.1)
    assert day["extrapolated"] and not three_hours["extrapolated"]


def test_a_projects_record_needs_no_files(tmp_path, capsys):
    save_project(example_project(), tmp_path / "a.shiproute")
    assert main(["extremes", str(tmp_path / "a.shiproute"), "--column", "aft", "--years", "25"]) == 0
    printed = " ".join(capsys.readouterr().out.split())
    assert printed.startswith("aft: In 13 days") and "25 years *" in printed
    assert "compare only fits to the same data" in printed and "Synthetic" in printed


@pytest.mark.parametrize(
    ("flags", "cause"),
    [(["--block", "0"], "block is 0"), (["--years", "-1"], "--years"), (["--column", "dead"], "no waves")],
)
def test_bad_input_is_refused_with_its_cause(record, capsys, flags, cause):
    assert main(["extremes", record, *flags]) == 2
    assert cause in capsys.readouterr().err
