"""The agreement of every pair of annotators, and of each annotator with a reference."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import Any

from annotator.corpus.agreement.scores import ScoredTree, Scores
from annotator.corpus.agreement.versions import Scope, SentenceVersions, title_of


class Matrix:
    """Two people are compared on the sentences that both have annotated, with the same words."""

    def __init__(self, names: Sequence[str], reference: str | None) -> None:
        """The reference may be one of these people, or AGREED, or whatever else the sentences hold."""
        self._names, self.reference = names, reference
        self.sentences = Counter[str]()  # how many each has annotated
        self.tokenised = Counter[tuple[str, str]]()  # how many a pair could not be compared on
        self._scores: dict[tuple[str, str], Scores] = {}

    def measure(self, sentences: Sequence[SentenceVersions], scope: Scope) -> Iterator[float]:
        """Yields the share that is done."""
        for number, sentence in enumerate(sentences, 1):
            self._add({name: ScoredTree(tree) for name, tree in scope.trees(sentence.records).items()})
            yield number / len(sentences)

    def _add(self, trees: Mapping[str, ScoredTree]) -> None:
        self.sentences.update(trees.keys())
        people = [name for name in self._names if name in trees]
        pairs = set(combinations(people, 2))
        if self.reference is not None and self.reference in trees:
            pairs |= {(self.reference, name) for name in people if name != self.reference}
        for a, b in pairs:
            if trees[a].words == trees[b].words:
                self.scores(a, b).add(trees[a], trees[b])
            else:
                self.tokenised[a, b] += 1

    @property
    def people(self) -> list[str]:
        """Those who have annotated anything."""
        return [name for name in self._names if self.sentences[name]]

    def pairs(self) -> list[tuple[str, str]]:
        return list(combinations(self.people, 2))

    def reference_pairs(self) -> list[tuple[str, str]]:
        """The reference is A. There are none while it has no sentence."""
        if self.reference is None or not self.sentences[self.reference]:
            return []
        return [(self.reference, name) for name in self.people if name != self.reference]

    def scores(self, a: str, b: str) -> Scores:
        """Of one of the `pairs` or `reference_pairs`."""
        if (a, b) not in self._scores:
            self._scores[a, b] = Scores()
        return self._scores[a, b]

    def pooled(self, name: str | None = None) -> Scores:
        """The counts of all pairs together, or of all that this person is in."""
        pooled = Scores()
        for pair in self.pairs():
            if name is None or name in pair:
                pooled.include(self.scores(*pair))
        return pooled

    def as_data(self, limit: int) -> dict[str, Any]:
        def of_pair(a: str, b: str) -> dict[str, Any]:
            scores = self.scores(a, b).as_data(limit)
            return {"a": title_of(a), "b": b, **scores, "tokenised_differently": self.tokenised[a, b]}

        against = [of_pair(*pair) for pair in self.reference_pairs()]
        return {
            "pairs": [of_pair(*pair) for pair in self.pairs()],
            "reference": against[0]["a"] if against else None,
            "against_reference": against,
            "annotators": [
                {"name": name, "sentences": self.sentences[name], "with_others": self.pooled(name).figures()}
                for name in self.people
            ],
        }
