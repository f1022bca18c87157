"""XML within limits. Entities are never expanded, and nothing outside the text is ever opened."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from shiproute.base.errors import InputError
from shiproute.formats.text import clean_name

MAX_DEPTH = 64
MAX_ELEMENTS = 400_000
MAX_ATTRIBUTES = 1_000_000

XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'
_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"})


@dataclass(slots=True)
class Element:
    """An element by its local name, since makers of route files do not keep to the namespaces."""

    name: str
    attributes: dict[str, str]
    line: int
    text: str = ""
    children: list["Element"] = field(default_factory=list)

    def all(self, *path: str) -> list["Element"]:
        """Return the elements at a path of direct children."""
        found = [self]
        for name in path:
            found = [child for parent in found for child in parent.children if child.name == name]
        return found

    def within(self, *names: str) -> Iterator["Element"]:
        """Yield the outermost elements of these names at any depth, in the order of the file."""
        for child in self.children:
            yield from [child] if child.name in names else child.within(*names)

    def get(self, *path: str) -> str:
        """Return the first value of an attribute, the last name, at a path of children; or ""."""
        values = (element.attributes.get(path[-1], "").strip() for element in self.all(*path[:-1]))
        return next(filter(None, values), "")

    def text_at(self, *path: str) -> str:
        """Return the text of the first element at a path of children; or ""."""
        return next((element.text for element in self.all(*path)), "")


class _TreeBuilder:
    def __init__(self) -> None:
        self.document = Element("", {}, 0)
        self._open: list[tuple[Element, list[str]]] = [(self.document, [])]
        self._count = 0
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = lambda text: self._open[-1][1].append(text)
        self.parser.StartDoctypeDeclHandler = self._doctype

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._count += 1
        if len(self._open) > MAX_DEPTH:
            raise InputError(f"elements are nested deeper than the limit of {MAX_DEPTH}.")
        if self._count > MAX_ELEMENTS:
            raise InputError(f"more than the limit of {MAX_ELEMENTS:,} XML elements.")
        element = Element(name.rpartition(":")[2], attributes, self.parser.CurrentLineNumber)
        self._open[-1][0].children.append(element)
        self._open.append((element, []))

    def _end(self, _name: str) -> None:
        element, pieces = self._open.pop()
        element.text = "".join(pieces).strip()

    def _doctype(self, _name: str, system_id: str | None, _public_id: str | None, has_subset: int) -> None:
        if has_subset or system_id:
            raise InputError("its DOCTYPE brings in entities or other definitions, which are never read.")


def parse_xml(text: str, source: str) -> Element:
    """Return the root element. `source` names the file in messages."""
    if text.count('"') + text.count("'") > 2 * MAX_ATTRIBUTES:
        raise InputError(f"{source}: more than the limit of {MAX_ATTRIBUTES:,} XML attributes.")
    # XML allows nothing before its declaration; moving blank lines behind it keeps the line numbers.
    body = text.lstrip()
    blank_lines = "\n" * text.count("\n", 0, len(text) - len(body))
    cut = body.find("?>") + 2 if body.startswith("<?xml") and "?>" in body else 0
    builder = _TreeBuilder()
    try:
        builder.parser.Parse((body[:cut] + blank_lines + body[cut:]), True)
    except InputError as error:
        raise InputError(f"{source}, line {builder.parser.CurrentLineNumber}: {error}") from error
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise InputError(f"{source}, line {error.lineno}: the XML is damaged or cut short: {cause}.") from error
    except UnicodeError as error:
        raise InputError(f"{source}: the XML holds characters that are not allowed.") from error
    return builder.document.children[0]


def escaped(name: str) -> str:
    """Return a name fit to stand as text or between double quotes."""
    return clean_name(name).translate(_ESCAPES)
