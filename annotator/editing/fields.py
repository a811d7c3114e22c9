"""The parts of a node that are shown and edited one by one."""

from enum import StrEnum
from typing import NamedTuple

from parsers.trees import Node, Word


class Field(StrEnum):
    """Each value is the name of an attribute of words, of phrases or of both."""

    TEXT = "text"
    TAG = "tag"
    CATEGORY = "category"
    EDGE = "edge"
    MORPHOLOGY = "morphology"
    LEMMA = "lemma"
    INDEX = "coindex"
    SECONDARY = "secondary"
    COMMENT = "comment"

    @property
    def noun(self) -> str:
        """What the user calls it."""
        nouns = {"text": "word", "edge": "edge label", "coindex": "index", "secondary": "secondary edge"}
        return nouns.get(self.value, self.value)


class Slot(NamedTuple):
    """One field of one node."""

    node: int
    field: Field


def label_slot(node: Node) -> Slot:
    """Where a word has its tag, or a phrase its category."""
    return Slot(node.id, Field.TAG if isinstance(node, Word) else Field.CATEGORY)


def edge_slot(node: Node) -> Slot:
    return Slot(node.id, Field.EDGE)


def index_text(node: Node) -> str:
    """A node's indices as Penn writes them: "-1", "=2", both or nothing."""
    gap_index = None if isinstance(node, Word) else node.gap_index
    return "".join(f"{mark}{n}" for mark, n in (("-", node.coindex), ("=", gap_index)) if n is not None)
