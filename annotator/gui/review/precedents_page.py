"""Precedents: how the selected words, or their tags, were annotated elsewhere."""

from functools import partial

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from annotator.corpus import jobs
from annotator.corpus.context import Location
from annotator.corpus.precedents import Precedent, joined, row_query, selected_row, status_to_search
from annotator.drawing.figure import figure
from annotator.drawing.layout import Layout, Options, layout
from annotator.drawing.painting import measure, paint
from annotator.editing.nodes import counted
from annotator.gui.common import theme, widgets
from annotator.gui.review.context import ReviewContext
from annotator.gui.review.page import Page
from annotator.gui.review.table import CONTEXT, SENTENCE, Cell, Table, location_cells
from annotator.project import Status

CARDS = 24
_HEADER, _FOOTER = 28, 26
_WIDTHS = 210, 460
_TALLEST = 220
_SCALE = 0.95


class PrecedentCard(QWidget):
    clicked = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.precedent: Precedent | None = None
        self._layout: Layout | None = None
        self._share, self._is_active = 0.0, False

    def show_precedent(self, precedent: Precedent, total: int, is_active: bool, options: Options) -> None:
        if precedent is not self.precedent:
            self.precedent, self._layout = precedent, layout(precedent.example, measure, options)
            bounds = self._layout.bounds
            width = bounds.width * min(_SCALE, _TALLEST / bounds.height)
            self.setFixedWidth(round(max(_WIDTHS[0], min(width + 8, _WIDTHS[1]))))
        self._share, self._is_active = len(precedent.locations) / total, is_active
        self.setAccessibleName(f"{len(precedent.locations):,} times {precedent.brackets}")
        self.setToolTip(widgets.tooltip(f"{precedent.brackets}\n{precedent.use_text}"))
        self.update()

    def mousePressEvent(self, _event: QMouseEvent) -> None:
        self.clicked.emit()

    def paintEvent(self, _event: QPaintEvent) -> None:
        if not (self.precedent and self._layout):
            return
        palette, bounds, flags = theme.colours(), self._layout.bounds, Qt.AlignmentFlag
        line = QRectF(10, 5, self.width() - 20, 22)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(
                QPen(QColor(palette.proposed if self._is_active else palette.border), 1 + self._is_active)
            )
            painter.setBrush(QColor(palette.paper))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(1, 1, -1, -1), 7, 7)
            painter.setPen(QColor(palette.faint))
            painter.drawText(line, flags.AlignVCenter | flags.AlignRight, f"{max(self._share, 0.01):.0%}")
            uses = self.fontMetrics().elidedText(
                self.precedent.use_text, Qt.TextElideMode.ElideRight, self.width() - 20
            )
            painter.drawText(line.translated(0, self.height() - _FOOTER - 5), flags.AlignCenter, uses)
            (bold := painter.font()).setBold(True)
            painter.setFont(bold)
            painter.setPen(QColor(palette.ink))
            painter.drawText(line, flags.AlignVCenter, f"{len(self.precedent.locations):,}×")
            room = self.height() - _HEADER / 2 - _FOOTER
            scale = min(_SCALE, (self.width() - 8) / bounds.width, room / bounds.height)
            painter.translate(self.width() / 2, self.height() - _FOOTER + 4)
            painter.scale(scale, scale)
            painter.translate(-bounds.centre.x, -bounds.bottom)
            paint(painter, figure(self._layout, palette))


class PrecedentsPage(Page):
    name = "precedents"

    def __init__(self, context: ReviewContext) -> None:
        super().__init__(context)
        self.found: list[Precedent] = []
        self._rows: dict[bool, list[str]] = {}  # the words, and for True their tags
        self._origin = 0  # the key of the sentence that they were selected in
        self._by_tags = self._may_fall_back = False
        self._status: Status | None = None
        self._active: Precedent | None = None
        self.modes = [
            self.button(f"Same {what}", partial(self._seek, what == "tags")) for what in ("words", "tags")
        ]
        for mode in self.modes:
            mode.setCheckable(True)
        self.subject = widgets.ElidedLabel("heading")
        self.everywhere = self.switch("Also sentences not marked done", lambda: self._seek(self._by_tags))
        self.cards = [PrecedentCard() for _ in range(CARDS)]
        for index, card in enumerate(self.cards):
            card.clicked.connect(partial(self._activate, index))
            card.hide()
        (strip := QWidget()).setLayout(widgets.row(*self.cards, None, gap=8))
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setAccessibleName("Precedents")
        self._scroll.setWidget(strip)
        self._scroll.setFrameShape(QFrame.Shape.NoFrame)
        self._scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._scroll.hide()
        self.hits = Table[Location]("Sentences", (SENTENCE, *CONTEXT), self._cells)
        key = context.services.keymap.spelling("precedents")
        self.hits.placeholder = f"Select some words and press {key}, to see how they were annotated before."
        self.hits.chosen.connect(self.attempting(lambda row: context.go_to(self.hits.items[row])))
        self.back = self.button("Back to the sentence", lambda: context.show_sentence(self._origin))
        self.back.setEnabled(False)
        top = widgets.row(*self.modes, self.subject, self.everywhere, self.back, gap=8)
        top.setStretchFactor(self.subject, 1)
        parts = widgets.row(self._scroll, self.hits, gap=8)
        parts.setStretch(0, 5)
        parts.setStretch(1, 4)
        self.setLayout(widgets.column(top, parts, gap=8))

    def look_up(self) -> None:
        """For the same selection again, it goes from the words to the tags and back."""
        editor = self.work.editor
        rows = {
            by_tags: selected_row(editor.tree, editor.picked, by_tags, editor.scheme)
            for by_tags in (False, True)
        }
        row_query(rows[False], False)  # refuses a selection without words before anything has changed
        is_again = self.isVisible() and (rows, editor.key) == (self._rows, self._origin)
        self._rows, self._origin = rows, editor.key
        self.back.setEnabled(True)
        self.open()
        self._seek(is_again and not self._by_tags, may_fall_back=not is_again)

    def _seek(self, by_tags: bool, may_fall_back: bool = False) -> None:
        """With `may_fall_back`, the tags are tried if the words have no precedent."""
        self._by_tags, self._may_fall_back = by_tags, may_fall_back
        for is_for_tags, mode in enumerate(self.modes):
            mode.setChecked(is_for_tags == by_tags)
        if not self._rows:
            return
        is_any_done = bool(self.work.project.counts()[Status.DONE])
        self._status = status_to_search(is_any_done, self.everywhere.isChecked())
        self.everywhere.setEnabled(is_any_done)
        self.subject.setText(f"  {' '.join(self._rows[by_tags])}")
        self.found, self._active, self.hits.placeholder = [], None, ""
        self._show()
        query, scheme = row_query(self._rows[by_tags], by_tags), self.work.editor.scheme
        self.start(
            partial(jobs.precedents, query, self._status, scheme, self._origin), self._add, self._on_end
        )

    def _add(self, found: jobs.Precedents) -> None:
        self.found = joined([*self.found, *found.precedents])
        self._show()
        self.state.tell(self.summary(), found.share)

    def _on_end(self) -> None:
        if not self.found and self._may_fall_back and all(self._rows[True]):
            self._seek(by_tags=True)
            return
        self.hits.placeholder = f"These {'tags' if self._by_tags else 'words'} have no precedent."
        self.hits.refresh()
        self.finish()

    def summary(self) -> str:
        total, ways = sum(len(each.locations) for each in self.found), len(self.found)
        where = "done sentences" if self._status else "annotated sentences"
        if not total:
            return f"None in {where}"
        shown = f"; the commonest {CARDS} are shown" * (ways > CARDS)
        return f"{total:,}× in {where}, annotated in {counted(ways, 'way')}{shown}"

    def _activate(self, index: int) -> None:
        self._active = self.found[index]
        self._show()

    def _show(self) -> None:
        active, total = (
            self._active or next(iter(self.found), None),
            sum(len(p.locations) for p in self.found),
        )
        options = Options(inline_edges=not self.work.editor.scheme.edges_on_words)
        for index, card in enumerate(self.cards):
            card.setVisible(index < len(self.found))
            if index < len(self.found):
                card.show_precedent(self.found[index], total, self.found[index] is active, options)
        self._scroll.setVisible(bool(self.found))
        locations = active.locations if active else []
        if locations[:1] == self.hits.items[:1]:
            self.hits.extend(locations[len(self.hits.items) :])
        else:
            self.hits.set_items(locations)

    def _cells(self, location: Location) -> list[str | Cell]:
        name, _, *context = location_cells(self.context.tree(location.key), location)
        return [name, *context]

    def step(self, direction: int) -> None:
        self.hits.step(direction)

    def on_edit(self, key: int | None) -> None:
        self.hits.refresh()
