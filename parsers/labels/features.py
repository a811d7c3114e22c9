"""What the models of categories and edge labels see of a tree."""

from collections.abc import Iterable, Sequence

import numpy as np

from parsers.kernels import NONE, Ints
from parsers.maxent.templates import Layout, atom
from parsers.search.columns import column, word_rows
from parsers.trees import ROOT, Node, Tree
from parsers.trees.heads import Heads
from parsers.trees.scheme import Scheme

_OWN = ("label", "children", "contents", "length")
_ANCHORS = {  # words of a node, and what is seen of each
    "": ("word", "tag", "suffix", "shape"),  # the head word
    "first_": ("word", "tag", "suffix", "before"),
    "last_": ("word", "tag", "after"),
    "content_": ("word", "tag", "suffix"),  # the main verb of a clause, the noun of a PP
    "previous_": ("word", "tag"),  # outside it
    "following_": ("word", "tag"),
}
_AMONG_SIBLINGS = ("side", "distance", "repeat")  # from the head; how often its label came before
_ANCHOR_OF = [number for number, names in enumerate(_ANCHORS.values()) for _ in names]
_COLUMN_OF = [column(name) for names in _ANCHORS.values() for name in names]

LAYOUT = Layout(
    (
        *("this", "first", "second", "second_last", "last"),  # the node and its children
        *("parent", "grandparent", "left", "left2", "right", "right2", "head", "head-1", "head+1"),
    ),
    (*_OWN, *_AMONG_SIBLINGS, *(prefix + name for prefix, names in _ANCHORS.items() for name in names)),
)

CATEGORIES = """
    always | this.children | this.contents | this.children this.previous_tag
    this.children this.following_tag | first.label | first.word | first.label second.label | last.label
    last.word | first.label last.label | second_last.label last.label | first.tag last.tag
    this.contents this.length | first.word last.label | this.contents first.label this.previous_word
    this.children last.word | this.contents first.shape last.shape | second.word first.label last.label
    this.children this.first_before this.last_after
"""

EDGES = """
    parent.label this.label | parent.label this.label this.side | parent.label this.label this.word
    parent.label this.label this.side this.distance this.repeat | parent.label this.label this.children
    parent.label this.label parent.children this.side this.distance
    parent.label this.label parent.contents this.side | parent.label this.label left.label right.label
    parent.label this.label left.label left2.label this.first_before
    parent.label this.label right.label right2.label this.last_after
    parent.label this.label grandparent.label this.side

    # Its own words: case, prepositions, words of time and place
    this.label this.word | this.label this.content_word | this.label this.word this.content_word
    this.label this.first_word parent.label | this.label this.first_word this.suffix this.side
    this.label this.first_tag this.first_suffix this.last_tag parent.label
    this.label this.word this.content_tag this.side | this.label this.word this.content_suffix
    this.label this.shape this.length parent.label | this.label this.last_word
    this.label this.tag this.first_tag parent.label this.first_before
    this.label this.first_word this.side parent.contents

    # What governs it
    this.label head.word this.side | this.label this.word head.word | this.label this.word parent.content_word
    this.label parent.content_word this.side this.repeat
    this.label head.tag parent.content_tag this.side this.repeat
    this.label this.word head.tag grandparent.word
    this.label this.suffix head.suffix this.side this.first_suffix
    this.label this.tag head.word parent.contents | this.label this.word head.suffix parent.label

    # Its rivals
    this.label left.word this.side | this.label right.word this.side
    this.label this.word left.label right.label | this.label this.side this.distance head-1.label head+1.label
    this.label this.side head-1.first_word head-1.label | this.label this.side head+1.first_word head+1.label
    this.label left.first_word left.label | this.label right.first_word right.label
    this.label this.previous_tag this.following_tag parent.label
"""

_NOTHING = 0


class Description:
    """A tree as a table of LAYOUT, with a row for each node. Punctuation and empty nodes have no siblings."""

    def __init__(self, tree: Tree, scheme: Scheme, heads: Heads) -> None:
        words, tags = [word.text for word in tree.words], [word.tag for word in tree.words]
        punctuation = {position for position, tag in enumerate(tags) if tag in scheme.punctuation}
        self._rows = {node_id: row for row, node_id in enumerate((ROOT, *tree.nodes), 1)}
        self._own = [[0] * (len(_OWN) + len(_AMONG_SIBLINGS)) for _ in range(len(self._rows) + 1)]
        self._anchors: list[Sequence[int]] = [(NONE,) * len(_ANCHORS)] * len(self._own)
        self._places = [[row] + [_NOTHING] * (len(LAYOUT.places) - 1) for row in range(len(self._own))]
        self.content: set[int] = set()
        """The nodes that are or hold a word other than punctuation."""

        for node in tree.nodes.values():
            row = self._rows[node.id]
            self._own[row][0] = atom(node.label)
            grandparent = self._rows[tree.nodes[node.parent].parent] if node.parent != ROOT else _NOTHING
            self._places[row][5:7] = self._rows[node.parent], grandparent
        for position, word in enumerate(tree.words):
            self._anchors[self._rows[word.id]] = (position,) * 4 + (position - 1, position + 1)
            if position not in punctuation:
                self.content.add(word.id)
        for node_id, category in [*((n.id, n.label) for n in reversed(list(tree.walk()))), (ROOT, "")]:
            if children := [child for child in tree.children(node_id) if child.id in self.content]:
                head = heads.among(category, [child.label for child in children])
                self._add_phrase(node_id, children, head, scheme)
                self._add_siblings(children, head)

        seen = word_rows(words, tags, punctuation, scheme)[np.array(self._anchors)[:, _ANCHOR_OF], _COLUMN_OF]
        self.table: Ints = np.ascontiguousarray(np.concatenate((np.array(self._own, np.int32), seen), axis=1))

    def places(self, node_ids: Iterable[int]) -> Ints:
        rows = [self._places[self._rows[node_id]] for node_id in node_ids]
        return np.array(rows, np.int32).reshape(-1, len(LAYOUT.places))

    def _add_phrase(self, node_id: int, children: Sequence[Node], head: int, scheme: Scheme) -> None:
        row, below = self._rows[node_id], [self._rows[child.id] for child in children]
        labels, anchors = [child.label for child in children], [self._anchors[child] for child in below]
        first, last = anchors[0][1], max(each[2] for each in anchors)
        if labels[head] in scheme.verbs:  # an auxiliary leads on to the main verb
            governed = [number for number, label in enumerate(labels) if label in scheme.verb_phrases]
            content = anchors[governed[-1] if governed else head][3]
        else:  # a preposition leads on to its noun
            content = anchors[head][3] if head > 0 else anchors[-1][0]
        self._anchors[row] = anchors[head][0], first, last, content, first - 1, last + 1
        self._own[row][1:4] = (
            atom(" ".join(labels)),
            atom(" ".join(sorted(set(labels)))),
            (last - first).bit_length(),
        )
        padded = [_NOTHING, *below, _NOTHING]
        self._places[row][1:5] = below[0], padded[2], padded[-3], below[-1]
        self.content.add(node_id)

    def _add_siblings(self, siblings: Sequence[Node], head: int) -> None:
        rows = [_NOTHING] * 2 + [self._rows[node.id] for node in siblings] + [_NOTHING] * 2
        around_head = rows[head + 2], rows[head + 1], rows[head + 3]
        repeats: dict[str, int] = {}
        for number, node in enumerate(siblings):
            left2, left, row, right, right2 = rows[number : number + 5]
            repeat = repeats[node.label] = repeats.get(node.label, -1) + 1
            self._own[row][4:] = (number > head) - (number < head), min(abs(number - head), 3), min(repeat, 2)
            self._places[row][7:] = left, left2, right, right2, *around_head
