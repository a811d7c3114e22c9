"""The side panel's state: whole parses of the sentence, which one is looked at, and taking them."""

from collections.abc import Callable, Sequence

from annotator.editing import corrections
from annotator.editing.draft import Constraint, Draft
from annotator.editing.editor import Editor
from annotator.editing.empties import without_proposed_empties
from annotator.editing.errors import EditError
from annotator.editing.selection import Selection
from annotator.suggestions.adoption import ParserInput, ParseTask, graft
from annotator.suggestions.decisions import Decision, Option, decisions
from annotator.suggestions.disagreements import LEAST_DOUBT
from annotator.suggestions.entries import Entry
from annotator.suggestions.parse_cache import Outcome, ParseCache
from annotator.suggestions.questions import Question, best_question
from annotator.workers.model_client import ModelClient

ENTRIES = 9


class NBestList:
    def __init__(self, editor: Editor, client: ModelClient, on_change: Callable[[], None]) -> None:
        self._editor, self._client, self._on_change = editor, client, on_change
        self.parsers: Sequence[str] = ()  # those that are switched on
        self._begins_parsed = False  # whether an untouched sentence is shown with its first parse
        self.entries: list[Entry] = []
        self.decisions: list[Decision] = []
        self.question: Question | None = None
        self.problem = ""  # why there are no entries
        self.waiting = False
        self.stale = False  # the entries are those from before the last edit, and cannot be taken
        self.hovered: int | None = None
        self.pinned: int | None = None  # the entry that was stepped to
        self.phrase: int | None = None  # the phrase pointed at in it
        self.compared: int | None = None  # the entry that stands beside it
        self.option: Option | None = None  # the reading of a decision that is pointed at
        self._parses = ParseCache(client, self.gather)
        self._seen: tuple[int, Draft, bool] | None = None
        self._input: ParserInput | None = None  # of the draft seen, once it is needed
        self._next_key: int | None = None
        self._ahead: list[ParseTask] | None = None  # the task for that sentence, once it is needed
        self._gathered: tuple[object, ...] = ()
        self._take_on_arrival: int | None = None
        self._follows = False  # the first parse is to complete the last edit when it comes

    # Keeping up with the editor

    def start(self, parsers: Sequence[str], off: Sequence[str], new_model: bool = False) -> None:
        self.parsers = [parser for parser in parsers if parser not in off]
        if new_model:
            self._parses = ParseCache(self._client, self.gather)
        self._parses.leave_out(off)
        self._seen = self._ahead = None
        self.refresh()

    def begin_parsed(self, is_on: bool) -> None:
        if is_on != self._begins_parsed:
            self._begins_parsed, self._gathered = is_on, ()

    def renew(self) -> None:
        """The model has learnt more. What is on show stays until the next edit."""
        self._parses.forget()

    def refresh(self) -> None:
        """Only note what has changed, so that an edit is painted at once. `gather` does the work."""
        editor, seen = self._editor, self._seen
        self.hovered = self.pinned = self.phrase = self.compared = self.option = None
        if seen is None or seen[0] != editor.key or editor.is_done:
            self.entries, self.decisions, self._take_on_arrival, self._follows = [], [], None, False
        if seen is None or seen[1] is not editor.draft or seen[2] != editor.is_done:
            self._seen = editor.key, editor.draft, editor.is_done
            self._input, self.question, self.stale = None, None, True
            if seen and seen[0] == editor.key and not editor.draft.wanted:
                self._client.post(self._ask_if_stale)

    def _ask_if_stale(self) -> None:
        """Once an edit is painted and has its labels. The parsers do not wait for the panel too."""
        if self.stale and self._seen and not self._editor.draft.wanted:
            self.ask()

    def close(self) -> None:
        self._seen = None

    def look_ahead(self, key: int | None) -> None:
        """Have the parses of this sentence ready too."""
        if key != self._next_key:
            self._next_key, self._ahead = key, None

    def ask(self) -> ParserInput:
        """Set the parsers to work."""
        editor = self._editor
        given = self._input = self._input or ParserInput(editor.draft, editor.scheme)
        if self._ahead is None:
            sentences = [] if self._next_key is None else [editor.project.sentence(self._next_key)]
            self._ahead = [
                ParserInput(Draft.restored(s.tree, s.state), editor.scheme).task for s in sentences
            ]
        own = [] if editor.is_done else [given.task]
        self._parses.work_on([*own, *self._ahead] if self._is_working else [])
        return given

    @property
    def _is_working(self) -> bool:
        return bool(self.parsers and self._client.available and self._editor.tree.words)

    def gather(self) -> None:
        """`ask`, and bring the entries up to date with what the parsers have answered."""
        given = self.ask()
        outcome = self._parses.outcome(given.task) if self._is_working and not self._editor.is_done else []
        self.waiting = outcome is None
        gathered = given, outcome, self.is_preliminary
        if gathered != self._gathered:
            if outcome is not None and gathered[:2] != self._gathered[:2]:
                self._show(given, outcome)
            self._gathered = gathered
            self._on_change()

    @property
    def is_preliminary(self) -> bool:
        """Whether one parser stands in for all."""
        return self._parses.is_preliminary

    def _show(self, given: ParserInput, outcome: Outcome) -> None:
        self.problem, parses = (outcome, []) if isinstance(outcome, str) else ("", outcome)
        if parses and not given.draft.tentative and parses[0].tree.phrases == given.task.tree.phrases:
            # The rest only wrap the tree.
            parses = [each for each in parses if each.probability >= LEAST_DOUBT]
        entries: list[Entry] = []
        for parse in parses:
            entries.append(Entry(parse, given, tuple(entries)))
        self.entries, self.decisions = entries[:ENTRIES], decisions(entries)
        self.question, self.stale = best_question(entries), False
        self.hovered = self.pinned = self.phrase = self.compared = self.option = None
        follows, self._follows = self._follows, False
        index, self._take_on_arrival = self._take_on_arrival, None
        if index is not None and index < len(self.entries):
            self.take(index)
        elif (follows or self._is_to_begin_parsed()) and entries and not entries[0].is_taken:
            self._editor.amend(entries[0].draft)

    def _is_to_begin_parsed(self) -> bool:
        editor, sentence = self._editor, self._editor.sentence
        is_touched = sentence.can_undo or sentence.can_redo or editor.tree.phrases or editor.selection
        return self._begins_parsed and not is_touched

    def catch_up(self, seconds: float) -> None:
        """A parse that was taken before it was there comes now or never: it must not surprise later."""
        if self._take_on_arrival is not None or self._follows:
            self._client.wait(seconds)
            self._take_on_arrival, self._follows = None, False

    # Looking

    @property
    def previewed(self) -> int | None:
        return self.hovered if self.hovered is not None else self.pinned

    def hover(self, index: int | None, phrase: int | None = None) -> None:
        if not self.stale and (index, phrase) != (self.hovered, self.phrase):
            self.hovered, self.phrase = index, phrase
            self._on_change()

    def point_at(self, option: Option | None) -> None:
        if not self.stale and option is not self.option:
            self.option = option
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
        if self.stale and self._client.ready:
            self._take_on_arrival = index
            return
        self._editor.commit(self._entry(index).draft, "take parse", Selection())
        self.pin(None)

    def take_phrase(self, index: int, phrase_id: int) -> None:
        parse, present = self._entry(index).draft, without_proposed_empties(self._editor.draft)
        draft = graft(present, parse, phrase_id, self._editor.scheme)
        self._editor.commit(draft, "take phrase", Selection(phrase_id))

    def constrain(self, bracket: Constraint, wanted: bool) -> None:
        if not bracket.words:
            raise EditError("A phrase of nothing but punctuation or empty elements cannot be constrained.")
        edit = corrections.require if wanted else corrections.forbid
        editor = self._editor
        self._commit_constrained(edit(editor.draft, bracket, editor.scheme), edit.__name__)

    def decide(self, option: Option) -> None:
        if self.stale:
            raise EditError("The parsers have not answered yet.")
        self._commit_constrained(option.decided(), "decide")

    def _commit_constrained(self, draft: Draft, action: str) -> None:
        """A tree that came from the parsers follows them to their best parse under the new constraint."""
        is_from_parsers = bool(self._editor.draft.tentative or draft.tentative)
        self._editor.commit(draft, action, Selection())
        self._follows = is_from_parsers and self.stale
        self.gather()

    def answer(self, yes: bool) -> None:
        self.gather()
        if self.question is None:
            raise EditError("There is no question to answer.")
        self.constrain(self.question.bracket, yes)
