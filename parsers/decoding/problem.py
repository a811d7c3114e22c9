"""From a half-annotated sentence and its constraints to a task for the parsers."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from parsers.decoding.constraints import Constraint
from parsers.decoding.task import ANY, Built, Sentence, Task, Tokens
from parsers.trees import Node, Phrase, Tree, Word
from parsers.trees.bracket import spans_of
from parsers.trees.constituent import Span
from parsers.trees.heads import Heads


@dataclass(frozen=True)
class Problem:
    """A task, and what is needed to turn its readings into trees."""

    tree: Tree
    units: Sequence[Node]  # the nodes to build on
    task: Task
    unit_ids: Sequence[int]  # [token]: the unit that holds it


def make_problem(
    tree: Tree,
    units: Sequence[Node],
    sentence: Sentence,
    heads: Heads,
    required: Sequence[Constraint] = (),
    forbidden: Sequence[Constraint] = (),
) -> Problem:
    unit_ids = {unit.id for unit in units}
    unit_at = {position: word.id for position, word in enumerate(tree.words) if word.id in unit_ids}
    phrases = [unit for unit in units if isinstance(unit, Phrase)]
    content = {phrase.id: tree.positions(phrase.id) - sentence.punctuation for phrase in phrases}
    unit_at.update((position, phrase_id) for phrase_id, own in content.items() for position in own)
    built = [phrase for phrase in phrases if content[phrase.id]]
    groups = [(unit.category, content[unit.id]) for unit in built]
    groups += [(each.bracket.category or ANY, each.content) for each in required]
    order = sorted(unit_at.keys() - sentence.punctuation)
    if not groups and not forbidden:
        return Problem(tree, units, Task(sentence, order), [unit_at[position] for position in order])
    for category, positions in sorted(groups, key=lambda group: len(group[1])):
        order = gathered(order, positions, heads.ranks(category, (sentence.tags[p] for p in order)))
    token_at = {position: token for token, position in enumerate(order)}

    def tokens(each: Constraint) -> tuple[str, Tokens]:
        return each.bracket.category or ANY, frozenset(token_at[position] for position in each.content)

    def as_built(phrase: Phrase) -> Built:
        own = sorted(token_at[position] for position in content[phrase.id])
        head = token_at.get(min(tree.positions(heads.word(tree, phrase.id).id)), own[0])
        flat = all(isinstance(child, Word) for child in tree.children(phrase.id))
        return Built(phrase.category, own[0], own[-1] + 1, head, flat)

    unwanted = frozenset(map(tokens, forbidden))
    wanted, kept = _spans(map(tokens, required)), list(map(as_built, built))
    task = Task(sentence, order, wanted, sorted(_spans(unwanted)), kept, unwanted)
    return Problem(tree, units, task, [unit_at[position] for position in order])


def _spans(brackets: Iterable[tuple[str, Tokens]]) -> list[Span]:
    return [Span(label, min(own), max(own) + 1) for label, own in brackets if len(spans_of(own)) == 1]


def gathered(order: list[int], members: frozenset[int], ranks: Sequence[int]) -> list[int]:
    """Close the gaps of a phrase by moving its words next to the one likeliest to be its head.

    That mostly undoes the movement which made the gap, so the parser meets a word order that it knows.
    """
    inside = [number for number, position in enumerate(order) if position in members]
    anchor = min(inside, key=ranks.__getitem__)
    before, after = (
        [position for position in side if position not in members]
        for side in (order[:anchor], order[anchor:])
    )
    return before + [order[number] for number in inside] + after
