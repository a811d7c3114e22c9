"""Fills in the labels that an edit left open, and the tags of a sentence that has none."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

from annotator.editing.corrections import with_field
from annotator.editing.draft import Draft
from annotator.editing.editor import Editor
from annotator.editing.fields import Slot
from annotator.workers import model_calls
from annotator.workers.model_client import ModelClient
from parsers.suggestion import Choice


def with_guesses(draft: Draft, guesses: Mapping[Slot, Choice]) -> Draft:
    nodes = dict(draft.tree.nodes)
    for slot, choice in guesses.items():
        nodes[slot.node] = with_field(nodes[slot.node], slot.field, choice.label)
    guessed = {**draft.guessed, **{slot: choice.probability for slot, choice in guesses.items()}}
    return replace(draft, tree=draft.tree.with_nodes(*nodes.values()), guessed=guessed, wanted=frozenset())


class Labeller:
    def __init__(self, editor: Editor, client: ModelClient, on_failure: Callable[[str], None]) -> None:
        self._editor, self._client, self._on_failure = editor, client, on_failure
        self._seen: Draft | None = None

    def refresh(self, afresh: bool = False) -> None:
        draft = self._editor.draft
        if draft is self._seen and not afresh:
            return
        self._seen = draft
        if draft.wanted or not all(word.tag for word in draft.tree.words):
            question = partial(model_calls.guess, draft.tree, draft.wanted)
            # The edit is painted first, since a busy worker would slow that down.
            self._client.ask("guess", question, self._apply, self._on_failure, at_once=False)
        else:
            self._client.cancel("guess")

    def _apply(self, guesses: Mapping[Slot, Choice]) -> None:
        # An amendment that changes nothing would only have the same question asked again.
        if any(choice.label for choice in guesses.values()) or self._editor.draft.wanted:
            self._editor.amend(with_guesses(self._editor.draft, guesses))

    def rank(self, slot: Slot, on_answer: Callable[[list[Choice]], None]) -> None:
        """The model's ranking of the labels that could stand here."""
        self._client.ask(
            "rank", partial(model_calls.rank, self._editor.tree, slot), on_answer, self._on_failure
        )
