"""How often each label is used, counted in the search index without reading a tree."""

import json
import sys
from array import array
from collections import Counter
from collections.abc import Iterable

from annotator.project.node_table import Block, Kind, Role
from annotator.schemes.scheme import Usage
from parsers.trees.labels import LabelKind
from parsers.trees.notation import EMPTY_TAG


def label_usage(blocks: Iterable[Block]) -> Usage:
    usage = {kind: Counter[str]() for kind in LabelKind}
    for block in blocks:
        header = json.loads(block.header)
        for number, count in Counter(_first_column(block, header["types"])).items():
            node = Kind(*header["kinds"][number]) if number >= 0 else None
            if node and node.role in (Role.PHRASE, Role.TAG):
                usage[LabelKind.TAG if node.role == Role.TAG else LabelKind.CATEGORY][node.label] += count
                usage[LabelKind.EDGE][node.edge] += count
                usage[LabelKind.MORPHOLOGY][node.morphology] += count
        usage[LabelKind.SECONDARY].update(label for _, _, label in header["secondary"])
    for counts in usage.values():
        del counts[""]
    del usage[LabelKind.TAG][EMPTY_TAG]
    return usage


def _first_column(block: Block, types: list[str]) -> "array[int]":
    """Each row's kind."""
    column = array(types[0])
    rows = len(block.columns) // sum(array(code).itemsize for code in types)
    column.frombytes(block.columns[: rows * column.itemsize])
    if sys.byteorder == "big":
        column.byteswap()
    return column
