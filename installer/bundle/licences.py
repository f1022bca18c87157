"""The bundle's manual, with the licence text of whatever went into the bundle."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable
from importlib.metadata import Distribution, distributions
from pathlib import Path

from bundle import ROOT
from bundle.contents import Entry

CREDITS = ROOT / "docs" / "credits.md"
_GPL_LIBRARIES = re.compile(
    r"(lib)?(readline|history|gdbm|fftw|gsl|lzo|jbig|x264|x265"
    r"|Qt6?(Charts|DataVisualization|Graphs|Lottie|NetworkAuth|Quick3D|QuickTimeline|VirtualKeyboard|WaylandCompositor))"
)
_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice|authors", re.IGNORECASE)
_HEADING = """
## Licence texts

These are the texts that came with the parts of this copy. Where a library came inside another's package without
its text, the text is that of the build system's own copy of the library, whose version may differ.

"""


class LicenceError(Exception):
    """The bundle holds something that it must not, or that the credits do not name."""


def library_name(place: str) -> str:
    """Return "curl" for libcurl-8b9c369e.so.4."""
    return re.sub(r"^lib|(-[0-9a-f]{8})*(\.\d+)*\.(so|dylib|dll).*", "", Path(place).name)


def refuse_gpl(places: Iterable[str]) -> None:
    if found := sorted(place for place in places if _GPL_LIBRARIES.match(Path(place).name)):
        raise LicenceError(f"These are under the GPL, and must stay out of the bundle: {', '.join(found)}.")


def uncredited(names: Iterable[str]) -> list[str]:
    """Return the packages or libraries that the credits do not name in backticks, where * stands for anything."""
    named = re.findall(r"`([^`\n]+)`", CREDITS.read_text(encoding="utf-8"))
    pattern = "|".join(re.escape(name.replace("_", "-")).replace(r"\*", ".*") for name in named)
    return sorted({name for name in names if not re.fullmatch(pattern, name.replace("_", "-"), re.IGNORECASE)})


def _joined(paths: Iterable[Path]) -> str:
    return "\n\n".join(f"==== {path.name} ====\n\n{path.read_text('utf-8', errors='replace')}" for path in paths)


def _package_text(package: Distribution) -> str:
    files = (file for file in package.files or () if _LICENCE_FILE.search(file.name) or "licenses" in file.parts)
    return _joined(Path(file.locate()) for file in files if file.suffix not in (".py", ".pyc", ".qm"))


def _python_text() -> str:
    places = (Path(sysconfig.get_path("stdlib"), "LICENSE.txt"), Path(sys.base_prefix, "LICENSE.txt"))
    if text := _joined(path for path in places if path.is_file()):
        return text
    raise LicenceError(f"This Python has no {places[0]}.")


def _system_texts(libraries: set[str]) -> dict[str, str]:
    """Return Debian's copyright files for those of the libraries that the build system has too."""
    if not shutil.which("dpkg-query"):
        return {}
    patterns = [f"*/lib{name}.so.*" for name in sorted(libraries)]
    listing = subprocess.run(["dpkg-query", "--search", *patterns], capture_output=True, text=True).stdout
    packages = set(re.findall(r"^(lib[^:, ]+)", listing, re.MULTILINE))
    paths = {package: Path("/usr/share/doc", package, "copyright") for package in packages}
    return {package: _joined([path]) for package, path in paths.items() if path.is_file()}


def write_manual(folder: Path, entries: list[Entry]) -> None:
    """Copy `docs/`, and end its credits with links to the texts. Stop at anything uncredited."""
    refuse_gpl(place for place, _, kind in entries if kind in ("BINARY", "EXTENSION"))
    sources = {Path(source) for _, source, _ in entries if source}
    packages = [each for each in distributions() if any(Path(file.locate()) in sources for file in each.files or ())]
    libraries = {library_name(place) for place, _, kind in entries if kind == "BINARY" and "plugins" not in place}
    # The credits list the libraries of the Linux bundle. Elsewhere, the same ones go by other names.
    checked = [package.name for package in packages] + (list(libraries) if sys.platform == "linux" else [])
    if missing := uncredited(checked):
        raise LicenceError(f"Look up the licence of {', '.join(missing)}, and add each to {CREDITS}.")

    texts = {f"Python {sys.version.split()[0]}": _python_text()}
    texts |= {f"{package.name} {package.version}": _package_text(package) for package in packages}
    texts |= {f"GNU {path.stem}": _joined([path]) for path in (ROOT / "installer" / "licence_texts").glob("*.txt")}
    texts |= _system_texts(libraries)
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(CREDITS.parent, folder)
    (folder / "licences").mkdir()
    lines = []
    for title in sorted(texts, key=str.lower):
        file = f"licences/{title.replace(' ', '-')}.txt"
        if texts[title]:
            (folder / file).write_text(texts[title], encoding="utf-8")
        lines.append(f"- [{title}]({file})" if texts[title] else f"- {title}, under the licence named above")
    with (folder / CREDITS.name).open("a", encoding="utf-8") as page:
        page.write(_HEADING + "\n".join(lines) + "\n")
