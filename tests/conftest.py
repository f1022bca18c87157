import os
from pathlib import Path

import pytest
from hypothesis import settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile("quick", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("quick")

SHARED_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


@pytest.fixture(scope="session")
def shared_data():
    """The folder of public sample files, which the project does not hold."""
    if not SHARED_DATA.is_dir():
        pytest.skip("needs the public sample files in ../shared/data")
    return SHARED_DATA


@pytest.fixture(autouse=True)
def own_state_folder(tmp_path, monkeypatch):
    """Keeps settings and autosaves away from those of the person who runs the tests."""
    monkeypatch.setenv("SHIPROUTE_HOME", str(tmp_path / "state"))
