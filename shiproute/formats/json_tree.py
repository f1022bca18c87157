"""JSON within limits. Numbers stay text, so that the readers treat 4.5 and "4.5" alike."""

import json
import re
from typing import Any

from shiproute.base.errors import InputError

MAX_DEPTH = 64
MAX_VALUES = 1_500_000

_DECODER = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str, strict=False)
_BETWEEN_DOCUMENTS = re.compile(r"[\s\x1e]*")


def _is_too_deep(level: list[Any]) -> bool:
    for _ in range(MAX_DEPTH):
        groups = (value.values() if isinstance(value, dict) else value for value in level)
        level = [item for group in groups for item in group if isinstance(item, dict | list)]
    return bool(level)


def parse_json(text: str, source: str) -> list[object]:
    """Return the document, or the several that follow each other, as in a file with one on each line."""
    if sum(map(text.count, ",[{\x1e")) > MAX_VALUES:
        raise InputError(f"{source}: more than the limit of {MAX_VALUES:,} JSON values.")
    too_deep = InputError(f"{source}: the JSON is nested deeper than the limit of {MAX_DEPTH}.")
    documents: list[object] = []
    end = 0
    while (gap := _BETWEEN_DOCUMENTS.match(text, end)) and gap.end() < len(text):
        try:
            if text[gap.end()] not in "[{":
                raise json.JSONDecodeError("Extra data", text, gap.end())
            document, end = _DECODER.raw_decode(text, gap.end())
        except json.JSONDecodeError as error:
            cause = error.msg.removesuffix(" at").removesuffix(" starting").lower()
            raise InputError(f"{source}, line {error.lineno}: the JSON is damaged or cut short: {cause}.") from error
        except RecursionError as error:
            raise too_deep from error
        documents.append(document)
    if _is_too_deep(documents):
        raise too_deep
    return documents
