"""Questions on sentences: asking, the list of all, and answering."""

from PySide6.QtCore import Signal

from annotator.corpus.context import Location
from annotator.editing.completion import Prompt
from annotator.editing.errors import EditError
from annotator.editing.nodes import counted
from annotator.gui.common import widgets
from annotator.gui.files.backups_dialog import moment
from annotator.gui.review.context import ReviewContext
from annotator.gui.review.page import Page
from annotator.gui.review.table import SENTENCE, Cell, Column, Table
from annotator.project import ProjectError
from annotator.team import Question, TeamProject

_COLUMNS = (
    SENTENCE,
    Column("When", 23, "faint"),
    Column("Who", 16),
    Column("Question", 0.5),
    Column("Answer", 0.5),
)
_PROMPT_WIDTH = 720


class QuestionsPage(Page):
    name = "questions"
    changed = Signal()  # this member has asked or answered

    def __init__(self, context: ReviewContext, project: TeamProject) -> None:
        super().__init__(context)
        self._project = project
        self.table = Table[Question]("Questions", _COLUMNS, self._cells)
        self.table.placeholder = "There are no questions."
        self.table.chosen.connect(self.attempting(self._go_to))
        self.table.doubleClicked.connect(lambda: context.services.run("answer"))
        self.answer_button = self.button("Answer…", lambda: context.services.run("answer"), "primary")
        ask = self.button("Ask about this sentence…", lambda: context.services.run("ask"))
        self.setLayout(widgets.column(widgets.row(None, ask, self.answer_button, gap=8), self.table, gap=8))

    def show_questions(self, questions: list[Question]) -> None:
        """The open ones first, as they were asked; then the latest answers."""
        chosen = self.table.current
        listed = sorted(questions, key=lambda each: (each.answer is not None, -(each.answered or 0)))
        row = next((row for row, each in enumerate(listed) if chosen and each.id == chosen.id), None)
        self.table.set_items(listed, row)
        self.answer_button.setVisible(self._project.role.curates)
        self.finish()

    def summary(self) -> str:
        still_open = sum(each.answer is None for each in self.table.items)
        return f"{counted(len(self.table.items), 'question')} · {still_open:,} open"

    def step(self, direction: int) -> None:
        self.table.step(direction)

    def _cells(self, question: Question) -> list[str | Cell]:
        try:
            name = self._project.summary(question.sentence).name
        except ProjectError:  # it is no longer this member's
            name = "–"
        answer = (
            Cell("open", "different")
            if question.answer is None
            else f"{question.answerer}: {question.answer}"
        )
        return [name, moment(question.time), question.asker, question.text, answer]

    def _go_to(self, row: int) -> None:
        if (key := self.table.items[row].sentence) not in self._project.listed():
            raise EditError("That sentence is not in your list.")
        self.context.go_to(Location(key, ()))

    # Asking and answering

    def ask(self) -> None:
        editor, key = self.work.editor, self.work.editor.key

        def accept(text: str) -> None:
            if text:
                self._project.ask(key, text)
                editor.show(key)
                editor.saved.emit()
                self.changed.emit()

        title = "Your question to the curators. It flags the sentence."
        self.context.services.choose(Prompt(title, accept, current="", free=True, width=_PROMPT_WIDTH))

    def answer(self) -> None:
        """The question that is chosen in the list, if it is on the open sentence; else its first open one."""
        questions, chosen = self._project.questions(self.work.editor.key), self.table.current
        candidates = [each for each in questions if self.isVisible() and each == chosen]
        candidates += [each for each in questions if each.answer is None]
        if not candidates:
            raise EditError("This sentence has no open question.")
        question = candidates[0]

        def accept(text: str) -> None:
            if text:
                self._project.answer(question.id, text)
                self.changed.emit()

        title = f"Your answer to {question.asker}: {question.text}"
        self.context.services.choose(
            Prompt(title, accept, current=question.answer or "", free=True, width=_PROMPT_WIDTH)
        )
