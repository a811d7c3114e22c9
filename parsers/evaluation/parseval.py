"""PARSEVAL (Black and others 1991), with brackets as sets of words, so that crossing branches count.

The usual conventions are those of EVALB with COLLINS.prm: empty elements, edge labels and the root do not
count, nor does punctuation, which the gold tags tell; and PRT equals ADVP. Unlike EVALB, which leaves a
failed parse out, this counts all its brackets and tags as missed.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import asdict, dataclass, replace

from parsers.errors import InputError
from parsers.evaluation.parameters import Parameters, usual_parameters
from parsers.evaluation.words import first_difference
from parsers.trees import ROOT, Bracket, Phrase, Tree
from parsers.trees.notation import escape_label

Pair = tuple[Tree, Tree | None]
"""A gold tree and the test tree, which is None where the parser failed."""

_WRAPPERS = ("TOP", "ROOT", "VROOT")
_OUTER_WRAPPERS = (*_WRAPPERS, "", "S1", "VIRTUALROOT", "PSEUDO", "START")
"""In any case, and only around the whole sentence."""
_TREES_TO_TELL_WRAPPER = 3
_SUFFIX = re.compile(r"(?<=.)[-=].*")


@dataclass(frozen=True)
class Scores:
    """Shares are in per cent. One that cannot be told, for want of labels, is None."""

    sentences: int
    recall: float
    precision: float
    f1: float
    exact: float  # the share of sentences with all brackets right
    crossing: float  # brackets per parse that overlap a gold one without either containing the other
    no_crossing: float  # the share of sentences that have a parse without any
    tagging: float | None
    tagging_evalb: float | None  # without the deleted words, which are usually the punctuation
    edge_labels: float | None  # of the gold ones, on words and brackets that both trees have
    failed: int  # sentences without a parse
    f1_without_failed: float  # as EVALB has it

    def rounded(self) -> dict[str, float | None]:
        return {name: value and round(value, 2) for name, value in asdict(self).items()}


def ignored_positions(gold: Tree, parameters: Parameters | None = None) -> set[int]:
    parameters = parameters or usual_parameters()
    labels, words = parameters.deleted_labels, parameters.deleted_words
    return {
        position
        for position, word in enumerate(gold.words)
        if word.tag in labels or word.text in words or ("(" in word.tag and escape_label(word.tag) in labels)
    }


def _plain(label: str) -> str:
    """Without what follows a hyphen, which in brackets could not be told from an edge label."""
    return label if label.startswith("-") else _SUFFIX.sub("", label)


def _compared(label: str, parameters: Parameters) -> str:
    return parameters.equal_labels.get(label := _plain(label), label)


def _only_phrase(tree: Tree, node_id: int) -> Phrase | None:
    children = tree.children(node_id)
    return children[0] if len(children) == 1 and isinstance(children[0], Phrase) else None


def _labelled_brackets(
    tree: Tree, ignored: Collection[int], parameters: Parameters
) -> list[tuple[Bracket, str]]:
    outer = [ROOT]
    while (top := _only_phrase(tree, outer[-1])) and (
        top.category.upper() in _OUTER_WRAPPERS or top.category in parameters.wrappers
    ):
        outer.append(top.id)
    deleted = {*_WRAPPERS, *(parameters.equal_labels.get(each, each) for each in parameters.deleted_labels)}
    found = []
    for phrase in tree.phrases:
        category = _compared(phrase.category, parameters)
        positions = tree.positions(phrase.id).difference(ignored)
        if positions and category not in deleted and phrase.id not in outer:
            found.append((Bracket(category if parameters.labelled else "", positions), phrase.edge))
    return found


def brackets(tree: Tree, ignored: Collection[int]) -> Counter[Bracket]:
    return Counter(bracket for bracket, _ in _labelled_brackets(tree, ignored, usual_parameters()))


def _cross(first: frozenset[int], second: frozenset[int]) -> bool:
    return not (first.isdisjoint(second) or first <= second or second <= first)


def count(gold: Tree, test: Tree | None, parameters: Parameters | None = None) -> Counter[str]:
    """The counts of one sentence; those of several can be added up."""
    parameters = parameters or usual_parameters()
    ignored = ignored_positions(gold, parameters)
    wanted = _labelled_brackets(gold, ignored, parameters)
    tagged = [position for position, word in enumerate(gold.words) if word.tag]
    counts = Counter(
        sentences=1,
        gold=len(wanted),
        words=len(gold.words),
        tagged=len(tagged),
        tagged_evalb=len(set(tagged) - ignored),
    )
    if test is None:
        counts.update(failed=1, gold_of_failed=len(wanted))
        return counts
    found = _labelled_brackets(test, ignored, parameters)
    want, got = (Counter(bracket for bracket, _ in each) for each in (wanted, found))
    crossing = sum(
        n for bracket, n in (got - want).items() if any(_cross(bracket.positions, b.positions) for b in want)
    )
    words = list(zip(gold.words, test.words, strict=True))
    edges = [(bracket, edge) in found for bracket, edge in wanted if edge and bracket in got]
    edges += [right.edge == guessed.edge for right, guessed in words if right.edge]
    tags = {position: (words[position][0].tag, words[position][1].tag) for position in tagged}
    counts.update(
        test=got.total(),
        both=(want & got).total(),
        exact=int(want == got),
        crossing=crossing,
        no_crossing=int(not crossing),
        tags=sum(_plain(right) == _plain(guessed) for right, guessed in tags.values()),
        tags_evalb=sum(
            _compared(right, parameters) == _compared(guessed, parameters)
            for position, (right, guessed) in tags.items()
            if position not in ignored
        ),
        edges=len(edges),
        right_edges=sum(edges),
        test_edges=sum(bool(node.edge) for node in test.nodes.values()),
    )
    return counts


def summarise(counts: Counter[str]) -> Scores:
    def share(part: float, whole: float) -> float:
        return 100 * part / max(whole, 1)

    def share_if_any(part: str, whole: str) -> float | None:
        return share(counts[part], counts[whole]) if counts[whole] else None

    return Scores(
        sentences=counts["sentences"],
        recall=share(counts["both"], counts["gold"]),
        precision=share(counts["both"], counts["test"]),
        f1=share(2 * counts["both"], counts["gold"] + counts["test"]),
        exact=share(counts["exact"], counts["sentences"]),
        crossing=counts["crossing"] / max(counts["sentences"] - counts["failed"], 1),
        no_crossing=share(counts["no_crossing"], counts["sentences"]),
        tagging=share_if_any("tags", "tagged"),
        tagging_evalb=share_if_any("tags_evalb", "tagged_evalb"),
        edge_labels=share_if_any("right_edges", "edges") if counts["test_edges"] else None,
        failed=counts["failed"],
        f1_without_failed=share(
            2 * counts["both"], counts["gold"] - counts["gold_of_failed"] + counts["test"]
        ),
    )


def paired(
    gold: Sequence[Tree | None], test: Sequence[Tree | None], parameters: Parameters | None = None
) -> list[Pair]:
    """Raises InputError unless the words are the same. A gold tree that is None takes its pair out."""
    equal_words = (parameters or usual_parameters()).equal_words
    for number, (right, guessed) in enumerate(zip(gold, test, strict=False), 1):
        if right and guessed and (difference := first_difference(right, guessed, equal_words)):
            name = f" (id {right.id})" if right.id not in ("", str(number)) else ""
            raise InputError(
                f"Sentence {number}{name} differs: {difference}. Both must hold the same sentences and words."
            )
    if len(gold) != len(test):
        shorter, length = ("gold", len(gold)) if len(gold) < len(test) else ("test", len(test))
        raise InputError(f"The {shorter} trees end after {length} sentences, and the others go on.")
    return [(right, guessed) for right, guessed in zip(gold, test, strict=True) if right]


def with_own_wrappers(pairs: Sequence[Pair], parameters: Parameters) -> Parameters:
    """Adds a label that one side has around every tree, and that occurs nowhere else on either side."""
    sides = [gold for gold, _ in pairs], [test for _, test in pairs if test]
    categories = Counter(phrase.category for side in sides for tree in side for phrase in tree.phrases)
    wrappers = set(parameters.wrappers)
    for trees in sides:
        tops = [(tree, top) for tree in trees if (top := _only_phrase(tree, ROOT))]
        labels = {top.category for _, top in tops}
        is_everywhere = len(labels) == 1 and len(tops) == len(trees) == categories[min(labels)]
        around_one = sum(_only_phrase(tree, top.id) is not None for tree, top in tops)
        if is_everywhere and around_one >= max(_TREES_TO_TELL_WRAPPER, len(trees) / 2):
            wrappers |= labels
    return replace(parameters, wrappers=frozenset(wrappers))


def short_pairs(pairs: Iterable[Pair], parameters: Parameters) -> list[Pair]:
    """Those up to the parameters' cutoff."""
    return [
        (gold, test)
        for gold, test in pairs
        if parameters.cutoff is None
        or sum(word.tag not in parameters.deleted_for_length for word in gold.words) <= parameters.cutoff
    ]


def score(pairs: Iterable[Pair], parameters: Parameters) -> Scores:
    total: Counter[str] = Counter()
    for gold, test in pairs:
        total.update(count(gold, test, parameters))
    return summarise(total)


def evaluate(gold: Iterable[Tree], test: Iterable[Tree | None]) -> Scores:
    """Compare two annotations of the same sentences in the same order, by the usual conventions."""
    pairs = paired(list(gold), list(test))
    return score(pairs, with_own_wrappers(pairs, usual_parameters()))
