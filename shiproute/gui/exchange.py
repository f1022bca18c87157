"""Routes, ships and tables going into and out of the project."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint
from shiproute.formats.along_route import write_along_route
from shiproute.formats.kinds import FileKind, file_kind, taken_for
from shiproute.formats.rao.reading import RAO_SUFFIXES, RaoFile, read_rao_file
from shiproute.formats.routes import READ_SUFFIXES, RouteFile, read_routes, write_route
from shiproute.formats.ship_file import load_ship, save_ship
from shiproute.geo.land_crossings import land_crossings
from shiproute.gui import dialogs
from shiproute.gui.editor import Editor
from shiproute.gui.project_files import ProjectFiles
from shiproute.gui.widgets import Banner
from shiproute.gui.workers import Activity
from shiproute.project.storage import SUFFIX
from shiproute.ship.ship import Ship
from shiproute.voyage.cautions import land_warnings

_ERRORS_SHOWN = 6
_ROUTE_KINDS = {
    "RTZ 1.2": ".rtz",
    "RTZ 1.1": ".rtz",
    "RTZ 1.0": ".rtz",
    "Zipped RTZ 1.2": ".rtzp",
    "GPX": ".gpx",
    "KML": ".kml",
    "KMZ": ".kmz",
    "GeoJSON": ".geojson",
    **dialogs.TABLE_KINDS,
}


Importable = Ship | RouteFile | RaoFile | FileKind
_READERS: dict[FileKind, Callable[[Path], Importable]] = {
    FileKind.SHIP: load_ship,
    FileKind.RAOS: read_rao_file,
    FileKind.ROUTES: read_routes,
}


def read_importable(path: Path) -> Importable:
    """Return the ship, the RAOs or the routes in a file that is not a project. Of any other file, return the kind."""
    kind = file_kind(path)
    with taken_for(kind):
        return _READERS[kind](path) if kind in _READERS else kind


class Exchange(QObject):
    routes_added = Signal()
    raos_read = Signal(list)
    files_sorted = Signal(object)
    done = Signal(str)

    def __init__(
        self, window: QWidget, editor: Editor, activity: Activity, banner: Banner, files: ProjectFiles
    ) -> None:
        super().__init__(window)
        self._window, self._editor, self._banner, self._files = window, editor, banner, files
        self._reader = activity.new_worker()

    def take_files(self, paths: Sequence[Path], read: Callable[[Path], Importable] = read_importable) -> None:
        """Open a project, or add routes, a ship and RAOs to the open one. The RAO files make one set."""
        if projects := [path for path in paths if path.suffix.lower() == SUFFIX]:
            self._files.open(projects[0])
            return

        def read_all(checkpoint: Checkpoint) -> list[Importable | InputError]:
            contents: list[Importable | InputError] = []
            for index, path in enumerate(paths):
                checkpoint(index / len(paths))
                try:
                    contents.append(read(path))
                except InputError as error:
                    contents.append(error)
            return contents

        def refused(*errors: InputError) -> None:
            what = "A file was not imported." if len(errors) == 1 else f"{len(errors)} files were not imported."
            dialogs.tell_error(self._window, what, "\n".join(map(str, errors[:_ERRORS_SHOWN])))

        def take_all(contents: list[Importable | InputError]) -> None:
            if errors := [content for content in contents if isinstance(content, InputError)]:
                refused(*errors)
            warnings = []
            for path, content in zip(paths, contents, strict=True):
                self._files.remember_folder(path)
                if isinstance(content, Ship | RouteFile):
                    warnings += self.take(path, content)
            self._banner.tell(*warnings)
            if rao_files := [content for content in contents if isinstance(content, RaoFile)]:
                self.raos_read.emit(rao_files)
            if kinds := {path: kind for path, kind in zip(paths, contents, strict=True) if isinstance(kind, FileKind)}:
                self.files_sorted.emit(kinds)

        self._reader.start("Reading", read_all, take_all, refused)

    def take(self, path: Path, content: Ship | RouteFile, ask: bool = True) -> list[str]:
        """Put what was read into the project, and return the warnings to show."""
        if isinstance(content, Ship):
            self._editor.edit("change ship", self._editor.project.with_ship(content))
            return [f'The ship is now "{content.name}". Undo brings back the one before.']
        routes = list(content.routes)
        if len(routes) > 1 and ask:
            question = f"{path.name} holds {len(routes)} routes. Choose one or more."
            routes = [routes[i] for i in dialogs.choose_several(self._window, question, [r.name for r in routes])]
        if not routes:
            return []
        try:
            self._editor.edit("import route", self._editor.project.adding_routes(routes))
        except InputError as error:
            return [f"{path.name} was not imported: {error}"]
        self.routes_added.emit()
        return list(content.warnings)

    def ask_for_route(self) -> None:
        self._ask_for("Import route", f"Routes ({' '.join(f'*{suffix}' for suffix in READ_SUFFIXES)})", read_routes)

    def ask_for_ship(self) -> None:
        self._ask_for("Load ship", "Ship files (*.toml)", load_ship)

    def ask_for_raos(self) -> None:
        kinds = f"RAO files ({' '.join(f'*{suffix} *{suffix.upper()}' for suffix in RAO_SUFFIXES)})"
        if paths := dialogs.choose_several_to_open(self._window, "Import RAOs", self._files.folder, kinds):
            self.take_files(paths, read_rao_file)

    def export_route(self) -> None:
        project = self._editor.project
        # The figures rest on this speed, so the file states it even where it is only the ship's.
        route = replace(self._editor.route, speed_kn=self._editor.route.speed_kn or project.ship.service_speed_kn)

        def write(path: Path, kind: str) -> Sequence[str]:
            version = kind[-3:] if "RTZ" in kind else "1.2"
            return [*write_route(route, path, rtz_version=version), *land_warnings(land_crossings(route))]

        self._export("Export route", route.name, _ROUTE_KINDS, write)

    def export_table(self) -> None:
        def write(path: Path, kind: str) -> Sequence[str]:
            write_along_route(self._editor.project.assess(self._editor.project.voyage, paths=0), path)
            return []

        self._export("Export along-route table", f"{self._editor.route.name} along route", dialogs.TABLE_KINDS, write)

    def export_ship(self) -> None:
        def write(path: Path, kind: str) -> Sequence[str]:
            save_ship(self._editor.project.ship, path)
            return []

        self._export("Save ship file", self._editor.project.ship.name, {"Ship file": ".toml"}, write)

    def _ask_for(self, title: str, kinds: str, read: Callable[[Path], Importable]) -> None:
        if path := dialogs.choose_to_open(self._window, title, self._files.folder, kinds):
            self.take_files([path], read)

    def _export(
        self, title: str, name: str, kinds: dict[str, str], write: Callable[[Path, str], Sequence[str]]
    ) -> None:
        chosen = dialogs.choose_to_save(self._window, title, self._files.folder / dialogs.file_name(name), kinds)
        if chosen is None:
            return
        try:
            self._banner.tell(*write(*chosen))
        except InputError as error:
            dialogs.tell_error(self._window, "Nothing was exported.", str(error))
            return
        self._files.remember_folder(chosen[0])
        self.done.emit(f"Exported to {chosen[0]}")
