"""The icon in the forms that Windows and macOS want. Both are a table of PNG images."""

import struct
from pathlib import Path

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from bundle import ROOT

_ICO_SIZES_PX = (16, 24, 32, 48, 64, 256)
_ICNS_SIZES_PX = {b"ic11": 32, b"ic12": 64, b"ic07": 128, b"ic08": 256, b"ic09": 512, b"ic10": 1024}


def _png(size_px: int) -> bytes:
    image = QImage(size_px, size_px, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(ROOT / "resources" / "icon.svg")).render(painter)
    buffer = QBuffer()
    image.save(buffer, "PNG")
    return bytes(buffer.data().data())


def write_icons(folder: Path) -> None:
    """Write shiproute.ico and shiproute.icns."""
    table, images = struct.pack("<3H", 0, 1, len(_ICO_SIZES_PX)), b""
    for size in _ICO_SIZES_PX:
        png, offset = _png(size), 6 + 16 * len(_ICO_SIZES_PX) + len(images)
        table += struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(png), offset)
        images += png
    (folder / "shiproute.ico").write_bytes(table + images)
    blocks = b"".join(_icns_block(kind, _png(size)) for kind, size in _ICNS_SIZES_PX.items())
    (folder / "shiproute.icns").write_bytes(_icns_block(b"icns", blocks))


def _icns_block(kind: bytes, content: bytes) -> bytes:
    return kind + struct.pack(">I", 8 + len(content)) + content
