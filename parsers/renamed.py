"""A model some of whose labels have got other names since it was trained.

Weights know labels only by their hashes, so a label cannot be renamed inside a model. Trees are translated
on the way in and on the way out instead, and all that the model has learnt stays of use.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from os import PathLike

from parsers.model import Model, Tags
from parsers.storage.catalog import RENAMED, renamings_in
from parsers.suggestion import Choice, Suggestion, distinct
from parsers.trees import Bracket, Tree
from parsers.trees.labels import LabelKind, Renaming, fitted_to, renamed_scheme


def load(name: str | PathLike[str]) -> Model:
    """The model in a file, with the labels that the file gives it."""
    model = Model.load(name)
    renamings = renamings_in(model.about)
    return RenamedModel(model, renamings) if renamings else model


def renamed(model: Model, renamings: Iterable[Renaming]) -> Model:
    if not (fitted := fitted_to(model.scheme, renamings)):
        return model
    if isinstance(model, RenamedModel):
        return RenamedModel(model.inner, [*model.renamings, *fitted])
    return RenamedModel(model, fitted)


class RenamedModel(Model):
    def __init__(self, inner: Model, renamings: Sequence[Renaming]) -> None:
        about = {**inner.about, RENAMED: list(renamings)}
        super().__init__(renamed_scheme(inner.scheme, renamings), about, inner.parts)
        self.inner, self.renamings = inner, renamings
        # Where two labels were merged, the inner model is shown the one that remains.
        self._inverses = [renaming for renaming in reversed(renamings) if renaming.swaps]

    def save(self, path: str | PathLike[str], quickly: bool = False) -> None:
        Model(self.inner.scheme, self.about, self.parts).save(path, quickly)

    # Translating

    def inner_tree(self, tree: Tree) -> Tree:
        for renaming in self._inverses:
            tree = renaming.tree(tree)
        return tree

    def _inner_brackets(self, brackets: Iterable[Bracket]) -> list[Bracket]:
        return [
            Bracket(
                each.category and _label(self._inverses, LabelKind.CATEGORY, each.category), each.positions
            )
            for each in brackets
        ]

    def _suggestion(self, suggestion: Suggestion, given: Tree | None = None) -> Suggestion:
        """What was `given` comes back as it was, even if it has a label that was merged away."""
        tree = suggestion.tree
        for renaming in self.renamings:
            tree = renaming.tree(tree)
        if given and tree is not suggestion.tree:
            asked, answered = self.inner_tree(given).nodes, suggestion.tree.nodes
            tree = tree.with_nodes(*(n for n in given.nodes.values() if answered.get(n.id) == asked[n.id]))
        return replace(suggestion, tree=tree)

    def _suggestions(self, found: Iterable[Suggestion], given: Tree | None = None) -> list[Suggestion]:
        return distinct(self._suggestion(each, given) for each in found)

    def _choices(self, kind: LabelKind, choices: Iterable[Choice]) -> list[Choice]:
        shares: dict[str, float] = defaultdict(float)
        for label, probability in choices:
            shares[_label(self.renamings, kind, label)] += probability
        return sorted(map(Choice._make, shares.items()), key=lambda choice: -choice.probability)

    # The questions that a model answers

    def tag(self, words: Sequence[str]) -> list[str]:
        return [_label(self.renamings, LabelKind.TAG, tag) for tag in self.inner.tag(words)]

    def fill(
        self, words: Sequence[str], positions: Iterable[int], tags: Tags = None, n_best: int = 1
    ) -> list[Suggestion]:
        tags = tags and [tag and _label(self._inverses, LabelKind.TAG, tag) for tag in tags]
        return self._suggestions(self.inner.fill(words, positions, tags, n_best))

    def tag_tree(self, tree: Tree) -> Suggestion:
        return self._suggestion(self.inner.tag_tree(self.inner_tree(tree)), tree)

    def fill_tree(self, tree: Tree, node_ids: Iterable[int], n_best: int = 1) -> list[Suggestion]:
        return self._suggestions(self.inner.fill_tree(self.inner_tree(tree), node_ids, n_best), tree)

    def parse_tree(
        self,
        tree: Tree,
        parser: str = "combined",
        n_best: int = 1,
        require: Iterable[Bracket] = (),
        forbid: Iterable[Bracket] = (),
        without: Collection[str] = (),
    ) -> list[Suggestion]:
        require, forbid = self._inner_brackets(require), self._inner_brackets(forbid)
        found = self.inner.parse_tree(self.inner_tree(tree), parser, n_best, require, forbid, without)
        return self._suggestions(found, tree)

    def parse_trees(self, trees: Iterable[Tree], parser: str, n_best: int) -> list[list[Suggestion]]:
        trees = list(trees)
        found = self.inner.parse_trees(map(self.inner_tree, trees), parser, n_best)
        return list(map(self._suggestions, found, trees))

    def with_empty_elements(self, tree: Tree) -> Suggestion:
        return self._suggestion(self.inner.with_empty_elements(self.inner_tree(tree)), tree)

    def label_edges(self, tree: Tree, node_ids: Iterable[int]) -> Suggestion:
        return self._suggestion(self.inner.label_edges(self.inner_tree(tree), node_ids))

    def rank_tags(self, tree: Tree, word_id: int) -> list[Choice]:
        return self._choices(LabelKind.TAG, self.inner.rank_tags(self.inner_tree(tree), word_id))

    def rank_categories(self, tree: Tree, phrase_id: int) -> list[Choice]:
        return self._choices(LabelKind.CATEGORY, self.inner.rank_categories(self.inner_tree(tree), phrase_id))

    def rank_edges(self, tree: Tree, node_id: int) -> list[Choice]:
        return self._choices(LabelKind.EDGE, self.inner.rank_edges(self.inner_tree(tree), node_id))


def _label(renamings: Iterable[Renaming], kind: LabelKind, label: str) -> str:
    for renaming in renamings:
        label = renaming.label(kind, label)
    return label
