"""A treebank as the parts of a model learn from it."""

import pickle
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import compress
from typing import Any, TypeVar

from parsers.decoding.examples import retagged, sentence_example
from parsers.decoding.limits import LONGEST
from parsers.decoding.task import Example
from parsers.errors import ModelError
from parsers.labelling.tags.tagger import PredictedTags, Tagged
from parsers.trees import ROOT, Tree
from parsers.trees.derive import scheme_for, with_labels_of
from parsers.trees.heads import Heads
from parsers.trees.scheme import Scheme

Item = TypeVar("Item")

_DEEPEST = 200
_LONGEST_WITHOUT_PHRASE = 4  # a longer sentence that has no phrase is not annotated yet


class _PickledTrees(Sequence[Tree]):
    """Trees that are made anew whenever they are read. Pickled, they take a fraction of the memory."""

    def __init__(self, pickled: Iterable[bytes]) -> None:
        self._pickled = list(pickled)

    @staticmethod
    def of(trees: Iterable[Tree]) -> "_PickledTrees":
        return trees if isinstance(trees, _PickledTrees) else _PickledTrees(map(pickle.dumps, trees))

    def selected(self, kept: Iterable[bool]) -> "_PickledTrees":
        return _PickledTrees(compress(self._pickled, kept))

    def chosen(self, numbers: Iterable[int]) -> "_PickledTrees":
        return _PickledTrees(map(self._pickled.__getitem__, numbers))

    def joined(self, others: "_PickledTrees") -> "_PickledTrees":
        return _PickledTrees(self._pickled + others._pickled)

    def __len__(self) -> int:
        return len(self._pickled)

    def __iter__(self) -> Iterator[Tree]:
        return map(pickle.loads, self._pickled)

    def __getitem__(self, index: int | slice) -> Any:
        return (
            _PickledTrees(self._pickled[index])
            if isinstance(index, slice)
            else pickle.loads(self._pickled[index])
        )


class Corpus:
    def __init__(self, tagged: Sequence[Tree], scheme: Scheme) -> None:
        self.tagged, self.scheme = _PickledTrees.of(tagged), scheme
        self._usable: list[bool] = []
        self.example_count = 0
        self.lengths: list[int] = []  # in words
        for tree in tagged:
            self.lengths.append(len(tree.words))
            self._usable.append(_is_usable(tree))
            has_content = any(word.tag not in scheme.punctuation for word in tree.words)
            self.example_count += self._usable[-1] and has_content
        self.parsed = self.tagged.selected(self._usable)
        """The sentences that parsers should learn from."""

    @staticmethod
    def of(trees: Iterable[Tree], scheme: Scheme | None = None) -> "Corpus":
        """The sentences that have all their tags. The scheme is found, if need be, and gains their labels."""
        tagged = _PickledTrees.of(
            tree for tree in trees if tree.words and all(word.tag for word in tree.words)
        )
        listed = list(tagged)
        corpus = Corpus(tagged, with_labels_of(scheme or scheme_for(listed), listed))
        corpus._check()
        return corpus

    def chosen(self, numbers: Iterable[int]) -> "Corpus":
        return Corpus(self.tagged.chosen(numbers), self.scheme)

    def joined(self, other: "Corpus") -> "Corpus":
        return Corpus(self.tagged.joined(other.tagged), self.scheme)

    @property
    def word_count(self) -> int:
        return sum(self.lengths)

    @property
    def texts(self) -> list[list[str]]:
        return [[word.text for word in tree.words] for tree in self.tagged]

    @property
    def annotation(self) -> list[object]:
        """All that a model can learn from, for a digest."""
        return [(tree.terminals, tree.phrases) for tree in self.tagged]

    @property
    def labelled(self) -> Iterator[Tree]:
        """All sentences, but with phrases only where those can be learnt from."""
        for tree, is_usable in zip(self.tagged, self._usable, strict=True):
            words = (word._replace(parent=ROOT) for word in tree.words)
            yield tree if is_usable else replace(tree, terminals=tuple(words), phrases=())

    def of_examples(self, items: Sequence[Item]) -> list[Item]:
        """Given one for each sentence, those of the sentences that make `examples`."""
        return list(compress(items, self._examples))

    @property
    def sentences(self) -> list[Tagged]:
        return [
            ([word.text for word in tree.words], [word.tag for word in tree.words]) for tree in self.tagged
        ]

    @cached_property
    def examples(self) -> list[Example]:
        return [each for each in self._examples if each]

    def with_predicted_tags(self, predicted: PredictedTags) -> list[Example]:
        """The examples with the tags predicted by a tagger that learnt from `sentences`."""
        return [retagged(each, tags) for each, tags in zip(self._examples, predicted, strict=True) if each]

    @cached_property
    def _examples(self) -> list[Example | None]:
        heads = Heads(self.scheme)
        return [
            sentence_example(tree, self.scheme, heads) if is_usable else None
            for tree, is_usable in zip(self.tagged, self._usable, strict=True)
        ]

    def _check(self) -> None:
        """Some phrase must hold a word other than punctuation."""
        marks = self.scheme.punctuation
        if not any(
            word.parent != ROOT and word.tag not in marks for tree in self.parsed for word in tree.words
        ):
            raise ModelError(
                "There is nothing to learn from: no sentence has both tags on all words and a phrase."
            )


def _is_usable(tree: Tree) -> bool:
    if not tree.phrases:
        return len(tree.words) <= _LONGEST_WITHOUT_PHRASE
    if len(tree.words) > LONGEST or not all(phrase.category for phrase in tree.phrases):
        return False
    return len(tree.phrases) <= _DEEPEST or all(
        len(list(tree.ancestors(word.id))) <= _DEEPEST for word in tree.terminals
    )
