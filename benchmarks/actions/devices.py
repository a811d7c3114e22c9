"""Real key and mouse events, counted.

A key or chord, a click and a drag are one action each. So is scrolling by up to one view.
"""

from collections import Counter

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from annotator.editing.fields import Field, Slot, label_slot
from annotator.editing.selection import Selection
from annotator.gui.common.chooser import VISIBLE_ROWS
from parsers.trees import Word

LEFT, Keys = Qt.MouseButton.LeftButton, Qt.KeyboardModifier


class Devices:
    def __init__(self, window):
        self.window, self.bench, self.canvas = window, window.bench, window.bench.canvas
        self.purpose = ""
        self.counts = Counter()  # by purpose and device

    def _count(self, device):
        self.counts[self.purpose, device] += 1
        self.wait()

    def wait(self):
        """Until the model has answered, and all is drawn."""
        while True:
            self.window.client.wait(600)
            QApplication.processEvents()
            if self.bench.panel.timer.isActive():
                self.bench.panel.refresh()
            elif self.window.client.wait(0):
                return

    def press(self, action):
        key = QKeySequence(self.window.keymap.keys(action)[0])[0]
        QTest.keyClick(QApplication.focusWidget(), key.key(), key.keyboardModifiers())
        self._count("keys")

    def click(self, widget, point, keys=Keys.NoModifier):
        QTest.mouseClick(widget, LEFT, keys, point)
        self._count("clicks")

    def drag(self, widget, start, end, keys):
        QTest.mousePress(widget, LEFT, keys, start)
        for point in ((start + end) / 2, end):
            QTest.mouseMove(widget, point)
        QTest.mouseRelease(widget, LEFT, keys, end)
        self._count("clicks")

    def _place(self, node):
        slot = Slot(node.id, Field.TEXT) if isinstance(node, Word) else label_slot(node)
        return self.canvas.to_view(self.canvas.tree_layout.rect_of(slot)).center()

    def _is_visible(self, node):
        return self.canvas.viewport().rect().contains(self._place(node))

    def _scroll_to(self, node):
        view = self.canvas.viewport().rect()
        for _ in range(50):
            if self._is_visible(node):
                return
            away = self._place(node) - view.center()
            for bar, distance, most in (
                (self.canvas.horizontalScrollBar(), away.x(), view.width()),
                (self.canvas.verticalScrollBar(), away.y(), view.height()),
            ):
                if abs(distance) >= most // 2 - 1:
                    bar.setValue(bar.value() + max(-most, min(distance, most)))
                    self._count("scrolls")

    def click_on(self, node):
        """On the canvas; or, if the node is out of view, on its label at the edge or in the overview."""
        canvas, overview = self.canvas, self.bench.overview
        if self._is_visible(node):
            self.click(canvas.viewport(), self._place(node))
        elif label := canvas.pinned_labels().get(node.id):
            self.click(canvas.viewport(), canvas.to_view(label).center())
        elif node.id in overview.words.boxes:
            self.click(overview.viewport(), self._place_in_overview(node))
        elif ends := self._ends_that_select(node):
            self.sweep(*ends, adding=False)
        else:
            self._scroll_to(node)
            self.click(canvas.viewport(), self._place(node))

    def _ends_that_select(self, node):
        editor = self.window.editor
        words = [editor.tree.words[each] for each in sorted(editor.tree.positions(node.id))]
        if words and not self.window.work.picking:
            amounts_to = editor.siblings(Selection(words[0].id, words[-1].id)).nodes
            return (words[0], words[-1]) if amounts_to == (node.id,) else None
        return None

    def _place_in_overview(self, word):
        overview = self.bench.overview
        while not overview.viewport().rect().contains(place := overview.position_of(word.id)):
            bar = overview.verticalScrollBar()
            bar.setValue(bar.value() + (bar.pageStep() if place.y() > 0 else -bar.pageStep()))
            self._count("scrolls")
        return place

    def select(self, node):
        if self.window.editor.chosen.nodes != (node.id,):
            self.click_on(node)

    def sweep(self, first, last, adding):
        """Select the words from one to the other, in the overview."""
        overview, keys = self.bench.overview, Keys.ControlModifier if adding else Keys.NoModifier
        start = self._place_in_overview(first)
        if overview.viewport().rect().contains(end := overview.position_of(last.id)):
            self.drag(overview.viewport(), start, end, keys)
        else:
            self.click(overview.viewport(), start, keys)
            self.click(overview.viewport(), self._place_in_overview(last), Keys.ShiftModifier)

    def options_in_view(self):
        """The readings on the side panel's first page that need no scrolling, each with its card."""
        page = self.bench.panel.decisions
        cards = [card for group in page.groups for card in group if card.isVisible()]
        return [(card.option, card) for card in cards if card.geometry().bottom() <= page.viewport().height()]

    def choose(self, value):
        """In the open list: type until the value is in view, and click it."""
        chooser = self.window.chooser
        for letter in [*(value or "none"), None]:
            if not chooser.prompt:
                return
            rows = [row.value for row in chooser.prompt.rows(chooser.field.text().strip())[:VISIBLE_ROWS]]
            if value in rows:
                item = chooser.list.topLevelItem(rows.index(value))
                chooser.list.scrollToItem(item)
                self.click(chooser.list.viewport(), chooser.list.visualItemRect(item).center())
                break
            if letter:
                QTest.keyClicks(chooser.field, letter)
                self._count("keys")
        if chooser.prompt and chooser.question.isVisible():  # a label that the scheme lacks
            self.press("accept")
        elif chooser.prompt:
            self.press("cancel")
