"""What else the selected node could be called, and the key that each alternative and each reading gets."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from annotator.editing import commands
from annotator.editing.draft import Constraint, Draft
from annotator.editing.editor import Editor
from annotator.editing.errors import EditError
from annotator.editing.fields import Slot, edge_slot, label_slot
from annotator.editing.nodes import contents
from annotator.suggestions.decisions import Decision, Option
from annotator.suggestions.n_best import NBestList
from annotator.workers import model_calls
from annotator.workers.model_client import ModelClient
from parsers.suggestion import Choice
from parsers.trees import ROOT, Word

KEYS = 9
KEYS_PER_LABEL = 3


class Alternative(NamedTuple):
    slot: Slot
    choice: Choice


class Alternatives:
    """The first keys belong to the selected node's tag or category, then to its edge label.

    The others go to the decisions, of which those about the selected phrase come first.
    """

    def __init__(
        self, editor: Editor, client: ModelClient, n_best: NBestList, on_change: Callable[[], None]
    ) -> None:
        self._editor, self._client, self._n_best, self._on_change = editor, client, n_best, on_change
        self._asked: tuple[Draft, list[Slot]] | None = None
        self._rankings: list[list[Choice]] = []

    @property
    def slots(self) -> list[Slot]:
        editor, node = self._editor, self._editor.focus
        if node is None or editor.is_done or not self._client.available or not editor.tree.positions(node.id):
            return []
        has_edge = node.parent != ROOT and (editor.scheme.edges_on_words or not isinstance(node, Word))
        return [label_slot(node), edge_slot(node)] if has_edge else [label_slot(node)]

    def _is_asked(self) -> bool:
        return (
            self._asked is not None and self._asked[0] is self._editor.draft and self._asked[1] == self.slots
        )

    def gather(self) -> None:
        """Ask the model about the selected node, unless that is done."""
        if self._is_asked():
            return
        self._asked, self._rankings = (self._editor.draft, self.slots), []
        self._client.cancel("alternatives")
        if self.slots:
            question = partial(model_calls.rank_each, self._editor.tree, self.slots)
            self._client.ask("alternatives", question, self._receive, lambda _: None)  # the picker tells why

    def _receive(self, rankings: list[list[Choice]]) -> None:
        self._rankings = rankings
        self._on_change()

    @property
    def decisions(self) -> list[Decision]:
        editor, node = self._editor, self._editor.focus
        if node is None or isinstance(node, Word):
            return self._n_best.decisions
        own = Constraint(node.label, contents(editor.tree, editor.scheme)[node.id])
        return sorted(self._n_best.decisions, key=lambda decision: own not in decision.options[0].disputed)

    def keyed(self) -> dict[int, Alternative | Option]:
        """By the number of the key, from 1."""
        found: dict[int, Alternative | Option] = {}
        for row, (slot, ranking) in enumerate(zip(self.slots, self._rankings, strict=False)):
            present = getattr(self._editor.tree.nodes[slot.node], slot.field)
            others = [
                Alternative(slot, each) for each in ranking if each.label != present and self._is_asked()
            ]
            found.update(enumerate(others[:KEYS_PER_LABEL], row * KEYS_PER_LABEL + 1))
        number = len(self.slots) * KEYS_PER_LABEL + 1
        for decision in self.decisions:
            if number + len(decision.options) - 1 > KEYS:
                break
            found.update(enumerate(decision.options, number))
            number += len(decision.options)
        return found

    def choose(self, number: int) -> None:
        chosen = self.keyed().get(number)
        if chosen is None:
            raise EditError(f"No reading or label has the number {number}.")
        if isinstance(chosen, Option):
            self._n_best.decide(chosen)
        else:
            commands.set_field(self._editor, chosen.slot, chosen.choice.label)
