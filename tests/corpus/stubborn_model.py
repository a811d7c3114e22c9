"""A model that is sure of the trees in `helpers.ENGLISH`. It also runs in a real worker process."""

from annotator.editing.structure import keep_terminals
from parsers.suggestion import Choice, Suggestion
from tests.corpus.helpers import ENGLISH, trees_of
from tests.editing.helpers import PENN


def load(name):
    return StubbornModel()


class StubbornModel:
    def __init__(self):
        self._trees = {tree.words[0].text: keep_terminals(tree, tree.words) for tree in trees_of(ENGLISH)}

    def _right(self, tree, node_id):
        """The lowest phrase over the same words, or the same word."""
        right = self._trees[tree.words[0].text]
        same = [n for n in right.walk() if right.positions(n.id) == tree.positions(node_id)]
        return next((n for n in reversed(same) if type(n) is type(tree.nodes[node_id])), tree.nodes[node_id])

    def prepare(self, tree):
        pass

    def warm_up(self, parser=None):
        pass

    def tag_tree(self, tree):
        return Suggestion(
            tree.with_nodes(*(w._replace(tag=self._right(tree, w.id).tag) for w in tree.words)), 1
        )

    def label_edges(self, tree, node_ids):
        return Suggestion(
            tree.with_nodes(*(tree.nodes[i]._replace(edge=self._right(tree, i).edge) for i in node_ids)), 1
        )

    def rank_tags(self, tree, node_id):
        return _ranking(self._right(tree, node_id).label, [*PENN.tags, *PENN.categories])

    rank_categories = rank_tags

    def rank_edges(self, tree, node_id):
        return _ranking(self._right(tree, node_id).edge, ["", *PENN.edges])

    def parse_tree(self, tree, *arguments):
        return [] if tree.phrases else [Suggestion(self._trees[tree.words[0].text], 1)]

    def fill_tree(self, tree, node_ids, n_best):
        return []

    def with_empty_elements(self, tree):
        return Suggestion(tree, 1)


def _ranking(best, labels):
    return [Choice(best, 0.999), *(Choice(label, 1e-5) for label in labels if label != best)]
