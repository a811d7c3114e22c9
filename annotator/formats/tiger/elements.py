"""What reader and writer share: finding the <s> element, and how a node's fields appear as attributes."""

import re

from lxml import etree

from annotator.formats.errors import BrokenSentenceError
from annotator.formats.provenance import Document
from annotator.formats.xml_pieces import NAMESPACE, Element, parse_piece, prologue_of
from parsers.trees import ROOT, Node, Tree, Word
from parsers.trees.notation import EMPTY_TAG, UNSET

INSTRUCTION = "annotator"
"""The schema allows nothing but an id on <s>. The rest goes into <?annotator JSON?>, which others skip."""
WRAPPER = "VROOT"
OUTSIDE_EDGE = "outside_secedge"
"""The attribute that stands for a secondary edge into another sentence."""
ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
"""The characters that XML cannot hold."""
WORD_FIELDS = frozenset({"id", "word", "pos", "lemma", "morph", "coindex", "comment", "empty"})
PHRASE_FIELDS = frozenset({"id", "cat", "lemma", "morph", "coindex", "gap", "comment"})


def parse_element(text: str, document: Document) -> Element:
    sentence = parse_piece(text, document).find("{*}s")
    if sentence is None:
        raise BrokenSentenceError("These nodes stand outside any <s> element.", "Put them into one.")
    return sentence


def without_inherited_prefixes(text: str, original: str) -> str:
    """lxml repeats on a sentence the namespace prefixes that the corpus declares."""
    start, rest = text.split(">", 1)
    kept = NAMESPACE.sub(lambda match: match[0] if f"xmlns:{match[1]}" in original else "", start)
    return f"{kept}>{rest}"


def self_contained(text: str, document: Document) -> str:
    """A sentence in a form that needs nothing from its file's header, to be put into another file."""
    prologue = prologue_of(document.root.opening)
    used = [prefix for prefix, _ in NAMESPACE.findall(prologue) if f"{prefix}:" in text]
    if not used and "<!ENTITY" not in prologue:
        return text
    return etree.tostring(parse_element(text, document), encoding="unicode", with_tail=False)


def needs_wrapper(tree: Tree) -> bool:
    """Whether something would be lost without a node above all others."""
    if any(top.edge or top.label == WRAPPER for top in tree.children()):
        return True
    return any(
        edge.parent == ROOT for node in tree.nodes.values() if node.secondary for edge in node.secondary
    )


def attributes_of(node: Node) -> dict[str, str]:
    """All but the id."""
    if isinstance(node, Word):
        tag = node.tag or (EMPTY_TAG if node.empty else UNSET)
        values = {
            "word": node.text,
            "lemma": node.lemma or UNSET,
            "pos": tag,
            "morph": node.morphology or UNSET,
        }
        optional = {"empty": "" if node.empty == (tag == EMPTY_TAG) else str(node.empty).lower()}
    else:
        values = {"cat": node.category or UNSET}
        gap = "" if node.gap_index is None else str(node.gap_index)
        optional = {"lemma": node.lemma, "morph": node.morphology, "gap": gap}
    optional |= {"coindex": "" if node.coindex is None else str(node.coindex), "comment": node.comment}
    values |= {name: value for name, value in optional.items() if value}
    return values | {name: value for name, value in node.attributes if name not in values and name != "id"}
