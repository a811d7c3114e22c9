"""The page of an open project: sentence list, canvas, side panel and hint line."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QSplitter, QStackedLayout, QWidget

from annotator.drawing.shapes import Figure
from annotator.editing import cursor
from annotator.editing.errors import EditError
from annotator.gui import files
from annotator.gui.canvas import hints
from annotator.gui.canvas.canvas import Canvas
from annotator.gui.canvas.header import Header
from annotator.gui.canvas.hint_line import HintLine
from annotator.gui.canvas.overview import Overview
from annotator.gui.common import widgets
from annotator.gui.common.chooser import Chooser
from annotator.gui.common.services import Services
from annotator.gui.dialogs.pictures import picture_of
from annotator.gui.files.own_name import NameStrip
from annotator.gui.review.context import ReviewContext
from annotator.gui.review.drawer import Drawer
from annotator.gui.sentences.marking import MarkingNotice
from annotator.gui.sentences.sentence_list import SentenceList
from annotator.gui.settings import Settings
from annotator.gui.suggestions.comparison import Comparison
from annotator.gui.suggestions.encoder_offer import EncoderOffer
from annotator.gui.suggestions.panel import Panel
from annotator.workspace.prompts import Prompts
from annotator.workspace.workspace import Workspace

if TYPE_CHECKING:
    from annotator.gui.team.teamwork import Teamwork

SHARES = (0.165, 0.585, 0.25)
"""Of the window's width: the list, the canvas and the panel."""


class Workbench(QWidget):
    def __init__(self, work: Workspace, settings: Settings, services: Services, chooser: Chooser) -> None:
        super().__init__()
        self.work, self.editor, self.settings, self.services = work, work.editor, settings, services
        self._chooser = chooser
        self.name_strip = NameStrip(work.project, settings, services.attempt)
        self.sentences = SentenceList(work.editor)
        self.banner = files.FileBanner(self)
        self.banner.set_project(work.project)
        self.offer = EncoderOffer(work, settings)
        self.marking = MarkingNotice(work.editor, services)
        self.canvas = Canvas(work, services.attempt, chooser)
        self.overview = Overview(work, self.canvas, services.attempt)
        self.header = Header(work, self.overview, services.run)
        self.comparison = Comparison(work, services.attempt)
        self.panel = Panel(work, services.keymap, services.attempt)
        self.hint_line = HintLine(services.keymap, services.run)
        self.prompts = Prompts(work, self.canvas)
        self.review = ReviewContext(
            work, services, self.show_sentence, self.canvas.reveal_nodes, self.setFocus
        )
        self.drawer = Drawer(self.review)
        self.teamwork = self._teamwork()
        self._arrange(chooser.window().width())
        self._connect()
        work.order.choose_among(self.sentences.model.keys)
        self.setFocusProxy(self.canvas)
        self.apply_settings()

    def _teamwork(self) -> "Teamwork | None":
        if not self.work.project.is_shared:
            return None
        from annotator.gui.team.teamwork import Teamwork

        return Teamwork.of(self, self.work.project, self.review, self.drawer, self.sentences)

    @property
    def team(self) -> "Teamwork":
        assert self.teamwork is not None
        return self.teamwork

    def refusal(self, action_id: str) -> str:
        """Why this member of a team may not use the action; empty if nothing forbids it."""
        return self.teamwork.refusals.get(action_id, "") if self.teamwork else ""

    def _arrange(self, width: int) -> None:
        stage = QWidget()
        stack = QStackedLayout(stage)
        stack.setStackingMode(QStackedLayout.StackingMode.StackAll)  # the canvas keeps the focus beneath
        stack.addWidget(self.comparison)
        stack.addWidget(self.canvas)
        middle = QWidget()
        middle.setLayout(
            column := widgets.column(
                self.header, self.banner, stage, self.marking, self.offer, self.name_strip, gap=0
            )
        )
        column.setStretch(2, 1)
        splitter = QSplitter(handleWidth=1, childrenCollapsible=False)
        for part in (self.sentences, middle, self.panel):
            splitter.addWidget(part)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([round(share * width) for share in SHARES])
        halves = QSplitter(Qt.Orientation.Vertical, handleWidth=1, childrenCollapsible=False)
        for half in (splitter, self.drawer):
            halves.addWidget(half)
        halves.setStretchFactor(0, 1)
        bottom = widgets.row(self.hint_line, gap=0)
        bottom.setStretch(0, 1)
        if self.teamwork:
            column.insertWidget(column.indexOf(stage), self.teamwork.notices)
            bottom.addWidget(self.teamwork.status)
        self.setLayout(whole := widgets.column(halves, bottom, gap=0))
        whole.setStretch(0, 1)

    def _connect(self) -> None:
        work, attempt = self.work, self.services.attempt
        work.changed.connect(self.refresh)
        work.editor.saved.connect(self.banner.refresh)
        work.editor.reordered.connect(self.sentences.reload)
        self.banner.sentences_changed.connect(self.sentences.reload)
        self.sentences.chosen.connect(lambda key: attempt(partial(self.show_sentence, key)))
        self.overview.done.connect(self.canvas.setFocus)
        self.sentences.left.connect(self.canvas.setFocus)
        self.name_strip.answered.connect(self.canvas.setFocus)
        self.sentences.completed.connect(self._on_new_list)
        self.canvas.edit_requested.connect(lambda slot: attempt(partial(self.prompts.edit_slot, slot)))

    def apply_settings(self) -> None:
        settings = self.settings
        self.sentences.setVisible(settings["sentence_list"])
        self.panel.setVisible(settings["side_panel"])
        self.header.show_neighbours(settings["context"])
        self.work.folds.folds_finished = settings["fold_finished"]
        self.work.n_best.begin_parsed(settings["first_parse"])
        self.canvas.show_brackets(settings["brackets"])
        self.header.show_keys(self.services.keymap)
        self.canvas.details = settings["details"]
        self.refresh()
        self.update()

    def refresh(self) -> None:
        work = self.work
        self.header.refresh()
        self.offer.refresh()
        self.marking.refresh()
        self.sentences.refresh()
        self.canvas.refresh()
        self.overview.refresh()
        self.comparison.setVisible(work.n_best.compared is not None)
        self.comparison.raise_()
        self.comparison.refresh()
        self.hint_line.show_hints(hints.hints(work), hints.state(work))
        self.panel.refresh_soon()
        work.n_best.look_ahead(self._neighbour(1))

    def shut_down(self) -> None:
        """Stop looking at the project, which is about to be closed."""
        self.hide()
        self.drawer.shut_down()
        self.banner.set_project(None)
        for timer in self.findChildren(QTimer):
            timer.stop()
            timer.blockSignals(True)
        self.deleteLater()

    # Actions that depend on what is shown

    def show_sentence(self, key: int) -> None:
        self._chooser.dismiss()
        self.work.editor.show(key)
        self.panel.refresh()  # its parses were computed ahead, so they come with the same frame
        self.canvas.setFocus()

    def _neighbour(self, step: int) -> int | None:
        return self.work.order.neighbour(step) or self.sentences.neighbour(step)

    def _on_new_list(self) -> None:
        self.work.order.choose_among(self.sentences.model.keys)
        self.refresh()

    def go(self, step: int) -> None:
        if (key := self._neighbour(step)) is None:
            raise EditError(f"This is the {'last' if step > 0 else 'first'} sentence in the list.")
        self.show_sentence(key)

    def finish(self) -> None:
        if not self.work.finish():
            return
        if (key := self._neighbour(1)) is not None:
            self.show_sentence(key)
        elif (key := self.sentences.first_unfinished()) is not None:
            self.show_sentence(key)
            self.work.say("That was the end of the list. This is its first sentence that is still to do.")
        else:
            self.work.say("Done, and that was the last sentence in the list. Export is in the File menu.")

    def sideways(self, direction: int, extending: bool = False) -> None:
        """Left is -1 on the screen, whichever way the sentence runs."""
        work = self.work
        in_text = -direction if self.canvas.tree_layout.right_to_left else direction
        if work.picking:
            work.step_target(direction)
        elif work.n_best.pinned is not None:
            work.n_best.step_phrase(in_text)
        else:
            (cursor.extend if extending else cursor.step)(work.editor, in_text)

    def vertically(self, direction: int) -> None:
        work = self.work
        if work.picking:
            work.climb_target(upwards=direction < 0)
        elif work.n_best.pinned is not None:
            work.n_best.step(direction)
        else:
            (cursor.up if direction < 0 else cursor.down)(work.editor)

    def start_filter(self) -> None:
        if self.sentences.isHidden():
            self.services.prefer("sentence_list", True)
        self.sentences.text.setFocus()
        self.sentences.text.selectAll()

    def picture(self) -> Figure:
        return picture_of(self.work, self.settings["details"])

    def save(self) -> None:
        """Every edit is saved anyway. This says so, or tries again after the disk has refused."""
        if self.work.project.retry():
            self.work.say(f"Every edit is saved at once, in {self.work.project.path}.")
        self.banner.refresh()

    def export(self) -> None:
        files.export_with_dialog(self, self.work.project, self.sentences.filtered_keys())

    def show_damage(self) -> None:
        if not self.work.project.damage(limit=1):
            raise EditError("This project has no broken sentences.")
        if files.show_damage(self, self.work.project):
            self.sentences.reload()
        self.banner.refresh()
