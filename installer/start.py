"""Set shiproute up in this checkout if need be, and start it. Needs only Python 3.11 or newer.

python installer/start.py [shiproute arguments]      open the app, or run one of its commands
python installer/start.py --test [pytest arguments]  run the tests
python installer/start.py --lint                     check style, types and layers
"""

# Keep to the syntax of Python 3.6, so that an old Python gets as far as the message below.
import contextlib
import hashlib
import importlib.util
import json
import os
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(
        f"shiproute needs Python 3.11 or newer, and this is {sys.version.split()[0]}."
        " Install a newer one from python.org or with your package manager, and start this script with it."
    )

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / ("python.exe" if os.name == "nt" else "python")
RECORD = VENV / "shiproute-setup.json"

INSTALL_COMMANDS = {
    "apt-get": ["apt-get", "install", "-y", "--no-install-recommends"],
    "dnf": ["dnf", "install", "-y"],
    "pacman": ["pacman", "-S", "--needed", "--noconfirm"],
    "zypper": ["zypper", "--non-interactive", "install"],
}
FONT = "a font"
# The package that holds a library, for each package manager in the order above.
PACKAGES = {
    FONT: "fonts-dejavu-core dejavu-sans-fonts ttf-dejavu dejavu-fonts",
    "libEGL.so.1": "libegl1 libglvnd-egl libglvnd Mesa-libEGL1",
    "libGL.so.1": "libgl1 libglvnd-glx libglvnd Mesa-libGL1",
    "libX11.so.6": "libx11-6 libX11 libx11 libX11-6",
    "libX11-xcb.so.1": "libx11-xcb1 libX11-xcb libx11 libX11-xcb1",
    "libdbus-1.so.3": "libdbus-1-3 dbus-libs dbus libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1 fontconfig fontconfig fontconfig",
    "libfreetype.so.6": "libfreetype6 freetype freetype2 libfreetype6",
    "libglib-2.0.so.0": "libglib2.0-0 glib2 glib2 libglib-2_0-0",
    "libgthread-2.0.so.0": "libglib2.0-0 glib2 glib2 libgthread-2_0-0",
    "libxcb-cursor.so.0": "libxcb-cursor0 xcb-util-cursor xcb-util-cursor libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4 xcb-util-wm xcb-util-wm libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0 xcb-util-image xcb-util-image libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1 xcb-util-keysyms xcb-util-keysyms libxcb-keysyms1",
    "libxcb-render-util.so.0": ("libxcb-render-util0 xcb-util-renderutil xcb-util-renderutil libxcb-render-util0"),
    "libxcb-util.so.1": "libxcb-util1 xcb-util xcb-util libxcb-util1",
    "libxkbcommon.so.0": "libxkbcommon0 libxkbcommon libxkbcommon libxkbcommon0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0 libxkbcommon-x11 libxkbcommon-x11 libxkbcommon-x11-0",
    "libz.so.1": "zlib1g zlib zlib libz1",
    "libzstd.so.1": "libzstd1 libzstd zstd libzstd1",
}
QT_ALWAYS = ("lib/libQt6Widgets.so.6", "lib/libQt6OpenGL.so.6", "plugins/platforms/libqoffscreen.so")
QT_ON_X11 = ("plugins/platforms/libqxcb.so",)
FONT_FOLDERS = ("/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts")
PYTEST_OPTIONS_WITH_VALUE = ("-k", "-m", "--ignore", "--deselect", "--basetemp", "--junitxml", "--junit-xml")


class SetupError(Exception):
    """The set-up cannot go on. The message says what to do."""


def say(message: str) -> None:
    # Standard output belongs to the app, whose --json a script may be reading.
    print(message, file=sys.stderr, flush=True)


def run_step(command: list, cwd: Path | None = None, env: dict | None = None) -> bool:
    """Run a step of the set-up with its output on standard error, and return whether it worked."""
    try:
        return subprocess.call(command, stdin=subprocess.DEVNULL, stdout=2, cwd=cwd, env=env) == 0
    except OSError:
        return False


def output_of(command: list) -> str:
    """Return what a command prints, which is nothing if it cannot run."""
    try:
        done = subprocess.run(command, capture_output=True, env={**os.environ, "LC_ALL": "C"})
    except OSError:
        return ""
    return done.stdout.decode(errors="replace")


@contextlib.contextmanager
def one_at_a_time() -> Iterator[None]:
    """Make a second start wait, so that it does not take a set-up in progress for a broken one."""
    with Path(__file__).open("rb") as script:
        told = False
        while not try_lock(script.fileno()):
            if not told:
                say("Waiting for another start of shiproute to finish setting up.")
            told = True
            time.sleep(0.2)
        yield


def try_lock(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            os.lseek(descriptor, 2**30, os.SEEK_SET)  # Past the end, so that others can still read the file.
            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        # Any other error means a file system without locks.
        return not isinstance(error, (BlockingIOError, PermissionError))
    return True


def site_packages() -> Path:
    return next(VENV.glob("lib/python*/site-packages"), VENV / "Lib" / "site-packages")


def installed_packages() -> list[str]:
    names = (path.name for path in site_packages().glob("*") if path.is_dir())
    return sorted(name for name in names if name.isidentifier() and name != "__pycache__")


def read_record() -> dict:
    with contextlib.suppress(OSError, ValueError):
        record = json.loads(RECORD.read_text(encoding="utf-8"))
        if isinstance(record, dict):
            return record
    return {}


def python_version() -> str:
    """Return the version of the environment's Python, or "" if it does not run."""
    return output_of([PYTHON, "-I", "-S", "-c", "import sys; print(*sys.version_info[:2], sep='.')"]).strip()


def is_sound(record: dict) -> bool:
    """Return whether the environment was finished, in this place, and is still whole."""
    return (
        record.get("root") == str(ROOT)
        and record.get("python") == python_version()
        and set(record.get("packages", ())) <= set(installed_packages())
    )


def make_environment() -> None:
    if VENV.exists() and not (VENV / "pyvenv.cfg").exists():
        ours = {"bin", "scripts", "include", "lib", "lib64", "share", ".gitignore", RECORD.name}
        if not VENV.is_dir() or any(path.name.lower() not in ours for path in VENV.iterdir()):
            raise SetupError(f"{VENV} is not a Python environment. Move it away, and start again.")
    if not all(importlib.util.find_spec(module) for module in ("venv", "ensurepip")):
        raise SetupError(
            "This Python lacks its venv or ensurepip module. On Debian and Ubuntu, install them with\n"
            f"    sudo apt-get install python3.{sys.version_info[1]}-venv\nand start again."
        )
    say(f"Making a Python environment in {VENV}")
    # The Python that runs this script may be the very one that is being replaced.
    base_python = getattr(sys, "_base_executable", sys.executable)
    if not run_step([base_python, "-I", "-m", "venv", "--clear", VENV]):
        raise SetupError(f"Could not make {VENV}. Is the folder writable, with 2 GB free, and the app closed?")


def prepare_environment(extras: set[str]) -> bool:
    """Bring the environment up to date, and return whether anything had to be installed."""
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()
    record = read_record()
    if is_sound(record):
        if record.get("pyproject") == digest and extras <= set(record.get("extras", ())):
            return False
        extras = extras | set(record.get("extras", ()))
    else:
        make_environment()
    say("Installing shiproute and what it needs. This takes a few minutes and a network, but only once.")
    target = "." + (f"[{','.join(sorted(extras))}]" if extras else "")
    # Without a wheel for this Python, pip would try to compile these, which fails late and obscurely.
    compiled = "h5py,llvmlite,netCDF4,numba,numpy,pyproj,python-calamine,scipy,shapely"
    wheels = ["--prefer-binary", "--only-binary", compiled]
    pip = [PYTHON, "-I", "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *wheels]
    if not run_step([*pip, "--editable", target], cwd=ROOT):
        raise SetupError(
            "The installation failed; pip's own message is above. The usual causes are:\n"
            "  - no network, or a proxy that needs the HTTPS_PROXY variable;\n"
            "  - less than 2 GB free, or on Windows a very long path to this folder;\n"
            "  - a 32-bit Python, or one so new that Qt or numba has no release for it yet.\n"
            "Put that right, and run the same command again."
        )
    record = {"root": str(ROOT), "python": python_version(), "pyproject": digest, "extras": sorted(extras)}
    RECORD.write_text(json.dumps({**record, "packages": installed_packages()}), encoding="utf-8")
    return True


def has_font() -> bool:
    files = (path for folder in FONT_FOLDERS for path in Path(os.path.expanduser(folder)).rglob("*"))  # noqa: PTH111
    found = any(path.suffix.lower() in (".ttf", ".otf", ".ttc") for path in files)
    return found or bool(output_of(["fc-list", ":scalable=true"]))


def missing_libraries(qt_files: tuple[str, ...]) -> list[str]:
    """Ask the loader, since Qt blames libxcb-cursor whichever library is missing."""
    listing = output_of(["ldd", *(site_packages() / "PySide6" / "Qt" / name for name in qt_files)])
    return sorted(set(re.findall(r"(\S+) => not found", listing)))


def package_for(library: str, manager: str) -> str:
    """Return the package that holds a library, or "" if it is not known."""
    if library in PACKAGES:
        return PACKAGES[library].split()[list(INSTALL_COMMANDS).index(manager)]
    if re.fullmatch(r"libxcb(-[a-z]+)?\.so\.\d+", library):
        return library.replace(".so.", "") if manager in ("apt-get", "zypper") else "libxcb"
    return f"{library}()(64bit)" if manager in ("dnf", "zypper") else ""


def provide_qt_libraries(needed: tuple[str, ...]) -> None:
    """Name what Qt lacks on Linux, install it as root, and stop if a `needed` Qt file still cannot load."""
    missing = missing_libraries(QT_ALWAYS + QT_ON_X11) + ([] if has_font() else [FONT])
    if not missing:
        return
    say(f"For its window and its PDFs, shiproute needs these from the system: {', '.join(missing)}.")
    manager = next((name for name in INSTALL_COMMANDS if shutil.which(name)), "")
    packages = sorted({package_for(library, manager) for library in missing} - {""}) if manager else []
    advice = "Install them with your package manager."
    if packages:
        command = INSTALL_COMMANDS[manager] + packages
        typed = " ".join(f"'{word}'" if "(" in word else word for word in command)
        advice = f"Install them with\n    sudo {'apt-get update && sudo ' * (manager == 'apt-get')}{typed}"
        if os.geteuid() == 0:
            say(f"Running {typed}")
            if manager == "apt-get":
                run_step(["apt-get", "update"])
            if run_step(command, env={**os.environ, "DEBIAN_FRONTEND": "noninteractive"}):
                advice = ""
    lacking = missing_libraries(needed) if needed else []
    if lacking:
        raise SetupError(advice or f"Still missing: {', '.join(lacking)}. Install them, and start again.")
    if advice:
        say(advice)


def qt_files_needed(arguments: list[str]) -> tuple[str, ...]:
    """Return the Qt files that this run cannot do without. Commands need none, unless they write a PDF."""
    if arguments[:1] not in ([], ["gui"], ["--test"]):
        return QT_ALWAYS if any(argument.lower().endswith(".pdf") for argument in arguments) else ()
    platform = os.environ.get("QT_QPA_PLATFORM") or ("wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb")
    on_x11 = platform == "xcb" and arguments[:1] != ["--test"] and bool(os.environ.get("DISPLAY"))
    return QT_ALWAYS + QT_ON_X11 if on_x11 else QT_ALWAYS


def pytest_arguments(arguments: list[str]) -> list[str]:
    """Point pytest at the project from any folder, without changing what relative paths mean."""
    names_tests = any(
        argument and before not in PYTEST_OPTIONS_WITH_VALUE and os.path.exists(argument.split("::")[0])  # noqa: PTH110
        for before, argument in zip(["", *arguments], arguments, strict=False)
    )
    everything = [] if names_tests else [str(ROOT / "tests")]
    return ["-c", str(ROOT / "pyproject.toml"), "--rootdir", str(ROOT), *everything, *arguments]


def lint() -> int:
    """Run every check, so that one run shows all that is wrong."""
    checks = (["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"], ["lint-imports"])
    failed = [check for check in checks if subprocess.call([SCRIPTS / check[0], *check[1:]], cwd=ROOT)]
    for check in failed:
        say(f"Failed: {' '.join(check)}")
    return int(bool(failed))


def hand_over(module: str, arguments: list[str]) -> int:
    # -P keeps Python files in the working folder from being imported in place of the real modules.
    command = [str(PYTHON), "-P", "-m", module, *arguments]
    if os.name == "posix":
        os.execv(command[0], command)  # So that signals reach the app itself.
    return subprocess.call(command)


def main(arguments: list[str]) -> int:
    mode = arguments[0] if arguments[:1] in (["--test"], ["--lint"]) else ""
    try:
        if mode == "--lint" and arguments[1:]:
            raise SetupError("--lint takes no other arguments.")
        with one_at_a_time():
            installed = prepare_environment({mode[2:]} if mode else set())
            needed = qt_files_needed(arguments)
            if sys.platform == "linux" and (needed or installed):
                provide_qt_libraries(needed)
        if mode == "--lint":
            return lint()
        if mode == "--test":
            return hand_over("pytest", pytest_arguments(arguments[1:]))
        return hand_over("shiproute", arguments)
    except SetupError as error:
        say(str(error))
    except OSError as error:
        say(f"shiproute could not start: {error}. If this goes on, delete {VENV} and start again.")
    except KeyboardInterrupt:
        return 130
    return 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
