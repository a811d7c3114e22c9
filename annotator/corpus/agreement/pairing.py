"""Which sentence of one corpus is which of another. The text decides, since ids shift with a split."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from annotator.project.snapshot import Record
from parsers.trees import Tree

_LEAST_SIMILARITY = 0.7
_QUOTED_WORDS = 6


class Pair(NamedTuple):
    """One of the two may be missing."""

    a: Record | None
    b: Record | None


class _Sentence(NamedTuple):
    name: str
    letters: str


def paired(first: Iterable[Record], second: Iterable[Record]) -> list[Pair]:
    """In the order of the first, and then what only the second has."""
    a, b = list(first), list(second)
    own, other = ([_sentence(record.tree) for record in records] for records in (a, b))
    partner: dict[int, int] = {}
    _pair_equal(own, other, partner, lambda sentence: sentence)
    _pair_equal(own, other, partner, lambda sentence: sentence.letters)
    _pair_similar(own, other, partner)
    taken = set(partner.values())
    pairs = [Pair(record, b[partner[index]] if index in partner else None) for index, record in enumerate(a)]
    return pairs + [Pair(None, record) for index, record in enumerate(b) if index not in taken]


def _sentence(tree: Tree) -> _Sentence:
    return _Sentence(tree.id, letters_of(tree))


def letters_of(tree: Tree) -> str:
    """The text without spaces, which is the same however the words were cut."""
    return "".join(word.text for word in tree.words).replace(" ", "")


def _pair_equal(
    own: Sequence[_Sentence],
    other: Sequence[_Sentence],
    partner: dict[int, int],
    mark: Callable[[_Sentence], Hashable],
) -> None:
    waiting: dict[Hashable, deque[int]] = defaultdict(deque)
    for index in sorted(set(range(len(other))).difference(partner.values())):
        waiting[mark(other[index])].append(index)
    for index, sentence in enumerate(own):
        if index not in partner and (equals := waiting.get(mark(sentence))):
            partner[index] = equals.popleft()


def _pair_similar(own: Sequence[_Sentence], other: Sequence[_Sentence], partner: dict[int, int]) -> None:
    """A sentence that was corrected, split or joined is sought after its neighbour, and under its id."""
    free = set(range(len(other))).difference(partner.values())
    named = {other[index].name: index for index in free}
    previous = -1
    for index, sentence in enumerate(own):
        for candidate in () if index in partner else (previous + 1, named.get(sentence.name, -1)):
            if candidate in free and _are_similar(sentence.letters, other[candidate].letters):
                partner[index] = candidate
                free.remove(candidate)
                break
        previous = partner.get(index, previous)


def _are_similar(one: str, other: str) -> bool:
    if one.startswith(other) or other.startswith(one):
        return True
    matcher = SequenceMatcher(None, one[:500], other[:500], autojunk=False)
    return matcher.quick_ratio() >= _LEAST_SIMILARITY and matcher.ratio() >= _LEAST_SIMILARITY


def differing_words(a: Tree, b: Tree) -> str:
    """Where the words of two sentences first differ; empty if they are the same."""
    own, other = ([word.text for word in tree.words] for tree in (a, b))
    if own == other:
        return ""
    changes = SequenceMatcher(None, own, other, autojunk=False).get_opcodes()
    _, start, stop, other_start, other_stop = next(each for each in changes if each[0] != "equal")
    return f"at word {start + 1}, {_cut(own[start:stop])} against {_cut(other[other_start:other_stop])}"


def _cut(words: Sequence[str]) -> str:
    shown = [*words[:_QUOTED_WORDS], *["…"] * (len(words) > _QUOTED_WORDS)]
    return f"“{' | '.join(shown)}”" if words else "nothing"
