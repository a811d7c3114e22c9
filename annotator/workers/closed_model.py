"""A model that proposes no label which a closed scheme lacks.

In place of such a label it gives the likeliest one that the scheme has. If it knows none, the label stays
unset, and the annotator is asked for it as for any other that is missing.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from annotator.schemes import LabelKind, ProjectScheme
from annotator.workers.model_calls import Model
from parsers.suggestion import Choice, Suggestion, distinct
from parsers.trees import Bracket, Node, Phrase, Tree

_Place = tuple[LabelKind, str, frozenset[int]]
"""A label over some words. The parses of a sentence share most of theirs."""


class ClosedModel:
    def __init__(self, model: Model, scheme: ProjectScheme) -> None:
        self._model, self._scheme = model, scheme
        self.warm_up, self.prepare = model.warm_up, model.prepare

    def rank_tags(self, tree: Tree, word_id: int) -> list[Choice]:
        return self._allowed(LabelKind.TAG, self._model.rank_tags(tree, word_id))

    def rank_categories(self, tree: Tree, phrase_id: int) -> list[Choice]:
        return self._allowed(LabelKind.CATEGORY, self._model.rank_categories(tree, phrase_id))

    def rank_edges(self, tree: Tree, node_id: int) -> list[Choice]:
        return self._allowed(LabelKind.EDGE, self._model.rank_edges(tree, node_id))

    def tag_tree(self, tree: Tree) -> Suggestion:
        return self._mended(self._model.tag_tree(tree), tree, {})

    def label_edges(self, tree: Tree, node_ids: Sequence[int]) -> Suggestion:
        asked = tree.with_nodes(*(tree.nodes[node_id]._replace(edge="") for node_id in node_ids))
        return self._mended(self._model.label_edges(tree, node_ids), asked, {})

    def with_empty_elements(self, tree: Tree) -> Suggestion:
        """Nothing can stand in for the category of an empty phrase, so then none is proposed."""
        found = self._model.with_empty_elements(tree)
        new = (phrase for phrase in found.tree.phrases if phrase.id not in tree.nodes)
        if all(self._scheme.allows(LabelKind.CATEGORY, phrase.category) for phrase in new):
            return self._mended(found, tree, {})
        return Suggestion(tree, 1.0)

    def fill_tree(self, tree: Tree, node_ids: Sequence[int], n_best: int) -> list[Suggestion]:
        return self._all_mended(self._model.fill_tree(tree, node_ids, n_best), tree)

    def parse_tree(
        self,
        tree: Tree,
        parser: str,
        n_best: int,
        require: Sequence[Bracket],
        forbid: Sequence[Bracket],
        without: Collection[str] = (),
    ) -> list[Suggestion]:
        return self._all_mended(self._model.parse_tree(tree, parser, n_best, require, forbid, without), tree)

    def _allowed(self, kind: LabelKind, choices: Iterable[Choice]) -> list[Choice]:
        return [choice for choice in choices if self._scheme.allows(kind, choice.label)]

    def _all_mended(self, found: list[Suggestion], given: Tree) -> list[Suggestion]:
        chosen: dict[_Place, Choice] = {}
        mended = [self._mended(each, given, chosen) for each in found]
        return distinct(mended) if chosen else found

    def _mended(self, found: Suggestion, given: Tree, chosen: dict[_Place, Choice]) -> Suggestion:
        """The labels that were `given` are the annotator's, and stay whatever they are."""
        tree, labels, edges = found.tree, dict(found.label_probabilities), dict(found.edge_probabilities)
        for node in reversed(list(tree.walk())):
            old, new = given.nodes.get(node.id), node
            kind = LabelKind.CATEGORY if isinstance(node, Phrase) else LabelKind.TAG
            is_proposed = bool(tree.positions(node.id)) and not (old and old.label == node.label)
            if is_proposed and not self._scheme.allows(kind, node.label):
                label, labels[node.id] = self._substitute(found.tree, node, kind, chosen)
                new = node._replace(category=label) if isinstance(node, Phrase) else node._replace(tag=label)
            if not (old and old.edge == node.edge) and not self._scheme.allows(LabelKind.EDGE, node.edge):
                edge, edges[node.id] = self._substitute(found.tree, node, LabelKind.EDGE, chosen)
                new = new._replace(edge=edge)
            tree = tree if new is node else tree.with_nodes(new)
        return replace(found, tree=tree, label_probabilities=labels, edge_probabilities=edges)

    def _substitute(self, tree: Tree, node: Node, kind: LabelKind, chosen: dict[_Place, Choice]) -> Choice:
        positions = tree.positions(node.id)
        place = kind, node.edge if kind is LabelKind.EDGE else node.label, positions
        if place not in chosen:
            rank = {LabelKind.TAG: self.rank_tags, LabelKind.CATEGORY: self.rank_categories}
            ranking = rank.get(kind, self.rank_edges)(tree, node.id) if positions else []
            chosen[place] = ranking[0] if ranking else Choice("", 0.0)
        return chosen[place]
