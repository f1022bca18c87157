"""The start script's decisions. Nothing here installs anything: its steps are recorded instead."""

import ast
import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

SCRIPT = Path(__file__).resolve().parents[1] / "installer" / "start.py"


def load(root):
    spec = importlib.util.spec_from_file_location("start", root / "installer" / "start.py")
    start = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(start)
    start.steps, start.working = [], True

    def run_step(command, **_options):
        if "venv" in command:
            start.steps.append("venv")
            shutil.rmtree(start.VENV, ignore_errors=True)
            start.site_packages().mkdir(parents=True)
            (start.VENV / "pyvenv.cfg").touch()
            return True
        if "pip" in command:
            start.steps.append(command[-1])
            (start.site_packages() / "numpy").mkdir(exist_ok=True)
        else:
            start.steps.append(" ".join(command))
        return start.working

    start.run_step = run_step
    start.python_version = lambda: "3.11"
    return start


@pytest.fixture
def start(tmp_path):
    root = tmp_path / "checkout"
    (root / "installer").mkdir(parents=True)
    shutil.copy(SCRIPT, root / "installer")
    (root / "pyproject.toml").write_text("one")
    return load(root)


def steps_of(start, *extras):
    start.steps.clear()
    start.prepare_environment(set(extras))
    return start.steps


def test_an_old_python_is_told_so():
    ast.parse(SCRIPT.read_text(encoding="utf-8"), feature_version=(3, 6))
    code = f"import runpy, sys; sys.version_info = (3, 10, 0); runpy.run_path({str(SCRIPT)!r})"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.returncode == 1
    assert done.stderr.startswith("shiproute needs Python 3.11 or newer")


def test_it_installs_only_what_is_new(start):
    assert steps_of(start) == ["venv", "."]
    assert steps_of(start) == []
    assert steps_of(start, "test") == [".[test]"]
    assert steps_of(start) == []
    (start.ROOT / "pyproject.toml").write_text("two")
    assert steps_of(start, "lint") == [".[lint,test]"]


@pytest.mark.parametrize(
    "damage",
    [
        lambda start: start.RECORD.unlink(),
        lambda start: start.RECORD.write_text('{"root'),
        lambda start: (start.site_packages() / "numpy").rmdir(),
        lambda start: setattr(start, "python_version", lambda: ""),
    ],
)
def test_a_broken_environment_is_made_anew(start, damage):
    steps_of(start)
    damage(start)
    assert steps_of(start) == ["venv", "."]


def test_a_moved_checkout_is_set_up_anew(start):
    steps_of(start)
    assert steps_of(load(start.ROOT.rename(start.ROOT.with_name("moved")))) == ["venv", "."]


def test_a_failed_install_is_explained_and_tried_again(start, capsys):
    start.working = False
    assert start.main(["route"]) == 1
    printed = capsys.readouterr()
    assert "no network" in printed.err and printed.out == ""
    start.working = True
    assert steps_of(start) == ["venv", "."]


def test_a_folder_that_is_no_environment_is_left_alone(start):
    start.VENV.mkdir()
    (start.VENV / "notes.txt").touch()
    with pytest.raises(start.SetupError, match="Move it away"):
        steps_of(start)


def test_a_missing_ensurepip_is_explained(start, monkeypatch):
    monkeypatch.setitem(sys.modules, "ensurepip", None)
    with pytest.raises(start.SetupError, match=r"apt-get install python3\.\d+-venv"):
        steps_of(start)


def test_a_second_start_waits_for_the_first(start):
    with Path(start.__file__).open("rb") as second:
        with start.one_at_a_time():
            assert not start.try_lock(second.fileno())
        assert start.try_lock(second.fileno())


def test_pytest_runs_everything_unless_tests_are_named(start, monkeypatch):
    monkeypatch.chdir(start.ROOT)
    everything = str(start.ROOT / "tests")
    assert everything in start.pytest_arguments(["-q", "-k", "installer"])
    assert everything not in start.pytest_arguments(["-q", "installer/start.py::test_it"])


def bare_linux(start, monkeypatch, manager, user_id):
    """Make it seem that two X11 libraries and a font are missing, until something is installed."""
    listing = "\tlibxcb-icccm.so.4 => not found\n\tlibc.so.6 => /lib/libc.so.6\n\tlibxcb-shape.so.0 => not found\n"
    start.output_of = lambda command: listing if "libqxcb" in str(command) and not start.steps else ""
    start.has_font = lambda: False
    monkeypatch.setattr(shutil, "which", lambda name: name == manager)
    monkeypatch.setattr(os, "geteuid", lambda: user_id, raising=False)


@pytest.mark.parametrize(
    ("manager", "advice"),
    [
        ("apt-get", "--no-install-recommends fonts-dejavu-core libxcb-icccm4 libxcb-shape0"),
        ("dnf", "sudo dnf install -y dejavu-sans-fonts libxcb xcb-util-wm"),
        ("pacman", "--noconfirm libxcb ttf-dejavu xcb-util-wm"),
        ("zypper", "install dejavu-fonts libxcb-icccm4 libxcb-shape0"),
        ("other", "with your package manager"),
    ],
)
def test_a_user_is_given_the_command(start, monkeypatch, manager, advice):
    bare_linux(start, monkeypatch, manager, user_id=1000)
    with pytest.raises(start.SetupError, match=advice):
        start.provide_qt_libraries(start.QT_ALWAYS + start.QT_ON_X11)
    assert start.steps == []


def test_tests_run_without_the_x11_libraries(start, monkeypatch, capsys):
    bare_linux(start, monkeypatch, "apt-get", user_id=1000)
    start.provide_qt_libraries(start.qt_files_needed(["--test"]))
    assert "libxcb-icccm4" in capsys.readouterr().err


def test_a_pdf_report_needs_qt_and_a_font(start, monkeypatch, capsys):
    bare_linux(start, monkeypatch, "apt-get", user_id=1000)
    assert start.qt_files_needed(["assess", "a.rtz", "--report", "a.xlsx"]) == ()
    needed = start.qt_files_needed(["assess", "a.rtz", "--report=a.PDF"])
    assert needed == start.QT_ALWAYS
    start.provide_qt_libraries(needed)
    assert "fonts-dejavu-core" in capsys.readouterr().err


def test_root_installs_them(start, monkeypatch):
    bare_linux(start, monkeypatch, "apt-get", user_id=0)
    start.provide_qt_libraries(start.QT_ALWAYS + start.QT_ON_X11)
    assert start.steps[0] == "apt-get update"
    assert start.steps[1].endswith("fonts-dejavu-core libxcb-icccm4 libxcb-shape0")
