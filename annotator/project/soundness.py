"""Whether a row that was read from a damaged file can be used. SQLite checks its pages, but no values."""

import codecs
import json
from typing import Any, get_type_hints

from annotator.formats.registry import FORMATS
from annotator.project.codec import decode_text, decode_tree
from annotator.project.storage.rows import (
    TABLES,
    DocumentRow,
    Original,
    Revision,
    Row,
    SectionRow,
    SentenceRow,
    Setting,
    Status,
    Version,
)

_COLUMN_TYPES = {kind: tuple(get_type_hints(kind).values()) for kind in TABLES}


def is_sound(row: Row) -> bool:
    if not all(map(isinstance, row, _COLUMN_TYPES[type(row)])):
        return False
    try:
        for value in row:
            if isinstance(value, str):
                value.encode()
        return _has_sound_values(row)
    except (ValueError, TypeError, LookupError, RecursionError):
        return False


def _has_sound_values(row: Row) -> bool:
    """It may raise instead of returning False."""
    match row:
        case Setting():
            value = json.loads(row.value)
            return row.name != "annotator" or isinstance(value, str)
        case DocumentRow():
            codecs.lookup(row.encoding)
            return row.format in FORMATS and row.newline in ("\n", "\r\n", "\r") and "\0" not in row.path
        case SectionRow():
            decode_text(row.opening + (row.closing or b""))
        case Original():
            decode_text(row.filler + row.text)
            return row.tree is None or _is_tree(row.tree)
        case SentenceRow():
            return row.hidden in (0, 1) and (row.tree is None or _is_tree(row.tree))
        case Revision():
            is_status = row.status_before in (None, *Status)
            return is_status and isinstance(json.loads(row.state), dict) and _is_tree(row.tree)
        case Version():
            return row.status in list(Status) and all(isinstance(n, int) for n in [*json.loads(row.undone)])
    return True


def _is_tree(text: str) -> bool:
    tree = decode_tree(text)
    tree.validate()
    labels: list[Any] = [tree.id, *(label for node in tree.nodes.values() for label in (node[1], node.edge))]
    return bool(tree.terminals) and all(isinstance(label, str) for label in labels)
