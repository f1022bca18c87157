"""The Debian package: the bundle in /opt, with its commands, menu entry, icon and file type."""

import shutil
import subprocess
from pathlib import Path

from bundle import ROOT, VERSION, elf

_FILES = {
    "usr/share/applications/shiproute.desktop": "installer/linux/shiproute.desktop",
    "usr/share/mime/packages/shiproute.xml": "installer/linux/shiproute.xml",
    "usr/share/icons/hicolor/scalable/apps/shiproute.svg": "resources/icon.svg",
}
_LINKS = {
    "usr/bin/shiproute": "/opt/shiproute/shiproute",
    "usr/bin/shiproute-window": "/opt/shiproute/shiproute-window",
    "usr/share/doc/shiproute/manual": "/opt/shiproute/_internal/shiproute/resources/docs",
}
_FONTS = "fonts-dejavu-core | fonts-liberation | fonts-noto-core"
_CONTROL = """\
Package: shiproute
Version: {version}
Architecture: {architecture}
Maintainer: The shiproute project
Installed-Size: {size_kib}
Depends: {depends}
Section: science
Priority: optional
Description: offline voyage fatigue planning
 Shows what a route costs a ship's hull, and how high the stress may get.
 It is a planning aid, not a navigation chart.
"""


def dependencies(bundle: Path) -> list[str]:
    """Return the packages that supply what the bundle's libraries ask for and it does not hold."""
    libraries = list(elf.libraries_in(bundle))
    outside = {name for path in libraries for name in elf.needed_by(path)} - {path.name for path in bundle.rglob("*")}
    if unknown := sorted(name for name in outside if not elf.system_package(name)):
        raise OSError(f"the bundle lacks {', '.join(unknown)}. Install them on this computer, and build again.")
    glibc = max((version for path in libraries for version in elf.versions_needed(path, "GLIBC")), default=(2,))
    packages = {elf.system_package(name) for name in outside} - {"libc6"}
    return [f"libc6 (>= {'.'.join(map(str, glibc))})", *sorted(packages), _FONTS]


def build_deb(bundle: Path, stage: Path, out: Path) -> Path:
    depends = ", ".join(dependencies(bundle))
    shutil.rmtree(stage, ignore_errors=True)
    shutil.copytree(bundle, stage / "opt" / "shiproute", symlinks=True)
    for place in (*_FILES, *_LINKS, "DEBIAN/control"):
        (stage / place).parent.mkdir(parents=True, exist_ok=True)
    for place, source in _FILES.items():
        shutil.copyfile(ROOT / source, stage / place)
    for place, target in _LINKS.items():
        (stage / place).symlink_to(target)
    architecture = subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()
    size_kib = sum(path.lstat().st_size for path in stage.rglob("*")) // 1024
    control = _CONTROL.format(version=VERSION, architecture=architecture, size_kib=size_kib, depends=depends)
    (stage / "DEBIAN" / "control").write_text(control, encoding="utf-8")
    for path in (stage, *stage.rglob("*")):
        if not path.is_symlink():  # Whatever the builder's umask was.
            path.chmod(0o755 if path.is_dir() or path == stage / "opt/shiproute/shiproute" else 0o644)
    package = out / f"shiproute_{VERSION}_{architecture}.deb"
    subprocess.run(["dpkg-deb", "--root-owner-group", "-Zxz", "--build", stage, package], check=True)
    return package
