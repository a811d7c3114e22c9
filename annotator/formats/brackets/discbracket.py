"""Discbracket: a tree on one line, whose words carry their positions. A comment may follow a tab."""

import re
from dataclasses import replace

from annotator.formats.brackets import layout
from annotator.formats.brackets.parser import parse_brackets
from annotator.formats.brackets.raising import is_continuous
from annotator.formats.brackets.scanner import scan, without_trailing_comment
from annotator.formats.errors import BrokenSentenceError, quoted
from annotator.formats.format import Format
from annotator.formats.losses import Loss, Losses, node_comments
from annotator.formats.provenance import Document, Provenance
from parsers.trees import Node, Tree, Word
from parsers.trees.notation import unescape_word

_NUMBERED = re.compile(r"([0-9]{1,9})=(.+)", re.DOTALL)
_WRAPPER = "ROOT"


def parse(text: str, document: Document) -> Tree:
    code = without_trailing_comment(text)
    tree = parse_brackets(code, _WRAPPER)
    comment = text[len(code) :].strip()
    if _has_words_after_tree(tree, comment):
        numbered = sorted(tree.terminals, key=lambda word: int(word.text))
        texts = map(unescape_word, comment.split())
        return replace(tree, terminals=tuple(word._replace(text=next(texts)) for word in numbered))
    placed: dict[tuple[int, int], Word] = {}
    position = -1
    for word in tree.terminals:
        if match := _NUMBERED.fullmatch(word.text):
            position = int(match[1])
            if (position, 0) in placed:
                raise BrokenSentenceError(f"Two words have the position {position}.", "Renumber them.")
            placed[position, 0] = word._replace(text=match[2])
        elif word.empty:
            placed[position, word.id] = word  # it follows the word that was written before it
        else:
            cause = f"The word {quoted(word.text)} has no position."
            raise BrokenSentenceError(cause, "Write it as 0=word, or read the file with --from penn.")
    terminals = tuple(placed[place] for place in sorted(placed))
    return replace(tree, terminals=terminals, comments=(comment,) if comment else ())


def _has_words_after_tree(tree: Tree, rest: str) -> bool:
    """The older form, which treetools writes: the leaves are bare positions, and the words follow a tab."""
    are_positions = all(
        word.text.isascii() and word.text.isdigit() and len(word.text) < 10 for word in tree.terminals
    )
    return are_positions and len(rest.split()) == len(tree.terminals)


def render(tree: Tree, source: Provenance | None, losses: Losses) -> str:
    # An empty element has no position, unless the brackets alone would not say where it stands.
    empties = [word for word in tree.terminals if word.empty]
    needs_all = empties and (not is_continuous(tree) or any("=" in word.text for word in empties))
    positions = {word.id: index for index, word in enumerate(tree.terminals if needs_all else tree.words)}
    losses[Loss.COMMENT] += node_comments(tree)

    def spell(node: Node) -> str:
        label = layout.label_text(node, losses)
        if not isinstance(node, Word):
            return label
        position = f"{positions[node.id]}=" if node.id in positions else ""
        return layout.leaf(label, position + layout.word_text(node, losses))

    text = layout.brackets(tree, layout.wrapper_of(tree, _WRAPPER), spell)
    comment = " ".join(" ".join(tree.comments).split())
    if comment.startswith(("(", ")")):
        comment = f"# {comment}"
    if tree.comments not in ((), (comment,)):
        losses[Loss.JOINED_COMMENT] += len(tree.comments)
    return f"{text}\t{comment}" if comment else text


DISCBRACKET = Format(
    "discbracket",
    "Discbracket",
    (".discbracket", ".dbr"),
    scan,
    parse,
    render=render,
    drops=layout.DROPS | {Loss.ID},
)
