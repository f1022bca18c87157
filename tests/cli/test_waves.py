"""The wave commands."""

import json
from pathlib import Path

import pytest

from shiproute.cli.main import main
from tests.wave_builders import write_netcdf


@pytest.fixture(autouse=True)
def in_a_folder_with_waves(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for day, name in enumerate(("monday.nc", "tuesday.nc")):
        write_netcdf(tmp_path / name, hours=range(24 * day, 24 * day + 24, 3), VHM0=4, VTPK=10, VMDR=270)
    Path("track.csv").write_text(
        "time,lat,lon\n2024-01-10 00:00,45,-20\n2024-01-10 12:00,45,-24\n2024-01-11 00:00,45,-28\n"
    )


def test_waves_says_what_files_hold(capsys):
    assert main(["waves", "*day.nc", "--lat", "45", "--lon", "-30", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["grids"][0]["west"], found["grids"][0]["times"], found["end"]) == (-70, 16, "2024-01-11T21:00:00Z")
    assert [state["hs_m"] for state in found["sea_states"]] == pytest.approx([4] * 16)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--waves gone.nc", "gone.nc: cannot be read"),
        ("--waves track.csv", "track.csv: not a GRIB or NetCDF file"),
        ("--hindcast", "--hindcast needs wave files"),
        ("--waves monday.nc --hindcast --half-skill 3", "is for a forecast"),
        ("--waves monday.nc --forecast-error 80", "between 0 and 50"),
    ],
)
def test_bad_flags_are_refused(capsys, flags, cause):
    assert main(["assess", "track.csv", "--ship", "2800teu", *flags.split()]) == 2
    assert cause in capsys.readouterr().err
