"""The readings of the selection: the phrase that is previewed, and those behind it."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from annotator.editing import corrections
from annotator.editing.draft import Draft
from annotator.editing.editor import Editor
from annotator.editing.errors import EditError
from annotator.editing.fields import Field, Slot, edge_slot
from annotator.editing.nodes import contents, is_stray_punctuation
from annotator.editing.selection import Selection, Siblings
from annotator.suggestions.adoption import answered, blanked
from annotator.suggestions.precedents import precedent
from annotator.workers import model_calls
from annotator.workers.model_client import ModelClient
from parsers.suggestion import Suggestion
from parsers.trees import ROOT, Bracket, Phrase, Word


class Reading(NamedTuple):
    draft: Draft  # the sentence if this reading is kept
    proposed: frozenset[int]  # its new phrases
    top: int
    probability: float | None  # None where the annotator has built it before
    note: str


class Readings:
    def __init__(self, editor: Editor, client: ModelClient, on_change: Callable[[], None]) -> None:
        self._editor, self._client, self._on_change = editor, client, on_change
        self.all: list[Reading] = []
        self.index = 0
        self.waiting = False  # meanwhile, the readings of the previous selection stay in view
        self.refusal = ""  # why the selection has no reading
        self._keep_on_arrival = False
        self._seen: tuple[Draft, Siblings, bool] | None = None

    @property
    def current(self) -> Reading | None:
        return self.all[self.index] if self.all else None

    def prepare(self) -> None:
        """The model reads the open sentence now, so that the first selection need not wait for that."""
        if self._client.available:
            question = partial(model_calls.prepare, self._editor.tree)
            self._client.ask(
                "read", question, lambda _: None, lambda _: None
            )  # a selection tells of a failure

    def refresh(self, afresh: bool = False) -> None:
        editor, seen = self._editor, self._seen
        same_draft = seen is not None and seen[0] is editor.draft and seen[2] == editor.is_done
        same_choice = seen is not None and seen[1] == editor.chosen
        if same_draft and same_choice and not afresh:
            return
        self._seen = editor.draft, editor.chosen, editor.is_done
        self._client.cancel("fill")
        self._keep_on_arrival &= same_choice  # the tags may arrive between Enter and the reading
        self.waiting, self.refusal = False, ""
        former, self.all = self.all, []
        if not editor.is_done and self._is_previewed_unasked():
            self._ask(editor.draft, editor.chosen)
        self.all, self.index = (former, self.index) if self.waiting and same_draft else (self.all, 0)

    def _is_previewed_unasked(self) -> bool:
        """One word alone seldom is a phrase where edges label words, and a cursor passes many."""
        editor, focus = self._editor, self._editor.focus
        if focus is None:
            nodes = (editor.tree.nodes[node_id] for node_id in editor.chosen.nodes)
            return sum(not is_stray_punctuation(node, editor.scheme) for node in nodes) > 1
        lone_word = isinstance(focus, Word) and focus.parent == ROOT and not focus.empty
        return lone_word and not editor.scheme.edges_on_words and focus.label not in editor.scheme.punctuation

    def _ask(self, draft: Draft, chosen: Siblings) -> None:
        scheme = self._editor.scheme
        try:
            corrections.group(draft, chosen, scheme)
        except EditError as error:
            self.refusal = str(error)
            return
        draft = corrections.without_phrases(draft, chosen.cut, scheme)
        nodes = [draft.tree.nodes[node_id] for node_id in chosen.nodes]
        # A trial grouping tells which edge labels lose their sense under a new parent.
        stale = corrections.group(draft, Siblings(chosen.nodes), scheme)[0].wanted
        asked = blanked(draft, (edge_slot(node) for node in nodes if edge_slot(node) in stale))
        if self._client.available:
            self.waiting = True
            question = partial(model_calls.fill, asked.tree, chosen.nodes)
            self._client.ask("fill", question, partial(self._receive, asked, chosen), self._fail)
        else:
            self.all = self._precedents(asked, chosen)

    def _precedents(self, asked: Draft, chosen: Siblings) -> list[Reading]:
        draft = precedent(self._editor, asked, chosen.nodes)
        return _readings(asked, draft, None, "") if draft else []

    def _receive(self, asked: Draft, chosen: Siblings, suggestions: list[Suggestion]) -> None:
        readings = self._precedents(asked, chosen)
        known = [_structure(each) for each in readings]
        for each in self._client.ordering.at_once(suggestions):
            found = _readings(asked, answered(asked, each, self._editor.scheme), each.probability, each.note)
            readings += [reading for reading in found if not known or _structure(reading) not in known]
        # When a phrase is read anew, the reading that it has already would look as if nothing had happened.
        present = self._editor.tree.canonical()
        others = [each for each in readings if each.draft.tree.canonical() != present]
        self.all = [each for each in others if not self._is_forbidden(each)] or others
        self.index, self.waiting = 0, False
        self.refusal = "" if self.all else "The model has no other reading."
        if self._keep_on_arrival and self.all:
            self.keep()
        self._on_change()

    def _is_forbidden(self, reading: Reading) -> bool:
        draft = reading.draft
        if not draft.forbidden:
            return False
        words = contents(draft.tree, self._editor.scheme)
        brackets = [(draft.tree.nodes[phrase_id].label, words[phrase_id]) for phrase_id in reading.proposed]
        return any(each.matches(*bracket) for each in draft.forbidden for bracket in brackets)

    def _fail(self, reason: str) -> None:
        self.all, self.waiting, self.refusal, self._keep_on_arrival = [], False, reason, False
        self._on_change()

    def cycle(self, step: int) -> None:
        """Show the next reading. For one word, ask for readings; for one phrase, read its words anew."""
        editor, focus = self._editor, self._editor.focus
        if self.all:
            self.index = (self.index + step) % len(self.all)
        elif not self._client.available:
            raise EditError("There is no model to propose a reading. Group the selection instead.")
        elif isinstance(focus, Phrase):
            below = [focus, *editor.tree.walk(focus.id)]
            bare = corrections.without_phrases(
                editor.draft, [node.id for node in below if isinstance(node, Phrase)], editor.scheme
            )
            self._ask(bare, Siblings(tuple(node.id for node in below if isinstance(node, Word))))
        elif not self.waiting:
            self._ask(editor.draft, editor.chosen)
        self._on_change()

    def keep(self) -> None:
        """Keep the reading shown, or the first to come if the model is not done yet."""
        self._keep_on_arrival = self.waiting
        if self.waiting:
            return
        if (reading := self.current) is None:
            raise EditError(self.refusal or "Select the words that belong together first.")
        # Whoever passes over the first reading has looked at the phrases, and needs no warning about them.
        looked_at = [Slot(phrase_id, Field.CATEGORY) for phrase_id in reading.proposed if self.index]
        self._editor.commit(reading.draft.decided(looked_at), "keep reading", Selection(reading.top))


def _readings(asked: Draft, draft: Draft, probability: float | None, note: str) -> list[Reading]:
    """None if the draft has no new phrase."""
    proposed = [node.id for node in draft.tree.walk() if node.id not in asked.tree.nodes]
    return [Reading(draft, frozenset(proposed), proposed[0], probability, note)] if proposed else []


def _structure(reading: Reading) -> Counter[Bracket]:
    tree = reading.draft.tree
    return Counter(tree.bracket(phrase) for phrase in tree.phrases if phrase.id in reading.proposed)
