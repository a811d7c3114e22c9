"""A sentence being annotated: its tree, and which parts of it the annotator has decided."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from annotator.editing.fields import Field, Slot
from parsers.trees import Tree

MARKED_BELOW = 0.55
"""A guess with a lower probability gets a mark. Of such guesses, more than half are wrong."""
MOST_MARKS = 5


class Constraint(NamedTuple):
    """A bracket that names its words by id, so that it outlasts changes to other words."""

    category: str | None  # None is any
    words: frozenset[int]

    def matches(self, category: str | None, words: frozenset[int]) -> bool:
        return words == self.words and (None in (category, self.category) or category == self.category)

    def crosses(self, words: frozenset[int]) -> bool:
        return bool(words & self.words) and not (words <= self.words or self.words <= words)


@dataclass(frozen=True)
class Draft:
    tree: Tree
    tentative: frozenset[int] = frozenset()
    """Phrases merely taken over from a parser. All others bind the suggestions."""
    guessed: Mapping[Slot, float] = field(default_factory=dict)
    """Labels that the model chose and the annotator has not touched, with their probabilities."""
    required: tuple[Constraint, ...] = ()
    forbidden: tuple[Constraint, ...] = ()
    attached: frozenset[int] = frozenset()
    """Nodes whose parent the annotator has chosen: no suggestion puts a phrase between the two."""
    wanted: frozenset[Slot] = frozenset()
    """Labels that the model is yet to guess. This is not saved."""
    own_empties: bool = False
    """Whether the annotator has touched an empty element, so that the model leaves them all alone."""

    @property
    def doubtful(self) -> set[Slot]:
        """The guesses that are marked: the least probable few."""
        below = sorted((p, slot) for slot, p in self.guessed.items() if p < MARKED_BELOW)
        return {slot for _, slot in below[:MOST_MARKS]}

    def with_tree(self, tree: Tree) -> Draft:
        """Forgets what was known about nodes that are gone."""
        nodes = tree.nodes
        return Draft(
            tree,
            self.tentative.intersection(nodes),
            {slot: probability for slot, probability in self.guessed.items() if slot.node in nodes},
            tuple(each for each in self.required if each.words <= nodes.keys()),
            tuple(each for each in self.forbidden if each.words <= nodes.keys()),
            self.attached.intersection(nodes),
            frozenset(slot for slot in self.wanted if slot.node in nodes),
            self.own_empties,
        )

    def binding(self, node_ids: Iterable[int]) -> Draft:
        """The annotator has touched these nodes."""
        touched = set(node_ids)
        own_empties = self.own_empties or not all(map(self.tree.positions, touched))
        return replace(self, tentative=self.tentative - touched, own_empties=own_empties)

    def attaching(self, node_ids: Collection[int]) -> Draft:
        """These nodes, their parents and the edges between them bind."""
        parents = (self.tree.nodes[node_id].parent for node_id in node_ids)
        return replace(self.binding([*node_ids, *parents]), attached=self.attached.union(node_ids))

    def decided(self, slots: Iterable[Slot]) -> Draft:
        """These labels are the annotator's now."""
        own = set(slots)
        guessed = {slot: probability for slot, probability in self.guessed.items() if slot not in own}
        return replace(self, guessed=guessed, wanted=self.wanted - own)

    def wanting(self, slots: Iterable[Slot]) -> Draft:
        return replace(self, wanted=self.wanted.union(slots))

    def state(self) -> dict[str, Any]:
        """What the project file keeps beside the tree. Later releases must go on reading these keys."""
        state = {
            "tentative": sorted(self.tentative),
            "attached": sorted(self.attached),
            "guessed": [[slot.node, slot.field.value, round(p, 3)] for slot, p in self.guessed.items()],
            "required": [[category, sorted(words)] for category, words in self.required],
            "forbidden": [[category, sorted(words)] for category, words in self.forbidden],
            "own_empties": self.own_empties,
        }
        return {key: value for key, value in state.items() if value}

    @staticmethod
    def restored(tree: Tree, state: Mapping[str, Any]) -> Draft:
        def constraints(key: str) -> tuple[Constraint, ...]:
            return tuple(Constraint(category, frozenset(words)) for category, words in state.get(key, ()))

        guessed = {
            Slot(node, Field(name)): probability for node, name, probability in state.get("guessed", ())
        }
        tentative, attached = (frozenset(state.get(key, ())) for key in ("tentative", "attached"))
        required, forbidden = constraints("required"), constraints("forbidden")
        own_empties = state.get("own_empties", False)
        return Draft(tree, tentative, guessed, required, forbidden, attached, own_empties=own_empties)
