"""YAML as plain text, lists and dictionaries. No object is ever constructed from it."""

from dataclasses import dataclass, field
from typing import Any

from shiproute.base.errors import InputError
from shiproute.formats.rao.listing import Line

MAX_DEPTH = 30
MAX_NODES = 2_000_000


@dataclass(slots=True)
class Node:
    """A scalar has `text`. A mapping's `items` alternate between key and value."""

    line: int
    text: str = ""
    items: list["Node"] = field(default_factory=list)
    is_mapping: bool = False

    def pairs(self) -> list[tuple[str, "Node"]]:
        items = self.items if self.is_mapping else []
        return [(key.text, value) for key, value in zip(items[::2], items[1::2], strict=True)]

    def get(self, key: str) -> "Node":
        """Return a mapping's value, or an empty node."""
        return next((value for name, value in self.pairs() if name == key), Node(self.line))


def _build(events: Any, source: str) -> Node:
    import yaml

    top = Node(1)
    open_nodes: list[tuple[Node, str | None, int]] = [(top, None, 0)]
    anchors: dict[str, tuple[Node, int]] = {}
    count = 0
    for event in events:
        number = event.start_mark.line + 1
        if getattr(event, "tag", None):
            raise Line(source, number, "").error("YAML tags (!) are not read.")
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in anchors:
                raise Line(source, number, "").error("this alias refers to nothing before it.")
            node, size = anchors[event.anchor]
            open_nodes[-1][0].items.append(node)
            count += size  # As if it were copied, which is what makes an alias bomb large.
        elif isinstance(event, yaml.ScalarEvent):
            open_nodes[-1][0].items.append(node := Node(number, event.value))
            count += 1
            if event.anchor:
                anchors[event.anchor] = node, 1
        elif isinstance(event, yaml.CollectionStartEvent):
            node = Node(number, is_mapping=isinstance(event, yaml.MappingStartEvent))
            open_nodes[-1][0].items.append(node)
            open_nodes.append((node, event.anchor, count))
            count += 1
        elif isinstance(event, yaml.CollectionEndEvent):
            node, anchor, before = open_nodes.pop()
            if anchor:
                anchors[anchor] = node, count - before
        if len(open_nodes) > MAX_DEPTH:
            raise Line(source, number, "").error(f"nested deeper than the limit of {MAX_DEPTH} levels.")
        if count > MAX_NODES:
            raise Line(source, number, "").error(f"more than the limit of {MAX_NODES:,} values.")
    if len(top.items) != 1:
        raise InputError(f"{source}: it holds {len(top.items)} YAML documents, and must hold one.")
    return top.items[0]


def parse_yaml(text: str, source: str) -> Node:
    """Return a document's top node."""
    import yaml  # Slow to import, and seldom needed.

    try:
        return _build(yaml.parse(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)), source)
    except yaml.YAMLError as error:
        mark, problem = getattr(error, "problem_mark", None), getattr(error, "problem", "a bad character")
        place = f"{source}, line {mark.line + 1}" if mark else source
        raise InputError(f"{place}: not valid YAML: {problem}. Is the file damaged or cut short?") from error
