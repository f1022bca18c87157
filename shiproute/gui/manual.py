"""The manual, read offline: the pages of `docs/`, and the credits."""

import re
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QKeySequence, QTextCursor, QTextDocument, QTextTable, QTextTableFormat
from PySide6.QtWidgets import QHBoxLayout, QListWidget, QTextBrowser, QVBoxLayout, QWidget

from shiproute.base.files import resource_path
from shiproute.gui.ship.form import text_field
from shiproute.gui.widgets import action, button, row

CONTENTS = "README.md"
_IMAGE_WIDTH_PX = 780


def manual_folder() -> Path:
    """Return `docs/`, which lies among the resources of an installed package and beside those of a checkout."""
    installed = resource_path("docs")
    return installed if installed.is_dir() else resource_path("..").resolve() / "docs"


class _Page(QTextBrowser):
    """Shows local pages alone: a link to the web is never followed."""

    def __init__(self) -> None:
        super().__init__()
        self.setOpenLinks(False)
        self.document().setDocumentMargin(18)

    def loadResource(self, kind: int, name: QUrl | str) -> object:
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return None
        image, ratio = QImage(QUrl(name).toLocalFile()), self.devicePixelRatioF()
        if not image.isNull():
            image = image.scaledToWidth(round(_IMAGE_WIDTH_PX * ratio), Qt.TransformationMode.SmoothTransformation)
            image.setDevicePixelRatio(ratio)
        return image


class Manual(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("shiproute manual")
        self.page, self.contents, self.search = _Page(), QListWidget(), text_field(placeholder="Find on this page")
        links = re.findall(r"\[([^\]]+)\]\(([\w-]+\.md)\)", (manual_folder() / CONTENTS).read_text(encoding="utf-8"))
        titles = {name: title for title, name in reversed(links)}
        self._paths = [manual_folder() / name for name in dict.fromkeys([CONTENTS, *(name for _, name in links)])]
        self.contents.addItems([titles.get(path.name, "Contents") for path in self._paths])
        self.contents.setSpacing(2)
        self.contents.setFixedWidth(self.contents.sizeHintForColumn(0) + 30)
        self._history: list[Path] = []
        self.back_action = action(self, "Back", self._go_back, QKeySequence.StandardKey.Back)
        find = action(self, "Find", self.search.setFocus, QKeySequence.StandardKey.Find)
        self.addActions([self.back_action, find, action(self, "Close", self.close, "Esc")])
        right = QVBoxLayout()
        right.addLayout(row(button(self.back_action), self.search))
        right.addWidget(self.page)
        layout = QHBoxLayout(self)
        layout.addWidget(self.contents)
        layout.addLayout(right, 1)
        self.resize(1060, 680)
        self.contents.currentRowChanged.connect(self._choose)
        self.page.anchorClicked.connect(self._follow)
        self.search.returnPressed.connect(self._find_next)

    def open(self, path: Path, heading: str = "") -> None:
        if self._history[-1:] != [path]:
            self._history.append(path)
            self._load(path)
        self.back_action.setEnabled(len(self._history) > 1)
        self.contents.setCurrentRow(self._paths.index(path) if path in self._paths else -1)
        block = self.page.document().begin()
        while heading and block.isValid():
            if (
                block.blockFormat().headingLevel()
                and re.sub(r"[^\w-]", "", block.text().lower().replace(" ", "-")) == heading
            ):
                self.page.verticalScrollBar().setValue(
                    int(self.page.document().documentLayout().blockBoundingRect(block).top())
                )
            block = block.next()
        self.show()
        self.raise_()

    def _choose(self, index: int) -> None:
        if index >= 0:
            self.open(self._paths[index])

    def _load(self, path: Path) -> None:
        text, document = path.read_text(encoding="utf-8", errors="replace"), self.page.document()
        document.setBaseUrl(QUrl.fromLocalFile(f"{path.parent}/"))
        if path.suffix != ".md":
            self.page.setPlainText(text)
            return
        self.page.setMarkdown(text.replace("\\|", "∣"))  # Qt would show the backslash that escapes a bar in a table.
        cursor = QTextCursor(document)
        cursor.beginEditBlock()
        while cursor.movePosition(QTextCursor.MoveOperation.NextBlock):
            if (spacing := cursor.blockFormat()).headingLevel():
                spacing.setTopMargin(20)
                spacing.setBottomMargin(6)
                cursor.setBlockFormat(spacing)
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                look = frame.format()
                look.setCellPadding(4)
                look.setTopMargin(8)
                look.setBottomMargin(8)
                look.setBorderBrush(self.palette().mid())
                look.setBorder(1)
                look.setBorderStyle(QTextTableFormat.BorderStyle.BorderStyle_Solid)
                look.setBorderCollapse(True)
                frame.setFormat(look)
        cursor.endEditBlock()

    def _follow(self, link: QUrl) -> None:
        path = (self._history[-1].parent / link.path()).resolve() if link.path() else self._history[-1]
        if link.isRelative() and not path.is_file() and "resources/" in link.path():  # As laid out in a wheel.
            path = resource_path(link.path().partition("resources/")[2])
        if link.isRelative() and path.is_file() and path.suffix in (".md", ".txt"):
            self.open(path, link.fragment())

    def _go_back(self) -> None:
        del self._history[-1]
        self.open(self._history.pop())

    def _find_next(self) -> None:
        if not self.page.find(self.search.text()):
            self.page.moveCursor(QTextCursor.MoveOperation.Start)
            self.page.find(self.search.text())
