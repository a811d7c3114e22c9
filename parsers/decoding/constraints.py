"""Checking what a caller requires, forbids and has built, and naming what cannot go together."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations, product

from parsers.errors import ConstraintError
from parsers.trees import Bracket, Tree
from parsers.trees.bracket import spans_of

_WORDS_SHOWN = 8


@dataclass(frozen=True)
class Constraint:
    kind: str  # "required", "forbidden" or "built"
    bracket: Bracket  # as given
    content: frozenset[int]  # its positions without the punctuation

    def covers(self, other: "Constraint") -> bool:
        """Whether every phrase that `other` describes is one that this describes."""
        return self.content == other.content and self.bracket.category in (None, other.bracket.category)

    def describe(self, words: Sequence[str]) -> str:
        shown = " … ".join(
            " ".join(words[run.start : run.stop]) for run in spans_of(self.bracket.positions)
        ).split()
        if len(shown) > _WORDS_SHOWN:
            shown[_WORDS_SHOWN // 2 : -_WORDS_SHOWN // 2] = ["[…]"]
        return f'the {self.kind} {self.bracket} ("{" ".join(shown)}")'


def check_positions(brackets: Iterable[Bracket], length: int) -> None:
    for bracket in brackets:
        if not bracket.positions or min(bracket.positions) < 0 or max(bracket.positions) >= length:
            raise ConstraintError(f"{bracket} needs one or more positions from 0 to {length - 1}.")


def reconcile(
    tree: Tree, require: Sequence[Bracket], forbid: Sequence[Bracket], punctuation: Collection[int]
) -> tuple[list[Constraint], list[Constraint]]:
    """What is left to require, smallest first, and to forbid. Raises ConstraintError on a contradiction."""
    if not require and not forbid:
        return [], []

    def constraints(kind: str, brackets: Iterable[Bracket]) -> list[Constraint]:
        return [Constraint(kind, each, each.positions.difference(punctuation)) for each in brackets]

    def contradiction(first: Constraint, second: Constraint, reason: str) -> ConstraintError:
        words = [word.text for word in tree.words]
        return ConstraintError(
            f"Both {first.describe(words)} and {second.describe(words)} cannot hold: {reason}."
        )

    required, forbidden = constraints("required", require), constraints("forbidden", forbid)
    built = [each for each in constraints("built", map(tree.bracket, tree.phrases)) if each.content]
    for wanted in required:
        if not wanted.content:
            raise ConstraintError(f"The required {wanted.bracket} holds nothing but punctuation.")
    for first, second in (*combinations(required, 2), *product(required, built)):
        if first.content & second.content and not (
            first.content <= second.content or first.content >= second.content
        ):
            raise contradiction(first, second, "they share words, and neither contains the other")
    for wanted, unwanted in product(required + built, forbidden):
        if unwanted.covers(wanted):
            raise contradiction(wanted, unwanted, "they are the same phrase")

    left: list[Constraint] = []
    for wanted in sorted(required, key=lambda each: (len(each.content), each.bracket.category is None)):
        if not any(wanted.covers(other) for other in built + left):
            if around := next((each for each in built if wanted.content < each.content), None):
                raise contradiction(wanted, around, "a built phrase stays as it is")
            left.append(wanted)
    return left, [each for each in forbidden if each.content]
