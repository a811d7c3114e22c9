"""A tree as a table of the labeller's LAYOUT, with a row for each word and phrase.

Row 0 is nothing, row 1 the root; then come the words, and then the phrases. Punctuation, and phrases with
nothing else in them, are nobody's children or siblings.
"""

from collections.abc import Iterable
from itertools import count, repeat
from typing import NamedTuple

import numpy as np

from parsers.compiled.interpreter import interpretable
from parsers.compiled.kernels import MULTIPLIER, NONE, Ints, kernel, mix, step
from parsers.decoding.columns import column
from parsers.decoding.taggings import atoms_of
from parsers.decoding.task import Sentence
from parsers.decoding.words import word_rows
from parsers.labelling.edges.features import ANCHORS, LAYOUT
from parsers.labelling.mutable_tree import MutableTree
from parsers.labelling.network.queries import EDGES, TAGS_IN_TREE, Queries
from parsers.trees import ROOT
from parsers.trees.heads import Heads
from parsers.trees.scheme import PUNCTUATION, VERB, VERB_PHRASE, Scheme

_NOTHING, _ROOT, _WORDS = range(3)
_THIS, _FIRST, _SECOND, _SECOND_LAST, _LAST, _PARENT, _GRANDPARENT = range(7)
_LEFT, _LEFT2, _RIGHT, _RIGHT2, _HEAD, _BEFORE_HEAD, _AFTER_HEAD = range(7, len(LAYOUT.places))
_LABEL, _CHILDREN, _CONTENTS, _LENGTH, _SIDE, _DISTANCE, _REPEAT, _OF_ANCHORS = range(8)
_HEAD_WORD, _FIRST_WORD, _LAST_WORD, _CONTENT_WORD, _PREVIOUS_WORD, _FOLLOWING_WORD = range(len(ANCHORS))
_TAG = LAYOUT.attributes.index("tag")
_BEYOND = [LAYOUT.attributes.index(name) for name in ("previous_tag", "following_tag")]


class _Labels(NamedTuple):
    """The labels of a scheme by number: the categories, one for all unknown labels, and the tags."""

    atoms: Ints  # [label]
    roles: Ints  # [label]
    head_ranks: Ints  # [category, label]
    sources: Ints  # [attribute - _OF_ANCHORS, 2]: the anchor, and the column of its word


class _Nodes(NamedTuple):
    parents: Ints  # [row]
    labels: Ints  # [row]
    waiting: Ints  # [row]: its children that are not described yet
    anchors: Ints  # [row, anchor]: positions
    table: Ints
    places: Ints  # [row, place]


class NodeTable:
    def __init__(self, nodes: _Nodes, rows: dict[int, int], texts: tuple[str, ...]) -> None:
        self.table, self._places, self._anchors, self._rows = nodes.table, nodes.places, nodes.anchors, rows
        self.texts, self._words = texts, len(texts)
        self._heads = nodes.places[:, _HEAD].tolist()

    def places(self, node_ids: Iterable[int]) -> Ints:
        """An empty element has no row of its own."""
        return self._places.take([self._rows.get(node_id, _NOTHING) for node_id in node_ids], axis=0)

    def content(self, node_ids: Iterable[int], with_words: bool) -> list[int]:
        """Those of the nodes that are or hold a word other than punctuation."""
        rows, lowest = self._rows, _WORDS if with_words else _WORDS + self._words
        return [i for i in node_ids if (row := rows.get(i, _NOTHING)) >= lowest and self._heads[row]]

    def edge_queries(self, node_ids: Iterable[int]) -> Queries:
        at = self.places(node_ids)
        own, parent = self._anchors[at[:, _THIS]], self._anchors[at[:, _PARENT]]
        anchors = own[:, :_PREVIOUS_WORD], parent[:, [_HEAD_WORD, _CONTENT_WORD]]
        labels = self.table[
            at[:, [_THIS, _PARENT, _GRANDPARENT, _LEFT, _RIGHT, _HEAD, _FIRST, _LAST]], _LABEL
        ]
        features = (
            labels,
            self.table[at[:, _THIS], _CHILDREN:_OF_ANCHORS],
            self.table[at[:, _THIS], _TAG, None],
        )
        return Queries(EDGES, np.hstack(anchors), np.hstack(features))

    def tag_queries(self, word_ids: Iterable[int]) -> Queries:
        """Of words in phrases. They hold nothing that depends on a tag, such as which child is the head."""
        at = self.places(word_ids)
        anchors = at[:, _THIS] - _WORDS, *self._anchors[at[:, _PARENT]].T[[_FIRST_WORD, _LAST_WORD]]
        around = at[:, [_PARENT, _GRANDPARENT, _LEFT, _LEFT2, _RIGHT, _RIGHT2]]
        labels = np.where(around >= _WORDS + self._words, self.table[around, _LABEL], around >= _WORDS)
        return Queries(TAGS_IN_TREE, np.column_stack(anchors), labels)

    def beyond(self, node_id: int, to_the_right: bool) -> int:
        """The tag next to the outermost word of a phrase, as an atom."""
        return int(self.table.item(self._rows[node_id], _BEYOND[to_the_right]))


class NodeFeatures:
    def __init__(self, scheme: Scheme) -> None:
        names, heads = [*scheme.categories, "", *scheme.tags], Heads(scheme)
        self._scheme, self._unknown = scheme, len(scheme.categories)
        self._categories = {name: number for number, name in enumerate(scheme.categories)}
        self._tags = {name: number for number, name in enumerate(scheme.tags, self._unknown + 1)}
        sources = [(anchor, column(name)) for anchor, seen in enumerate(ANCHORS.values()) for name in seen]
        self._labels = _Labels(
            atoms_of(names),
            np.array([scheme.roles.get(name, 0) for name in names], np.int32),
            np.array([heads.ranks(name, names) for name in names[: self._unknown + 1]], np.int32),
            np.array(sources, np.int32),
        )

    def __call__(self, edited: MutableTree, sentence: Sentence | None = None) -> NodeTable:
        """`sentence` has the same words. If it has the same tags too, its rows are used."""
        words, phrase_ids, unknown = edited.tree.words, edited.phrase_ids, repeat(self._unknown)
        ids = [word.id for word in words] + phrase_ids
        labels = list(map(edited.labels.__getitem__, ids))
        tags, texts = labels[: len(words)], tuple([word.text for word in words])
        rows = dict(zip((ROOT, *ids), count(_ROOT), strict=False))
        parents = [_NOTHING, _NOTHING, *map(rows.__getitem__, map(edited.parents.__getitem__, ids))]
        numbers = [self._unknown, self._unknown, *map(self._tags.get, tags, unknown)]
        numbers += map(self._categories.get, labels[len(words) :], unknown)
        nodes = _Nodes(
            np.array(parents, np.int32),
            np.array(numbers, np.int32),
            np.zeros(len(parents), np.int32),
            np.empty((len(parents), len(ANCHORS)), np.int32),
            np.zeros((len(parents), len(LAYOUT.attributes)), np.int32),
            np.zeros((len(parents), len(LAYOUT.places)), np.int32),
        )
        if sentence and sentence.tags == tags:
            _describe(nodes, self._labels, sentence.rows)
        else:
            _describe(nodes, self._labels, word_rows(texts, tags, self._scheme))
        return NodeTable(nodes, rows, texts)


@step
def _link(nodes: _Nodes, node: int) -> None:
    """Make a word the last child of its parent so far; and likewise each phrase that begins with it."""
    places, left = nodes.places, _NOTHING
    while node != _ROOT and left == _NOTHING:
        parent = nodes.parents[node]
        left = places[node, _LEFT] = places[parent, _LAST]
        places[left if left else parent, _RIGHT if left else _FIRST] = places[parent, _LAST] = node
        nodes.waiting[parent] += 1
        node = parent


@step
def _describe_phrase(nodes: _Nodes, labels: _Labels, row: int) -> int:
    """Its children are described already. Returns its head child."""
    places, anchors, ranks = nodes.places, nodes.anchors, labels.head_ranks[nodes.labels[row]]
    child = head = places[row, _FIRST]
    governed, last, rule, contents = _NOTHING, 0, 0, 0
    while child != _NOTHING:
        label = nodes.labels[child]
        head = child if ranks[label] <= ranks[nodes.labels[head]] & ~1 else head
        governed = child if labels.roles[label] & VERB_PHRASE else governed
        last = max(last, anchors[child, _LAST_WORD])
        rule = rule * MULTIPLIER + labels.atoms[label]
        contents |= 1 << int(labels.atoms[label]) % 61
        child = places[child, _RIGHT]
    # An auxiliary leads on to the main verb, and a preposition to its noun.
    content = anchors[head, _CONTENT_WORD]
    if labels.roles[nodes.labels[head]] & VERB:
        content = anchors[governed if governed else head, _CONTENT_WORD]
    elif head == places[row, _FIRST]:
        content = anchors[places[row, _LAST], _HEAD_WORD]
    first = anchors[places[row, _FIRST], _FIRST_WORD]
    anchors[row, _HEAD_WORD], anchors[row, _CONTENT_WORD] = anchors[head, _HEAD_WORD], content
    anchors[row, _FIRST_WORD], anchors[row, _LAST_WORD] = first, last
    nodes.table[row, _CHILDREN] = np.int32(mix(rule, 1))
    nodes.table[row, _CONTENTS] = np.int32(mix(contents, 1))
    while last - first >> nodes.table[row, _LENGTH]:
        nodes.table[row, _LENGTH] += 1
    return int(head)


@step
def _describe_siblings(nodes: _Nodes, child: int, head: int) -> None:
    places, side = nodes.places, -1
    while child != _NOTHING:
        at, own = places[child], nodes.table[child]
        at[_LEFT2], at[_RIGHT2] = places[at[_LEFT], _LEFT], places[at[_RIGHT], _RIGHT]
        at[_HEAD], at[_BEFORE_HEAD], at[_AFTER_HEAD] = head, places[head, _LEFT], places[head, _RIGHT]
        side = 0 if child == head else 1 if side >= 0 else side
        is_next, is_near = at[_LEFT] == head or at[_RIGHT] == head, at[_LEFT2] == head or at[_RIGHT2] == head
        own[_SIDE], own[_DISTANCE] = side, 0 if side == 0 else 1 if is_next else 2 if is_near else 3
        earlier = at[_LEFT]
        while earlier != _NOTHING and own[_REPEAT] < 2:
            own[_REPEAT] += nodes.labels[earlier] == nodes.labels[child]
            earlier = places[earlier, _LEFT]
        child = at[_RIGHT]


@interpretable
@kernel
def _describe(nodes: _Nodes, labels: _Labels, words: Ints) -> None:
    places, anchors, end = nodes.places, nodes.anchors, _WORDS + len(words) - 1
    for row in range(len(places)):
        for anchor in range(anchors.shape[1]):
            anchors[row, anchor] = row - _WORDS if _WORDS <= row < end else NONE
        if _WORDS <= row < end and not labels.roles[nodes.labels[row]] & PUNCTUATION:
            _link(nodes, row)
    for word in range(_WORDS, end):
        row = _NOTHING if labels.roles[nodes.labels[word]] & PUNCTUATION else nodes.parents[word]
        while row != _NOTHING:
            nodes.waiting[row] -= 1
            if nodes.waiting[row] > 0:
                break
            _describe_siblings(nodes, places[row, _FIRST], _describe_phrase(nodes, labels, row))
            row = nodes.parents[row]
    for row in range(_ROOT, len(places)):
        at, parent = places[row], nodes.parents[row]
        at[_THIS], at[_PARENT], at[_GRANDPARENT] = row, parent, nodes.parents[parent]
        at[_SECOND], at[_SECOND_LAST] = places[at[_FIRST], _RIGHT], places[at[_LAST], _LEFT]
        anchors[row, _PREVIOUS_WORD] = max(anchors[row, _FIRST_WORD] - 1, NONE)
        anchors[row, _FOLLOWING_WORD] = anchors[row, _LAST_WORD] + 1
        nodes.table[row, _LABEL] = labels.atoms[nodes.labels[row]]
        for number in range(len(labels.sources)):
            position = anchors[row, labels.sources[number, 0]]
            nodes.table[row, _OF_ANCHORS + number] = words[position, labels.sources[number, 1]]
