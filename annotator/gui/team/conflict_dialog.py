"""Choosing between two versions of a sentence that were made at the same time on two computers."""

from functools import partial

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QDialog, QWidget

from annotator.corpus.agreement.differences import differences
from annotator.corpus.agreement.matching import SIDES, A, Alignment, B
from annotator.corpus.agreement.pairing import differing_words
from annotator.gui.common import widgets
from annotator.gui.files.backups_dialog import moment
from annotator.gui.review.annotators.cards import Alternative, Cards
from annotator.gui.review.annotators.marks import marks_of
from annotator.gui.review.excerpt_view import Excerpt
from annotator.team import Conflict, TeamProject
from parsers.trees.scheme import Scheme

_LISTED = 4


class ConflictDialog(QDialog):
    def __init__(self, parent: QWidget, project: TeamProject, conflict: Conflict, scheme: Scheme) -> None:
        super().__init__(parent)
        self.setWindowTitle("Two versions")
        self.takes_other = False
        shown = project.sentence(conflict.sentence)
        trees = shown.tree, conflict.tree
        where = differing_words(*trees)
        found = [] if where else differences(Alignment(*trees))
        lines = [f"{each.kind} {each.words}: {each.texts[A]} or {each.texts[B]}" for each in found[:_LISTED]]
        lines += [f"and {len(found) - _LISTED:,} more"] if found[_LISTED:] else []
        self.differences = widgets.label(
            "\n".join(lines) or where or "The two trees are the same.", wrap=True
        )
        titles = (
            "The version that is shown now",
            f"The version of {moment(conflict.time)}, by {conflict.author}",
        )
        details = [
            " · ".join([status, *tree.comments])
            for status, tree in zip((shown.status, conflict.status), trees, strict=True)
        ]
        excerpts = [
            Excerpt(
                trees[side],
                marks_of(trees[side], side, found),
                found[0].ids(side) if found else (),
                is_whole=True,
            )
            for side in SIDES
        ]
        self.cards = Cards(scheme)
        self.cards.show_alternatives(
            [Alternative(titles[side], details[side], excerpts[side], False) for side in SIDES], can_take=True
        )
        self.cards.taken.connect(self._take)
        for side in SIDES:
            QShortcut(QKeySequence(str(side + 1)), self).activated.connect(partial(self._take, side))
        heading = widgets.label(f"Sentence {project.summary(conflict.sentence).name}", "heading")
        advice = widgets.label("The version that you do not take stays in the history.", "faint")
        bottom = widgets.row(advice, None, widgets.button("Decide later", self.reject))
        self.setLayout(
            column := widgets.column(heading, self.cards, self.differences, bottom, gap=10, margin=14)
        )
        column.setStretch(1, 1)
        self.resize(parent.window().size() * 0.9)

    def _take(self, side: int) -> None:
        self.takes_other = side == B
        self.accept()
