"""A maximum-entropy part-of-speech tagger with a tag dictionary and a beam (Ratnaparkhi 1996)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

import numpy as np

from parsers.kernels import Doubles, Flags, Floats
from parsers.maxent.classifier import Classifier
from parsers.maxent.sequences import Beam, best_sequences, plain_lattice, with_history
from parsers.maxent.training import Design, Events, continuing
from parsers.progress import Progress
from parsers.tagger.features import LAYOUT, Describer
from parsers.tagger.lexicon import Lexicon
from parsers.trees.scheme import Scheme

Tagged = tuple[Sequence[str], Sequence[str]]
"""The words and the tags of a sentence."""

Options = Sequence[Collection[str] | None]
"""For each word the tags that it may have; None leaves it to the tagger."""

_TRUSTED = 30  # a word seen this often gets only the tags that it was seen with
_LEXICON_FOLDS = 10
_BEAM = Beam(width=16, margin=7.0, alike=16)


class Taggings(NamedTuple):
    """The best tag sequences of a sentence, best first."""

    tags: list[list[str]]
    scores: Doubles  # [sequence]: log probability
    shares: Floats  # [position, tag]: its probability, if the two words before have their best tags
    names: Sequence[str]  # [tag]


class Tagger:
    def __init__(self, model: Classifier, lexicon: Lexicon, scheme: Scheme) -> None:
        self._model, self._lexicon = model, lexicon
        self._describe = Describer(lexicon, model.outcomes, scheme.verbs)

    @property
    def tag_names(self) -> Sequence[str]:
        return self._model.outcomes

    def tag(self, words: Sequence[str], options: Options | None = None) -> Taggings:
        """A tag that is a word's only option is taken even if the model never saw it."""
        names = self.tag_names
        allowed, foreign = self._allowed(words, options or [None] * len(words))
        if allowed.sum() == len(words):  # there is nothing to choose
            tags = [
                foreign.get(position, names[tag])
                for position, tag in enumerate(allowed.argmax(axis=1).tolist())
            ]
            return Taggings([tags], np.zeros(1), allowed.astype(np.float32), names)
        table, places = self._describe(words)
        found = best_sequences(self._model, plain_lattice(table, places, allowed), _BEAM)
        sequences = [[names[tag] for tag in sequence] for sequence in found.outcomes.tolist()]
        for position, tag in foreign.items():
            for sequence in sequences:
                sequence[position] = tag
        shares = np.exp(self._model.log_probabilities(table, with_history(places, found.outcomes[0])))
        shares = np.maximum(shares, np.finfo(np.float32).tiny) * allowed
        return Taggings(sequences, found.scores, shares / shares.sum(axis=1, keepdims=True), names)

    def _allowed(self, words: Sequence[str], options: Options) -> tuple[Flags, dict[int, str]]:
        """The tags to try for each word, and the given tags that the model does not know."""
        numbers = self._model.numbers
        allowed = np.zeros((len(words), len(numbers)), np.bool_)
        foreign = {}
        for position, (word, given) in enumerate(zip(words, options, strict=True)):
            entry = self._describe.look_up(word)[0]
            tags = entry.tags if entry.frequency >= _TRUSTED else range(len(numbers))
            if given and (known := [numbers[tag] for tag in given if tag in numbers]):
                tags = tuple(known)
            elif given:
                foreign[position] = min(given)
            for tag in tags if isinstance(tags, tuple) else [slice(None)]:
                allowed[position, tag] = True
        return allowed, foreign

    def adapted(self, sentences: Sequence[Tagged], scheme: Scheme) -> Tagger:
        known = Counter({(word, tag): count for word, tag, count in self._lexicon.counts.tolist()})
        return train_tagger(sentences, scheme, continuing(self._model), Progress(), known)

    def pack(self) -> dict[str, Any]:
        return {"model": self._model.pack(), "lexicon": self._lexicon.counts}

    @staticmethod
    def unpack(data: dict[str, Any], scheme: Scheme) -> Tagger:
        return Tagger(Classifier.unpack(data["model"], LAYOUT), Lexicon(data["lexicon"]), scheme)


def folds(count: int, parts: int) -> list[range]:
    """Divide `count` sentences into unbroken parts: neighbours share too many words to test each other."""
    ranges = (range(count * part // parts, count * (part + 1) // parts) for part in range(parts))
    return [part for part in ranges if part]


def train_tagger(
    sentences: Sequence[Tagged],
    scheme: Scheme,
    design: Design,
    progress: Progress,
    known: Counter[tuple[int, int]] | None = None,
) -> Tagger:
    """Each sentence is described with the lexicon of the others, so that the model meets unknown words."""
    names = design.outcomes(sorted({tag for _, tags in sentences for tag in tags}))
    numbers = {tag: number for number, tag in enumerate(names)}
    parts = [sentences[part.start : part.stop] for part in folds(len(sentences), _LEXICON_FOLDS)]
    counts = [
        Lexicon.count((word, numbers[tag]) for pair in part for word, tag in zip(*pair, strict=True))
        for part in parts
    ]
    total: Counter[tuple[int, int]] = sum(counts, known or Counter())
    events = Events(LAYOUT, design, names)
    for part, own in progress.part(0, 0.4).steps(list(zip(parts, counts, strict=True))):
        describe = Describer(Lexicon.from_counts(total - own), names, scheme.verbs)
        for words, tags in part:
            table, places = describe(words)
            events.add(table, with_history(places, np.array([numbers[tag] for tag in tags], np.int32)), tags)
    return Tagger(events.train(progress.part(0.4, 1)), Lexicon.from_counts(total), scheme)
