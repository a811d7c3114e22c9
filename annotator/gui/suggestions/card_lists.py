"""The two pages of the side panel. Each lays out one new card at a call, so that keys get through."""

from functools import partial

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtWidgets import QApplication, QFrame, QScrollArea, QWidget

from annotator.gui.common import widgets
from annotator.gui.common.keymap import Keymap
from annotator.gui.common.widgets import Attempt
from annotator.gui.suggestions.cards import OptionCard, ParseCard
from annotator.suggestions.decisions import MOST_DECISIONS
from annotator.suggestions.disagreements import brackets_of
from annotator.suggestions.n_best import ENTRIES, NBestList
from annotator.workspace.workspace import Workspace

MOST_OPTIONS = 3


class _Page(QScrollArea):
    def __init__(self, name: str, parts: list[QWidget]) -> None:
        super().__init__(widgetResizable=True)
        sheet = QWidget()
        sheet.setLayout(widgets.column(*parts, None, gap=4))
        for part in parts:
            part.hide()
        self.setAccessibleName(name)
        self.setWidget(sheet)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)


class ParsePage(_Page):
    menu_requested = Signal(QPoint)

    def __init__(self, n_best: NBestList, attempt: Attempt) -> None:
        cards = [ParseCard(n_best, index) for index in range(ENTRIES)]
        super().__init__("Whole parses", [*cards])
        self._n_best, self._attempt, self.cards = n_best, attempt, cards
        self._pinned: int | None = None
        for card in cards:
            card.clicked.connect(self._on_click)
            card.menu_requested.connect(self.menu_requested)

    def refresh(self) -> bool:
        """Returns whether there is more to lay out."""
        n_best, width = self._n_best, self.viewport().width()
        pairs = list(zip(self.cards, n_best.entries, strict=False))
        outdated = [(card, entry) for card, entry in pairs if not card.shows(entry, width)]
        for card, entry in outdated[:1]:
            card.show_entry(entry, width)
        for card in self.cards:
            card.setVisible(card.index < len(pairs) and card.entry is not None)
            if not card.isHidden():
                card.refresh()
        if n_best.pinned != self._pinned and n_best.pinned is not None:
            self.ensureWidgetVisible(self.cards[n_best.pinned], 0, 8)
        if not outdated:
            self._pinned = n_best.pinned
        return bool(outdated)

    def _on_click(self, index: int, phrase: int | None) -> None:
        if QApplication.keyboardModifiers() & Qt.KeyboardModifier.ControlModifier:
            self._attempt(partial(self._n_best.compare, index))
        elif phrase is not None:
            self._attempt(partial(self._n_best.take_phrase, index, phrase))
        else:
            self._attempt(partial(self._n_best.take, index))


class DecisionPage(_Page):
    def __init__(self, work: Workspace, keymap: Keymap, attempt: Attempt) -> None:
        titles = [widgets.ElidedLabel("faint") for _ in range(MOST_DECISIONS)]
        groups = [
            [
                OptionCard(work.n_best, lambda option: attempt(partial(work.n_best.decide, option)))
                for _ in range(MOST_OPTIONS)
            ]
            for _ in titles
        ]
        self.remark = remark = widgets.label(style="faint", wrap=True)
        parts = [part for title, cards in zip(titles, groups, strict=True) for part in (title, *cards)]
        super().__init__("Decisions", [remark, *parts])
        self._work, self._keymap, self.titles, self.groups = work, keymap, titles, groups
        for title in titles[1:]:
            title.setContentsMargins(0, 8, 0, 0)

    def refresh(self) -> bool:
        """Returns whether there is more to lay out."""
        work, width = self._work, self.viewport().width()
        decisions = work.alternatives.decisions
        numbers = {id(keyed): number for number, keyed in work.alternatives.keyed().items()}
        present = brackets_of(work.editor.tree, work.editor.scheme).keys() if decisions else set()
        has_laid_out = has_more = False
        for index, (title, cards) in enumerate(zip(self.titles, self.groups, strict=True)):
            options = decisions[index].options if index < len(decisions) else []
            is_outdated = not all(card.shows(each, width) for card, each in zip(cards, options, strict=False))
            if is_outdated and has_laid_out:
                has_more, options = True, []
            has_laid_out |= is_outdated
            title.setVisible(bool(options))
            title.setText(f"{index + 1}. {decisions[index].title}" if options else "")
            for card in cards[len(options) :]:
                card.hide()
            for card, option in zip(cards, options, strict=False):
                if is_outdated:
                    card.show_option(option, width)
                number = numbers.get(id(option))
                is_in_tree = bool(present) and option.disputed.intersection(present) == option.brackets
                card.refresh(self._keymap.spelling(f"choose_{number}") if number else "", is_in_tree)
                card.show()
        is_agreed = not decisions and any(not entry.is_given for entry in work.n_best.entries)
        self.remark.setText("The parses agree on all brackets.")
        self.remark.setVisible(is_agreed and not work.n_best.stale)
        return has_more
