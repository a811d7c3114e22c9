"""Penn Treebank brackets, and their dialects."""

from functools import partial

from annotator.formats.brackets import layout, psd
from annotator.formats.brackets.dialect import CONVENTIONS, dialect_named
from annotator.formats.brackets.envelope import envelope_of
from annotator.formats.brackets.parser import parse_brackets
from annotator.formats.brackets.raising import make_continuous
from annotator.formats.brackets.reader import DIALECT_ATTRIBUTE, read_tree
from annotator.formats.brackets.recognition import recognise
from annotator.formats.brackets.scanner import scan
from annotator.formats.brackets.writer import write_tree
from annotator.formats.format import Format
from annotator.formats.losses import Loss, Losses, count_dropped
from annotator.formats.provenance import Document, Provenance
from parsers.trees import Node, Tree, Word

_DROPS = layout.DROPS | {Loss.COMMENT, Loss.ID}


def parse(text: str, document: Document) -> Tree:
    return read_tree(text, dialect_named(document.dialect)) if document.dialect else parse_brackets(text)


def render(
    tree: Tree, source: Provenance | None, losses: Losses, dialect: str = "", strict: bool = False
) -> str:
    """Unless it is `strict`, a tree from CorpusSearch stays in that format."""
    if psd.FROM_PSD in tree.attributes and not strict:
        return psd.render(tree, source, losses, dialect)
    if dialect:
        losses[Loss.COMMENT] += len(tree.comments)
        return write_tree(tree, dialect_named(dialect), source.text if source else "", losses)
    count_dropped(tree, _DROPS, losses)
    tree = make_continuous(tree, losses)

    def spell(node: Node) -> str:
        label = layout.label_text(node, losses)
        return layout.leaf(label, layout.word_text(node, losses)) if isinstance(node, Word) else label

    indented = source is not None and layout.is_indented(source.text)
    text = layout.brackets(tree, layout.wrapper_of(tree, ""), spell, indented)
    return layout.in_layout_of(text, source.text) if source else text


PENN = Format(
    "penn",
    "Penn brackets",
    (".mrg", ".penn", ".ptb", ".tree", ".fid"),
    scan,
    parse,
    lambda text, document: envelope_of(text, dialect_named(document.dialect)).id,
    render,
    includes=("psd",),
    conventions=CONVENTIONS,
    recognise=partial(recognise, format="penn"),
    render_in=lambda dialect, is_named: partial(render, dialect=dialect, strict=is_named),
    dialect_attribute=DIALECT_ATTRIBUTE,
)
