"""Edge labels and categories of local trees, each with a probability."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from parsers.compiled.kernels import Floats
from parsers.labelling.edges.features import LAYOUT
from parsers.labelling.edges.table import NodeFeatures, NodeTable
from parsers.labelling.mutable_tree import MutableTree
from parsers.labelling.network.experts import NO_EXPERTS, Experts, Question
from parsers.loglinear.classifier import Classifier
from parsers.loglinear.training import ClassifierConfig, Events, continuing
from parsers.progress import Progress
from parsers.suggestion import Choice
from parsers.trees import Tree
from parsers.trees.scheme import Scheme


class Edges(NamedTuple):
    """The best edge labels of some nodes."""

    labels: dict[int, str]  # by node id
    answers: Floats  # [node, label]: log probabilities

    @property
    def probabilities(self) -> dict[int, float]:
        return dict(zip(self.labels, np.exp(self.answers.max(axis=1)).tolist(), strict=True))


class Labeller:
    def __init__(self, categories: Classifier, edges: Classifier, scheme: Scheme) -> None:
        self._categories, self._edges = categories, edges
        self._scheme, self.describe = scheme, NodeFeatures(scheme)

    def rank_categories(self, tree: Tree, phrase_id: int) -> list[Choice]:
        seen, model = self.describe(MutableTree(tree)), self._categories
        return model.ranking(model.log_probabilities(seen.table, seen.places([phrase_id]))[0])

    def rank_edges(self, tree: Tree, node_id: int, experts: Experts = NO_EXPERTS) -> list[Choice]:
        """The empty label stands for none."""
        (answers,) = self._answers([(self.describe(MutableTree(tree)), [node_id])], experts)
        return self._edges.ranking(answers[0])

    def best_edges(
        self, asked: Iterable[tuple[NodeTable, Iterable[int]]], experts: Experts = NO_EXPERTS
    ) -> list[Edges]:
        """For some nodes of each tree: the best label of those that the scheme labels at all."""
        labelled = [(seen, seen.content(ids, self._scheme.edges_on_words)) for seen, ids in asked]
        found = []
        for (_, node_ids), answers in zip(labelled, self._answers(labelled, experts), strict=True):
            best = map(self._edges.outcomes.__getitem__, answers.argmax(axis=1).tolist())
            found.append(Edges(dict(zip(node_ids, best, strict=True)), answers))
        return found

    def _answers(self, asked: Sequence[tuple[NodeTable, Sequence[int]]], experts: Experts) -> list[Floats]:
        own = [self._edges.log_probabilities(seen.table, seen.places(ids)) for seen, ids in asked]
        if not experts:
            return own
        return experts.joined(
            [
                Question(seen.texts, seen.edge_queries(ids), self._edges.outcomes, other)
                for (seen, ids), other in zip(asked, own, strict=True)
            ]
        )

    def adapted(self, trees: Sequence[Tree], scheme: Scheme) -> Labeller:
        configs = continuing(self._categories), continuing(self._edges)
        return train_labeller(trees, scheme, *configs, Progress())

    def pack(self) -> dict[str, Any]:
        return {"categories": self._categories.pack(), "edges": self._edges.pack()}

    @staticmethod
    def unpack(data: dict[str, Any], scheme: Scheme) -> Labeller:
        categories, edges = (Classifier.unpack(data[name], LAYOUT) for name in ("categories", "edges"))
        return Labeller(categories, edges, scheme)


def train_labeller(
    trees: Sequence[Tree],
    scheme: Scheme,
    category_config: ClassifierConfig,
    edge_config: ClassifierConfig,
    progress: Progress,
) -> Labeller:
    describe = NodeFeatures(scheme)
    categories, edges = Events(LAYOUT, category_config), Events(LAYOUT, edge_config, [""])
    for tree in progress.part(0, 0.5).steps(trees):
        seen, nodes = describe(MutableTree(tree)), tree.nodes
        phrases, labelled = seen.content(nodes, False), seen.content(nodes, scheme.edges_on_words)
        categories.add(seen.table, seen.places(phrases), [nodes[node_id].label for node_id in phrases])
        edges.add(seen.table, seen.places(labelled), [nodes[node_id].edge for node_id in labelled])
    return Labeller(categories.train(progress.part(0.5, 0.6)), edges.train(progress.part(0.6, 1)), scheme)
