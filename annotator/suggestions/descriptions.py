"""How one parse differs from another, in words."""

from collections import Counter
from collections.abc import Iterator

from annotator.editing.draft import Constraint
from annotator.editing.nodes import contents, describe, quote
from annotator.suggestions.disagreements import Change, brackets_of, changes
from parsers.trees import Node, Tree
from parsers.trees.scheme import Scheme


def describe_change(change: Change, tree: Tree) -> str:
    """`tree` is any parse of the sentence."""
    removed, added = (sorted(side, key=lambda each: _order(each, tree)) for side in change)

    def listed(brackets: list[Constraint]) -> str:
        return " and ".join(f"{each.category} {quote(tree, each.words)}" for each in brackets)

    if not added:
        return f"No {listed(removed)}"
    if not removed:
        return f"Adds {listed(added)}"
    if len(added) == len(removed) == 1:
        old, new = removed[0], added[0]
        if old.words == new.words:
            return f"{quote(tree, new.words)} is {new.category}, not {old.category}"
        if old.category == new.category and (old.words < new.words or new.words < old.words):
            side = "inside" if old.words < new.words else "outside"
            moved, kept = quote(tree, old.words ^ new.words), quote(tree, old.words & new.words)
            return f"{moved} is {side} the {new.category} with {kept}"
    return f"{listed(added)} in place of {listed(removed)}"


def describe_parse(tree: Tree, first: Tree, scheme: Scheme) -> list[str]:
    """Brackets and tags. Edge labels mostly follow from these, so they are named only if nothing else is."""
    own, theirs = brackets_of(tree, scheme), brackets_of(first, scheme)
    lines = [describe_change(change, tree) for change in changes(theirs, own)]
    doubled, doubled_before = _doubled(tree, scheme), _doubled(first, scheme)
    for each in sorted((doubled ^ doubled_before).intersection(own), key=lambda each: _order(each, tree)):
        lines.append(
            f"{each.category} {quote(tree, each.words)} stands {'twice' if each in doubled else 'once'}"
        )
    words = list(zip(tree.words, first.words, strict=True))
    lines += [f"“{new.text}” is {new.tag}, not {old.tag}" for new, old in words if new.tag != old.tag]
    if not lines:
        lines += _about_edges(tree, [*words, *((own[each], theirs[each]) for each in own)])
    return lines or ["The same brackets, joined in another way"]


def _doubled(tree: Tree, scheme: Scheme) -> set[Constraint]:
    """The brackets that a unary chain has more than once."""
    words = contents(tree, scheme)
    counts = Counter(Constraint(phrase.category, words[phrase.id]) for phrase in tree.phrases)
    return {bracket for bracket, count in counts.items() if count > 1}


def _about_edges(tree: Tree, pairs: list[tuple[Node, Node]]) -> Iterator[str]:
    for new, old in pairs:
        if new.edge != old.edge:
            yield f"{describe(tree, new.id)} has the label {new.edge or 'none'}, not {old.edge or 'none'}"


def _order(bracket: Constraint, tree: Tree) -> tuple[int, int, str]:
    start = next(place for place, word in enumerate(tree.terminals) if word.id in bracket.words)
    return start, -len(bracket.words), bracket.category or ""
