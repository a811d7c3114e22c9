"""The row of a change everywhere that says what to do to which node. It reads like a sentence."""

from collections.abc import Callable, Iterable, Sequence

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from annotator.corpus.changes import Operation, Place, Verb, Where
from annotator.corpus.changes.operations import NEW, PLACES
from annotator.gui.common import widgets

_NONE = "nothing else"
_EXAMPLES = {
    Verb.RELABEL: "NP, or /^VB(.*)/V$1/",
    Verb.TAG: "NN, or /^VB(.*)/V$1/",
    Verb.EDGE: "none; or SBJ, or /old/new/",
    Verb.WORD: "a word, or /our$/or/",
    Verb.LEMMA: "none; or a lemma, or /old/new/",
    Verb.WRAP: "NP",
    Verb.INSERT: "(NP-SBJ *), or NP above a node",
}


class OperationControls(QWidget):
    def __init__(self, names: Sequence[str], on_change: Callable[[], None]) -> None:
        super().__init__()
        self._names = names
        self.verb = self._choice("What to do", (verb.capitalize() for verb in Verb))
        self.node = self._choice("The node", names, min(1, len(names) - 1))
        self.second = self._choice("The second node", [_NONE, *names])
        self.where = self._choice("Where", ())
        self.anchor = self._choice("The node that tells the place", names, len(names) - 1 if names[2:] else 0)
        self.antecedent = self._choice("The antecedent", [_NONE, *names])
        self.label = QLineEdit()
        self.label.setAccessibleName("The label or text")
        self.label.setFixedWidth(self.fontMetrics().averageCharWidth() * 34)
        self.label.textChanged.connect(lambda: on_change())
        self._and, self._joint = widgets.label("and"), widgets.label()
        self._with = widgets.label("and co-index it with")
        parts = self.verb, self.node, self._and, self.second, self._joint, self.label, self.where, self.anchor
        self.setLayout(widgets.row(*parts, self._with, self.antecedent, None, gap=8))
        self.verb.currentIndexChanged.connect(self._show_needed)
        self._show_needed()
        for box in (self.verb, self.node, self.second, self.where, self.anchor, self.antecedent):
            box.currentIndexChanged.connect(lambda: on_change())

    @staticmethod
    def _choice(name: str, items: Iterable[str], chosen: int = 0) -> QComboBox:
        box = QComboBox(maxVisibleItems=len(Verb))
        box.setAccessibleName(name)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        box.addItems(list(items))
        box.setCurrentIndex(chosen)
        return box

    @property
    def _verb(self) -> Verb:
        return list(Verb)[self.verb.currentIndex()]

    def _show_needed(self) -> None:
        verb = self._verb
        has_second = verb is Verb.COINDEX or (verb is Verb.WRAP and len(self._names) > 1)
        for is_needed, parts in (
            (verb is not Verb.INSERT, [self.node]),
            (has_second, [self._and, self.second]),
            (bool(verb.joint), [self._joint]),
            (verb in _EXAMPLES, [self.label]),
            (verb in PLACES, [self.where, self.anchor]),
            (verb is Verb.INSERT and NEW not in self._names, [self._with, self.antecedent]),
        ):
            for part in parts:
                part.setHidden(not is_needed)
        self._joint.setText(verb.joint)
        self.label.setPlaceholderText(_EXAMPLES.get(verb, ""))
        with QSignalBlocker(self.where), QSignalBlocker(self.second):
            self.where.clear()
            self.where.addItems(PLACES.get(verb, ()))
            self.second.setCurrentIndex(self.anchor.currentIndex() + 1 if verb is Verb.COINDEX else 0)

    def operations(self) -> list[Operation]:
        verb = self._verb
        boxes = (box for box in (self.node, self.second) if not box.isHidden())
        names = tuple(box.currentText() for box in boxes if box.currentText() != _NONE)
        label = "" if self.label.isHidden() else self.label.text().strip()
        place = Place(Where(self.where.currentText()), self.anchor.currentText()) if verb in PLACES else None
        operations = [Operation(verb, names, label, place)]
        if not self.antecedent.isHidden() and self.antecedent.currentIndex():
            operations.append(Operation(Verb.COINDEX, (NEW, self.antecedent.currentText())))
        return operations
