"""What goes into the bundle, and how it starts. Building and using a real one is the smoke test's job."""

import ast
import os
import re
import subprocess
import sys
import tomllib
from collections import Counter
from importlib.metadata import packages_distributions

import pytest
from bundle import ROOT, contents, entry, icons, licences
from PySide6.QtGui import QImageReader

from shiproute.formats.wave_files import decoder
from shiproute.gui import dialogs

OPTIONAL = {"dask", "distributed"}
DEPENDENCIES = {
    re.match(r"[\w-]+", line)[0].lower()
    for line in tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
}


@pytest.fixture(scope="module")
def imported():
    names = set()
    for path in (ROOT / "shiproute").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                names |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                names |= {f"{node.module}.{alias.name}" for alias in node.names}
    return names


def test_nothing_that_the_product_imports_is_left_out(imported):
    left_out = tuple(f"{name}." for name in set(contents.EXCLUDED_MODULES) - OPTIONAL)
    assert [name for name in imported if f"{name}.".startswith(left_out)] == []


def test_the_dependencies_are_what_the_product_imports(imported):
    others = {name.split(".")[0] for name in imported} - sys.stdlib_module_names - OPTIONAL - {"shiproute"}
    others -= {"shiboken6"}  # PySide6 brings it, at its own version.
    owners = packages_distributions()
    supplying = {name: {owner.lower().replace("_", "-") for owner in owners[name]} for name in others}
    assert [name for name, packages in supplying.items() if not packages & DEPENDENCIES] == []
    assert DEPENDENCIES - set().union(*supplying.values()) == set()


def test_commands_that_are_loaded_by_name_are_taken_in():
    assert {"shiproute.cli.long_term", "shiproute._public", "shiproute.gui"} <= set(contents.hidden_modules())


@pytest.mark.parametrize(
    ("place", "kept"),
    [
        ("PySide6/Qt/plugins/platforms/libqxcb.so", True),
        ("PySide6/Qt/plugins/platforms/libqcocoa.dylib", True),
        (r"PySide6\plugins\platforms\qwindows.dll", True),
        (r"PySide6\plugins\iconengines\qsvgicon.dll", True),
        (r"eccodes\eccodes_memfs.dll", True),
        ("gribapi/grib_api.h", True),
        ("shiproute/resources/atlas.npz", True),
        ("PySide6/Qt/plugins/platforms/libqvnc.so", False),
        (r"PySide6\plugins\platforminputcontexts\qtvirtualkeyboardplugin.dll", False),
        (r"PySide6\translations\qtbase_de.qm", False),
    ],
)
def test_each_system_keeps_what_it_needs(place, kept):
    assert (not contents.reason_to_drop(place)) == kept


def test_geodesics_need_only_the_bare_database(tmp_path):
    import pyproj

    whole = ("proj.db", os.path.join(pyproj.datadir.get_data_dir(), "proj.db"), "DATA")  # noqa: PTH118
    [(_, bare, _)] = contents.with_bare_proj_database([whole], tmp_path, Counter())
    code = f"import pyproj; pyproj.datadir.set_data_dir({str(tmp_path)!r}); print(pyproj.Geod(ellps='WGS84').a)"
    assert subprocess.check_output([sys.executable, "-W", "error", "-c", code], text=True).strip() == "6378137.0"
    assert (tmp_path / bare).stat().st_size < 100_000


def test_the_credits_name_every_dependency_and_all_data():
    assert licences.uncredited([*DEPENDENCIES, "left-pad"]) == ["left-pad"]
    page = licences.CREDITS.read_text(encoding="utf-8")
    assert [path.name for path in (ROOT / "resources" / "credits").iterdir() if f"/{path.name})" not in page] == []


@pytest.mark.parametrize(
    ("place", "complaint"),
    [("libreadline.so.8", "under the GPL"), ("PySide6/Qt6VirtualKeyboard.dll", "under the GPL")]
    + [("a.libs/libunheard-0123abcd.so.1", "licence of unheard")] * (sys.platform == "linux"),
)
def test_a_gpl_or_unknown_library_stops_the_build(tmp_path, place, complaint):
    with pytest.raises(licences.LicenceError, match=complaint):
        licences.write_manual(tmp_path / "docs", [(place, place, "BINARY")])


def test_the_bundled_credits_lead_to_the_licence_texts(tmp_path):
    import numpy

    licences.write_manual(tmp_path / "docs", [("numpy", numpy.__file__, "PYMODULE")])
    links = re.findall(r"\((licences/.*)\)", (tmp_path / "docs" / "credits.md").read_text(encoding="utf-8"))
    texts = "".join((tmp_path / "docs" / link).read_text(encoding="utf-8") for link in links)
    for words in ("NumPy Developers", "Python Software Foundation", "GNU LESSER GENERAL", "GNU GENERAL PUBLIC"):
        assert words in texts


def test_qt_reads_both_icons(tmp_path, qapp):
    icons.write_icons(tmp_path)
    for name in ("shiproute.ico", "shiproute.icns"):
        reader = QImageReader(str(tmp_path / name))
        assert reader.imageCount() == 6
        image = reader.read()
        assert image.pixelColor(image.width() * 3 // 4, image.height() * 9 // 16).name() == "#1560a8"


def test_the_entry_knows_the_decoders_flag():
    assert entry.SERVE_FLAG == decoder.SERVE_FLAG


def test_a_program_without_a_console_runs_commands():
    code = "import sys, entry; sys.stdin = sys.stdout = sys.stderr = None; sys.exit(entry.start())"
    path = {"PYTHONPATH": os.pathsep.join([str(ROOT), str(ROOT / "installer" / "bundle")])}
    assert subprocess.call([sys.executable, "-c", code, "ports", "halifax"], env=os.environ | path) == 0


def test_a_double_click_on_a_bad_file_is_answered_in_a_dialog(tmp_path, monkeypatch, qapp):
    told = []
    monkeypatch.setattr(dialogs, "tell_error", lambda parent, what, why: told.append(why))
    (tmp_path / "cut.shiproute").write_text("{")
    assert entry.open_from_desktop([str(tmp_path / "cut.shiproute")]) == 2
    assert len(told) == 1 and "cut.shiproute" in told[0]


@pytest.mark.skipif(sys.platform != "linux", reason="numba's cache can be moved on Linux only")
def test_a_bundle_compiles_once_whatever_the_working_folder(tmp_path):
    code = (
        "import sys; sys.frozen = True; from shiproute.base.compiled import kernel\n"
        "exec(compile('def twice(x): return 2 * x', 'shiproute/kernels.py', 'exec'))\n"
        "compiled = kernel(twice); compiled(1); print(len(compiled.stats.cache_hits))"
    )
    environment = os.environ | {"PYTHONPATH": str(ROOT), "XDG_CACHE_HOME": str(tmp_path / "cache")}
    hits = [
        int(subprocess.check_output([sys.executable, "-c", code], cwd=folder, env=environment))
        for folder in (tmp_path, tmp_path / "cache")
    ]
    assert hits == [0, 1]
