"""A row of cards, one for each thing that the annotators have at a difference."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QBoxLayout, QFrame, QScrollArea, QWidget

from annotator.gui.common import widgets
from annotator.gui.review.excerpt_view import Excerpt, ExcerptView
from parsers.trees.scheme import Scheme

_LEAST_WIDTH = 300


class Alternative(NamedTuple):
    text: str
    holders: str  # who has it
    excerpt: Excerpt
    is_taken: bool


class Card(ExcerptView):
    def __init__(self, scheme: Scheme) -> None:
        super().__init__("", scheme)
        self.setMinimumWidth(_LEAST_WIDTH)
        self.holders = widgets.ElidedLabel("faint")
        self.take = widgets.button("", lambda: None)
        self.take.setCheckable(True)
        self.take.setAutoDefault(False)
        self.title.setStyleSheet("font-weight: bold;")
        self.title.setObjectName("")
        column = self.layout()
        assert isinstance(column, QBoxLayout)
        column.removeWidget(self.title)
        column.insertLayout(0, top := widgets.row(widgets.column(self.title, self.holders, gap=1), self.take))
        top.setStretch(0, 1)


class Cards(QScrollArea):
    taken = Signal(int)  # the number of a card

    def __init__(self, scheme: Scheme) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._scheme, self._row = scheme, widgets.row(gap=10)
        self._cards: list[Card] = []
        self.setWidget(inside := QWidget())
        inside.setLayout(self._row)

    @property
    def shown(self) -> list[Card]:
        return [card for card in self._cards if not card.isHidden()]

    def show_alternatives(self, alternatives: Sequence[Alternative], can_take: bool) -> None:
        for number in range(len(self._cards), len(alternatives)):
            self._cards.append(card := Card(self._scheme))
            card.take.clicked.connect(partial(lambda number, *_: self.taken.emit(number), number))
            self._row.addWidget(card, 1)
        for number, card in enumerate(self._cards):
            card.setVisible(number < len(alternatives))
        for number, (card, each) in enumerate(zip(self._cards, alternatives, strict=False), 1):
            for label, text in ((card.title, each.text), (card.holders, each.holders)):
                label.setText(text)
                label.setToolTip(widgets.tooltip(text))
            card.take.setText(f"{'Taken' if each.is_taken else 'Take'}  ({number})")
            card.take.setAccessibleName(f"Take {each.text}")
            card.take.setChecked(each.is_taken)
            card.take.setVisible(can_take)
            card.show_excerpt(each.excerpt)
