"""How labels and words are spelt inside brackets, and a tree as one line of discbracket."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from parsers.trees.tree import Node, Tree

UNSET = "--"
_SPACE = re.compile(r"\s")


def escape_word(text: str) -> str:
    return _SPACE.sub("_", text.replace("(", "-LRB-").replace(")", "-RRB-"))


def unescape_word(text: str) -> str:
    return text.replace("-LRB-", "(").replace("-RRB-", ")")


def escape_label(label: str) -> str:
    """Square brackets stand for round ones, so the tag $( is written $[."""
    return _SPACE.sub("_", label.replace("(", "[").replace(")", "]"))


def _suffix(mark: str, value: str | int | None) -> str:
    return "" if value in ("", None) else f"{mark}{value}"


def _label(node: Node) -> str:
    return escape_label((node.label or UNSET) + _suffix("-", node.edge))


def discbracket(tree: Tree) -> str:
    """Brackets whose words carry their positions. Anything but a single phrase is wrapped in ROOT."""
    texts: dict[int, str] = {}
    for word in tree.terminals:
        position = "".join(f"{number}=" for number in tree.positions(word.id))
        texts[word.id] = f"({_label(word)} {position}{escape_word(word.text)}{_suffix('-', word.coindex)})"
    phrases = {phrase.id: phrase for phrase in tree.phrases}
    for phrase in reversed([phrases[node.id] for node in tree.walk() if node.id in phrases]):
        label = _label(phrase) + _suffix("-", phrase.coindex) + _suffix("=", phrase.gap_index)
        texts[phrase.id] = f"({label} {' '.join(texts.pop(child.id) for child in tree.children(phrase.id))})"
    tops = tree.children()
    inner = " ".join(texts[top.id] for top in tops)
    return inner if len(tops) == 1 and tops[0].id in phrases else f"(ROOT {inner})"
