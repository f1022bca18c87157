"""The project file: one self-contained JSON document with a format version."""

import json
from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from typing import Any

from shiproute.base.errors import InputError
from shiproute.base.files import read_bytes, write_atomically
from shiproute.formats.mapping import MAX_NESTING, Fields, refuse_deep_nesting
from shiproute.formats.ship_tables import ship_from_table, ship_to_table
from shiproute.formats.text import decode_text
from shiproute.geo.route import LegGeometry, Route, Waypoint
from shiproute.project.campaign_table import campaign_from_table, campaign_to_table
from shiproute.project.document import Project, Voyage
from shiproute.project.limits_table import limits_from_table, limits_to_table
from shiproute.project.long_term_table import long_term_from_table, long_term_to_table
from shiproute.project.study_table import study_from_table, study_to_table
from shiproute.project.wave_source_table import waves_from_table, waves_to_table
from shiproute.ship.stress_model import ModelKind

SUFFIX = ".shiproute"
FORMAT_NAME = "shiproute project"
FORMAT_VERSION = 1
LIMIT_MB = 50

# Each is a field of the project. They are given the file's folder, so that other files can be named from there.
_PARTS: dict[str, tuple[Callable[[Any, Path], object], Callable[[object, str, Path], Any]]] = {
    "waves": (waves_to_table, waves_from_table),
    "limits": (limits_to_table, limits_from_table),
    "study": (study_to_table, study_from_table),
    "long_term": (long_term_to_table, long_term_from_table),
    "campaign": (campaign_to_table, campaign_from_table),
}
_PROJECT_KEYS = ("format", "format_version", "seed", "selected", "ship", "voyages", *_PARTS)
_VOYAGE_KEYS = ("name", "departure", "speed_kn", "head_seas", "loading", "model", "speed_loss", "waypoints")
_WAYPOINT_KEYS = ("lat", "lon", "name", "geometry", "speed_kn")
_RARE_WAYPOINT_KEYS = ("pinned", "stay_h")


def save_project(project: Project, path: str | Path) -> None:
    """Write the project. The file is replaced in one step, so a failed save leaves the old one whole."""
    folder = Path(path).resolve().parent
    document = {
        "format": FORMAT_NAME,
        "format_version": FORMAT_VERSION,
        "seed": project.seed,
        "selected": project.selected,
        "ship": ship_to_table(project.ship),
        "voyages": [_voyage_table(voyage) for voyage in project.voyages],
    } | {key: write(getattr(project, key), folder) for key, (write, _) in _PARTS.items()}
    content = (json.dumps(document, indent=1, ensure_ascii=False) + "\n").encode(errors="replace")
    if len(content) > LIMIT_MB * 1_000_000:
        raise InputError(f"{path}: the project would pass the limit of {LIMIT_MB} MB. Delete some voyages.")
    write_atomically(Path(path), content)


def _voyage_table(voyage: Voyage) -> dict[str, object]:
    route = voyage.route
    return {
        "name": route.name,
        "departure": route.departure and route.departure.isoformat(),
        "speed_kn": route.speed_kn,
        "head_seas": voyage.head_seas,
        "loading": voyage.loading,
        "model": voyage.model,
        "speed_loss": voyage.speed_loss,
        "waypoints": [
            {key: getattr(point, key) for key in _WAYPOINT_KEYS}
            | {key: value for key in _RARE_WAYPOINT_KEYS if (value := getattr(point, key))}
            for point in route.waypoints
        ],
    }


def open_project(path: str | Path) -> Project:
    """Return the project in a file. The file is only read, whatever is wrong with it."""
    path = Path(path)
    document = _parse_json(decode_text(read_bytes(path, LIMIT_MB), path.name), path.name)
    if not isinstance(document, dict) or document.get("format") != FORMAT_NAME:
        raise InputError(f"{path.name}: not a shiproute project.")
    version = document.get("format_version")
    if type(version) is not int or version < 1:
        raise InputError(f"{path.name}: the project is damaged: its format_version is not a version number.")
    if version > FORMAT_VERSION:
        raise InputError(
            f"{path.name}: saved by a newer shiproute (project format {version}; this one reads up to "
            f"{FORMAT_VERSION}). Update shiproute to open it."
        )
    fields = Fields(document, path.name, _PROJECT_KEYS)
    parts = {
        key: read(fields.raw(key), f"{path.name}, {key}", path.resolve().parent)
        for key, (_, read) in _PARTS.items()
        if fields.has(key)
    }
    with fields.blamed():
        return Project(
            ship=ship_from_table(fields.raw("ship"), f"{path.name}, ship"),
            voyages=tuple(map(_voyage, fields.tables("voyages", "voyage", _VOYAGE_KEYS))),
            selected=fields.whole_number("selected", 0),
            seed=fields.whole_number("seed", 0),
            **parts,
        )


def _parse_json(text: str, source: str) -> object:
    if not text.lstrip().startswith("{"):
        raise InputError(f"{source}: not a shiproute project{'' if text.strip() else ': the file is empty'}.")
    refuse_deep_nesting(text, source)
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{source}, line {error.lineno}: the project is damaged or cut short ({error.msg.lower()})."
        ) from error
    except RecursionError:
        raise InputError(f"{source}: nested deeper than the limit of {MAX_NESTING} levels.") from None
    except ValueError as error:
        raise InputError(f"{source}: the project is damaged: it holds a number of impossible length.") from error


def _voyage(fields: Fields) -> Voyage:
    written = fields.text("departure")
    try:
        departure = datetime.fromisoformat(written)
    except ValueError:
        raise fields.error(f'departure "{written[:40]}" is not an ISO 8601 time.') from None
    model = fields.choice("model", ModelKind) if fields.has("model") else ModelKind.SIMPLIFIED
    waypoints = tuple(map(_waypoint, fields.tables("waypoints", "waypoint", _WAYPOINT_KEYS + _RARE_WAYPOINT_KEYS)))
    with fields.blamed():
        route = Route(fields.text("name"), waypoints, fields.optional_number("speed_kn"), departure)
        return Voyage(
            route, fields.flag("head_seas"), fields.text("loading", "") or None, model, fields.flag("speed_loss")
        )


def _waypoint(fields: Fields) -> Waypoint:
    geometry = fields.choice("geometry", LegGeometry)
    with fields.blamed():
        position = fields.number("lat"), fields.number("lon")
        return Waypoint(
            *position,
            fields.text("name", ""),
            geometry,
            fields.optional_number("speed_kn"),
            fields.flag("pinned"),
            **fields.given_numbers("stay_h"),
        )
