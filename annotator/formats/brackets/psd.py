"""CorpusSearch's dialect of Penn brackets, in which the historical corpora are kept.

The sentence id is an ID leaf. CODE leaves are remarks, not words. Tags may have hyphens. An empty
element has no -NONE- leaf: (NP *T*-1) is read as what Penn writes (NP (-NONE- *T*-1)).
"""

import re
from dataclasses import replace

from annotator.formats.brackets import layout
from annotator.formats.brackets.parser import parse_brackets
from annotator.formats.brackets.raising import make_continuous
from annotator.formats.brackets.scanner import scan
from annotator.formats.format import Format
from annotator.formats.losses import Loss, Losses, node_comments, without_spaces
from annotator.formats.provenance import Document, Provenance, count_lines, split_lines
from parsers.trees import ROOT, Node, Phrase, Tree, Word
from parsers.trees.notation import (
    EMPTY_TAG,
    UNSET,
    escape_label,
    escape_word,
    parse_label,
    split_coindex,
    unescape_word,
)

DIALECT = ("penn_dialect", "psd")
"""This attribute lets a tree return to the dialect after a way through other formats."""
NO_ID = ("penn_id", "none")
ID_LEAF = re.compile(r"\(ID\s+([^\s()]+)\s*\)\s*\)")

_COMMENT = re.compile(r"(?:^|(?<=[\r\n]))[ \t]*(?:/\*(.*?)\*/|/~\*(.*?)\*~/)[^\r\n]*(?:\r\n?|\n)?", re.DOTALL)
_EMPTY = re.compile(r"(?:0|\*|\*[^*\s]+\*)(?:-[0-9]+)?")
_CODE = "CODE"
_NOT_EMPTY = ("NUM", "CD", "SYM", "FW", "LS")  # tags under which 0 and * are words


def _is_empty(tag: str, text: str) -> bool:
    return text[0] in "0*" and bool(_EMPTY.fullmatch(text)) and not tag.startswith(_NOT_EMPTY)


def parse(text: str, document: Document) -> Tree:
    comments = tuple((plain or quoted).strip() for plain, quoted in _COMMENT.findall(text))
    tree = parse_brackets(_COMMENT.sub(lambda match: "\n" * count_lines(match[0]), text), whole_tags=True)
    terminals, phrases = [], list(tree.phrases)
    sentence_id, next_id = "", tree.next_id
    for word in tree.terminals:
        if word.tag == "ID" and word.parent == ROOT and word is tree.terminals[-1]:
            sentence_id = word.text
        elif word.tag == _CODE:
            terminals.append(word._replace(empty=True))
        elif not word.empty and _is_empty(word.tag, word.text):
            category, edge, coindex, gap_index = parse_label(word.tag)
            phrases.append(Phrase(word.id, category, word.parent, edge, coindex=coindex, gap_index=gap_index))
            kind, coindex = split_coindex(word.text)
            terminals.append(Word(next_id + word.id, kind, EMPTY_TAG, word.id, empty=True, coindex=coindex))
        else:
            terminals.append(word)
    attributes = (*tree.attributes, DIALECT, *(() if sentence_id else (NO_ID,)))
    return Tree(tuple(terminals), tuple(phrases), sentence_id, comments, attributes)


def find_id(text: str) -> str:
    match = ID_LEAF.search(text)
    return unescape_word(match[1]) if match else ""


def render(tree: Tree, source: Provenance | None, losses: Losses) -> str:
    losses[Loss.COMMENT] += node_comments(tree)
    tree = make_continuous(tree, losses)
    extra = []
    if tree.id and NO_ID not in tree.attributes:
        extra.append(layout.leaf("ID", escape_word(without_spaces(tree.id, losses))))
    wrapper = layout.wrapper_of(replace(tree, attributes=()) if extra else tree, "")
    original = _COMMENT.sub("", source.text) if source else ""
    indented = not source or layout.is_indented(original)
    text = layout.brackets(tree, wrapper, lambda node: _spell(tree, node, losses), indented, extra)
    return _comments(tree, source, losses) + (layout.in_layout_of(text, original) if source else text)


def _spell(tree: Tree, node: Node, losses: Losses) -> str:
    if isinstance(node, Phrase):
        label = layout.label_text(node, losses)
        only, *others = tree.children(node.id)
        if not others and isinstance(only, Word) and only.empty and only.tag != _CODE and not only.edge:
            text = layout.word_text(only, Losses())
            if _is_empty(label, text):
                return layout.leaf(label, text)
        return label
    text = layout.word_text(node, losses)
    if node.empty:
        return layout.leaf(_CODE if node.tag == _CODE else layout.label_text(node, losses), text)
    tag = escape_label(node.tag) or UNSET
    losses[Loss.EDGE] += bool(node.edge)
    losses[Loss.LABEL] += (node.tag not in ("", tag)) or node.tag in (_CODE, "ID")
    losses[Loss.WORD] += _is_empty(tag, text)
    return layout.leaf(tag if node.coindex is None else f"{tag}-{node.coindex}", text)


def _comments(tree: Tree, source: Provenance | None, losses: Losses) -> str:
    if source and source.tree and source.tree.comments == tree.comments:
        return "\n".join(split_lines("".join(match[0] for match in _COMMENT.finditer(source.text))))
    if not tree.comments:
        return ""
    losses[Loss.JOINED_COMMENT] += len(tree.comments) - 1
    return "/*\n" + "\n".join(tree.comments).replace("*/", "* /") + "\n*/\n"


PSD = Format(
    "psd",
    "CorpusSearch",
    (".psd",),
    scan,
    parse,
    find_id,
    render,
    drops=frozenset({Loss.SECONDARY, Loss.LEMMA, Loss.MORPHOLOGY, Loss.ATTRIBUTE, Loss.STAMP}),
    separator="\n",
)
