"""How far two annotations agree. Brackets are counted as `annotator evaluate` counts them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

from annotator.corpus.agreement.differences import differences
from annotator.corpus.agreement.matching import A, Alignment, B
from annotator.corpus.agreement.pairing import Pair, differing_words
from annotator.corpus.sources import is_annotated
from annotator.project import Status
from parsers.evaluation import parseval
from parsers.trees import Tree, Word

LABELS = {"tags": "Tags", "categories": "Categories", "edge_labels": "Edge labels"}
_TITLES = {
    "f1": "Labelled F1",
    "unlabelled_f1": "Unlabelled F1",
    "tagging": "Tags",
    "edge_labels": "Edge labels",
    "identical": "Same sentences",
}
_KAPPAS = {"tagging": "tag_kappa", "edge_labels": "edge_kappa"}

Confusions = Counter[tuple[str, str]]
"""How often A has one label where B has another, or the same."""


class Outcome(StrEnum):
    SAME = "same"
    DIFFERENT = "annotated differently"
    TOKENISED = "tokenised differently"
    UNFINISHED = "not annotated by both"
    ONLY_A = "only in A"
    ONLY_B = "only in B"


class SentenceComparison(NamedTuple):
    """On one sentence."""

    key: int
    name: str
    outcome: Outcome
    differences: int = 0
    detail: str = ""
    is_agreed: bool = False


@dataclass
class Agreement:
    comparisons: list[SentenceComparison] = field(default_factory=list)
    brackets: Counter[str] = field(default_factory=Counter)
    labels: dict[str, Confusions] = field(default_factory=lambda: {name: Counter() for name in LABELS})

    def measure(self, pairs: Sequence[Pair], only_done: bool = False) -> Iterator[float]:
        """Yields the share that is done."""
        has_phrases = any(record and record.tree.phrases for pair in pairs for record in pair)
        for number, pair in enumerate(pairs, 1):
            self.comparisons.append(self._compare(pair, only_done, has_phrases))
            yield number / len(pairs)

    def _compare(self, pair: Pair, only_done: bool, has_phrases: bool) -> SentenceComparison:
        records = [record for record in pair if record]
        trees = [record.tree for record in records]
        compared = SentenceComparison(
            records[A].key, trees[A].id, Outcome.UNFINISHED, is_agreed=records[A].is_agreed
        )
        if len(records) == 1:
            return compared._replace(outcome=Outcome.ONLY_A if pair.a else Outcome.ONLY_B)
        if detail := differing_words(*trees):
            return compared._replace(outcome=Outcome.TOKENISED, detail=detail)
        for record, tree in zip(records, trees, strict=True):
            is_begun = is_annotated(tree, record.status) or not has_phrases
            if not is_begun or (only_done and record.status is not Status.DONE):
                return compared
        found = self._count(*trees)
        return compared._replace(outcome=Outcome.DIFFERENT if found else Outcome.SAME, differences=found)

    def _count(self, a: Tree, b: Tree) -> int:
        ignored, both = parseval.ignored_positions(a), Alignment(a, b)
        own, other = (Counter(x.positions for x in parseval.brackets(t, ignored).elements()) for t in (a, b))
        self.brackets.update(parseval.count(a, b), unlabelled=(own & other).total())
        for matched in filter(both.is_shared, both.matched):
            if both.extent(matched, A):
                first, second = both.node(matched, A), both.node(matched, B)
                own_kind = "tags" if isinstance(first, Word) else "categories"
                labels = {own_kind: (first.label, second.label), "edge_labels": (first.edge, second.edge)}
                for name, pair in labels.items():
                    if any(pair):
                        self.labels[name][pair] += 1
        return len(differences(both))

    def with_outcome(self, outcome: Outcome) -> list[SentenceComparison]:
        return [compared for compared in self.comparisons if compared.outcome is outcome]

    def figures(self) -> dict[str, float | None]:
        """Shares in per cent, and Cohen's kappa. None where there was nothing to compare."""
        counts, tags, edges = self.brackets, self.labels["tags"], self.labels["edge_labels"]
        return {
            "f1": _percent(2 * counts["both"], counts["gold"] + counts["test"]),
            "recall": _percent(counts["both"], counts["gold"]),
            "precision": _percent(counts["both"], counts["test"]),
            "unlabelled_f1": _percent(2 * counts["unlabelled"], counts["gold"] + counts["test"]),
            "exact": _percent(counts["exact"], counts["sentences"]),
            "identical": _percent(len(self.with_outcome(Outcome.SAME)), counts["sentences"]),
            "tagging": _percent(_agreeing(tags), tags.total()),
            "tag_kappa": _kappa(tags),
            "edge_labels": _percent(_agreeing(edges), edges.total()),
            "edge_kappa": _kappa(edges),
        }

    def rows(self) -> list[tuple[str, str, str]]:
        """The main figures as they are shown: title, share and kappa."""
        figures, rows = self.figures(), []
        for name, title in _TITLES.items():
            share, kappa = figures[name], figures.get(_KAPPAS.get(name, ""))
            rows.append(
                (title, "–" if share is None else f"{share:.2f}", "" if kappa is None else f"κ {kappa:.3f}")
            )
        return rows

    def confusions(self, name: str, limit: int) -> list[tuple[str, str, int]]:
        """The commonest first. `name` is one of LABELS."""
        return [(a, b, n) for (a, b), n in self.labels[name].most_common() if a != b][:limit]

    def as_data(self, limit: int) -> dict[str, Any]:
        return {
            "sentences": self.brackets["sentences"],
            **self.figures(),
            "confusions": {
                name: [{"a": a, "b": b, "count": n} for a, b, n in self.confusions(name, limit)]
                for name in LABELS
            },
            "different": [each.name for each in self.with_outcome(Outcome.DIFFERENT)],
            "tokenised_differently": [
                {"sentence": each.name, "where": each.detail} for each in self.with_outcome(Outcome.TOKENISED)
            ],
            "unfinished": [each.name for each in self.with_outcome(Outcome.UNFINISHED)],
            "only_in_a": [each.name for each in self.with_outcome(Outcome.ONLY_A)],
            "only_in_b": [each.name for each in self.with_outcome(Outcome.ONLY_B)],
        }


def _percent(part: int, whole: int) -> float | None:
    return round(100 * part / whole, 2) if whole else None


def _agreeing(labels: Confusions) -> int:
    return sum(n for (a, b), n in labels.items() if a == b)


def _kappa(labels: Confusions) -> float | None:
    own, other, total = Counter[str](), Counter[str](), labels.total()
    for (a, b), n in labels.items():
        own[a] += n
        other[b] += n
    by_chance = sum(n * other[label] for label, n in own.items())
    if by_chance == total**2:
        return None
    return round((_agreeing(labels) * total - by_chance) / (total**2 - by_chance), 3)
