"""How far two annotations agree. Brackets are counted as `annotator evaluate` counts them."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from annotator.corpus.agreement.differences import differences
from annotator.corpus.agreement.matching import Alignment, aligned_chains, unary_chains
from parsers.evaluation import parseval
from parsers.trees import Bracket, Tree

LABELS = {"tags": "Tags", "categories": "Categories", "edge_labels": "Edge labels"}
MEASURES = {
    "f1": "Labelled F1",
    "unlabelled_f1": "Unlabelled F1",
    "tagging": "Tags",
    "categories": "Categories",
    "edge_labels": "Edge labels",
    "identical": "Same sentences",
}
"""The main figures, with their titles."""
_KAPPAS = {"tagging": "tag_kappa", "categories": "category_kappa", "edge_labels": "edge_kappa"}

Confusions = Counter[tuple[str, str]]
"""How often A has one label where B has another, or the same."""


class ScoredTree:
    """A tree with what the scores need of it, worked out once however many others it is compared with."""

    def __init__(self, tree: Tree) -> None:
        self.tree, self.chains = tree, unary_chains(tree)
        self.words = [word.text for word in tree.words]
        self.order = {phrase.id: number for number, phrase in enumerate(tree.phrases)}
        self.punctuation = frozenset(parseval.ignored_positions(tree))
        self._brackets: dict[frozenset[int], tuple[Counter[Bracket], Counter[frozenset[int]]]] = {}

    @cached_property
    def canonical(self) -> Tree:
        return self.tree.canonical()

    def brackets(self, ignored: frozenset[int]) -> tuple[Counter[Bracket], Counter[frozenset[int]]]:
        """With their categories, and without."""
        if ignored not in self._brackets:
            labelled = parseval.brackets(self.tree, ignored)
            self._brackets[ignored] = labelled, Counter(each.positions for each in labelled.elements())
        return self._brackets[ignored]


@dataclass
class Scores:
    """Counts over any number of sentences, and the figures that follow from them."""

    counts: Counter[str] = field(default_factory=Counter)
    labels: dict[str, Confusions] = field(default_factory=lambda: {name: Counter() for name in LABELS})

    @property
    def sentences(self) -> int:
        return self.counts["sentences"]

    def add(self, a: ScoredTree, b: ScoredTree) -> bool:
        """Count one sentence, and say whether it has no difference. A's tags tell what is punctuation."""
        (own, own_spans), (other, other_spans) = a.brackets(a.punctuation), b.brackets(a.punctuation)
        words = list(zip(a.tree.words, b.tree.words, strict=True))
        phrases = [
            pair for span, chain in a.chains.items() for pair in aligned_chains(chain, b.chains.get(span, ()))
        ]
        phrases.sort(key=lambda pair: a.order[pair[0].id])  # it decides between equally common confusions
        labels = {
            "tags": [(x.tag, y.tag) for x, y in words],
            "categories": [(x.category, y.category) for x, y in phrases],
            "edge_labels": [(x.edge, y.edge) for pairs in (words, phrases) for x, y in pairs],
        }
        for name, pairs in labels.items():
            self.labels[name].update(filter(any, pairs))
        common = (own & other).total()
        is_exact = common == own.total() == other.total()
        may_be_same = is_exact and all(x == y for pairs in labels.values() for x, y in pairs)
        is_same = may_be_same and (a.canonical == b.canonical or not differences(Alignment(a.tree, b.tree)))
        self.counts.update(
            sentences=1,
            a=own.total(),
            b=other.total(),
            both=common,
            unlabelled=(own_spans & other_spans).total(),
            exact=is_exact,
            identical=is_same,
        )
        return is_same

    def include(self, other: "Scores") -> None:
        self.counts.update(other.counts)
        for name, confusions in other.labels.items():
            self.labels[name].update(confusions)

    def figures(self) -> dict[str, float | None]:
        """Shares in per cent, and Cohen's kappa. None where there was nothing to compare."""
        counts = self.counts
        figures = {
            "f1": _percent(2 * counts["both"], counts["a"] + counts["b"]),
            "recall": _percent(counts["both"], counts["a"]),
            "precision": _percent(counts["both"], counts["b"]),
            "unlabelled_f1": _percent(2 * counts["unlabelled"], counts["a"] + counts["b"]),
            "exact": _percent(counts["exact"], self.sentences),
            "identical": _percent(counts["identical"], self.sentences),
        }
        for (share, kappa), labels in zip(_KAPPAS.items(), self.labels.values(), strict=True):
            figures |= {share: _percent(_agreeing(labels), labels.total()), kappa: _kappa(labels)}
        return figures

    def rows(self) -> list[tuple[str, str, str]]:
        """The main figures as they are shown: title, share and kappa."""
        figures, rows = self.figures(), []
        for name, title in MEASURES.items():
            kappa = figures.get(_KAPPAS.get(name, ""))
            rows.append((title, share_text(figures[name]), "" if kappa is None else f"κ {kappa:.3f}"))
        return rows

    def confusions(self, name: str, limit: int) -> list[tuple[str, str, int]]:
        """The commonest first. `name` is one of LABELS."""
        return [(a, b, n) for (a, b), n in self.labels[name].most_common() if a != b][:limit]

    def as_data(self, limit: int) -> dict[str, Any]:
        return {
            "sentences": self.sentences,
            **self.figures(),
            "confusions": {
                name: [{"a": a, "b": b, "count": n} for a, b, n in self.confusions(name, limit)]
                for name in LABELS
            },
        }


def share_text(share: float | None, digits: int = 2) -> str:
    return "–" if share is None else f"{share:.{digits}f}"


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
