"""What a target format could not hold, counted so that the user can be told what and how often."""

import re
from collections import Counter
from enum import Enum

from annotator.formats.provenance import provenance_of
from parsers.trees import Attributes, Tree

SPELLING_PREFIXES = ("penn_", "negra_", "tiger_")
"""Attributes with these prefixes record how a file spelt something; they are not annotation."""
_SPACE = re.compile(r"[\s\x1a\ufeff]")  # with the two marks that readers skip like white space


class Loss(Enum):
    """Singular, plural, and what was done."""

    CROSSING = "crossing branch", "crossing branches", "resolved by raising, with a co-indexed trace"
    RAISED = "crossing branch", "crossing branches", "resolved by raising"
    PUNCTUATION = "punctuation mark", "punctuation marks", "moved from the root into the surrounding phrase"
    SECONDARY = "secondary edge", "secondary edges", "left out"
    PHRASE = "phrase", "phrases", "left out"
    TAG = "tag", "tags", "left out"
    EDGE = "edge label of a word", "edge labels of words", "left out"
    EMPTY = "empty element", "empty elements", "left out"
    EMPTY_TAG = "empty element", "empty elements", "retagged -NONE-"
    LEMMA = "lemma", "lemmas", "left out"
    MORPHOLOGY = "morphology field", "morphology fields", "left out"
    COMMENT = "comment", "comments", "left out"
    JOINED_COMMENT = "comment", "comments", "joined or split to fit on lines"
    ATTRIBUTE = "attribute", "attributes", "left out"
    ELEMENT = "XML element or edge attribute", "XML elements or edge attributes", "left out"
    ID = "sentence id", "sentence ids", "left out"
    NEW_ID = "sentence id", "sentence ids", "replaced by a number, being a repeat or not allowed"
    STAMP = "editor, date and origin stamp", "editor, date and origin stamps", "left out"
    HEADER = "header or remark between sentences", "headers or remarks between sentences", "left out"
    SPACE = "word or label with spaces", "words or labels with spaces", "written with _ for each space"
    LABEL = "label", "labels", "written in a way that reads back differently"
    WORD = "word", "words", "written in a way that reads back differently"
    ESCAPED = "word that looks like mark-up", "words that look like mark-up", "written with a \\ in front"
    CONTROL = "text with control characters", "texts with control characters", "written with U+FFFD for each"
    LONG = (
        "sentence of 500 or more words or phrases",
        "sentences of 500 or more words or phrases",
        "written with phrase numbers above 999, which some tools refuse",
    )
    SPLIT = "sentence", "sentences", "written with a full stop inside, where reading will split it"
    DAMAGE = "broken sentence", "broken sentences", "left out"
    KEPT_DAMAGE = "broken sentence", "broken sentences", "written unchanged, still broken"

    __hash__ = object.__hash__  # that of Enum is written in Python, and losses are counted all the time

    def times(self, count: int) -> str:
        singular, plural, action = self.value
        return f"{count:,} {singular if count == 1 else plural} {action}"


Losses = Counter[Loss]


def describe(losses: Losses) -> list[str]:
    return [loss.times(losses[loss]) for loss in Loss if losses[loss]]


def count_dropped(tree: Tree, dropped: frozenset[Loss], losses: Losses) -> None:
    """Count the parts of `tree` that are among `dropped`."""
    if not dropped:
        return
    found = [(Loss.COMMENT, len(tree.comments)), (Loss.ID, Loss.ID in dropped and has_own_id(tree))]
    if tree.attributes:
        found.append((Loss.ATTRIBUTE, _annotations(tree.attributes)))
        found.append((Loss.STAMP, bool(dict(tree.attributes).get("negra_stamp"))))
    for node in tree.terminals + tree.phrases:
        if node.lemma or node.morphology or node.secondary or node.comment or node.attributes:
            found += (
                (Loss.LEMMA, bool(node.lemma)),
                (Loss.MORPHOLOGY, bool(node.morphology)),
                (Loss.SECONDARY, len(node.secondary)),
                (Loss.COMMENT, bool(node.comment)),
                (Loss.ATTRIBUTE, _annotations(node.attributes)),
            )
    if Loss.PHRASE in dropped:
        found += (
            (Loss.PHRASE, len(tree.phrases)),
            (Loss.TAG, sum(bool(word.tag) for word in tree.words)),
            (Loss.EDGE, sum(bool(word.edge) for word in tree.words)),
            (Loss.EMPTY, len(tree.terminals) - len(tree.words)),
        )
    for loss, count in found:
        if count and loss in dropped:
            losses[loss] += count


def node_comments(tree: Tree) -> int:
    return len([node for node in tree.terminals + tree.phrases if node.comment])


def has_own_id(tree: Tree) -> bool:
    """Whether the id says more than the sentence's number in its file."""
    source = provenance_of(tree)
    if source is None:
        return bool(tree.id)
    return (source.tree or tree).id.removeprefix("s") != str(source.number)


def without_spaces(text: str, losses: Losses) -> str:
    """For the formats that separate by white space."""
    if not _SPACE.search(text):
        return text
    losses[Loss.SPACE] += 1
    return _SPACE.sub("_", text)


def _annotations(attributes: Attributes) -> int:
    return sum(not name.startswith(SPELLING_PREFIXES) for name, _ in attributes)
