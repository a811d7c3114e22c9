"""The same words, between the same neighbours, annotated differently.

These are the variation nuclei of Dickinson and Meurers (2003), with their heuristic of one word of context
on either side. The corpus is one row of word numbers, and passages of each length are compared by hash.
"""

import math
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from annotator.corpus.checking.findings import CheckKind, Finding
from annotator.corpus.context import Location
from annotator.editing.nodes import quoted
from parsers.trees import ROOT, Node, Phrase, Tree
from parsers.trees.scheme import Scheme

LONGEST = 25
"""In words."""
NO_PHRASE = "no phrase"
_BOUNDARY = 0  # the word between sentences
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)
_WIDEST_CONTEXT, _EXAMPLES = 5, 20
_WEIGHT, _PER_WORD_OF_CONTEXT = -2.5, 0.35

Numbers = NDArray[np.intp]
Hashes = NDArray[np.uint64]


class _Annotation(NamedTuple):
    """What the annotation says about a passage. All fields are numbers."""

    start: int  # in the row of words
    length: int
    label: int
    setting: int  # passages are compared only where this is the same
    node: int


class Variation:
    def __init__(self, scheme: Scheme) -> None:
        self._scheme = scheme
        self._numbers: dict[str, int] = defaultdict(count(1).__next__, {"": _BOUNDARY})
        self._labels: dict[str, int] = defaultdict(count(1).__next__, {NO_PHRASE: 0})
        self._words, self._keys, self._node_ids = (array("q", [_BOUNDARY]) for _ in range(3))
        self._notes = {layer: array("i") for layer in ("tag", "phrase", "edge")}

    def add(self, key: int, tree: Tree) -> None:
        offset, words = len(self._words), tree.words
        self._words.extend([*(self._numbers[word.text.lower()] for word in words), _BOUNDARY])
        self._node_ids.extend([*(word.id for word in words), ROOT])
        self._keys.extend([key] * (len(words) + 1))
        labels, notes = self._labels, self._notes
        for position, word in enumerate(words):
            notes["tag"].extend((offset + position, 1, labels[word.tag or "untagged"], 0, word.id))
        for (start, length, has_gap), chain in self._chains(tree).items():
            top, phrases = chain[0], [node.label for node in chain if isinstance(node, Phrase)]
            label = " over ".join(phrases) + " with a gap" * has_gap
            if phrases:
                notes["phrase"].extend((offset + start, length, labels[label], 0, top.id))
            if top.parent != ROOT and (phrases or self._scheme.edges_on_words):
                setting = labels[f"{label or top.label} in {tree.nodes[top.parent].label}"]
                edge = labels[top.edge or "without an edge label"]
                notes["edge"].extend((offset + start, length, edge, setting, top.id))

    def _chains(self, tree: Tree) -> dict[tuple[int, int, bool], list[Node]]:
        """The nodes over each passage from the top down. Punctuation does not count."""
        content = {p for p, word in enumerate(tree.words) if word.tag not in self._scheme.punctuation}
        chains = defaultdict(list)
        for node in tree.walk():
            if (own := tree.positions(node.id) & content) and (length := max(own) + 1 - min(own)) <= LONGEST:
                has_gap = length > len(own) and len(content.intersection(range(min(own), max(own)))) >= len(
                    own
                )
                chains[min(own), length, has_gap].append(node)
        return chains

    def findings(self) -> Iterator[Finding]:
        """Of overlapping passages in one layer, only the most telling."""
        self._texts, self._label_texts = list(self._numbers), list(self._labels)
        for layer, cells in self._notes.items():
            notes = np.array(cells, np.intp).reshape(-1, len(_Annotation._fields))
            found = (each for group in self._groups(notes, layer) for each in self._minority(group, layer))
            covered: set[int] = set()
            for passage, finding in sorted(found, key=lambda pair: -pair[1].weight):
                if covered.isdisjoint(passage):
                    covered.update(passage)
                    yield finding

    def _groups(self, notes: Numbers, layer: str) -> Iterator[list[_Annotation]]:
        """The occurrences of each passage whose labels vary."""
        words = np.array(self._words, np.uint64)
        hashes = words[:-1] * _MULTIPLIER + words[1:]  # by start: the passage with a word on either side
        for length in range(1, int(notes[:, 1].max(initial=0)) + 1):
            hashes = hashes[:-1] * _MULTIPLIER + words[length + 1 :]
            own = notes[notes[:, 1] == length]
            if layer == "phrase":
                own = np.concatenate([own, _unbracketed(own, hashes, length)])
            marks = hashes[own[:, 0] - 1] * _MULTIPLIER + own[:, 3].astype(np.uint64)
            order = np.lexsort((own[:, 0], marks))
            own, marks = own[order], marks[order]
            varying = np.unique(marks[1:][(marks[1:] == marks[:-1]) & (own[1:, 2] != own[:-1, 2])])
            for first, stop in zip(
                marks.searchsorted(varying), marks.searchsorted(varying, "right"), strict=True
            ):
                yield [_Annotation(*row) for row in own[first:stop].tolist()]

    def _minority(self, group: Sequence[_Annotation], layer: str) -> Iterator[tuple[range, Finding]]:
        counts = Counter(note.label for note in group)
        usual, most = counts.most_common(1)[0]
        examples = [note for note in group if note.label == usual][:_EXAMPLES]
        for note in group:
            others = [other for other in examples if other.start != note.start]
            if note.label == usual or not others:
                continue
            others.sort(key=lambda other: -self._shared_context(note, other))
            weight = _WEIGHT + math.log(most / counts[note.label] ** 1.5)
            weight += _PER_WORD_OF_CONTEXT * self._shared_context(note, others[0])
            verb, often = "is tagged" if layer == "tag" else "is", "once" if most == 1 else f"{most:,} times"
            here, there = self._label_texts[note.label], self._label_texts[usual]
            text = f"{self._quote(note)} {verb} {here}; in the same context it is {there} {often}"
            finding = Finding(
                self._spot(note), CheckKind.VARIATION, text, weight, tuple(map(self._spot, others))
            )
            yield range(note.start, note.start + note.length), finding

    def _shared_context(self, one: _Annotation, other: _Annotation) -> int:
        """Equal words on both sides together."""
        words, shared = self._words, 0
        for offset, step in ((-1, -1), (one.length, 1)):
            for distance in range(offset, offset + step * _WIDEST_CONTEXT, step):
                if not words[one.start + distance] == words[other.start + distance] != _BOUNDARY:
                    break
                shared += 1
        return shared

    def _spot(self, note: _Annotation) -> Location:
        words = self._node_ids[note.start : note.start + note.length]
        return Location(self._keys[note.start], (note.node,) if note.node else tuple(words))

    def _quote(self, note: _Annotation) -> str:
        return quoted([self._texts[number] for number in self._words[note.start : note.start + note.length]])


def _unbracketed(phrases: Numbers, hashes: Hashes, length: int) -> Numbers:
    """Notes for the passages that are a phrase elsewhere, but not here."""
    is_wanted = np.isin(hashes, hashes[phrases[:, 0] - 1], kind="sort")  # NumPy 2.0 overflows otherwise
    is_wanted[phrases[:, 0] - 1] = False
    notes = np.zeros((int(is_wanted.sum()), len(_Annotation._fields)), np.intp)
    notes[:, 0], notes[:, 1] = np.flatnonzero(is_wanted) + 1, length
    return notes
