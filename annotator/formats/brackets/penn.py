"""Penn Treebank brackets."""

from annotator.formats.brackets import layout, psd
from annotator.formats.brackets.parser import parse_brackets
from annotator.formats.brackets.raising import make_continuous
from annotator.formats.brackets.scanner import scan
from annotator.formats.format import Format
from annotator.formats.losses import Loss, Losses, has_own_id, node_comments
from annotator.formats.provenance import Provenance
from parsers.trees import Node, Tree, Word


def render(tree: Tree, source: Provenance | None, losses: Losses) -> str:
    if psd.DIALECT in tree.attributes:
        return psd.render(tree, source, losses)
    losses[Loss.COMMENT] += len(tree.comments) + node_comments(tree)
    losses[Loss.ID] += has_own_id(tree)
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
    (".mrg", ".penn", ".ptb", ".tree"),
    scan,
    lambda text, document: parse_brackets(text),
    render=render,
    drops=psd.PSD.drops,
    dialects=("psd",),
)
