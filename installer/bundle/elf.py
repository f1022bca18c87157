"""Linux libraries: which the bundle needs, which the system supplies, and making them smaller."""

import hashlib
import os
import re
import shutil
import struct
import subprocess
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

# Every desktop has these, and they must match its drivers, fonts and services. The values are Debian's packages.
SYSTEM_LIBRARIES = {
    r"ld-linux.*|lib(c|dl|m|pthread|resolv|rt|util)": "libc6",
    r"libstdc\+\+": "libstdc++6",
    "libgcc_s": "libgcc-s1",
    "libz": "zlib1g",
    "libGL": "libgl1",
    "libEGL": "libegl1",
    "libX11": "libx11-6",
    "libX11-xcb": "libx11-xcb1",
    "libxcb": "libxcb1",
    "libxcb-randr": "libxcb-randr0",
    "libxcb-render": "libxcb-render0",
    "libxcb-shm": "libxcb-shm0",
    "libxcb-sync": "libxcb-sync1",
    "libxcb-xfixes": "libxcb-xfixes0",
    "libwayland-client": "libwayland-client0",
    "libwayland-cursor": "libwayland-cursor0",
    "libdbus-1": "libdbus-1-3",
    "libexpat": "libexpat1",
    "libfontconfig": "libfontconfig1",
    "libfreetype": "libfreetype6",
    r"lib(glib|gthread)-2\.0": "libglib2.0-0",
    "libzstd": "libzstd1",
    "liblzma": "liblzma5",
    "libbz2": "libbz2-1.0",
}
_LOADED_SEGMENT = 1
_OPENED_BY_NAME = re.compile(r"/plugins/|(^|/)lib(python3[.\d]*|llvmlite|eccodes)\.so")


def system_package(library: str) -> str:
    """Return the package that supplies a library, or "" if the bundle must."""
    stem = library.partition(".so")[0]
    return next((package for pattern, package in SYSTEM_LIBRARIES.items() if re.fullmatch(pattern, stem)), "")


def _headers(path: Path | str) -> str:
    return subprocess.run(["objdump", "-p", path], capture_output=True, text=True, check=True).stdout


def needed_by(path: Path | str) -> list[str]:
    return re.findall(r"NEEDED\s+(\S+)", _headers(path))


def versions_needed(path: Path, family: str) -> list[tuple[int, ...]]:
    """Return the versions of GLIBC or GLIBCXX that a file asks for."""
    return [tuple(map(int, found.split("."))) for found in re.findall(rf" {family}_(\d[\d.]*)", _headers(path))]


def only_reachable(binaries: list[tuple[str, str, str]], saved_bytes: Counter[str]) -> list[tuple[str, str, str]]:
    """Keep Python's extensions, Qt's plugins and the libraries that those load."""
    waiting = [entry for entry in binaries if entry[2] == "EXTENSION" or _OPENED_BY_NAME.search(entry[0])]
    kept = set(waiting)
    while waiting:
        names = {name for name in needed_by(waiting.pop()[1]) if not system_package(name)}
        found = {entry for entry in binaries if Path(entry[0]).name in names} - kept
        kept |= found
        waiting += found
    for _, source, _ in set(binaries) - kept:
        saved_bytes["libraries that nothing loads, or that the system has"] += Path(source).stat().st_size
    return sorted(kept)


def libraries_in(folder: Path) -> Iterator[Path]:
    return (path for path in sorted(folder.rglob("*.so*")) if path.is_file() and not path.is_symlink())


def _drop_empty_segments(library: Path) -> None:
    """strip leaves them misaligned in a library that was patched for its wheel, and the loader then refuses it."""
    with library.open("r+b") as file:
        table, entry_size, count = struct.unpack("<32xQ14x2H", file.read(58))  # 64-bit, little-endian ELF.
        for entry in range(table, table + count * entry_size, entry_size):
            file.seek(entry)
            kind, size_in_memory = struct.unpack("<I36xQ", file.read(48))
            if kind == _LOADED_SEGMENT and not size_in_memory:
                file.seek(entry)
                file.write(bytes(4))


def _strip(library: Path) -> None:
    stripped = library.with_name(f"{library.name}.stripped")
    if subprocess.run(["strip", "--strip-unneeded", "-o", stripped, library], capture_output=True).returncode == 0:
        _drop_empty_segments(stripped)
        loads = subprocess.run(["ldd", stripped], capture_output=True).returncode == 0
        if loads and stripped.stat().st_size < library.stat().st_size:
            shutil.copyfile(stripped, library)
    stripped.unlink(missing_ok=True)


def shrink(folder: Path, saved_bytes: Counter[str]) -> None:
    """Strip symbols, and keep one copy of a library that several wheels bring."""
    first_copies: dict[tuple[str, bytes], Path] = {}
    for library in libraries_in(folder):
        size = library.stat().st_size
        _strip(library)
        saved_bytes["symbols"] += size - library.stat().st_size
        first = first_copies.setdefault((library.name, hashlib.sha256(library.read_bytes()).digest()), library)
        if first != library:
            saved_bytes["second copies"] += library.stat().st_size
            library.unlink()
            library.symlink_to(os.path.relpath(first, library.parent))
