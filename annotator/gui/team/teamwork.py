"""Keeps the window in step with a team's project: what others change, and what is still to be sent."""

from collections.abc import Sequence

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from annotator.editing.errors import EditError
from annotator.editing.settings import MODEL, SCHEME_OVERRIDES
from annotator.gui.common.messages import disposing
from annotator.gui.review.context import ReviewContext
from annotator.gui.review.drawer import Drawer
from annotator.gui.sentences.sentence_list import SentenceList
from annotator.gui.team import roles
from annotator.gui.team.conflict_dialog import ConflictDialog
from annotator.gui.team.members_page import MembersPage
from annotator.gui.team.notices import TeamNotices
from annotator.gui.team.questions_page import QuestionsPage
from annotator.gui.team.status import TeamStatus
from annotator.project import Project, ProjectError, Status
from annotator.team import Conflict, News, Question, TeamProject

LOOK_INTERVAL = 250
"""Milliseconds between two looks at the working copy. None of them waits for the network."""
_TOLD_ONE_BY_ONE = (
    20  # changed sentences; after more, the drawer keeps its results until they are asked for again
)


class Teamwork(QObject):
    emptied = Signal(str)  # no sentence is left to show, and why

    def __init__(
        self,
        parent: QWidget,
        project: TeamProject,
        review: ReviewContext,
        drawer: Drawer,
        sentences: SentenceList,
    ) -> None:
        super().__init__(parent)
        self.project, self._review, self._drawer, self._sentences = project, review, drawer, sentences
        self._work, self._editor = review.work, review.work.editor
        self.refusals = roles.refusals(project)
        self._overrides = project.setting(SCHEME_OVERRIDES)
        self.status = TeamStatus(project, review.services.run)
        self.notices = TeamNotices(project, review.services.run)
        self.notices.done.connect(review.focus_tree)
        self.questions = drawer.add_page(QuestionsPage(review, project))
        self.members = drawer.add_page(MembersPage(review, project))
        drawer.tabs["annotators"].setVisible(project.is_curating)
        self._questions: list[Question] = []
        self._conflicts: list[Conflict] = []
        self._shown: tuple[int, Status] | None = None
        self.questions.changed.connect(self._read_questions)
        self._editor.changed.connect(self._follow_editor)
        self._read_questions()
        self._show_state()
        timer = QTimer(self, interval=LOOK_INTERVAL)
        timer.timeout.connect(self.look)
        timer.start()

    @staticmethod
    def of(
        parent: QWidget, project: Project, review: ReviewContext, drawer: Drawer, sentences: SentenceList
    ) -> "Teamwork | None":
        """None for a working copy that is only read."""
        return (
            Teamwork(parent, project, review, drawer, sentences) if isinstance(project, TeamProject) else None
        )

    def look(self) -> None:
        """Not behind a dialog, whose thread may be using the project, nor in the middle of a drag."""
        if QGuiApplication.modalWindow() or QGuiApplication.mouseButtons() or not self.project.is_open:
            return
        self._show_state()
        if news := self.project.refresh():
            self._follow(news)

    def _show_state(self) -> None:
        state = self.project.state
        self.status.show_state(state)
        self.notices.show_state(state)

    # Others' changes

    def _follow(self, news: News) -> None:
        if news.listing and not len(self.project):
            reason = (
                self.project.state.problem or "No sentence is assigned to you any more. Your work is kept."
            )
            self.emptied.emit(" ".join([reason, *news.notices]))
            return
        self.notices.add_news(news.notices)
        if news.listing:
            self._follow_list(self._sentences.model.keys)
        if news.listing or news.sentences:
            self._follow_sentences(news.sentences)
        if news.settings:
            self.refusals = roles.refusals(self.project)
            self.members.follow_role()
            self._follow_scheme()
        if news.questions or news.listing or news.settings:
            self._read_questions()
        if news.colleagues or news.sentences:
            self._drawer.follow_others()

    def _follow_scheme(self) -> None:
        self._work.follow_scheme()
        if self._overrides != (overrides := self.project.setting(SCHEME_OVERRIDES)):
            self._overrides = overrides
            self._work.choose_model(self.project.setting(MODEL))  # which takes them up

    def _follow_list(self, before: Sequence[int]) -> None:
        keys, key = self.project.listed(), self._editor.key
        if key not in keys:
            present, place = set(keys), before.index(key) if key in before else 0
            nearest = (
                each
                for part in (before[place:], reversed(before[:place]))
                for each in part
                if each in present
            )
            self._review.show_sentence(next(nearest, keys[0]))
            self._work.say("The sentence that was open has left your list. Your work on it is kept.")
        self._editor.reordered.emit()

    def _follow_sentences(self, keys: set[int]) -> None:
        editor = self._editor
        if editor.key in keys and self.project.sentence(editor.key) != editor.sentence:
            self._review.show_sentence(editor.key)
            self._work.say("This sentence has just been changed from another computer.")
        self._sentences.refresh(afresh=True)
        self._review.tree.cache_clear()
        for listener in self._review.listeners if len(keys) <= _TOLD_ONE_BY_ONE else ():
            for key in keys:
                listener(key)

    # Questions, and sentences with two versions

    def _read_questions(self) -> None:
        waiting = {
            each.id for each in self._questions if each.answer is None and each.asker == self.project.login
        }
        self._questions, self._conflicts = self.project.questions(), self.project.conflicts()
        self.questions.show_questions(self._questions)
        self._shown = None
        self._follow_editor()
        if any(
            each.id in waiting and each.answerer not in (None, self.project.login) for each in self._questions
        ):
            self._work.say("A question of yours has been answered. Team → Questions lists it.")

    def _follow_editor(self) -> None:
        key = self._editor.key
        if self._shown == (shown := (key, self._editor.sentence.status)):
            return
        self._shown, conflicts = shown, {each.sentence for each in self._conflicts}
        self.notices.show_sentence(
            [each for each in self._questions if each.sentence == key], key in conflicts
        )
        to_answer = sum(each.answer is None for each in self._questions) if self.project.role.curates else 0
        self.status.show_waiting(to_answer, sum(map(self._is_unread, self._questions)), len(conflicts))

    def _is_unread(self, question: Question) -> bool:
        """An answer counts until its sentence is no longer flagged."""
        if question.answer is None or question.asker != self.project.login:
            return False
        try:
            return self.project.summary(question.sentence).status is Status.FLAGGED
        except ProjectError:  # it is no longer this member's
            return False

    def choose_version(self, parent: QWidget) -> None:
        """In the open sentence if it has two versions, and else in the first that has."""
        conflicts = self.project.conflicts(self._editor.key) or self.project.conflicts()
        if not conflicts:
            raise EditError("No sentence has two versions to choose from.")
        conflict = conflicts[0]
        self._review.show_sentence(conflict.sentence)
        dialog = ConflictDialog(parent, self.project, conflict, self._editor.scheme)
        with self._review.changing_many(), disposing(dialog):
            if dialog.exec():
                self.project.choose(conflict, dialog.takes_other)
        self._read_questions()
