"""CorpusSearch's brackets, in which the historical corpora are kept.

The sentence id is an ID leaf. CODE, CODING and METADATA nodes are remarks, not words. Tags may have
hyphens. An empty element has no -NONE- leaf. A comment between /* and */ belongs to the next tree.
"""

import re
from dataclasses import replace
from functools import partial

from annotator.formats.brackets.dialect import CONVENTIONS, dialect_named
from annotator.formats.brackets.envelope import envelope_of
from annotator.formats.brackets.reader import DIALECT_ATTRIBUTE, METADATA_ATTRIBUTE, read_tree
from annotator.formats.brackets.recognition import recognise
from annotator.formats.brackets.scanner import BLOCK_COMMENT, scan
from annotator.formats.brackets.writer import write_tree
from annotator.formats.format import Format
from annotator.formats.losses import Loss, Losses
from annotator.formats.provenance import Document, Provenance, count_lines, split_lines
from parsers.trees import Tree
from parsers.trees.notation import unescape_word

FROM_PSD = ("penn_dialect", "psd")
"""This attribute lets a tree return to the format after a way through others."""
NO_ID = ("penn_id", "none")

_ID_LEAF = re.compile(r"\(ID\s+([^\s()]+)\s*\)")
_ID_FIELD = re.compile(r"\(ID(?:-CORPUS)? ([^\s()]+) ?\)")


def parse(text: str, document: Document) -> Tree:
    comments = tuple((plain or quoted).strip() for plain, quoted in BLOCK_COMMENT.findall(text))
    code = BLOCK_COMMENT.sub(lambda match: "\n" * count_lines(match[0]), text) if comments else text
    dialect = dialect_named(document.dialect, "psd")
    tree = read_tree(code, dialect)
    has_leaf = tree.id and (dialect.ids == "no-ids" or _ID_LEAF.search(code))
    field = _ID_FIELD.search(dict(tree.attributes).get(METADATA_ATTRIBUTE, ""))
    attributes = (*tree.attributes, FROM_PSD, *([] if has_leaf else [NO_ID]))
    return replace(tree, id=tree.id or (field[1] if field else ""), comments=comments, attributes=attributes)


def find_id(text: str, document: Document) -> str:
    match = _ID_LEAF.search(text)
    return unescape_word(match[1]) if match else envelope_of(text, dialect_named(document.dialect)).id


def render(tree: Tree, source: Provenance | None, losses: Losses, dialect: str = "") -> str:
    original = BLOCK_COMMENT.sub("", source.text) if source else ""
    id_leaf = bool(tree.id) and NO_ID not in tree.attributes
    text = write_tree(tree, dialect_named(dialect, "psd"), original, losses, id_leaf)
    return _comments(tree, source, losses) + text


def _comments(tree: Tree, source: Provenance | None, losses: Losses) -> str:
    if source and source.tree and source.tree.comments == tree.comments:
        return "\n".join(split_lines("".join(match[0] for match in BLOCK_COMMENT.finditer(source.text))))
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
    separator="\n",
    conventions=CONVENTIONS,
    recognise=partial(recognise, format="psd"),
    render_in=lambda dialect, is_named: partial(render, dialect=dialect),
    dialect_attribute=DIALECT_ATTRIBUTE,
)
