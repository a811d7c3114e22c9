"""Adds traces and other empty elements to a tree as soon as an edit has made it complete."""

from collections.abc import Callable
from functools import partial

from annotator.editing import empties
from annotator.editing.checks import omissions
from annotator.editing.draft import Draft
from annotator.editing.editor import Editor
from annotator.editing.errors import EditError
from annotator.editing.fields import Field
from annotator.workers import model_calls
from annotator.workers.model_client import ModelClient
from parsers.suggestion import Suggestion


class EmptyElementProposer:
    def __init__(self, editor: Editor, client: ModelClient, say: Callable[[str], None]) -> None:
        self._editor, self._client, self._say = editor, client, say
        self.is_on = False
        self._seen = editor.draft

    def refresh(self) -> None:
        editor, draft = self._editor, self._editor.draft
        if draft is self._seen:
            return
        before, self._seen = self._seen, draft
        is_edit = draft.tree != before.tree or before.wanted
        if not is_edit and editor.can_amend:
            return
        self._client.cancel("empties")
        if not (self.is_on and editor.can_amend and _is_open(draft)) or draft.wanted:
            return
        bare = empties.without_empties(draft)
        if omissions(bare.tree, editor.scheme):
            self._amend(Suggestion(bare.tree, 1.0))
        else:
            self._client.ask("empties", partial(model_calls.empties, bare.tree), self._amend, self._say)

    def _amend(self, proposal: Suggestion) -> None:
        """If the same elements are proposed again, they keep their ids, and so stay selected."""
        draft, proposed = self._editor.draft, self._proposed(proposal)
        if _is_open(draft) and proposed.tree.canonical() != draft.tree.canonical():
            self._seen = proposed
            self._editor.amend(proposed)

    def _proposed(self, proposal: Suggestion) -> Draft:
        return empties.with_proposal(empties.without_empties(self._editor.draft), proposal)

    def propose_afresh(self) -> None:
        """In place of all that the sentence has, whoever made them."""
        if not self._client.available:
            raise EditError("There is no model to propose empty elements.")

        def commit(proposal: Suggestion) -> None:
            self._editor.commit(self._proposed(proposal), "propose empty elements")
            if proposal.tree.words == proposal.tree.terminals:
                self._say("The model finds no empty element in this tree.")

        bare = empties.without_empties(self._editor.draft)
        self._client.ask("empties", partial(model_calls.empties, bare.tree), commit, self._say)


def _is_open(draft: Draft) -> bool:
    """The model must have had a hand in the tree: an imported one gains nothing by a corrected tag."""
    return empties.follow_the_tree(draft) and any(slot.field is not Field.TAG for slot in draft.guessed)
