"""Violations of the annotation scheme: of its labels, of its structure and of its rules."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from contextlib import closing
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from annotator.corpus.checking.findings import CheckKind, Finding
from annotator.corpus.checking.rule_runner import RuleMatch, RuleRunner, fault_of, skipping_notes
from annotator.corpus.context import Location
from annotator.corpus.sources import Corpus
from annotator.editing.checks import omissions
from annotator.editing.nodes import describe, quote
from annotator.schemes import ProjectScheme, Rule
from parsers.trees import ROOT, Phrase, Tree
from parsers.trees.scheme import Scheme

_WEIGHT, _PER_REPEAT = 6.0, 2.0
"""A violation that a corpus has time and again is its convention, and so goes down the list."""


class Violation(NamedTuple):
    rule: str  # the same for all of one kind
    nodes: tuple[int, ...]
    text: str


class SchemeCheck:
    def __init__(self, scheme: ProjectScheme, structure: Scheme) -> None:
        self._scheme, self._structure = scheme, structure
        self._found: list[tuple[int, Violation]] = []
        self.skipped: list[str] = []  # a note for each rule that could not be run

    def add(self, key: int, tree: Tree) -> None:
        found = chain(unknown_labels(tree, self._scheme), _faults_of_structure(tree, self._structure))
        self._found += ((key, violation) for violation in found)

    def run_rules(self, corpus: Corpus, keys: Collection[int]) -> Iterator[float]:
        """On these sentences. Yields the share that is done."""
        rules, tree_of = self._scheme.rules, lru_cache(maxsize=1)(lambda key: corpus.record(key).tree)
        with closing(RuleRunner()) as runner:
            for number, block in enumerate(corpus.blocks() if rules else ()):
                for match in runner.matches(rules, self._structure, block):
                    if (key := match.location.key) in keys:
                        self._found.append((key, broken_rule(tree_of(key), match)))
                yield number / corpus.block_count()
        self.skipped = skipping_notes(rules, runner.skipped)

    def findings(self) -> Iterator[Finding]:
        counts = Counter(violation.rule for _, violation in self._found)
        for key, (rule, nodes, text) in self._found:
            yield Finding(
                Location(key, nodes), CheckKind.SCHEME, text, _WEIGHT - _PER_REPEAT * math.log(counts[rule])
            )


def _faults_of_structure(tree: Tree, scheme: Scheme) -> Iterator[Violation]:
    for rule, nodes, text in omissions(tree, scheme):
        yield Violation(rule, tuple(nodes), text if len(nodes) == 1 else f"{text}: {quote(tree, nodes)}")
    for phrase in tree.phrases if scheme.head_edges else ():
        heads = [child.id for child in tree.children(phrase.id) if child.edge in scheme.head_edges]
        if len(heads) > 1:
            number, listed = "two" if len(heads) == 2 else len(heads), (quote(tree, [head]) for head in heads)
            text = f"{describe(tree, phrase.id)} has {number} heads: {' and '.join(listed)}"
            yield Violation("heads", tuple(heads), text)
    yield from _lone_indices(tree)


def unknown_labels(tree: Tree, scheme: ProjectScheme) -> Iterator[Violation]:
    for node_id, kind, label in scheme.unknown_labels(tree):
        noun, nearest = scheme.kind_listing(kind).noun, scheme.nearest(kind, label)
        text = f"unknown {noun} {label} on {quote(tree, [node_id])}" + (
            f"; is it {nearest}?" if nearest else ""
        )
        yield Violation(f"{noun} {label}", (node_id,), text)


def broken_rule(tree: Tree, match: RuleMatch) -> Violation:
    nodes, message = match.location.nodes, as_sentence(match.rule.message)
    if ROOT in nodes:
        return Violation(match.rule.query, nodes, message)
    place = describe(tree, nodes[0]) if len(nodes) == 1 else quote(tree, nodes)
    return Violation(match.rule.query, nodes, f"{message} See {place}.")


def as_sentence(text: str) -> str:
    return text if text.endswith((".", "!", "?", "。")) else f"{text}."


class RuleCounts(NamedTuple):
    matches: dict[Rule, int]
    skipped: dict[Rule, str]  # with the reason


def rule_counts(rules: Sequence[Rule], scheme: Scheme, corpus: Corpus) -> Iterator[RuleCounts]:
    with closing(RuleRunner()) as runner:
        counts = Counter(
            match.rule for block in corpus.blocks() for match in runner.matches(rules, scheme, block)
        )
    yield RuleCounts({rule: counts[rule] for rule in rules}, runner.skipped)


def faults_of(rules: Sequence[Rule]) -> list[str]:
    """What can be told without running them."""
    return skipping_notes(rules, {rule: fault for rule in rules if (fault := fault_of(rule))})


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
