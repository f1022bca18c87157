import json
import shutil
from dataclasses import replace

import pytest

from shiproute.base.errors import InputError
from shiproute.project.example import example_project
from shiproute.project.storage import open_project, save_project
from shiproute.project.wave_source import WaveSource
from shiproute.waves.forecast_skill import ForecastSkill
from tests.wave_builders import write_netcdf


@pytest.fixture
def project(tmp_path):
    (tmp_path / "trip" / "waves").mkdir(parents=True)
    path = write_netcdf(tmp_path / "trip" / "waves" / "a.nc")
    project = replace(example_project(), waves=WaveSource((path,), True, ForecastSkill(0.15, 6)))
    save_project(project, tmp_path / "trip" / "p.shiproute")
    return project


def test_files_are_found_whether_the_project_moves_with_them_or_alone(tmp_path, project):
    assert open_project(tmp_path / "trip" / "p.shiproute").waves == project.waves
    assert open_project(shutil.copy(tmp_path / "trip" / "p.shiproute", tmp_path)).waves == project.waves
    shutil.move(tmp_path / "trip", tmp_path / "stick")
    assert open_project(tmp_path / "stick" / "p.shiproute").waves.files == (tmp_path / "stick" / "waves" / "a.nc",)


def test_a_file_that_has_gone_gives_the_climate_and_a_warning(project):
    project.waves.files[0].unlink()
    result, usual = (each.assess(each.voyage, paths=0) for each in (project, example_project()))
    assert result.details[0].damage == usual.details[0].damage
    assert "a.nc: cannot be read" in result.warnings[0] and "wave climate instead" in result.warnings[0]


@pytest.mark.parametrize("damage", [{"files": ["a.nc"]}, {"hindcast": 1}, {"skill": {"initial_error": 9}}])
def test_a_damaged_table_is_refused(tmp_path, project, damage):
    path = tmp_path / "trip" / "p.shiproute"
    path.write_text(json.dumps(json.loads(path.read_text()) | {"waves": damage}))
    with pytest.raises(InputError, match=r"p\.shiproute, waves"):
        open_project(path)


def test_new_files_join_those_they_continue_and_replace_others(tmp_path, project):
    following, later = (write_netcdf(tmp_path / f"{h}.nc", hours=[h, h + 6]) for h in (246, 2000))
    assert project.waves.taking([following]) == replace(project.waves, files=(*project.waves.files, following))
    assert project.waves.taking([later]) == replace(project.waves, files=(later,), hindcast=False)
