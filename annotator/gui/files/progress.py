"""Long work on files: in a thread, behind a progress bar that appears only if it takes a while."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any, TypeVar

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QDialog, QProgressBar, QWidget

from annotator.editing.nodes import counted
from annotator.gui.common.messages import dialog_button, disposing
from annotator.gui.common.widgets import column, label, row
from annotator.project.importing import Progress
from parsers.progress import TimeLeft

Result = TypeVar("Result")

_UNNOTICED_SECONDS = 0.15
_STEPS = 1000


class CancelledError(Exception):
    """The user stopped the work. It has cleaned up after itself."""


def run_with_progress(parent: QWidget | None, title: str, work: Callable[[Progress], Result]) -> Result:
    """Return what `work` returns, or raise what it raises."""
    with disposing(ProgressDialog(parent, title)) as dialog, ThreadPoolExecutor(1) as pool:
        future = pool.submit(work, dialog.report)
        wait([future], _UNNOTICED_SECONDS)
        if not future.done():
            dialog.follow(future)
        return future.result()


class ProgressDialog(QDialog):
    def __init__(self, parent: QWidget | None, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(420)
        self._state = 0.0, 0
        self._is_cancelled, self._time_left = False, TimeLeft()
        self.bar = QProgressBar(textVisible=False, maximum=0)
        self.bar.setAccessibleName(title)
        self.bar.setFixedHeight(6)
        self.count = label("", "faint")
        self.cancel = dialog_button("Cancel")
        self.cancel.clicked.connect(self.reject)
        self.setLayout(column(label(title), self.bar, row(self.count, None, self.cancel), gap=12, margin=18))

    def report(self, share: float, sentences: int) -> None:
        """Called in the working thread, so it touches no widget."""
        self._state = share, sentences
        if self._is_cancelled:
            raise CancelledError

    def follow(self, future: Future[Any]) -> None:
        timer = QTimer(self, interval=50)
        timer.timeout.connect(lambda: self.accept() if future.done() else self._show_state())
        timer.start()
        self.exec()
        timer.stop()
        self._is_cancelled = True  # in case the application is quitting

    def reject(self) -> None:
        """Stay open until the work has noticed."""
        self._is_cancelled = True
        self.cancel.setEnabled(False)

    def _show_state(self) -> None:
        share, sentences = self._state
        if sentences:
            self.bar.setMaximum(_STEPS)
            self.bar.setValue(round(share * _STEPS))
            parts = counted(sentences, "sentence"), f"{share:.0%}", self._time_left.told(share)
            self.count.setText(" · ".join(filter(None, parts)))
