"""What the drawer's pages have in common: one job at a time, with its state and a way to stop it."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QProgressBar, QPushButton, QWidget

from annotator.gui.common import widgets
from annotator.gui.review.context import ReviewContext
from annotator.project.snapshot import Snapshot
from parsers.progress import TimeLeft

_STEPS = 1000


class State(QWidget):
    """A line of text, and during a job its progress."""

    def __init__(self, on_stop: Callable[[], None]) -> None:
        super().__init__()
        self.label = widgets.ElidedLabel("faint")
        self._bar = QProgressBar(textVisible=False, maximum=_STEPS)
        self._bar.setAccessibleName("Progress")
        self._bar.setFixedSize(140, 5)
        self.stop = widgets.button("Stop", on_stop, "link")
        self._time_left, self._estimate = TimeLeft(), widgets.label("", "faint")
        self.setLayout(row := widgets.row(self.label, self._estimate, self._bar, self.stop, gap=8))
        row.setContentsMargins(18, 0, 4, 0)
        self.tell("")

    def tell(self, text: str, share: float | None = None) -> None:
        """Without a share, no job is running."""
        self.label.setText(text)
        self.label.setToolTip(widgets.tooltip(text))
        self._bar.setValue(round((share or 0) * _STEPS))
        self._estimate.setText(self._time_left.told(share or 0))
        for part in (self._estimate, self._bar, self.stop):
            part.setVisible(share is not None)


class Page(QWidget):
    name = ""
    opened = Signal()

    def __init__(self, context: ReviewContext) -> None:
        super().__init__()
        self.context, self.work = context, context.work
        self.state = State(self.stop)
        self.is_busy = False

    def open(self) -> None:
        self.opened.emit()

    def step(self, direction: int) -> None:
        """To the next or the previous result."""
        raise NotImplementedError

    def summary(self) -> str:
        """Of the results so far."""
        raise NotImplementedError

    def on_edit(self, key: int | None) -> None:
        """That sentence may have changed; with None, any may have."""
        self.update()

    def follow_others(self) -> None:
        """Another member of the team has changed a version."""

    def shut_down(self) -> None:
        """The project is about to be closed."""

    # The job

    def start(
        self,
        job: Callable[[Snapshot], Iterable[Any]],
        on_item: Callable[[Any], None],
        then: Callable[[], None] | None = None,
    ) -> None:
        """`then` takes the place of `finish` if all goes well."""
        self.is_busy = True
        self.state.tell("Reading…", 0)
        self.context.start(
            self.name, job, on_item, lambda fault: then() if then and not fault else self.finish(fault)
        )

    def finish(self, failure: str = "") -> None:
        self.is_busy = False
        self.state.tell(failure or self.summary())

    def stop(self) -> None:
        self.context.background.cancel(self.name)
        self.finish()
        self.state.tell(f"Stopped. So far: {self.summary()}")

    # Controls that leave the keys with the tree

    def attempting(self, step: Callable[..., object]) -> Callable[..., None]:
        return lambda *arguments: self.context.attempt(partial(step, *arguments))

    def button(self, text: str, on_click: Callable[[], object], style: str = "") -> QPushButton:
        return widgets.button(text, self.attempting(on_click), style)

    def choice(self, name: str, items: Sequence[str], on_change: Callable[[], object]) -> QComboBox:
        box = QComboBox()
        box.setAccessibleName(name)
        box.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        box.addItems(list(items))
        box.activated.connect(lambda: self.context.attempt(on_change))
        return box

    def switch(self, text: str, on_change: Callable[[], object]) -> QCheckBox:
        box = QCheckBox(text)
        box.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        box.clicked.connect(lambda: self.context.attempt(on_change))
        return box
