"""The page of an open project: sentence list, canvas, side panel and hint line."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QSplitter, QStackedLayout, QWidget

from annotator.assist.workspace import Workspace
from annotator.editing import cursor
from annotator.editing.errors import EditError
from annotator.gui import files, hints, widgets
from annotator.gui.canvas import Canvas
from annotator.gui.comparison import Comparison
from annotator.gui.corpus.drawer import Drawer
from annotator.gui.encoder_offer import EncoderOffer
from annotator.gui.header import Header
from annotator.gui.hint_line import HintLine
from annotator.gui.panel import Panel
from annotator.gui.prompts import Prompts
from annotator.gui.sentence_list import SentenceList

if TYPE_CHECKING:
    from annotator.gui.window import MainWindow

SHARES = (0.165, 0.585, 0.25)
"""Of the window's width: the list, the canvas and the panel."""


class Workbench(QWidget):
    def __init__(self, window: MainWindow, work: Workspace) -> None:
        super().__init__()
        self._window, self.work = window, work
        self.sentences = SentenceList(work.editor)
        self.header = Header(work.editor, window.menus.run)
        self.banner = files.FileBanner(self)
        self.banner.set_project(work.project)
        self.offer: EncoderOffer = EncoderOffer(window, work)
        self.canvas: Canvas = Canvas(work, window.attempt)
        self.comparison = Comparison(work, window.attempt)
        self.panel = Panel(work, window.keymap, window.attempt)
        self.hint_line = HintLine(window.keymap, window.menus.run)
        self.prompts: Prompts = Prompts(work, self.canvas, window.chooser)
        self.drawer: Drawer = Drawer(window, work)
        self._arrange(window.width())
        self._connect(window)
        work.order.choose_among(self.sentences.model.keys)
        self.setFocusProxy(self.canvas)
        self.apply_settings()

    def _arrange(self, width: int) -> None:
        stage = QWidget()
        stack = QStackedLayout(stage)
        stack.setStackingMode(QStackedLayout.StackingMode.StackAll)  # the canvas keeps the focus beneath
        stack.addWidget(self.comparison)
        stack.addWidget(self.canvas)
        middle = QWidget()
        middle.setLayout(column := widgets.column(self.header, self.banner, stage, self.offer, gap=0))
        column.setStretch(2, 1)
        splitter = QSplitter(handleWidth=1, childrenCollapsible=False)
        for part in (self.sentences, middle, self.panel):
            splitter.addWidget(part)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([round(share * width) for share in SHARES])
        storeys = QSplitter(Qt.Orientation.Vertical, handleWidth=1, childrenCollapsible=False)
        for storey in (splitter, self.drawer):
            storeys.addWidget(storey)
        storeys.setStretchFactor(0, 1)
        self.setLayout(widgets.column(storeys, self.hint_line, gap=0))

    def _connect(self, window: MainWindow) -> None:
        work, attempt = self.work, window.attempt
        work.changed.connect(self.refresh)
        work.editor.saved.connect(self.banner.refresh)
        work.editor.reordered.connect(self.sentences.reload)
        self.banner.sentences_changed.connect(self.sentences.reload)
        self.banner.project_moved.connect(window.announce_project)
        self.banner.open_requested.connect(lambda path: attempt(partial(window.open_paths, [path])))
        self.sentences.chosen.connect(lambda key: attempt(partial(self.show_sentence, key)))
        self.sentences.left.connect(self.canvas.setFocus)
        self.sentences.model.modelReset.connect(self._on_new_list)
        self.canvas.edit_requested.connect(lambda slot: attempt(partial(self.prompts.edit_slot, slot)))
        self.canvas.menu_requested.connect(window.menus.show_context_menu)
        self.panel.menu_requested.connect(window.menus.show_context_menu)

    def apply_settings(self) -> None:
        settings = self._window.settings
        self.sentences.setVisible(settings["sentence_list"])
        self.panel.setVisible(settings["side_panel"])
        self.header.context.setVisible(settings["context"])
        self.header.show_keys(self._window.keymap)
        self.canvas.details = settings["details"]
        self.refresh()
        self.update()

    def refresh(self) -> None:
        work = self.work
        self.header.refresh()
        self.offer.refresh()
        self.sentences.refresh()
        self.canvas.refresh()
        self.comparison.setVisible(work.review.compared is not None)
        self.comparison.raise_()
        self.comparison.refresh()
        self.hint_line.show_hints(hints.hints(work), hints.state(work))
        self.panel.refresh_soon()
        work.review.look_ahead(self._neighbour(1))

    def retire(self) -> None:
        """Stop looking at the project, which is about to be closed."""
        self.hide()
        self.drawer.retire()
        for timer in self.findChildren(QTimer):
            timer.stop()
            timer.blockSignals(True)
        self.deleteLater()

    # Actions that depend on what is shown

    def show_sentence(self, key: int) -> None:
        self._window.chooser.dismiss()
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
        if work.aim:
            work.step_aim(direction)
        elif work.review.pinned is not None:
            work.review.step_phrase(in_text)
        else:
            (cursor.extend if extending else cursor.step)(work.editor, in_text)

    def vertically(self, direction: int) -> None:
        work = self.work
        if work.aim:
            work.climb_aim(upwards=direction < 0)
        elif work.review.pinned is not None:
            work.review.step(direction)
        else:
            (cursor.up if direction < 0 else cursor.down)(work.editor)

    def start_filter(self) -> None:
        if self.sentences.isHidden():
            self._window.prefer("sentence_list", True)
        self.sentences.text.setFocus()
        self.sentences.text.selectAll()
