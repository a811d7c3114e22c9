"""The page that is shown while no project is open."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QPushButton, QSizePolicy, QWidget

from annotator.drawing.figure import Marks, figure
from annotator.drawing.layout import layout
from annotator.drawing.painting import measure, paint
from annotator.gui.common import theme, widgets
from annotator.gui.files.samples import SAMPLES
from parsers.trees import Phrase, Tree, Word

WIDTH = 720
RECENT_SHOWN = 5

_EXAMPLE = Tree(
    (
        Word(1, "bei", "APPR", 6, "AC"),
        Word(2, "etwa", "ADV", 7, "MO"),
        Word(3, "acht", "CARD", 8, "NMC"),
        Word(4, "Millionen", "NN", 8, "NMC"),
        Word(5, "Tonnen", "NN", 6, "NK"),
    ),
    (Phrase(6, "PP"), Phrase(7, "AP", 6, "NK"), Phrase(8, "NM", 7, "HD")),
)


class _Illustration(QWidget):
    """A selection with its proposed phrase, drawn as the canvas would."""

    def __init__(self) -> None:
        super().__init__()
        self._layout = layout(_EXAMPLE, measure)
        self.setAccessibleName("Five selected words, with the phrase that is proposed for them")
        self.setFixedSize(round(self._layout.bounds.width), round(self._layout.bounds.height))

    def paintEvent(self, _event: QPaintEvent) -> None:
        marks = Marks(proposed=[p.id for p in _EXAMPLE.phrases], covered=[w.id for w in _EXAMPLE.words])
        with QPainter(self) as painter:
            painter.translate(-self._layout.bounds.left, -self._layout.bounds.top)
            paint(painter, figure(self._layout, theme.colours(), marks))


class Welcome(QFrame):
    def __init__(
        self,
        run: Callable[[str], None],
        open_sample: Callable[[str], None],
        open_path: Callable[[Path], None],
    ) -> None:
        super().__init__()
        self.setObjectName("sheet")
        self._open_path = open_path
        choices = {title: partial(open_sample, language) for language, title in SAMPLES.items()}
        choices |= {"Open a file…": partial(run, "open"), "Paste text…": partial(run, "paste")}
        self.buttons = {title: _button(title, on_click, "tile") for title, on_click in choices.items()}
        self.connect_button = _button("Connect to a team…", partial(run, "connect"), "link")
        self._recent_heading = widgets.label("Recent projects", "heading")
        self.recent = widgets.column(gap=0)
        page = QWidget()
        page.setFixedWidth(WIDTH)
        page.setLayout(
            widgets.column(
                widgets.row(self._introduction(), _Illustration(), gap=30),
                widgets.row(*self.buttons.values(), gap=12),
                widgets.row(
                    widgets.label(
                        "Or drop a file here: Penn, NeGra, TIGER-XML, discbracket, CoNLL-U or plain text.",
                        "faint",
                    ),
                    None,
                    self.connect_button,
                ),
                widgets.column(self._recent_heading, self.recent),
                gap=20,
            )
        )
        self.setLayout(widgets.column(None, widgets.row(None, page, None), None))

    def _introduction(self) -> QWidget:
        title = widgets.label("Treebank Annotator")
        title.setStyleSheet("font-size: 28px; font-weight: bold;")
        text = widgets.label(
            "Drag over words that belong together, and the phrase is drawn for you, with its inner "
            "structure and labels. Enter keeps it. There is nothing to save.",
            "faint",
            wrap=True,
        )
        text.setStyleSheet("font-size: 15px;")
        box = QWidget()
        box.setLayout(widgets.column(None, title, text, None, gap=12))
        return box

    def show_recent(self, paths: Sequence[Path]) -> None:
        widgets.empty(self.recent)
        self._recent_heading.setVisible(bool(paths))
        for path in paths[:RECENT_SHOWN]:
            link = _button(path.stem, partial(self._open_path, path), "link")
            link.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            link.setToolTip(widgets.tooltip(str(path)))
            self.recent.addWidget(link)
            if path == paths[0]:
                link.setFocus()  # Enter resumes the latest work


def _button(title: str, on_click: Callable[[], None], style: str) -> QPushButton:
    result = widgets.button(title, on_click, style)
    result.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    result.setAutoDefault(True)  # so that Enter presses it
    return result
