"""Curation: from any number of versions of a sentence to the agreed one."""

import random
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from enum import StrEnum
from string import ascii_uppercase
from typing import NamedTuple

from annotator.corpus.agreement.differences import Difference, differences
from annotator.corpus.agreement.matching import Alignment
from annotator.corpus.agreement.merging import merged
from annotator.corpus.agreement.pairing import differing_words, letters_of
from annotator.corpus.agreement.versions import Scope, SentenceVersions, versions_of
from annotator.project import Status
from annotator.project.batches import BatchWriter, Edit
from annotator.project.snapshot import Snapshot
from parsers.errors import InputError
from parsers.trees import Tree
from parsers.trees.scheme import Scheme

_DIFFERENCES_IN_A_LINE = 4


class Curation:
    """Of one sentence: the differences between its versions, and the side that has been taken in each.

    The versions with the commonest words are the sides. Any other can only be adopted whole.
    """

    def __init__(self, versions: Mapping[str, Tree]) -> None:
        words = {name: tuple(word.text for word in tree.words) for name, tree in versions.items()}
        [(commonest, _)] = Counter(words.values()).most_common(1)
        self.versions = versions
        self.names = [name for name in versions if words[name] == commonest]  # by side
        self.alignment = Alignment(*(versions[name] for name in self.names))
        self.left_out = {
            name: differing_words(self.alignment.trees[0], tree)
            for name, tree in versions.items()
            if name not in self.names
        }
        self.differences = differences(self.alignment)
        self.sides: list[int | None] = [None] * len(self.differences)
        self.adopted: str | None = None  # one of those left out

    @property
    def open(self) -> list[int]:
        return [] if self.adopted is not None else [n for n, side in enumerate(self.sides) if side is None]

    def letter(self, name: str) -> str:
        """A for the first side and so on; after Z come A2, B2 and so on."""
        turn, index = divmod([*self.names, *self.left_out].index(name), len(ascii_uppercase))
        return ascii_uppercase[index] + (str(turn + 1) if turn else "")

    def take(self, number: int, side: int) -> None:
        self.sides[number], self.adopted = side, None

    def take_in_open(self, side: int) -> None:
        for number in self.open:
            self.take(number, side)

    def take_majority(self) -> None:
        """In each open difference in which more than half of the sides have the same."""
        for number in self.open:
            if 2 * len(largest := self.differences[number].alternatives[0]) > len(self.names):
                self.take(number, largest[0])

    def adopt(self, name: str) -> None:
        """Take one person's whole tree, whatever has been decided."""
        if name in self.left_out:
            self.sides, self.adopted = [None] * len(self.differences), name
        else:
            self.sides, self.adopted = [self.names.index(name)] * len(self.differences), None

    def result(self, scheme: Scheme) -> Tree:
        """What is open is as most sides have it."""
        if self.adopted is not None:
            return self.versions[self.adopted]
        choices = [
            (difference, difference.alternatives[0][0] if side is None else side)
            for difference, side in zip(self.differences, self.sides, strict=True)
        ]
        return merged(self.alignment, choices, scheme)


def curation_of(versions: Mapping[str, Tree], shuffled: bool = False) -> Curation:
    """`shuffled` is for hidden names: a letter then says nothing about whose version it is."""
    items = list(versions.items())
    return Curation(dict(random.sample(items, len(items)) if shuffled else items))


def trees_in_scope(snapshot: Snapshot, key: int, scope: Scope) -> dict[str, Tree]:
    return scope.trees(versions_of(snapshot, key, scope.names(snapshot)))


def require_same_sentence(current: Tree, agreed: Tree) -> None:
    """A version from before a split or a join would double some of the text, or lose it."""
    shorter, longer = sorted(map(letters_of, (current, agreed)), key=len)
    rest = longer.removeprefix(shorter)
    if rest != longer and any(map(str.isalnum, rest)) and len(current.words) != len(agreed.words):
        raise InputError(
            f"Sentence {current.id} ends elsewhere in that version: {differing_words(current, agreed)}. "
            "Split or join it first."
        )


def agree(writer: BatchWriter, trees: Iterable[tuple[int, Tree]]) -> int:
    """Store these as the agreed versions of their sentences, in one step that can be undone."""
    return writer.write((Edit(key, tree, None, Status.DONE) for key, tree in trees), "agree", agreed=True)


# All sentences


class State(StrEnum):
    """In the order in which sentences are listed."""

    DIFFERENT = "different"
    TOKENISED = "tokenised differently"
    SINGLE = "one version"
    SAME = "same"


class SentenceState(NamedTuple):
    """How far the curation of a sentence has come."""

    key: int
    name: str
    state: State
    differences: int
    detail: str  # the first few differences; it names nobody
    is_agreed: bool


def state_of(sentence: SentenceVersions, scope: Scope) -> SentenceState | None:
    """None if no version counts."""
    if not (trees := scope.trees(sentence.records)):
        return None
    name, state, count, detail = next(iter(trees.values())).id, State.SINGLE, 0, ""
    if len(trees) > 1:
        curation = Curation(trees)
        count = len(curation.differences)
        state = State.TOKENISED if curation.left_out else State.DIFFERENT if count else State.SAME
        first = map(_in_brief, curation.differences[:_DIFFERENCES_IN_A_LINE])
        detail = " · ".join([*dict.fromkeys(curation.left_out.values()), *first])
    return SentenceState(sentence.key, name, state, count, detail, sentence.is_agreed)


def _in_brief(difference: Difference) -> str:
    return f"{difference.words} {' / '.join(difference.texts[sides[0]] for sides in difference.alternatives)}"


def unanimous(
    sentences: Iterable[SentenceVersions], scope: Scope, scheme: Scheme
) -> Iterator[tuple[int, Tree]]:
    """The sentences that are not agreed yet, and have two or more versions without a difference."""
    for key, is_agreed, records in sentences:
        if not is_agreed and len(records) > 1 and len(trees := scope.trees(records)) > 1:
            curation = Curation(trees)
            if not (curation.differences or curation.left_out):
                yield key, curation.result(scheme)
