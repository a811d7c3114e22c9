"""From the trees of a treebank to the examples that a labelling network learns from."""

from collections.abc import Iterable, Iterator

from parsers.labelling.edges.table import NodeFeatures
from parsers.labelling.empties.model import EmptyElementModel
from parsers.labelling.mutable_tree import MutableTree
from parsers.labelling.network.queries import tag_queries
from parsers.labelling.network.training import LabelExample
from parsers.models.network.encoder import Vectors
from parsers.models.network.inputs import spelling_keys
from parsers.trees import ROOT, Tree
from parsers.trees.scheme import Scheme


def label_examples(
    trees: Iterable[Tree], vectors: Iterable[Vectors], scheme: Scheme, empties: EmptyElementModel
) -> Iterator[LabelExample]:
    """A tree without phrases teaches only its tags."""
    describe = NodeFeatures(scheme)
    for tree, own in zip(trees, vectors, strict=True):
        words, nodes = [word.text for word in tree.words], tree.nodes
        answered = [(tag_queries(words), [word.tag for word in tree.words])]
        if tree.phrases:
            seen = describe(MutableTree(tree))
            attached = seen.content([word.id for word in tree.words if word.parent != ROOT], True)
            labelled = seen.content(nodes, scheme.edges_on_words)
            answered.append((seen.tag_queries(attached), [nodes[each].label for each in attached]))
            answered.append((seen.edge_queries(labelled), [nodes[each].edge for each in labelled]))
            answered += empties.answered_queries(tree)
        yield LabelExample(own, spelling_keys(words), {each[0].kind: each for each in answered if each[1]})
