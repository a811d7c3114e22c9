"""The probabilities of the grammar, and of the tag and boundary models that figures of merit use."""

from functools import cache, cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from parsers.compiled.kernels import NONE, Doubles, Ints, Longs
from parsers.decoding.chart.cells import Chains
from parsers.decoding.chart.counts import bounds
from parsers.decoding.marks import MARKS

ROOT_SYMBOL = 0

_MARK_PRIOR = 1.0  # in counts: how far a step's own punctuation is pulled towards that of all steps
_WORD_PRIOR = 3.0  # in counts: how far a word's symbols are pulled towards those of its tag
_BOUNDARY_PRIOR = 2.0
_UNLIKELY_SYMBOL = 2e-3  # a word does not get symbols with less than this share of its tag


class Rules(NamedTuple):
    """A *step* reads one more child in a state. A *start* is the first step of a rule."""

    chains: Ints  # [symbol]
    owners: Ints  # [state]: the symbol on the left-hand side
    stops: Doubles  # [state]: the probability that the rule ends here
    starts_from: Ints  # [child symbol + 1]: bounds in `starts`
    starts: Ints  # [start]: the state that it leads to
    start_probs: Doubles  # [start]: p(first child | left-hand side)
    steps_from: Ints  # [state + 1]: bounds in `steps`
    steps: Ints  # [step, 3]: state, child symbol, next state
    step_probs: Doubles  # [step, mark]: p(child, and that punctuation before it | state)
    next_tags: Longs  # [state]: the `tag_bits` that its next child can begin with
    by_child_from: Ints  # [child symbol + 1]: bounds in `by_child`
    by_child: Ints  # [step]: the steps in the order of their children


class Boundaries(NamedTuple):
    """Logarithms. A neighbour is a tag, a mark or the edge of the sentence."""

    prior: Doubles  # [symbol]: p(N)
    before: Doubles  # [neighbour, symbol]: p(N | the neighbour before it)
    after: Doubles  # [neighbour, symbol]: p(the neighbour after it | N)
    neighbours: Doubles  # [neighbour]: p(t)


def tag_bits(tags: Ints) -> Longs:
    """A bit for each tag, and none for NONE. In a large tag set, several share one."""
    return np.where(tags == NONE, 0, np.int64(1) << tags % 63)


def _dense(events: Ints, shape: tuple[int, ...]) -> Doubles:
    counts = np.zeros(shape)
    counts[tuple(events[:, :-1].T)] = events[:, -1]
    return counts


class Grammar:
    def __init__(self, counts: dict[str, Any]) -> None:
        self.counts = counts
        self.chains = Chains(counts["chains"])
        self.tag_names: list[str] = counts["tags"]
        self.tag_numbers = {tag: number for number, tag in enumerate(self.tag_names)}
        self.tag_of: Ints = counts["symbols"][:, 1]
        self.rules = self._rules()
        neighbours, symbols = MARKS + len(self.tag_names), len(self.tag_of)
        before, after = (_dense(counts[side], (neighbours, symbols)) for side in ("before", "after"))
        self._frequencies = before.sum(axis=0) + 1e-3
        self._unigrams, self._bigrams, self._trigrams, self._mixture = _tag_model(
            counts["trigrams"], neighbours
        )
        prior = self._frequencies / self._frequencies.sum()
        occurrences = np.bincount(counts["trigrams"][:, 1], counts["trigrams"][:, 3], neighbours)[:, None]
        self.boundaries = Boundaries(
            np.log(prior),
            np.log((before + _BOUNDARY_PRIOR * prior) / (occurrences + _BOUNDARY_PRIOR)),
            np.log(
                (after + _BOUNDARY_PRIOR * self._unigrams[:, None]) / (self._frequencies + _BOUNDARY_PRIOR)
            ),
            np.log(self._unigrams),
        )
        self.word_symbols = lru_cache(maxsize=1 << 16)(self._word_symbols)
        self._of_tag = cache(self._tag_symbols)

    def _rules(self) -> Rules:
        counts = self.counts
        owners, starts, symbols = counts["states"], counts["starts"], len(self.tag_of)
        steps, which = np.unique(counts["steps"][:, :3], axis=0, return_inverse=True)
        marked = np.zeros((len(steps), MARKS))
        marked[which.ravel(), counts["steps"][:, 3]] = counts["steps"][:, 4]
        taken, stopped = marked.sum(axis=1, keepdims=True), _dense(counts["stops"], (len(owners),))
        usual = (marked.sum(axis=0) + 1) / (marked.sum() + MARKS)
        visits = stopped + np.bincount(steps[:, 0], taken[:, 0], len(owners))
        begun = np.bincount(owners[starts[:, 1]], starts[:, 2])
        by_child = np.argsort(steps[:, 1], kind="stable").astype(np.int32)
        return Rules(
            chains=np.ascontiguousarray(counts["symbols"][:, 0]),
            owners=owners,
            stops=stopped / visits,
            starts_from=bounds(starts[:, 0], symbols),
            starts=np.ascontiguousarray(starts[:, 1]),
            start_probs=starts[:, 2] / begun[owners[starts[:, 1]]],
            steps_from=bounds(steps[:, 0], len(owners)),
            steps=np.ascontiguousarray(steps),
            step_probs=taken / visits[steps[:, :1]] * (marked + _MARK_PRIOR * usual) / (taken + _MARK_PRIOR),
            next_tags=self._next_tags(steps),
            by_child_from=bounds(steps[by_child, 1], symbols),
            by_child=by_child,
        )

    def _next_tags(self, steps: Ints) -> Longs:
        owners, starts = self.counts["states"], self.counts["starts"]
        first, known = tag_bits(self.tag_of), np.zeros(0, np.int64)  # [symbol]
        while not np.array_equal(known, known := first.copy()):
            np.bitwise_or.at(first, owners[starts[:, 1]], known[starts[:, 0]])
        following = np.zeros(len(owners), np.int64)
        np.bitwise_or.at(following, steps[:, 0], first[steps[:, 1]])
        return following

    def trigram_probs(self, row: list[int]) -> Doubles:
        """p(t | the two before) for all but the first two of a row of neighbours."""
        first, second, third = row[:-2], row[1:-1], row[2:]
        terms = (
            self._unigrams[third],
            self._bigrams[second, third],
            self._trigrams.probs(first, second, third),
        )
        return np.asarray(self._mixture @ np.array(terms))

    def _word_symbols(self, word: int, tag: int) -> tuple[Ints, Doubles]:
        """The symbols of a tagged word, and for each p(word | symbol) / p(word | tag)."""
        symbols, usual = self._of_tag(tag)
        first, end = self._word_keys.searchsorted((word, word + 1)).tolist()
        own = self.counts["words"][first:end]
        seen = np.bincount(own[:, 1], own[:, 2], len(self.tag_of))[symbols]
        probs = (seen + _WORD_PRIOR * usual) / (seen.sum() + _WORD_PRIOR)
        kept = probs >= _UNLIKELY_SYMBOL
        return symbols[kept], (probs / usual)[kept]

    def _tag_symbols(self, tag: int) -> tuple[Ints, Doubles]:
        """With their shares of the tag."""
        symbols = np.flatnonzero(self.tag_of == tag).astype(np.int32)
        return symbols, self._frequencies[symbols] / self._frequencies[symbols].sum()

    @cached_property
    def _word_keys(self) -> Longs:
        return np.array(self.counts["words"][:, 0], np.int64)

    @cached_property
    def left_corners(self) -> Doubles:
        """[symbol, symbol]: how often the first derives, on average, a tree that begins with the second."""
        direct = np.zeros((len(self.tag_of),) * 2)
        np.add.at(
            direct,
            (self.rules.owners[self.rules.starts], self.counts["starts"][:, 0]),
            self.rules.start_probs,
        )
        return np.ascontiguousarray(np.linalg.inv(np.eye(len(direct)) - direct).clip(min=0), np.float64)


class _Trigrams:
    """Relative frequencies, kept sparse: a tag set with morphology can have a thousand tags."""

    def __init__(self, events: Ints, size: int) -> None:
        self._size = size
        self._keys = self._key(*events[:, :3].T)
        histories = self._keys // size
        self.totals = np.bincount(histories, events[:, 3])[histories]
        self._probs = events[:, 3] / self.totals

    def _key(self, first: ArrayLike, second: ArrayLike, third: ArrayLike) -> Longs:
        return np.asarray(np.ravel_multi_index(np.array((first, second, third)), (self._size,) * 3), np.int64)

    def probs(self, first: ArrayLike, second: ArrayLike, third: ArrayLike) -> Doubles:
        keys = self._key(first, second, third)
        places = np.searchsorted(self._keys, keys).clip(max=len(self._keys) - 1)
        return np.asarray(self._probs[places] * (self._keys[places] == keys))


def _tag_model(events: Ints, size: int) -> tuple[Doubles, Doubles, _Trigrams, Doubles]:
    """Relative frequencies of one, two and three tags, and their weights by deleted interpolation."""
    _, second, third, counts = events.T
    trigrams, bigrams = _Trigrams(events, size), np.zeros((size, size))
    np.add.at(bigrams, (second, third), counts)
    unigrams, followed = bigrams.sum(axis=0) + 1, bigrams.sum(axis=1)
    seen = np.array([unigrams[third], bigrams[second, third], counts])
    totals = np.array([np.full(len(events), unigrams.sum()), followed[second], trigrams.totals])
    wins = np.bincount(np.argmax((seen - 1) / np.maximum(totals - 1, 1), axis=0), counts, 3) + 1
    return (
        unigrams / unigrams.sum(),
        bigrams / np.maximum(followed, 1)[:, None],
        trigrams,
        wins / wins.sum(),
    )
