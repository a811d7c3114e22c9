"""The side panel's state: whole parses of the sentence, which one is looked at, and taking them."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from annotator.assist.adoption import Opening, ParseTask, graft
from annotator.assist.assistant import Assistant
from annotator.assist.differences import Differences, differences
from annotator.assist.parses import Parses
from annotator.assist.pool import Question, best_question, pool
from annotator.editing import corrections
from annotator.editing.draft import Constraint, Draft
from annotator.editing.editor import Editor
from annotator.editing.errors import EditError
from annotator.editing.selection import Selection
from parsers.suggestion import Suggestion

ENTRIES = 9


class Entry(NamedTuple):
    draft: Draft  # the sentence if this parse is taken
    probability: float
    parsers: tuple[str, ...]
    differences: Differences  # from the first entry
    note: str


class Review:
    def __init__(self, editor: Editor, assistant: Assistant, on_change: Callable[[], None]) -> None:
        self._editor, self._assistant, self._on_change = editor, assistant, on_change
        self.parsers: Sequence[str] = ()  # those that are switched on
        self.entries: list[Entry] = []
        self.question: Question | None = None
        self.problems: list[str] = []
        self.waiting_for: list[str] = []  # parsers
        self.stale = False  # the entries are those from before the last edit, and cannot be taken
        self.hovered: int | None = None
        self.pinned: int | None = None  # the entry that was stepped to
        self.phrase: int | None = None  # the phrase pointed at in it
        self.compared: int | None = None  # the entry that stands beside it
        self._parses = Parses(assistant, self._on_answer)
        self._opening: Opening | None = None
        self._ahead: list[ParseTask] = []
        self._key: int | None = None
        self._key_ahead: int | None = None
        self._pooled: tuple[object, ...] = ()
        self._take_on_arrival: int | None = None

    # Keeping up with the editor

    def start(self, parsers: Sequence[str], new_model: bool = False) -> None:
        self.parsers = parsers
        if new_model:
            self._parses = Parses(self._assistant, self._on_answer)
        self._opening, self._key = None, None
        self.refresh()

    def refresh(self) -> None:
        editor = self._editor
        self.hovered = self.pinned = self.phrase = self.compared = None
        if self._opening and self._opening.draft is editor.draft:
            return
        if editor.key != self._key:
            self._key, self.entries, self._take_on_arrival = editor.key, [], None
            self._ahead, self._key_ahead = [], None
        self._opening = Opening(editor.draft, editor.scheme)
        self._pooled, self.stale, self.question = (), True, None
        self._parses.work_on([self._opening.task, *self._ahead], self.parsers)

    def look_ahead(self, key: int | None) -> None:
        """Have the parses of this sentence ready too."""
        if key is not None and key != self._key_ahead and self._opening:
            self._key_ahead = key
            sentence = self._editor.project.sentence(key)
            task = Opening(Draft.restored(sentence.tree, sentence.state), self._editor.scheme).task
            self._ahead = [task]
            self._parses.work_on([self._opening.task, task], self.parsers)

    def _on_answer(self) -> None:
        if self.gather():
            self._on_change()

    def gather(self) -> bool:
        """Bring the entries up to date with the parsers' lists; true if anything is new.

        This is apart from `refresh` so that an edit can be painted first.
        """
        if (opening := self._opening) is None:
            return False
        parsers = self.parsers if self._assistant.available and opening.draft.tree.words else ()
        outcomes = {parser: self._parses.lists.get((opening.task, parser)) for parser in parsers}
        waiting_for = [parser for parser, outcome in outcomes.items() if outcome is None]
        if self._pooled == (opening, waiting_for):
            return False
        self._pooled, self.waiting_for = (opening, waiting_for), waiting_for
        # The list must not be reordered under the annotator's finger, so it waits for all parsers that have
        # ever answered. The others may be compiling for a long while yet.
        proven = {parser for _, parser in self._parses.lists}
        if len(waiting_for) == len(parsers) > 0 or proven.intersection(waiting_for):
            return True
        self.problems = list(dict.fromkeys(each for each in outcomes.values() if isinstance(each, str)))
        self._show(opening, {parser: each for parser, each in outcomes.items() if isinstance(each, list)})
        index, self._take_on_arrival = self._take_on_arrival, None
        if index is not None and index < len(self.entries):
            self.take(index)
        return True

    def _show(self, opening: Opening, lists: dict[str, list[Suggestion]]) -> None:
        parses, scheme = pool(lists), opening.scheme
        drafts = [opening.adopt(parse.suggestion) for parse in parses[:ENTRIES]]
        self.entries = [
            Entry(
                draft, probability, parsers, differences(draft.tree, drafts[0].tree, scheme), suggestion.note
            )
            for draft, (suggestion, probability, parsers) in zip(drafts, parses, strict=False)
        ]
        self.question, self.stale = best_question(parses, scheme), False
        self.hovered = self.pinned = self.phrase = self.compared = None

    # Looking

    @property
    def previewed(self) -> int | None:
        return self.hovered if self.hovered is not None else self.pinned

    def hover(self, index: int | None, phrase: int | None = None) -> None:
        if not self.stale and (index, phrase) != (self.hovered, self.phrase):
            self.hovered, self.phrase = index, phrase
            self._on_change()

    def pin(self, index: int | None, phrase: int | None = None) -> None:
        self.pinned, self.hovered, self.phrase = index, None, phrase
        if index is None:
            self.compared = None
        self._on_change()

    def step(self, direction: int) -> None:
        self._entry(0)
        start = self.previewed if self.previewed is not None else -1 if direction > 0 else 0
        index = (start + direction) % len(self.entries)
        self.pin((index + direction) % len(self.entries) if index == self.compared else index)

    def step_phrase(self, direction: int) -> None:
        """Point at the next phrase that the previewed parse adds to the tree."""
        index = self.previewed or 0
        new = [n.id for n in self._entry(index).draft.tree.walk() if n.id not in self._editor.tree.nodes]
        if new:
            start = new.index(self.phrase) if self.phrase in new else -1 if direction > 0 else 0
            self.pin(index, new[(start + direction) % len(new)])

    def compare(self, index: int | None = None) -> None:
        """Set an entry beside the previewed one; by default the previewed one beside the first."""
        if len(self.entries) < 2 or self.stale:
            raise EditError("There are not two parses to compare.")
        one = self.pinned or 0 if index is not None else 0
        other = index if index is not None else self.previewed or 1
        self.compared = one
        self.pin(other if other != one else int(one == 0))

    # Acting

    def _entry(self, index: int) -> Entry:
        self.gather()
        if self.stale:
            raise EditError("The parsers have not answered yet.")
        if index >= len(self.entries):
            raise EditError(f"There is no parse {index + 1}.")
        return self.entries[index]

    def take(self, index: int) -> None:
        self.gather()
        if self.stale:
            self._take_on_arrival = index
            return
        self._editor.commit(self._entry(index).draft, "take parse", Selection())
        self.pin(None)

    def take_phrase(self, index: int, phrase_id: int) -> None:
        draft = graft(self._editor.draft, self._entry(index).draft, phrase_id, self._editor.scheme)
        self._editor.commit(draft, "take phrase", Selection(phrase_id))

    def constrain(self, bracket: Constraint, wanted: bool) -> None:
        if not bracket.words:
            raise EditError("A phrase of nothing but punctuation or empty elements cannot be constrained.")
        edit = corrections.require if wanted else corrections.forbid
        self._editor.commit(edit(self._editor.draft, bracket, self._editor.scheme), edit.__name__)

    def answer(self, yes: bool) -> None:
        if self.question is None:
            raise EditError("There is no question to answer.")
        self.constrain(self.question.bracket, yes)
