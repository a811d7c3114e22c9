"""The page of statistics."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QDialog, QFrame, QScrollArea, QWidget

from annotator.corpus import jobs
from annotator.corpus.plots import page
from annotator.corpus.statistics import Statistics
from annotator.drawing import painting, pictures
from annotator.drawing.geometry import Rect
from annotator.drawing.palette import LIGHT
from annotator.drawing.shapes import Figure, Text
from annotator.gui.common import theme, widgets
from annotator.gui.common.messages import dialog_button
from annotator.gui.dialogs.pictures import ask_for_picture_path
from annotator.gui.review.context import ReviewContext

_TOPIC = "statistics"


class _Sheet(QWidget):
    """A figure that fills the width, and is as long as that makes it."""

    def __init__(self) -> None:
        super().__init__()
        self.figure = Figure([], Rect(0, 0, 1, 0), theme.colours().paper)

    def set_figure(self, figure: Figure) -> None:
        self.figure = figure
        self.resizeEvent(None)
        self.update()

    def resizeEvent(self, _event: object) -> None:
        self.setMinimumHeight(round(self.figure.bounds.height * self.width() / self.figure.bounds.width))

    def paintEvent(self, event: QPaintEvent) -> None:
        bounds, scale = self.figure.bounds, self.width() / self.figure.bounds.width
        shown = bounds._replace(top=event.rect().top() / scale, bottom=event.rect().bottom() / scale)
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), self.figure.paper)
            painter.scale(scale, scale)
            painting.paint(painter, self.figure, shown.grown(0, 4))


class StatisticsDialog(QDialog):
    def __init__(self, parent: QWidget, context: ReviewContext) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Statistics of {context.work.project.path.stem}")
        self.setObjectName("sheet")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._project = context.work.project
        self.statistics: Statistics | None = None
        self.view = _Sheet()
        self.view.setAccessibleName("Plots")
        self.scroller = QScrollArea(widgetResizable=True)
        self.scroller.setFrameShape(QFrame.Shape.NoFrame)
        self.scroller.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.scroller.setWidget(self.view)
        self.state = widgets.label("Counting…", "faint")
        self.save, close = dialog_button("Save a picture…"), dialog_button("Close", is_default=True)
        self.save.setEnabled(False)
        self.save.clicked.connect(lambda: context.attempt(self._save))
        close.clicked.connect(self.reject)
        buttons = widgets.row(self.state, None, self.save, close, gap=8)
        buttons.setContentsMargins(28, 10, 28, 16)
        self.setLayout(widgets.column(self.scroller, buttons, gap=0))
        self.resize(parent.window().size().boundedTo(QSize(1120, 860)))
        self.finished.connect(lambda: context.background.cancel(_TOPIC))
        context.start(_TOPIC, jobs.overview, self._show, self.state.setText)

    def _show(self, statistics: Statistics) -> None:
        self.statistics = statistics
        drawn = page(statistics, painting.measure, theme.colours())
        self.view.set_figure(drawn)
        self.scroller.setFocus()
        self.state.setText("")
        self.view.setAccessibleDescription(" ".join(s.text for s in drawn.shapes if isinstance(s, Text)))
        self.save.setEnabled(True)

    def _save(self) -> None:
        if self.statistics and (path := ask_for_picture_path(self, self._project.path)):
            pictures.save_picture(page(self.statistics, painting.measure, LIGHT), path)
