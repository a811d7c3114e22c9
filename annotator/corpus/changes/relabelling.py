"""Giving a node another label, word or lemma."""

from collections.abc import Callable

from annotator.corpus.changes.operations import Verb
from annotator.corpus.changes.templates import Template
from annotator.editing.errors import EditError
from annotator.editing.fields import index_text
from annotator.editing.nodes import describe
from annotator.editing.words import correct_word
from parsers.trees import Node, Phrase, Tree, Word
from parsers.trees.notation import parse_label
from parsers.trees.scheme import Scheme

TextOf = Callable[[str], str]
"""From the name of a node or a variable to its text in the match."""


def with_text(
    tree: Tree, node: Node, verb: Verb, template: Template, text_of: TextOf, scheme: Scheme
) -> Tree:
    """Where the template's expression does not match, nothing changes."""
    if verb is Verb.EDGE:
        edge = template.fill(node.edge, text_of)
        return tree if edge is None else tree.with_nodes(node._replace(edge=_without_space(edge)))
    if verb is not Verb.RELABEL and isinstance(node, Phrase):
        raise EditError(f"To {verb} a node, it must be a word, and {describe(tree, node.id)} is none.")
    if isinstance(node, Phrase) or verb in (Verb.RELABEL, Verb.TAG):
        return tree.with_nodes(_with_label(node, template, text_of, scheme))
    old = node.lemma if verb is Verb.LEMMA and template.substitutes else node.text
    text = template.fill(old, text_of)
    if text is None and not template.substitutes:  # the query's expression has found the tag
        text = template.fill(node.tag, text_of)
    if text is None:
        return tree
    return tree.with_nodes(node._replace(lemma=text)) if verb is Verb.LEMMA else _with_word(tree, node, text)


def is_tag(text: str, scheme: Scheme) -> bool:
    """Whether a text is meant as a tag, where it could be a word too."""
    return text in scheme.tags or parse_label(text).category.isupper()


def relabelled(node: Node, text: str, scheme: Scheme) -> Node:
    """NP leaves the edge label as it is, and NP-SBJ sets it too."""
    label, edge = (text, "") if _is_one_label(text, scheme) else parse_label(text)[:2]
    return _named(node, label)._replace(edge=edge or node.edge)


def _with_label(node: Node, template: Template, text_of: TextOf, scheme: Scheme) -> Node:
    """An expression sees the whole label and the category; first the one that the treebank would write."""
    has_index = isinstance(node, Phrase) or not node.empty  # that of a trace belongs to its word
    whole = node.label + (f"-{node.edge}" if node.edge else "") + (index_text(node) if has_index else "")
    for old in (node.label, whole) if scheme.edges_on_words else (whole, node.label):
        if (text := template.fill(old, text_of)) is None:
            continue
        if not parse_label(_without_space(text)).category:
            raise EditError(f"The label {old} would become empty.")
        if old == node.label and "-" in old[1:-1]:  # here, a hyphen begins no edge label
            return _named(node, text)
        if not (template.substitutes and old == whole) or (_is_one_label(text, scheme) and old == node.label):
            return relabelled(node, text, scheme)
        category, edge, coindex, gap_index = parse_label(text)
        node = _named(node, category)._replace(edge=edge, coindex=coindex if has_index else node.coindex)
        return node._replace(gap_index=gap_index) if isinstance(node, Phrase) else node
    return node


def _is_one_label(text: str, scheme: Scheme) -> bool:
    return text in scheme.tags or text in scheme.categories


def _named(node: Node, label: str) -> Node:
    return node._replace(category=label) if isinstance(node, Phrase) else node._replace(tag=label)


def _with_word(tree: Tree, word: Word, text: str) -> Tree:
    """A space splits the word, unless it had one before."""
    if not text.strip():
        raise EditError(f"The word “{word.text}” would become empty. To remove it, prune it.")
    return (
        tree.with_nodes(word._replace(text=text)) if " " in word.text else correct_word(tree, word.id, text)
    )


def _without_space(label: str) -> str:
    if label.split() not in ([], [label]):
        raise EditError(f"A label cannot hold a space: “{label}”.")
    return label
