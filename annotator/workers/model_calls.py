"""What the editor asks of a model. These functions run in the worker process."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Protocol

from annotator.editing.corrections import with_field
from annotator.editing.fields import Field, Slot
from parsers.errors import InputError
from parsers.suggestion import Choice, Suggestion
from parsers.trees import Bracket, Tree

READINGS = 8
PARSES = 15  # more than are listed, for the question weighs them all
OVERHEAD = 3  # what beginning a sentence costs, in words; without it, the shortest would all come first


class Model(Protocol):
    """The part of a model that the editor uses."""

    def warm_up(self, parser: str | None = None) -> None: ...
    def prepare(self, tree: Tree) -> None: ...
    def with_empty_elements(self, tree: Tree) -> Suggestion: ...
    def tag_tree(self, tree: Tree) -> Suggestion: ...
    def fill_tree(self, tree: Tree, node_ids: Sequence[int], n_best: int) -> list[Suggestion]: ...
    def label_edges(self, tree: Tree, node_ids: Sequence[int]) -> Suggestion: ...
    def rank_tags(self, tree: Tree, word_id: int, /) -> list[Choice]: ...
    def rank_categories(self, tree: Tree, phrase_id: int, /) -> list[Choice]: ...
    def rank_edges(self, tree: Tree, node_id: int, /) -> list[Choice]: ...
    def parse_tree(
        self,
        tree: Tree,
        parser: str,
        n_best: int,
        require: Sequence[Bracket],
        forbid: Sequence[Bracket],
        without: Collection[str] = (),
    ) -> list[Suggestion]: ...


def warm_up(model: Model) -> None:
    model.warm_up()


def warm_up_parsers(model: Model) -> None:
    model.warm_up("combined")


def warm_up_all(model: Model) -> None:
    warm_up(model)
    warm_up_parsers(model)


def fill(tree: Tree, node_ids: Sequence[int], model: Model) -> list[Suggestion]:
    return model.fill_tree(tree, node_ids, READINGS)


def parse(
    tree: Tree,
    require: Sequence[Bracket],
    forbid: Sequence[Bracket],
    parser: str,
    without: Collection[str],
    model: Model,
) -> list[Suggestion]:
    found = model.parse_tree(tree, parser, PARSES, require, forbid, without)
    return [replace(each, parsers=each.parsers or (parser,)) for each in found]


def rate(trees: Sequence[Tree], model: Model) -> list[float]:
    """For each sentence, the wrong phrases and tags that the quickest parser expects of itself, per word."""

    def doubt(tree: Tree) -> float:
        bare = Tree.from_words([word.text for word in tree.words], [word.tag for word in tree.words])
        try:
            found = model.parse_tree(bare, "maxent", 1, (), ())
        except InputError:  # too long
            return 0.0
        shares = [share for best in found[:1] for share in best.label_probabilities.values()]
        return sum(1 - share for share in shares) / (len(tree.words) + OVERHEAD)

    return [doubt(tree) if tree.words else 0.0 for tree in trees]


def prepare(tree: Tree, model: Model) -> None:
    model.prepare(tree)


def empties(tree: Tree, model: Model) -> Suggestion:
    return model.with_empty_elements(tree)


def rank(tree: Tree, slot: Slot, model: Model) -> list[Choice]:
    rankers = {Field.TAG: model.rank_tags, Field.CATEGORY: model.rank_categories}
    return rankers.get(slot.field, model.rank_edges)(tree, slot.node)


def rank_each(tree: Tree, slots: Collection[Slot], model: Model) -> list[list[Choice]]:
    return [rank(tree, slot, model) for slot in slots]


def guess(tree: Tree, wanted: Collection[Slot], model: Model) -> dict[Slot, Choice]:
    """The missing tags, then the wanted categories, then the wanted edge labels: each builds on the last."""
    found: dict[Slot, Choice] = {}
    if untagged := [word.id for word in tree.words if not word.tag]:
        tagged = model.tag_tree(tree)
        tree = tagged.tree
        for word_id in untagged:
            probability = tagged.label_probabilities.get(word_id, 1.0)
            found[Slot(word_id, Field.TAG)] = Choice(tree.nodes[word_id].label, probability)
    edges = [slot.node for slot in wanted if slot.field is Field.EDGE]
    tree = tree.with_nodes(*(tree.nodes[node_id]._replace(edge="") for node_id in edges))
    for node in reversed(list(tree.walk())):
        slot = Slot(node.id, Field.CATEGORY)
        if slot in wanted and (ranking := model.rank_categories(tree, node.id)):
            found[slot] = ranking[0]
            tree = tree.with_nodes(with_field(node, slot.field, ranking[0].label))
    if edges:
        labelled = model.label_edges(tree, edges)
        for node_id in edges:
            probability = labelled.edge_probabilities.get(node_id, 1.0)
            found[Slot(node_id, Field.EDGE)] = Choice(labelled.tree.nodes[node_id].edge, probability)
    return found
