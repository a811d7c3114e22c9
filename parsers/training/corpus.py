"""A treebank as the parts of a model learn from it."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from parsers.errors import ModelError
from parsers.limits import LONGEST
from parsers.search.examples import retagged, sentence_example
from parsers.search.task import Example
from parsers.tagger.tagger import Drafts, Tagged
from parsers.trees import ROOT, Tree
from parsers.trees.derive import scheme_for, with_labels_of
from parsers.trees.heads import Heads
from parsers.trees.scheme import Scheme

_DEEPEST = 200
_LONGEST_WITHOUT_PHRASE = 4  # a longer sentence that has no phrase is not annotated yet


class Corpus:
    def __init__(self, tagged: Sequence[Tree], scheme: Scheme) -> None:
        self.tagged, self.scheme = tagged, scheme

    @staticmethod
    def of(trees: Iterable[Tree], scheme: Scheme | None = None) -> "Corpus":
        """The sentences that have all their tags. The scheme is found, if need be, and gains their labels."""
        tagged = [tree for tree in trees if tree.words and all(word.tag for word in tree.words)]
        corpus = Corpus(tagged, with_labels_of(scheme or scheme_for(tagged), tagged))
        corpus._check()
        return corpus

    @property
    def sentences(self) -> list[Tagged]:
        return [
            ([word.text for word in tree.words], [word.tag for word in tree.words]) for tree in self.tagged
        ]

    @cached_property
    def parsed(self) -> list[Tree]:
        """The sentences that parsers should learn from."""
        return [tree for tree in self.tagged if _is_instructive(tree)]

    @cached_property
    def examples(self) -> list[Example]:
        return [each for each in self._examples if each]

    @property
    def example_count(self) -> int:
        """Without making them."""
        marks = self.scheme.punctuation
        return sum(any(word.tag not in marks for word in tree.words) for tree in self.parsed)

    def drafted(self, drafts: Drafts) -> list[Example]:
        """The examples with the drafts of a tagger that learnt from `sentences`."""
        return [retagged(each, tags) for each, tags in zip(self._examples, drafts, strict=True) if each]

    @cached_property
    def _examples(self) -> list[Example | None]:
        heads = Heads(self.scheme)
        return [
            sentence_example(tree, self.scheme, heads) if _is_instructive(tree) else None
            for tree in self.tagged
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


def _is_instructive(tree: Tree) -> bool:
    if not tree.phrases:
        return len(tree.words) <= _LONGEST_WITHOUT_PHRASE
    if len(tree.words) > LONGEST or not all(phrase.category for phrase in tree.phrases):
        return False
    return len(tree.phrases) <= _DEEPEST or all(
        len(list(tree.ancestors(word.id))) <= _DEEPEST for word in tree.terminals
    )
