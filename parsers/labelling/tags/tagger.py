"""A maximum-entropy part-of-speech tagger with a tag dictionary and a beam (Ratnaparkhi 1996)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import lru_cache, partial
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np

from parsers.compiled.kernels import NONE, Doubles, Flags, Floats, Ints
from parsers.decoding.beam import Beam, Lattice, Sequences, best_sequences, plain_lattice, with_history
from parsers.decoding.taggings import Taggings, atoms_of
from parsers.labelling.tags.features import LAYOUT, TaggerFeatures
from parsers.labelling.tags.lexicon import Lexicon
from parsers.loglinear.classifier import Classifier
from parsers.loglinear.training import ClassifierConfig, Events, continuing
from parsers.progress import Progress
from parsers.trees.scheme import Scheme

Tagged = tuple[Sequence[str], Sequence[str]]
"""The words and the tags of a sentence."""

PredictedTags = list[list[str]]
"""[sentence, position]: the tag that the tagger predicted in training, before it learnt from that word.

These have the errors that it will make on new text, so a parser that is trained on them is robust to those.
"""

Options = Sequence[Collection[str] | None]
"""For each word the tags that it may have; None leaves it to the tagger."""

_FREQUENT = 30  # a word seen this often gets only the tags that it was seen with
_LEXICON_FOLDS = 10
_BEAM = Beam(width=16, margin=7.0, alike=16)
_TINY = np.finfo(np.float32).tiny


class _Input(NamedTuple):
    given: list[tuple[str, ...]]  # [position]: its options; empty if no word has any
    allowed: Flags  # [position, tag]
    lattice: Lattice | None  # None if there is nothing to choose


class Tagger:
    def __init__(self, model: Classifier, lexicon: Lexicon, scheme: Scheme) -> None:
        self._model, self._lexicon = model, lexicon
        self._describe = TaggerFeatures(lexicon, model.outcomes, scheme.verbs)
        self._atoms = atoms_of(model.outcomes)
        self._is_mark = np.array([tag in scheme.punctuation for tag in model.outcomes])
        self._allowed = lru_cache(maxsize=1 << 15)(self._tags_to_try)

    @property
    def tag_names(self) -> Sequence[str]:
        return self._model.outcomes

    def tag(self, words: Sequence[str], options: Options | None = None) -> Taggings:
        """A tag that is a word's only option is taken even if the model never saw it."""
        return self.tag_all([(words, options)])[0]

    def tag_all(self, sentences: Iterable[tuple[Sequence[str], Options | None]]) -> list[Taggings]:
        """Each step runs over all sentences in turn, so that its model stays in the processor's cache."""
        inputs = [self._input(words, options) for words, options in sentences]
        found = [each.lattice and best_sequences(self._model, each.lattice, _BEAM) for each in inputs]
        return list(map(self._taggings, inputs, found))

    def _input(self, words: Sequence[str], options: Options | None) -> _Input:
        given = [tuple(each or ()) for each in options] if options and any(options) else []
        flags = bytearray().join(map(self._allowed, words, given or repeat(())))
        allowed = np.frombuffer(flags, np.bool_).reshape(len(words), len(self.tag_names))
        is_open = flags.count(True) != len(words)
        return _Input(given, allowed, plain_lattice(*self._describe(words), allowed) if is_open else None)

    def _tags_to_try(self, word: str, given: tuple[str, ...]) -> bytes:
        """[tag]: a flag."""
        numbers = self._model.numbers
        tags: Collection[int] = [numbers[tag] for tag in given if tag in numbers]
        if not tags and (entry := self._describe.look_up(word).entry).frequency >= _FREQUENT:
            tags = entry.tags
        flags = bytearray([not tags]) * len(numbers)
        for tag in tags:
            flags[tag] = True
        return bytes(flags)

    def _taggings(self, each: _Input, found: Sequences | None) -> Taggings:
        if found:
            sequences, scores = self._with_same_marks(found)
        else:
            sequences, scores = each.allowed.argmax(axis=1).astype(np.int32)[None], np.zeros(1)
        names, probs = self.tag_names, partial(self._probs, each, sequences[0])
        best = [names[tag] for tag in sequences[0].tolist()]
        taggings = Taggings(best, sequences, scores, probs, names, self._atoms)
        foreign = {
            position: min(tags)
            for position, tags in enumerate(each.given)
            if tags and best[position] not in tags
        }
        return _with_unknown_tags(taggings, foreign) if foreign else taggings

    def _with_same_marks(self, found: Sequences) -> tuple[Ints, Doubles]:
        """The sequences that agree with the best on what is punctuation, and their scores."""
        marks = self._is_mark.take(found.outcomes)
        if marks.tobytes() == marks[0].tobytes() * len(marks):
            return found.outcomes, found.scores
        kept = (marks == marks[0]).all(axis=1)
        return found.outcomes[kept], found.scores[kept]

    def _probs(self, each: _Input, best: Ints) -> Floats:
        if not each.lattice:
            return each.allowed.astype(np.float32)
        places = with_history(each.lattice.places[0], best)
        probs: Floats = np.exp(self._model.log_probabilities(each.lattice.table, places))
        probs += _TINY
        probs *= each.allowed
        probs /= probs.sum(axis=1, keepdims=True)
        return probs

    def adapted(self, sentences: Sequence[Tagged], scheme: Scheme) -> Tagger:
        known = Counter({(word, tag): count for word, tag, count in self._lexicon.counts.tolist()})
        return train_tagger(sentences, scheme, continuing(self._model), Progress(), known)[0]

    def pack(self) -> dict[str, Any]:
        return {"model": self._model.pack(), "lexicon": self._lexicon.counts}

    @staticmethod
    def unpack(data: dict[str, Any], scheme: Scheme) -> Tagger:
        return Tagger(Classifier.unpack(data["model"], LAYOUT), Lexicon(data["lexicon"]), scheme)


def _with_unknown_tags(found: Taggings, tags: Mapping[int, str]) -> Taggings:
    """With tags that the model does not know at these positions. The probabilities stay as they are."""
    names, sequences = [*found.names, *tags.values()], found.sequences.copy()
    sequences[:, list(tags)] = range(len(found.names), len(names))
    best = [tags.get(position, tag) for position, tag in enumerate(found.best)]
    probs = np.pad(found.probs, ((0, 0), (0, len(tags))))
    return Taggings(best, sequences, found.scores, probs.view, names, atoms_of(names))


def _folds(count: int, parts: int) -> list[range]:
    """Divide `count` sentences into unbroken parts: neighbours share too many words to test each other."""
    ranges = (range(count * part // parts, count * (part + 1) // parts) for part in range(parts))
    return [part for part in ranges if part]


def train_tagger(
    sentences: Sequence[Tagged],
    scheme: Scheme,
    config: ClassifierConfig,
    progress: Progress,
    known: Counter[tuple[int, int]] | None = None,
) -> tuple[Tagger, PredictedTags]:
    """Each sentence is described with the lexicon of the others, so that the model meets unknown words."""
    names = config.outcomes(sorted({tag for _, tags in sentences for tag in tags}))
    numbers = {tag: number for number, tag in enumerate(names)}
    parts = [sentences[part.start : part.stop] for part in _folds(len(sentences), _LEXICON_FOLDS)]
    counts = [
        Lexicon.count((word, numbers[tag]) for pair in part for word, tag in zip(*pair, strict=True))
        for part in parts
    ]
    total: Counter[tuple[int, int]] = sum(counts, known or Counter())
    events = Events(LAYOUT, config, names)
    for part, own in progress.part(0, 0.4).steps(list(zip(parts, counts, strict=True))):
        describe = TaggerFeatures(Lexicon.from_counts(total - own), names, scheme.verbs)
        for words, tags in part:
            table, places = describe(words)
            events.add(table, with_history(places, np.array([numbers[tag] for tag in tags], np.int32)), tags)
    tagger = Tagger(events.train(progress.part(0.4, 1)), Lexicon.from_counts(total), scheme)
    guesses = iter(events.guesses.tolist())
    predicted = [
        [tag if guess == NONE else names[guess] for tag, guess in zip(tags, guesses, strict=False)]
        for _, tags in sentences
    ]
    return tagger, predicted
