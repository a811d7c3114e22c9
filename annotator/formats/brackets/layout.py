"""From a tree to brackets: on one line, indented as in the Penn Treebank, or in the layout it had."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache

from annotator.formats.brackets.parser import KEPT_SPACE, NO_WRAPPER, WRAPPER_ATTRIBUTE, WRAPPERS, spelt_label
from annotator.formats.losses import Loss, Losses, without_spaces
from annotator.formats.provenance import split_lines
from parsers.trees import Attributes, Node, Phrase, Tree, Word
from parsers.trees.notation import (
    EMPTY_TAG,
    Label,
    escape_brackets,
    join_coindex,
    parse_label,
    split_coindex,
    unescape_word,
)

DROPS = frozenset({Loss.SECONDARY, Loss.LEMMA, Loss.MORPHOLOGY, Loss.ATTRIBUTE, Loss.STAMP})
"""What brackets in the usual dialect have no place for."""

_TOKEN = re.compile(r"[()]|[^\s()]+", re.ASCII)
_TAB_WIDTH = 8


def label_text(node: Node, losses: Losses) -> str:
    if isinstance(node, Phrase):
        text, is_faithful = _label(node.category, node.edge, node.coindex, node.gap_index, node.attributes)
    elif node.empty:
        text, is_faithful = _label(EMPTY_TAG, node.edge, None, None, node.attributes)
        if node.tag not in ("", EMPTY_TAG):
            losses[Loss.EMPTY_TAG] += 1
    else:
        text, is_faithful = _label(node.tag, node.edge, node.coindex, None, node.attributes)
    if not is_faithful:
        losses[Loss.LABEL] += 1
    return text


@lru_cache(maxsize=4096)
def _label(
    category: str, edge: str, coindex: int | None, gap_index: int | None, attributes: Attributes
) -> tuple[str, bool]:
    """The text, and whether it reads back the same."""
    label = Label(category, edge, coindex, gap_index)
    text = spelt_label(label, attributes)
    return text, parse_label(text) == label


def word_text(word: Word, losses: Losses) -> str:
    if not word.empty and word.text.isalnum():
        return word.text
    keeps_spaces = KEPT_SPACE in word.attributes and not re.search(r"\s", word.text, re.ASCII)
    plain = word.text if keeps_spaces else without_spaces(word.text, losses)
    text = escape_brackets(plain) or "_"
    if unescape_word(text) != plain:
        losses[Loss.WORD] += 1
    if word.empty:
        indexed = join_coindex(text, word.coindex)
        if split_coindex(indexed) != (text, word.coindex):
            losses[Loss.WORD] += 1
        return indexed
    return text


def leaf(label: str, text: str) -> str:
    """NLTK takes a backslash before a bracket for an escape, so a space keeps them apart."""
    return f"({label} {text} )" if text[-1:] == "\\" else f"({label} {text})"


def wrapper_of(tree: Tree, usual: str) -> str | None:
    """The label of the outermost bracket, or None if the tree had none and can still do without."""
    wrapper = dict(tree.attributes).get(WRAPPER_ATTRIBUTE, usual)
    tops = tree.children()
    if wrapper == NO_WRAPPER and len(tops) == 1 and tops[0].label not in WRAPPERS[1:]:
        return None
    return wrapper if wrapper in WRAPPERS else usual


def brackets(
    tree: Tree,
    wrapper: str | None,
    spell: Callable[[Node], str],
    indented: bool = False,
    last: Sequence[str] = (),
    first: Sequence[str] = (),
) -> str:
    """`spell` gives a whole leaf, or the label of a phrase. `first` and `last` go into the wrapper."""
    parts = [] if wrapper is None else [f"({wrapper} "]
    # For each open bracket: the children that are still to be written, and what stands between two of them.
    opened: list[tuple[Iterator[Node], str]] = [
        (iter(tree.children()), "\n" + " " * sum(map(len, parts)) if indented else " ")
    ]
    parts += [text + opened[0][1] for text in first]
    before = ""
    while opened:
        children, between = opened[-1]
        follows_token = False  # words without brackets share a line
        for node in children:
            text = spell(node)
            if text[0] != "(" and type(node) is Phrase:
                parts.append(f"{before}({text} ")
                indent = " " * (len(text) + 2) if indented else ""
                opened.append((iter(tree.children(node.id)), between + indent))
                before = ""
                break
            is_token = text[-1] != ")"
            parts.append((" " if is_token and follows_token else before) + text)
            before, follows_token = between, is_token
        else:
            opened.pop()
            if opened:
                parts.append(")")
                before = opened[-1][1]
    if wrapper is not None:
        parts += [*(f" {text}" for text in last), ")"]
    return "".join(parts)


def in_layout_of(text: str, original: str, keeps_backslash: bool = False) -> str:
    """Change as few of the original's lines as possible, so that a diff shows only the edit."""
    new, old = _TOKEN.findall(text), _TOKEN.findall(original)
    if [token if token in "()" else "" for token in new] == [token if token in "()" else "" for token in old]:
        tokens = iter(new)
        text = _TOKEN.sub(lambda _: next(tokens), "\n".join(split_lines(original)))
        return text if keeps_backslash else text.replace("\\)", "\\ )")
    lines = {line.expandtabs(_TAB_WIDTH).rstrip(): line for line in split_lines(original)}
    has_tabs = any(line.startswith("\t") for line in lines.values())
    return "\n".join(lines.get(line) or (_tabbed(line) if has_tabs else line) for line in text.split("\n"))


def _tabbed(line: str) -> str:
    tabs, spaces = divmod(len(line) - len(line.lstrip(" ")), _TAB_WIDTH)
    return "\t" * tabs + " " * spaces + line.lstrip(" ")


def is_indented(original: str) -> bool:
    return "\n" in original or "\r" in original
