"""The .deb and the Windows setup program, each round a stand-in for the bundle."""

import configparser
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import pytest
from build_installers import build_setup
from bundle import VERSION, debian, elf, icons
from PySide6 import QtCore

from shiproute.project.storage import SUFFIX

on_debian = pytest.mark.skipif(
    sys.platform != "linux" or not all(map(shutil.which, ("dpkg-deb", "objdump", "strip"))),
    reason="needs dpkg and binutils",
)


@pytest.fixture
def bundle(tmp_path):
    folder = tmp_path / "a bundle"
    (folder / "_internal").mkdir(parents=True)
    for name in ("shiproute", "shiproute-window", "_internal/data"):
        (folder / name).write_text("stand-in")
    return folder


@on_debian
def test_the_deb_has_a_menu_entry_that_opens_projects(bundle, tmp_path):
    shutil.copy(shutil.which("true"), bundle / "_internal" / "libtrue.so")
    package, root = debian.build_deb(bundle, tmp_path / "stage", tmp_path), tmp_path / "root"
    subprocess.run(["dpkg-deb", "--extract", package, root], check=True)
    fields = subprocess.check_output(["dpkg-deb", "--field", package], text=True)
    assert f"Version: {VERSION}\n" in fields and "libc6 (>= 2." in fields and "fonts-" in fields

    menu = configparser.RawConfigParser()
    menu.read(root / "usr/share/applications/shiproute.desktop")
    entry = menu["Desktop Entry"]
    program = (root / "usr/bin" / entry["Exec"].split()[0]).readlink()
    assert (root / program.relative_to("/")).is_file()
    assert (root / "opt/shiproute/shiproute").stat().st_mode & 0o777 == 0o755
    assert (root / f"usr/share/icons/hicolor/scalable/apps/{entry['Icon']}.svg").is_file()
    kind = ElementTree.parse(root / "usr/share/mime/packages/shiproute.xml").find("{*}mime-type")
    assert entry["MimeType"] == f"{kind.get('type')};" and kind.find("{*}glob").get("pattern") == f"*{SUFFIX}"


@on_debian
def test_a_bundle_that_lacks_a_library_is_not_packed(bundle):
    shutil.copy(QtCore.__file__, bundle / "_internal")
    with pytest.raises(OSError, match=r"lacks .*libQt6Core"):
        debian.dependencies(bundle)


@on_debian
def test_only_libraries_that_something_loads_are_kept():
    qt = Path(QtCore.__file__).parent / "Qt" / "lib"
    entries = [(name, str(qt / name), "BINARY") for name in ("libQt6Core.so.6", "libQt6Network.so.6")]
    entries += [("libstdc++.so.6", QtCore.__file__, "BINARY"), ("QtCore.so", QtCore.__file__, "EXTENSION")]
    assert [place for place, _, _ in elf.only_reachable(entries, Counter())] == ["QtCore.so", "libQt6Core.so.6"]


@pytest.mark.skipif(not shutil.which("makensis"), reason="needs NSIS")
def test_the_windows_setup_compiles_and_asks_for_no_administrator(bundle, tmp_path, qapp):
    icons.write_icons(tmp_path)
    content = build_setup(bundle, tmp_path / "shiproute.ico", tmp_path).read_bytes()
    assert content.startswith(b"MZ") and b'level="asInvoker"' in content and b"requireAdministrator" not in content
