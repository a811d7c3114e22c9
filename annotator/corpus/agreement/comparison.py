"""Two annotations of a corpus side by side: their scores, and what became of each sentence."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import StrEnum
from typing import Any, NamedTuple

from annotator.corpus.agreement.pairing import Pair, differing_words
from annotator.corpus.agreement.scores import ScoredTree, Scores
from annotator.corpus.sources import is_annotated
from annotator.project import Status


class Outcome(StrEnum):
    SAME = "same"
    DIFFERENT = "annotated differently"
    TOKENISED = "tokenised differently"
    UNFINISHED = "not annotated by both"
    ONLY_A = "only in A"
    ONLY_B = "only in B"


class ComparedSentence(NamedTuple):
    name: str
    detail: str = ""  # where the words differ


class Comparison:
    def __init__(self) -> None:
        self.scores = Scores()
        self.sentences: dict[Outcome, list[ComparedSentence]] = defaultdict(list)

    def measure(self, pairs: Sequence[Pair], only_done: bool = False) -> Iterator[float]:
        """Yields the share that is done."""
        has_phrases = any(record and record.tree.phrases for pair in pairs for record in pair)
        for number, pair in enumerate(pairs, 1):
            outcome, sentence = self._compare(pair, only_done, has_phrases)
            self.sentences[outcome].append(sentence)
            yield number / len(pairs)

    def _compare(self, pair: Pair, only_done: bool, has_phrases: bool) -> tuple[Outcome, ComparedSentence]:
        records = [record for record in pair if record]
        trees = [record.tree for record in records]
        sentence = ComparedSentence(trees[0].id)
        if len(records) == 1:
            return Outcome.ONLY_A if pair.a else Outcome.ONLY_B, sentence
        if detail := differing_words(*trees):
            return Outcome.TOKENISED, sentence._replace(detail=detail)
        for record, tree in zip(records, trees, strict=True):
            is_begun = is_annotated(tree, record.status) or not has_phrases
            if not is_begun or (only_done and record.status is not Status.DONE):
                return Outcome.UNFINISHED, sentence
        return Outcome.SAME if self.scores.add(*map(ScoredTree, trees)) else Outcome.DIFFERENT, sentence

    def as_data(self, limit: int) -> dict[str, Any]:
        def names(outcome: Outcome) -> list[str]:
            return [sentence.name for sentence in self.sentences[outcome]]

        return {
            **self.scores.as_data(limit),
            "different": names(Outcome.DIFFERENT),
            "tokenised_differently": [
                {"sentence": name, "where": detail} for name, detail in self.sentences[Outcome.TOKENISED]
            ],
            "unfinished": names(Outcome.UNFINISHED),
            "only_in_a": names(Outcome.ONLY_A),
            "only_in_b": names(Outcome.ONLY_B),
        }
