"""What is left out of the bundle on every system, and what PyInstaller cannot find by itself."""

import re
import sqlite3
from collections import Counter
from contextlib import closing
from pathlib import Path

from bundle import ROOT

Entry = tuple[str, str, str]
"""PyInstaller's record of a file: its place in the bundle, its source and its kind."""

EXCLUDED_MODULES = [
    # Under the GPL, or built on libraries that are.
    *("readline", "_gdbm", "_dbm", "dbm"),
    # Nothing here uses a network or a terminal's screen. hashlib has digests of its own.
    *("ssl", "_ssl", "_hashlib", "curses", "_curses", "tkinter", "sqlite3", "_sqlite3", "xmlrpc", "_uuid"),
    *("pydoc_data", "setuptools", "pkg_resources", "distutils", "_distutils_hack", "pip", "lib2to3", "test"),
    # A cluster needs shiproute in each worker's Python, and local cores need no Dask.
    *("dask", "distributed", "pandas", "matplotlib"),
    *("numba.cuda", "numba.tests", "numba.testing", "numba.pycc", "numba.np.ufunc.tbbpool", "numba.np.ufunc.omppool"),
    *("numpy.distutils", "scipy.cluster", "scipy.datasets", "scipy.fftpack", "scipy.io", "scipy.odr"),
    *("scipy.signal", "scipy.stats"),
    *(f"PySide6.Qt{name}" for name in ("DBus", "Network", "OpenGL", "PrintSupport", "Qml", "Quick", "Test", "UiTools")),
]

# An allowlist, since each release of Qt brings more.
_QT_PLUGINS = re.compile(
    r"platforms/(lib)?q(xcb|wayland.*|offscreen|windows|cocoa)\.|imageformats/(lib)?q(svg|jpeg)\.|iconengines/"
    r"|platforminputcontexts/lib(compose|ibus)|platformthemes/libqxdgdesktopportal"
    r"|wayland-decoration-client/|wayland-shell-integration/libxdg-shell"
)
_UNUSED_FILES = {
    "Qt's translations": r"^PySide6/(Qt/)?translations/",
    "software OpenGL": r"opengl32sw\.dll$",
    "PROJ's database": r"(^|/)share/proj/(?!proj\.db$)|^eckitlib/share/proj/",
    "headers and tools": r"^ec(codes|kit)lib/(bin/|include/|cmake/|lib(64)?/(cmake|pkgconfig)/)|\.(pyi|pxd|pyx|a)$",
}


def hidden_modules() -> list[str]:
    """Return all of shiproute's modules, since commands are imported by name, and one that numba imports from C."""
    paths = (path.relative_to(ROOT).with_suffix("") for path in (ROOT / "shiproute").rglob("*.py"))
    own = sorted(".".join(path.parts).removesuffix(".__init__") for path in paths if path.name != "__main__")
    return [*own, "numba._devicearray"]


def reason_to_drop(place: str) -> str:
    """Return why a file is not needed, or "" if it is."""
    place = place.replace("\\", "/")
    if place.startswith("PySide6/") and "/plugins/" in place and not _QT_PLUGINS.match(place.split("/plugins/")[1]):
        return "Qt's plugins"
    return next((reason for reason, pattern in _UNUSED_FILES.items() if re.search(pattern, place)), "")


def without_unused(entries: list[Entry], saved_bytes: Counter[str]) -> list[Entry]:
    for place, source, kind in entries:
        if kind != "SYMLINK" and (reason := reason_to_drop(place)):
            saved_bytes[reason] += Path(source).stat().st_size
    return [entry for entry in entries if not reason_to_drop(entry[0])]


def with_bare_proj_database(entries: list[Entry], work: Path, saved_bytes: Counter[str]) -> list[Entry]:
    """Geodesics need none of PROJ's coordinate systems, but pyproj wants to read its database's version."""
    found = next(entry for entry in entries if Path(entry[0]).name == "proj.db")
    bare = work / "proj.db"
    bare.unlink(missing_ok=True)
    with closing(sqlite3.connect(bare)) as database:
        database.execute("ATTACH ? AS whole", (found[1],))
        database.execute("CREATE TABLE metadata AS SELECT * FROM whole.metadata")
        database.commit()
    saved_bytes["PROJ's database"] += Path(found[1]).stat().st_size - bare.stat().st_size
    return [(found[0], str(bare), found[2]) if entry == found else entry for entry in entries]


def without_dead_links(entries: list[Entry]) -> list[Entry]:
    """Drop the links that PyInstaller made, at the top of the bundle, to libraries that have since been dropped."""
    places = {place for place, _, _ in entries}
    return [entry for entry in entries if entry[2] != "SYMLINK" or "/" in entry[0] or entry[1] in places]
