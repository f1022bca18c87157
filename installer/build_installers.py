"""Build the bundle and this system's installer: a .deb, a Windows setup program or a macOS disk image.

It needs Python 3.11 or newer and a network, with binutils and dpkg on Linux, and NSIS on Windows.
"""

import argparse
import os
import platform
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

from bundle import ROOT, VERSION
from bundle.debian import build_deb

INSTALLER = ROOT / "installer"
_PYINSTALLER = "pyinstaller~=6.16"


def run(*command: str | Path) -> None:
    # Nothing from the builder's own Python may leak into the bundle.
    clean = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    subprocess.run(command, check=True, env=clean)


def make_environment(folder: Path) -> Path:
    """Return the Python of an environment that holds the product's dependencies and PyInstaller alone."""
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wanted, record = "\n".join([*project["dependencies"], _PYINSTALLER]), folder / "installed.txt"
    if not record.is_file() or record.read_text(encoding="utf-8") != wanted:
        run(sys.executable, "-m", "venv", "--clear", folder)
        run(python, "-m", "pip", "install", "--quiet", "--no-compile", "--only-binary", ":all:", *wanted.splitlines())
        record.write_text(wanted, encoding="utf-8")
    return python


def build_setup(bundle: Path, icon: Path, out: Path) -> Path:
    setup = out / f"shiproute-{VERSION}-setup.exe"
    makensis = shutil.which("makensis") or Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS", "makensis.exe")
    names = {"VERSION": VERSION, "BUNDLE": bundle, "ICON": icon, "SETUP": setup}
    defines = [f"-D{name}={value}" for name, value in names.items()]
    run(makensis, "-V2", "-WX", *defines, INSTALLER / "windows" / "shiproute.nsi")
    return setup


def build_disk_image(app: Path, stage: Path, out: Path) -> Path:
    image = out / f"shiproute-{VERSION}-{platform.machine()}.dmg"
    shutil.rmtree(stage, ignore_errors=True)
    run("ditto", app, stage / app.name)
    (stage / "Applications").symlink_to("/Applications")
    run("hdiutil", "create", "-ov", "-format", "ULMO", "-volname", "shiproute", "-srcfolder", stage, image)
    return image


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--work", type=Path, default=ROOT / "build", help="for its environment (default: build)")
    parser.add_argument("--out", type=Path, default=ROOT / "dist", help="for the results (default: dist)")
    parser.add_argument("--bundle-only", action="store_true", help="make no installer")
    arguments = parser.parse_args()
    work, out = arguments.work.resolve(), arguments.out.resolve()

    python = make_environment(work / "venv")
    places = ("--workpath", work / "pyinstaller", "--distpath", out)
    run(python, "-m", "PyInstaller", "--noconfirm", "--log-level", "WARN", *places, INSTALLER / "shiproute.spec")
    bundle = out / "shiproute"
    size = sum(path.lstat().st_size for path in bundle.rglob("*") if not path.is_dir())
    print(f"{bundle}: {size / 1e6:.0f} MB")
    if arguments.bundle_only:
        return
    if sys.platform == "win32":
        installer = build_setup(bundle, work / "pyinstaller" / "shiproute" / "shiproute.ico", out)
    elif sys.platform == "darwin":
        installer = build_disk_image(out / "shiproute.app", work / "image", out)
    else:
        installer = build_deb(bundle, work / "deb", out)
    print(f"{installer}: {installer.stat().st_size / 1e6:.0f} MB")


if __name__ == "__main__":
    try:
        main()
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"The build failed: {error}")
