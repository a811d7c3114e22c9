"""The two models of empty elements, trained and put to work."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from parsers.empties import antecedents, slots
from parsers.empties.slots import FREE, Movement, Slot, Walk, pattern_of, with_patterns, without_empties
from parsers.maxent.classifier import Classifier
from parsers.maxent.templates import text_table
from parsers.maxent.training import Design, Events, continuing
from parsers.progress import Progress
from parsers.suggestion import Suggestion
from parsers.trees import Node, Tree
from parsers.trees.bracket import spans_of
from parsers.trees.heads import Heads
from parsers.trees.scheme import Scheme

_COMMON = 8  # times that a pattern must be seen
_ANSWERS = ("other", "antecedent")

Patterns = dict[tuple[int, int], str]
"""By the id of a phrase and the number of a slot in it."""


class Proposer:
    def __init__(self, filling: Classifier, linking: Classifier, movement: Movement, scheme: Scheme) -> None:
        self._filling, self._linking, self._movement = filling, linking, movement
        self._scheme, self._heads = scheme, Heads(scheme)

    def propose(self, tree: Tree) -> Suggestion:
        """A tree that has empty elements already, or crossing branches, stays as it is."""
        if (
            len(self._filling.outcomes) == 1
            or len(tree.words) < len(tree.terminals)
            or not _is_unbroken(tree)
        ):
            return Suggestion(tree, 1.0)
        patterns: Patterns = {}
        shares: dict[tuple[int, int], float] = {}

        def choose(phrase_id: int, number: int, slot: Slot) -> str:
            answer = self._filling.log_probabilities(*text_table([slot]))[0]
            pattern = patterns[phrase_id, number] = self._filling.outcomes[answer.argmax()]
            shares[phrase_id, number] = float(np.exp(answer.max()))
            return str(pattern)

        Walk(tree, self._heads, self._movement, self._scheme.clauses, choose).run()
        filled = with_patterns(tree, patterns)
        probabilities = {
            node.id: shares[slot] for slot, tops in _empty_children(filled).items() for node in tops
        }
        return Suggestion(self._linked(filled), 1.0, probabilities)

    def _linked(self, tree: Tree) -> Tree:
        indices = {phrase.id: phrase.coindex for phrase in tree.phrases if phrase.coindex is not None}
        changed: list[Node] = []
        for element in (word for word in tree.terminals if word.empty):
            if options := antecedents.links(tree, element, self._scheme.clauses):
                scores = self._linking.log_probabilities(*text_table([link for _, link in options]))[:, 1]
                if antecedent := options[scores.argmax()][0]:
                    index = indices.setdefault(antecedent.id, max(indices.values(), default=0) + 1)
                    changed += [element._replace(coindex=index), antecedent._replace(coindex=index)]
        return tree.with_nodes(*changed)

    def adapted(self, trees: Sequence[Tree]) -> Proposer:
        designs = continuing(self._filling), continuing(self._linking)
        known = self._movement if self._movement.trace else None
        return train_proposer(trees, self._scheme, designs, Progress(), known)

    def pack(self) -> dict[str, Any]:
        return {
            "filling": self._filling.pack(),
            "linking": self._linking.pack(),
            "movement": self._movement._asdict(),
        }

    @staticmethod
    def unpack(data: dict[str, Any], scheme: Scheme) -> Proposer:
        filling = Classifier.unpack(data["filling"], slots.LAYOUT)
        return Proposer(
            filling,
            Classifier.unpack(data["linking"], antecedents.LAYOUT),
            Movement(**data["movement"]),
            scheme,
        )


def _is_unbroken(tree: Tree) -> bool:
    return all(len(spans_of(tree.positions(phrase.id))) <= 1 for phrase in tree.phrases)


def _empty_children(tree: Tree) -> dict[tuple[int, int], list[Node]]:
    """The largest nodes without a word, by slot."""
    found: dict[tuple[int, int], list[Node]] = {}
    for phrase in (phrase for phrase in tree.phrases if tree.positions(phrase.id)):
        number = 0
        for child in tree.children(phrase.id):
            if tree.positions(child.id):
                number += 1
            else:
                found.setdefault((phrase.id, number), []).append(child)
    return found


def _movement(trees: Sequence[Tree]) -> Movement:
    phrases = Counter(phrase.category for tree in trees for phrase in tree.phrases)
    indexed = Counter(
        phrase.category for tree in trees for phrase in tree.phrases if phrase.coindex is not None
    )
    fillers = sorted(category for category, count in indexed.items() if 2 * count > phrases[category])
    traces: Counter[str] = Counter()
    for tree in trees:
        indices = {phrase.coindex for phrase in tree.phrases if phrase.category in fillers} - {None}
        traces.update(word.text for word in tree.terminals if word.coindex in indices)
    return Movement(fillers, max(traces, key=traces.__getitem__, default=""))


def train_proposer(
    trees: Sequence[Tree],
    scheme: Scheme,
    designs: tuple[Design, Design],
    progress: Progress,
    movement: Movement | None = None,
) -> Proposer:
    has_any = any(len(tree.words) < len(tree.terminals) for tree in trees)
    trees = [tree for tree in trees if _is_unbroken(tree)] if has_any else []
    right = [
        {slot: pattern_of(tree, nodes) for slot, nodes in _empty_children(tree).items()} for tree in trees
    ]
    counts = Counter(pattern for patterns in right for pattern in patterns.values())
    counts.update(dict.fromkeys(designs[0].outcomes(), _COMMON))
    movement, heads = movement or _movement(trees), Heads(scheme)
    filling, linking = (
        Events(slots.LAYOUT, designs[0], [FREE]),
        Events(antecedents.LAYOUT, designs[1], _ANSWERS),
    )

    def record(
        patterns: Patterns, seen: list[tuple[Slot, str]], phrase_id: int, number: int, slot: Slot
    ) -> str:
        pattern = patterns.get((phrase_id, number), FREE)
        seen.append((slot, pattern if counts[pattern] >= _COMMON else FREE))
        return pattern

    for tree, patterns in zip(progress.part(0, 0.7).steps(trees), right, strict=True):
        seen: list[tuple[Slot, str]] = []
        Walk(without_empties(tree), heads, movement, scheme.clauses, partial(record, patterns, seen)).run()
        if seen:
            filling.add(*text_table([slot for slot, _ in seen]), [pattern for _, pattern in seen])
        for element in (word for word in tree.terminals if word.empty):
            options = antecedents.links(tree, element, scheme.clauses)
            matches = [
                element.coindex is not None and node.coindex == element.coindex
                if node
                else element.coindex is None
                for node, _ in options
            ]
            if any(matches):
                linking.add(
                    *text_table([link for _, link in options]), [_ANSWERS[match] for match in matches]
                )
    return Proposer(
        filling.train(progress.part(0.7, 0.9)), linking.train(progress.part(0.9, 1)), movement, scheme
    )
