"""Edge labels and categories of local trees, each with a probability."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from parsers.labels.features import LAYOUT, Description
from parsers.maxent.classifier import Classifier
from parsers.maxent.training import Design, Events, continuing
from parsers.progress import Progress
from parsers.suggestion import Choice
from parsers.trees import Phrase, Tree
from parsers.trees.heads import Heads
from parsers.trees.scheme import Scheme


class Labeller:
    def __init__(self, categories: Classifier, edges: Classifier, scheme: Scheme) -> None:
        self._categories, self._edges = categories, edges
        self._scheme, self._heads = scheme, Heads(scheme)

    def rank_categories(self, tree: Tree, phrase_id: int) -> list[Choice]:
        return self._rank(self._categories, tree, phrase_id)

    def rank_edges(self, tree: Tree, node_id: int) -> list[Choice]:
        """The empty label stands for none."""
        return self._rank(self._edges, tree, node_id)

    def _rank(self, model: Classifier, tree: Tree, node_id: int) -> list[Choice]:
        seen = Description(tree, self._scheme, self._heads)
        return model.ranking(model.log_probabilities(seen.table, seen.places([node_id]))[0])

    def best_edges(self, tree: Tree, node_ids: Iterable[int]) -> dict[int, Choice]:
        """The best label of each of these nodes that the scheme labels at all."""
        seen = Description(tree, self._scheme, self._heads)
        asked = _labelled(tree, node_ids, seen, self._scheme)
        answers = self._edges.log_probabilities(seen.table, seen.places(asked))
        best = zip(asked, answers.argmax(axis=1).tolist(), np.exp(answers.max(axis=1)).tolist(), strict=True)
        return {node_id: Choice(self._edges.outcomes[label], share) for node_id, label, share in best}

    def adapted(self, trees: Sequence[Tree], scheme: Scheme) -> Labeller:
        return train_labeller(
            trees, scheme, continuing(self._categories), continuing(self._edges), Progress()
        )

    def pack(self) -> dict[str, Any]:
        return {"categories": self._categories.pack(), "edges": self._edges.pack()}

    @staticmethod
    def unpack(data: dict[str, Any], scheme: Scheme) -> Labeller:
        return Labeller(
            Classifier.unpack(data["categories"], LAYOUT), Classifier.unpack(data["edges"], LAYOUT), scheme
        )


def _labelled(tree: Tree, node_ids: Iterable[int], seen: Description, scheme: Scheme) -> list[int]:
    content = (node_id for node_id in node_ids if node_id in seen.content)
    return [
        node_id for node_id in content if scheme.edges_on_words or isinstance(tree.nodes[node_id], Phrase)
    ]


def train_labeller(
    trees: Sequence[Tree], scheme: Scheme, category_design: Design, edge_design: Design, progress: Progress
) -> Labeller:
    heads, categories, edges = (
        Heads(scheme),
        Events(LAYOUT, category_design),
        Events(LAYOUT, edge_design, [""]),
    )
    for tree in progress.part(0, 0.5).steps(trees):
        seen = Description(tree, scheme, heads)
        phrases = [phrase for phrase in tree.phrases if phrase.id in seen.content]
        categories.add(seen.table, seen.places(p.id for p in phrases), (p.category for p in phrases))
        nodes = _labelled(tree, tree.nodes, seen, scheme)
        edges.add(seen.table, seen.places(nodes), (tree.nodes[node_id].edge for node_id in nodes))
    return Labeller(categories.train(progress.part(0.5, 0.6)), edges.train(progress.part(0.6, 1)), scheme)
