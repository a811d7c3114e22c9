"""The two models of empty elements, their training and their use."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import compress
from typing import Any

import numpy as np

from parsers.labelling.empties import antecedents, slots
from parsers.labelling.empties.slots import (
    FREE,
    Movement,
    Place,
    Slot,
    Walk,
    overt_nodes,
    pattern_of,
    slot_queries,
    with_patterns,
    without_empties,
)
from parsers.labelling.network.experts import NO_EXPERTS, Experts, Question
from parsers.labelling.network.queries import Queries
from parsers.loglinear.classifier import Classifier
from parsers.loglinear.templates import text_table
from parsers.loglinear.training import ClassifierConfig, Events, continuing
from parsers.progress import Progress
from parsers.suggestion import Suggestion
from parsers.trees import ROOT, Node, Tree
from parsers.trees.heads import Heads
from parsers.trees.scheme import Scheme

_COMMON = 8  # times that a pattern must be seen
_SURELY_FREE = -1e-3  # a log probability from which the networks are not asked
_ANSWERS = ("other", "antecedent")

Patterns = dict[tuple[int, int], str]
"""By the id of a phrase and the number of a slot in it."""


class EmptyElementModel:
    def __init__(self, filling: Classifier, linking: Classifier, movement: Movement, scheme: Scheme) -> None:
        self._filling, self._linking, self._movement = filling, linking, movement
        self._scheme, self._heads = scheme, Heads(scheme)

    def propose(self, tree: Tree, experts: Experts = NO_EXPERTS) -> Suggestion:
        """A tree that has empty elements already, or crossing branches, stays as it is."""
        if (
            len(self._filling.outcomes) == 1
            or len(tree.words) < len(tree.terminals)
            or not _is_unbroken(tree)
        ):
            return Suggestion(tree, 1.0)
        patterns: Patterns = {}
        probs: dict[tuple[int, int], float] = {}
        words = [word.text for word in tree.words]

        def choose(place: Place, slot: Slot) -> str:
            answers = self._filling.log_probabilities(*text_table([slot]))
            if experts and answers[0, 0] < _SURELY_FREE:
                asked = slot_queries([(place, slot)])
                (answers,) = experts.joined([Question(words, asked, self._filling.outcomes, answers)])
            pattern = patterns[place[:2]] = self._filling.outcomes[answers.argmax()]
            probs[place[:2]] = float(np.exp(answers.max()))
            return str(pattern)

        Walk(tree, self._heads, self._movement, self._scheme.clauses, choose).run()
        filled = with_patterns(tree, patterns)
        probabilities = {
            node.id: probs[slot] for slot, tops in _empty_children(filled).items() for node in tops
        }
        return Suggestion(self._linked(filled), 1.0, probabilities)

    def answered_queries(self, tree: Tree) -> list[tuple[Queries, list[str]]]:
        """What a labelling network can learn from the slots of a right tree."""
        known = self._filling.outcomes
        if len(known) == 1 or not _is_unbroken(tree):
            return []
        seen = _right_slots(tree, _patterns_in(tree), self._heads, self._movement, self._scheme)
        answers = [pattern if pattern in known else FREE for _, _, pattern in seen]
        return [(slot_queries([each[:2] for each in seen]), answers)]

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

    def adapted(self, trees: Sequence[Tree]) -> EmptyElementModel:
        configs = continuing(self._filling), continuing(self._linking)
        known = self._movement if self._movement.trace else None
        return train_empty_elements(trees, self._scheme, configs, Progress(), known)

    def pack(self) -> dict[str, Any]:
        return {
            "filling": self._filling.pack(),
            "linking": self._linking.pack(),
            "movement": self._movement._asdict(),
        }

    @staticmethod
    def unpack(data: dict[str, Any], scheme: Scheme) -> EmptyElementModel:
        filling = Classifier.unpack(data["filling"], slots.LAYOUT)
        return EmptyElementModel(
            filling,
            Classifier.unpack(data["linking"], antecedents.LAYOUT),
            Movement(**data["movement"]),
            scheme,
        )


def _is_unbroken(tree: Tree) -> bool:
    """No word belongs to a phrase that an earlier word has left."""
    begun, path = {ROOT}, [ROOT]
    for word in tree.words:
        new, node_id = [], word.parent
        while node_id not in begun:
            new.append(node_id)
            node_id = tree.nodes[node_id].parent
        if node_id not in path:
            return False
        begun.update(new)
        path[path.index(node_id) + 1 :] = reversed(new)
    return True


def _empty_children(tree: Tree) -> dict[tuple[int, int], list[Node]]:
    """The largest nodes without a word, by slot."""
    found: dict[tuple[int, int], list[Node]] = {}
    overt = overt_nodes(tree)
    for phrase in (phrase for phrase in tree.phrases if phrase.id in overt):
        number = 0
        for child in tree.children(phrase.id):
            if child.id in overt:
                number += 1
            else:
                found.setdefault((phrase.id, number), []).append(child)
    return found


def _patterns_in(tree: Tree) -> Patterns:
    return {slot: pattern_of(tree, nodes) for slot, nodes in _empty_children(tree).items()}


def _right_slots(
    tree: Tree, patterns: Patterns, heads: Heads, movement: Movement, scheme: Scheme
) -> list[tuple[Place, Slot, str]]:
    seen = []

    def record(place: Place, slot: Slot) -> str:
        seen.append((place, slot, pattern := patterns.get(place[:2], FREE)))
        return pattern

    Walk(without_empties(tree), heads, movement, scheme.clauses, record).run()
    return seen


def _movement(trees: Iterable[Tree]) -> Movement:
    phrases: Counter[str] = Counter()
    indexed: Counter[str] = Counter()
    elements: list[tuple[str, set[str]]] = []  # the text of each, and the categories that have its index
    for tree in trees:
        marked = [phrase for phrase in tree.phrases if phrase.coindex is not None]
        phrases.update(phrase.category for phrase in tree.phrases)
        indexed.update(phrase.category for phrase in marked)
        elements += [
            (word.text, {phrase.category for phrase in marked if phrase.coindex == word.coindex})
            for word in tree.terminals
            if word.coindex is not None
        ]
    fillers = sorted(category for category, count in indexed.items() if 2 * count > phrases[category])
    traces = Counter(text for text, categories in elements if not categories.isdisjoint(fillers))
    return Movement(fillers, max(traces, key=traces.__getitem__, default=""))


def train_empty_elements(
    trees: Sequence[Tree],
    scheme: Scheme,
    configs: tuple[ClassifierConfig, ClassifierConfig],
    progress: Progress,
    movement: Movement | None = None,
) -> EmptyElementModel:
    if not any(len(tree.words) < len(tree.terminals) for tree in trees):
        trees = []
    right = [_patterns_in(tree) if _is_unbroken(tree) else None for tree in trees]
    counts = Counter(pattern for patterns in right if patterns for pattern in patterns.values())
    counts.update(dict.fromkeys(configs[0].outcomes(), _COMMON))
    movement = movement or _movement(compress(trees, (patterns is not None for patterns in right)))
    heads = Heads(scheme)
    filling, linking = (
        Events(slots.LAYOUT, configs[0], [FREE]),
        Events(antecedents.LAYOUT, configs[1], _ANSWERS),
    )

    for tree, patterns in zip(progress.part(0, 0.7).steps(trees), right, strict=True):
        if patterns is None:
            continue
        if seen := _right_slots(tree, patterns, heads, movement, scheme):
            answers = [pattern if counts[pattern] >= _COMMON else FREE for _, _, pattern in seen]
            filling.add(*text_table([slot for _, slot, _ in seen]), answers)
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
    return EmptyElementModel(
        filling.train(progress.part(0.7, 0.9)), linking.train(progress.part(0.9, 1)), movement, scheme
    )
