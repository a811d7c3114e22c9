"""The maximum-entropy tagger and the labelling networks as one tagger."""

from collections.abc import Iterable, Sequence

import numpy as np

from parsers.compiled.kernels import Doubles, Flags, Floats, Ints
from parsers.decoding.taggings import Taggings
from parsers.labelling.network.experts import Experts, Question
from parsers.labelling.network.queries import tag_queries
from parsers.labelling.network.scorer import normalised
from parsers.labelling.tags.tagger import Options, Tagger
from parsers.trees.scheme import Scheme

_SEQUENCES, _MARGIN = 12, 6.0  # how many, and how far their log probability may fall behind the best
_TINY = 1e-30


class JointTagger:
    def __init__(self, tagger: Tagger, experts: Experts, scheme: Scheme) -> None:
        self._tagger, self._experts, self._scheme = tagger, experts, scheme
        self.tag_names = tagger.tag_names

    def tag(self, words: Sequence[str], options: Options | None = None) -> Taggings:
        return self.tag_all([(words, options)])[0]

    def tag_all(self, sentences: Iterable[tuple[Sequence[str], Options | None]]) -> list[Taggings]:
        given = list(sentences)
        found = self._tagger.tag_all(given)
        questions = {
            number: Question(words, tag_queries(words), own.names, np.log(own.probs + _TINY))
            for number, ((words, options), own) in enumerate(zip(given, found, strict=True))
            if words and not (options and all(each and len(each) == 1 for each in options))
        }
        for number, scores in zip(questions, self._experts.joined(list(questions.values())), strict=True):
            found[number] = self._taggings(found[number], given[number][1], scores)
        return found

    def _taggings(self, found: Taggings, options: Options | None, scores: Floats) -> Taggings:
        for position, tags in enumerate(options or ()):
            if tags:
                scores[position, [name not in tags for name in found.names]] = -np.inf
        scores = normalised(scores)
        sequences, totals = _likeliest(scores, np.array([n in self._scheme.punctuation for n in found.names]))
        best = [found.names[tag] for tag in sequences[0].tolist()]
        return Taggings(best, sequences, totals, np.exp(scores).view, found.names, found.atoms)


def _likeliest(scores: Floats, is_mark: Flags) -> tuple[Ints, Doubles]:
    """The best sequence, and those that differ from it in one tag but agree on what is punctuation."""
    best, places = scores.argmax(axis=1), np.arange(len(scores))
    losses = scores[places, best, None] - scores
    losses[places, best] = losses[is_mark[best, None] != is_mark] = np.inf
    positions, tags = np.nonzero(losses < _MARGIN)
    kept = np.argsort(losses[positions, tags])[: _SEQUENCES - 1]
    sequences = np.tile(best.astype(np.int32), (1 + len(kept), 1))
    sequences[1 + np.arange(len(kept)), positions[kept]] = tags[kept]
    return sequences, scores[places, best].sum(dtype=np.float64) - np.append(
        0.0, losses[positions, tags][kept]
    )
