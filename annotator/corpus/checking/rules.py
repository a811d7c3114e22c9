"""Violations of the annotation scheme."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from annotator.corpus.checking.findings import CheckKind, Finding
from annotator.corpus.context import Location
from annotator.editing.checks import omissions
from annotator.editing.nodes import describe, quote
from parsers.trees import Phrase, Tree
from parsers.trees.scheme import Scheme

_WEIGHT, _PER_REPEAT = 6.0, 1.5
"""A violation that a corpus has time and again is its convention, and so goes down the list."""


class Violation(NamedTuple):
    rule: str  # the same for all of one kind
    nodes: tuple[int, ...]
    text: str


class Rules:
    def __init__(self, scheme: Scheme) -> None:
        self._scheme = scheme
        self._found: list[tuple[int, Violation]] = []

    def add(self, key: int, tree: Tree) -> None:
        self._found += ((key, violation) for violation in violations(tree, self._scheme))

    def findings(self) -> Iterator[Finding]:
        counts = Counter(violation.rule for _, violation in self._found)
        for key, (rule, nodes, text) in self._found:
            yield Finding(
                Location(key, nodes), CheckKind.SCHEME, text, _WEIGHT - _PER_REPEAT * math.log(counts[rule])
            )


def violations(tree: Tree, scheme: Scheme) -> Iterator[Violation]:
    yield from _unknown_labels(tree, scheme)
    for rule, nodes, text in omissions(tree, scheme):
        yield Violation(rule, tuple(nodes), text if len(nodes) == 1 else f"{text}: {quote(tree, nodes)}")
    for phrase in tree.phrases if scheme.head_edges else ():
        heads = [child.id for child in tree.children(phrase.id) if child.edge in scheme.head_edges]
        if len(heads) > 1:
            number, listed = "two" if len(heads) == 2 else len(heads), (quote(tree, [head]) for head in heads)
            text = f"{describe(tree, phrase.id)} has {number} heads: {' and '.join(listed)}"
            yield Violation("heads", tuple(heads), text)
    yield from _lone_indices(tree)


def _unknown_labels(tree: Tree, scheme: Scheme) -> Iterator[Violation]:
    for node in tree.nodes.values():
        labels: list[tuple[str, str, Mapping[str, str]]] = []
        if isinstance(node, Phrase):
            labels.append(("category", node.category, scheme.categories))
        elif not node.empty:
            labels.append(("tag", node.tag, scheme.tags))
        for edge in (node.edge, *(each.label for each in node.secondary)):
            if edge and edge not in scheme.edges:
                labels += (("edge label", part, scheme.edges) for part in edge.split("-"))
        for noun, label, known in labels:
            if label and known and label not in known:
                text = f"unknown {noun} {label} on {quote(tree, [node.id])}{_hint(label, tuple(known))}"
                yield Violation(f"{noun} {label}", (node.id,), text)


@lru_cache(maxsize=1024)
def _hint(label: str, known: tuple[str, ...]) -> str:
    close = get_close_matches(label.upper(), known, 1, 0.75)
    return f"; is it {close[0]}?" if close else ""


def _lone_indices(tree: Tree) -> Iterator[Violation]:
    bearers = defaultdict(list)
    for node in tree.nodes.values():
        for number in {node.coindex, node.gap_index if isinstance(node, Phrase) else None} - {None}:
            bearers[number].append(node)
    for number, nodes in bearers.items():
        is_trace = [not isinstance(node, Phrase) and node.empty for node in nodes]
        if len(nodes) == 1 or all(is_trace):
            text = f"the index {number} of {describe(tree, nodes[0].id)} has no partner"
            yield Violation(f"index {is_trace[0]}", tuple(node.id for node in nodes), text)
