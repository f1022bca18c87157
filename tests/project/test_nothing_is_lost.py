"""A kill in mid-save, a full disk and a read-only folder, each for real in a child process."""

import os
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from shiproute.formats.routes import WRITE_SUFFIXES
from shiproute.project.example import example_project
from shiproute.project.recovery import Autosave
from shiproute.project.storage import open_project, save_project

posix = pytest.mark.skipif(os.name != "posix", reason="needs resource limits and file modes")

# Every kind of writing is tried with the old project, and then again with a far larger one after the mishap.
WRITER = """
import os, sys
from dataclasses import replace
from pathlib import Path
from shiproute.base.errors import InputError
from shiproute.formats.routes import WRITE_SUFFIXES, write_route
from shiproute.formats.ship_file import save_ship
from shiproute.project.example import example_project
from shiproute.project.recovery import Autosave
from shiproute.project.storage import save_project

os.chdir(sys.argv[1])
os.environ["SHIPROUTE_HOME"] = "state"
old, autosave = example_project(), Autosave()
route = old.voyage.route
noise = tuple(replace(point, name=os.urandom(5000).hex()) for point in route.waypoints)
new = replace(old.adding_routes([replace(route, name="New", waypoints=noise)]), seed=2)
writes = [
    lambda project: save_project(project, "a.shiproute"),
    lambda project: autosave.keep(project, None).result(),
    lambda project: save_ship(project.ship, "a.toml"),
    *(lambda project, s=suffix: write_route(project.voyages[-1].route, "a" + s) for suffix in WRITE_SUFFIXES),
]
for write in writes:
    write(old)
"""
REFUSALS = """
files = lambda: {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}
before = files()
{mishap}
for write in writes:
    try:
        write(new)
    except InputError as error:
        print(error)
assert files() == before
"""
FILE_SIZE_LIMIT = """
import resource, signal
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
"""
FULL_DISK = """
filler = open("filler", "wb", buffering=0)
os.unlink("filler")
try:
    while True:
        filler.write(bytes(4096))
except OSError:
    pass
"""
READ_ONLY = """
for path in (Path(), *Path().rglob("*")):
    path.chmod(0o555 if path.is_dir() else 0o666)
if os.geteuid() == 0:
    os.seteuid(65534)
"""


def run(script, folder, *launcher):
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    command = [*launcher, sys.executable, "-c", WRITER + script, folder]
    return subprocess.run(command, capture_output=True, text=True, env=environment, timeout=100, check=False)


def check_all_refused(child, cause):
    assert (child.returncode, child.stderr) == (0, "")
    assert [f"cannot be written: {cause}" in line for line in child.stdout.splitlines()] == [True] * (
        3 + len(WRITE_SUFFIXES)
    )


@posix
def test_a_write_that_stops_halfway_leaves_every_old_file_and_no_litter(tmp_path):
    check_all_refused(run(REFUSALS.replace("{mishap}", FILE_SIZE_LIMIT), tmp_path), "File too large")


@pytest.mark.skipif(sys.platform != "linux", reason="needs a mount namespace")
def test_a_full_disk(tmp_path):
    mount = ["unshare", "--map-root-user", "--mount", "sh", "-c", 'mount -t tmpfs -o size=1m disk "$0" && exec "$@"']
    if subprocess.run(["env", *mount, tmp_path, "true"], capture_output=True, check=False).returncode:
        pytest.skip("this system allows no private mounts")
    check_all_refused(run(REFUSALS.replace("{mishap}", FULL_DISK), tmp_path, *mount, tmp_path), "No space left")


@posix
def test_read_only_folders(tmp_path):
    child = run(REFUSALS.replace("{mishap}", READ_ONLY), tmp_path)
    for path in (tmp_path, *tmp_path.rglob("*")):
        path.chmod(0o755)
    check_all_refused(child, "Permission denied")


@pytest.mark.parametrize("during", ["save", "autosave"])
def test_a_kill_in_mid_save_leaves_the_old_file_and_the_autosaved_work(tmp_path, monkeypatch, during):
    script = f"""
import signal
autosave.keep(new, Path("a.shiproute")).result()
def killed(descriptor):
    if (size := os.fstat(descriptor).st_size) > 10_000:
        os.ftruncate(descriptor, size // 2)
        os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))
os.fsync = killed
newest = replace(new, seed=3)
save_project(newest, "a.shiproute") if {during == "save"} else autosave.keep(newest, Path("a.shiproute")).result()
"""
    child = run(script, tmp_path)
    assert (child.returncode, child.stderr) == (-signal.SIGKILL if os.name == "posix" else signal.SIGTERM, "")
    assert len(open_project(tmp_path / "a.shiproute").voyages) == len(example_project().voyages)
    monkeypatch.setenv("SHIPROUTE_HOME", str(tmp_path / "state"))
    autosave = Autosave()
    recovered = autosave.recover(tmp_path / "a.shiproute")
    autosave.close()
    assert (recovered.project.seed, recovered.project.voyages[-1].route.name) == (2, "New")


def test_a_state_folder_that_cannot_be_made_does_not_hinder_saving(tmp_path, monkeypatch):
    (tmp_path / "state").write_text("a file in the way")
    monkeypatch.setenv("SHIPROUTE_HOME", str(tmp_path / "state"))
    autosave, project = Autosave(), replace(example_project(), seed=5)
    assert autosave.recover() is None
    assert "cannot be written" in str(autosave.keep(project, None).exception())
    autosave.discard().result()
    autosave.close()
    save_project(project, tmp_path / "a.shiproute")
    assert open_project(tmp_path / "a.shiproute").seed == 5
