"""PARSEVAL (Black and others 1991), with brackets as sets of words, so that crossing branches count.

The conventions are those of EVALB with COLLINS.prm: empty elements, edge labels and the root do not count,
nor does punctuation, which the gold tags tell; and PRT equals ADVP.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import asdict, dataclass
from functools import cache
from itertools import zip_longest

from parsers.errors import InputError
from parsers.trees import Bracket, Tree
from parsers.trees.scheme import shipped_schemes

_EQUIVALENT = {"PRT": "ADVP"}
_WRAPPERS = ("TOP", "ROOT", "VROOT")
_SUFFIX = re.compile(r"(?<=.)[-=].*")


@dataclass(frozen=True)
class Scores:
    """Shares are in per cent."""

    sentences: int
    recall: float
    precision: float
    f1: float
    exact: float  # the share of sentences with all brackets right
    crossing: float  # brackets per sentence that overlap a gold one without either containing the other
    no_crossing: float  # the share of sentences without any
    tagging: float
    edge_labels: (
        float  # the share of gold edge labels that are right, on words and brackets that both trees have
    )

    def rounded(self) -> dict[str, float]:
        return {name: round(value, 2) for name, value in asdict(self).items()}


@cache
def _punctuation_tags() -> frozenset[str]:
    return frozenset({"punct"}.union(*(scheme.punctuation for scheme in shipped_schemes().values())))


def ignored_positions(gold: Tree) -> set[int]:
    return {position for position, word in enumerate(gold.words) if word.tag in _punctuation_tags()}


def _plain(label: str) -> str:
    """Without what follows a hyphen, which in brackets could not be told from an edge label."""
    return label if label.startswith("-") else _SUFFIX.sub("", label)


def _labelled_brackets(tree: Tree, ignored: Collection[int]) -> list[tuple[Bracket, str]]:
    found = []
    for phrase in tree.phrases:
        category, positions = _plain(phrase.category), tree.positions(phrase.id).difference(ignored)
        if positions and category not in _WRAPPERS:
            found.append((Bracket(_EQUIVALENT.get(category, category), positions), phrase.edge))
    return found


def brackets(tree: Tree, ignored: Collection[int]) -> Counter[Bracket]:
    return Counter(bracket for bracket, _ in _labelled_brackets(tree, ignored))


def _cross(first: frozenset[int], second: frozenset[int]) -> bool:
    return not (first.isdisjoint(second) or first <= second or second <= first)


def count(gold: Tree, test: Tree) -> Counter[str]:
    """The counts of one sentence; those of several can be added up."""
    ignored = ignored_positions(gold)
    wanted, found = _labelled_brackets(gold, ignored), _labelled_brackets(test, ignored)
    want, got = (Counter(bracket for bracket, _ in each) for each in (wanted, found))
    crossing = sum(
        n for bracket, n in (got - want).items() if any(_cross(bracket.positions, b.positions) for b in want)
    )
    words = list(zip(gold.words, test.words, strict=True))
    edges = [(bracket, edge) in found for bracket, edge in wanted if edge and bracket in got]
    edges += [right.edge == guessed.edge for right, guessed in words if right.edge]
    return Counter(
        sentences=1,
        gold=want.total(),
        test=got.total(),
        both=(want & got).total(),
        exact=int(want == got),
        crossing=crossing,
        no_crossing=int(not crossing),
        words=len(words),
        tags=sum(_plain(right.tag) == _plain(guessed.tag) for right, guessed in words),
        edges=len(edges),
        right_edges=sum(edges),
    )


def summarise(counts: Counter[str]) -> Scores:
    def share(part: float, whole: float) -> float:
        return 100 * part / max(whole, 1)

    return Scores(
        sentences=counts["sentences"],
        recall=share(counts["both"], counts["gold"]),
        precision=share(counts["both"], counts["test"]),
        f1=share(2 * counts["both"], counts["gold"] + counts["test"]),
        exact=share(counts["exact"], counts["sentences"]),
        crossing=counts["crossing"] / max(counts["sentences"], 1),
        no_crossing=share(counts["no_crossing"], counts["sentences"]),
        tagging=share(counts["tags"], counts["words"]),
        edge_labels=share(counts["right_edges"], counts["edges"]),
    )


def evaluate(gold: Iterable[Tree], test: Iterable[Tree]) -> Scores:
    """Compare two annotations of the same sentences in the same order."""
    total: Counter[str] = Counter()
    for number, (right, guessed) in enumerate(zip_longest(gold, test), 1):
        if right is None or guessed is None:
            shorter = "gold" if right is None else "test"
            raise InputError(f"The {shorter} trees end after {number - 1} sentences, and the others go on.")
        if len(right.words) != len(guessed.words):
            name = f" (id {right.id})" if right.id else ""
            raise InputError(
                f"Sentence {number}{name} has {len(right.words)} words in the gold tree and "
                f"{len(guessed.words)} in the test tree. Both must hold the same sentences and words."
            )
        total.update(count(right, guessed))
    return summarise(total)
