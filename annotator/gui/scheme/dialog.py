"""The scheme's dialog: what holds for the whole scheme, the ways to start one, and its pages."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QDialog,
    QFileDialog,
    QLineEdit,
    QMenu,
    QPushButton,
    QStackedWidget,
    QWidget,
)

from annotator.corpus.scheme_in_force import completed, scheme_from
from annotator.gui.common import messages, widgets
from annotator.gui.files.progress import CancelledError, run_with_progress
from annotator.gui.review.context import ReviewContext
from annotator.gui.scheme.labels_page import LabelsPage
from annotator.gui.scheme.rules_page import RulesPage
from annotator.project import working_folder
from annotator.schemes import LabelKind, ProjectScheme, changing
from annotator.schemes.files import write_scheme
from annotator.schemes.toml_text import shipped
from annotator.workspace.scheme_editing import SchemeEditing
from parsers.errors import InputError

SIZE = (1120, 660)
_SWITCHES = {
    "crossing_branches": "Branches may cross",
    "edges_on_words": "Every edge has a label",
    "punctuation_at_root": "Punctuation hangs from the root",
}
_FILES = "Schemes and treebanks (*.toml *.csv *.tsv *.txt *.export *.negra *.xml *.treebank);;All files (*)"


class SchemeDialog(QDialog):
    def __init__(self, parent: QWidget, context: ReviewContext, search: Callable[[str, bool], None]) -> None:
        """`search` shows the matches of a query, in any case or not."""
        super().__init__(parent)
        self.setWindowTitle("The project's scheme")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._work, self._search = context.work, search
        self.editing = SchemeEditing(context.work, self._run, context.changing_many)
        self.labels = {kind: LabelsPage(self.editing, kind, self.attempt, self._find) for kind in LabelKind}
        self.rules = RulesPage(self.editing, context, self.attempt, self._find)
        self._pages: list[LabelsPage | RulesPage] = [*self.labels.values(), self.rules]
        self._stack = QStackedWidget()
        self.tabs = [widgets.button("", partial(self.show_page, page), "tab") for page in self._pages]
        for page, tab in zip(self._pages, self.tabs, strict=True):
            self._stack.addWidget(page)
            tab.setCheckable(True)
        self._make_fields()
        self._arrange()
        self._bind_keys()
        self.finished.connect(self.rules.stop)
        room = parent.screen().availableSize()
        self.resize(min(SIZE[0], room.width() - 40), min(SIZE[1], room.height() - 70))
        self.show_page(self._pages[0])

    def _make_fields(self) -> None:
        editing = self.editing
        self.name, self.guidelines = QLineEdit(), QLineEdit()
        self.name.setAccessibleName("Name of the scheme")
        self.name.setMaximumWidth(180)
        self.guidelines.setAccessibleName("Address of the guidelines")
        self.guidelines.setPlaceholderText("their web address, or the path of the document")
        for field in (self.name, self.guidelines):
            field.editingFinished.connect(self._take_fields)
        self.closed = QCheckBox("Closed: only the listed labels get in")
        self.closed.clicked.connect(lambda on: self.attempt(partial(editing.set_closed, on)))
        self.switches = {name: QCheckBox(title) for name, title in _SWITCHES.items()}
        for name, box in self.switches.items():
            box.clicked.connect(lambda on, name=name: self.attempt(partial(self._switch, name, on)))
        self.message = widgets.label(wrap=True)
        self.undo = widgets.button("Undo", partial(self.attempt, partial(editing.step, False)))
        self.redo = widgets.button("Redo", partial(self.attempt, partial(editing.step, True)))
        self.start = widgets.button("Start from", lambda: None)
        self.start.setMenu(menu := QMenu(self.start))
        ways: dict[str, Callable[[], str | None]] = {
            "A list pasted from a spreadsheet…": lambda: self._labels_page.paste(),
            "A file: TOML, CSV, a NeGra or TIGER header, a project…": self._start_from_file,
            "The labels in this project's trees": editing.add_used,
            **{
                f"The shipped scheme {name}": partial(self._start_from, each)
                for name, each in shipped().items()
            },
            "Nothing: an empty scheme": partial(editing.change, ProjectScheme()),
        }
        for title, way in ways.items():
            menu.addAction(title, partial(self.attempt, way))

    def _arrange(self) -> None:
        self.save = widgets.button("Save as a file…", partial(self.attempt, self._save))
        names = widgets.label("Name"), self.name, widgets.label("Guidelines"), self.guidelines
        foot = widgets.row(
            self.message, self.undo, self.redo, widgets.button("Close", self.accept, "primary")
        )
        foot.setStretchFactor(self.message, 1)
        column = widgets.column(
            widgets.row(*names, self.start, self.save, gap=8),
            widgets.row(self.closed, None, *self.switches.values(), gap=16),
            widgets.row(*self.tabs, None, gap=2),
            self._stack,
            foot,
            gap=10,
            margin=14,
        )
        column.setStretchFactor(self._stack, 1)
        self.setLayout(column)
        for button in self.findChildren(QPushButton):
            button.setAutoDefault(False)
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def _bind_keys(self) -> None:
        keys = QKeySequence.StandardKey
        QShortcut(keys.Undo, self, self.undo.click)
        QShortcut(keys.Redo, self, self.redo.click)
        for key, step in ((keys.NextChild, 1), (keys.PreviousChild, -1)):
            QShortcut(key, self, partial(self._turn_page, step))

    # Showing

    @property
    def page(self) -> LabelsPage | RulesPage:
        return self._pages[self._stack.currentIndex()]

    @property
    def _labels_page(self) -> LabelsPage:
        return self.page if isinstance(self.page, LabelsPage) else self.labels[LabelKind.TAG]

    def show_page(self, page: LabelsPage | RulesPage) -> None:
        self._stack.setCurrentWidget(page)
        self.refresh()
        page.grid.setFocus()

    def _turn_page(self, step: int) -> None:
        self.show_page(self._pages[(self._stack.currentIndex() + step) % len(self._pages)])

    def refresh(self) -> None:
        scheme = self.editing.scheme
        self.name.setText(scheme.name)
        self.guidelines.setText(scheme.guidelines)
        self.closed.setChecked(scheme.closed)
        for name, box in self.switches.items():
            box.setChecked(getattr(self._work.editor.scheme, name))
        for page, tab in zip(self._pages, self.tabs, strict=True):
            tab.setText(page.title)
            tab.setAccessibleName(page.title)
            tab.setChecked(page is self.page)
        self.undo.setEnabled(self.editing.can_step(forwards=False))
        self.redo.setEnabled(self.editing.can_step(forwards=True))
        self.page.refresh()

    def attempt(self, step: Callable[[], str | None]) -> None:
        try:
            text, style = step() or "", ""
        except (InputError, OSError) as error:
            text, style = str(error), "warning"
        except CancelledError:
            text, style = "Stopped. No tree was changed.", ""
        self.message.setText(text)
        self.message.setObjectName(style)
        self.message.style().polish(self.message)
        self.refresh()

    def _run(self, title: str, work: Callable[..., object]) -> object:
        return run_with_progress(self if self.isVisible() else self.parentWidget(), title, work)

    def _find(self, query: str, ignore_case: bool = False) -> None:
        self.accept()
        self._search(query, ignore_case)

    def done(self, result: int) -> None:
        """What is being typed is taken first."""
        if focus := QApplication.focusWidget():
            focus.clearFocus()
        QApplication.sendPostedEvents()
        super().done(result)

    # The scheme as a whole

    def _take_fields(self) -> None:
        scheme = self.editing.scheme
        name, guidelines = self.name.text().strip() or scheme.name, self.guidelines.text().strip()
        if (name, guidelines) != (scheme.name, scheme.guidelines):
            self.attempt(partial(self.editing.change, replace(scheme, name=name, guidelines=guidelines)))

    def _switch(self, name: str, on: bool) -> None:
        self.editing.change(changing.with_structure(self.editing.scheme, name, on))

    def _start_from_file(self) -> str | None:
        folder = str(working_folder(self._work.project.path))
        name, _ = QFileDialog.getOpenFileName(self, "Start from a file", folder, _FILES)
        return self._start_from(scheme_from(Path(name), self._labels_page.kind)) if name else None

    def _start_from(self, other: ProjectScheme) -> str | None:
        present, choices = self.editing.scheme, ["Replace", "Add"]
        question = f"This has {other.summary}. Should it replace the present scheme, or be added to it?"
        is_empty = not (present.labels or present.rules)
        if not (
            choice := choices[0] if is_empty else messages.ask(self, "Start from a scheme", question, choices)
        ):
            return None
        self.editing.change(
            completed(other, present) if choice == choices[0] else changing.joined(present, other)
        )
        return f"The scheme now has {self.editing.scheme.summary}."

    def _save(self) -> str | None:
        offered = working_folder(self._work.project.path) / "scheme.toml"
        name, _ = QFileDialog.getSaveFileName(self, "Save the scheme", str(offered), "Schemes (*.toml)")
        if not name:
            return None
        path = Path(name if name.lower().endswith(".toml") else f"{name}.toml")
        if str(path) != str(Path(name)) and path.exists():
            raise InputError(f"{path} exists. To replace it, choose it by its whole name.")
        write_scheme(self.editing.whole, path)
        return f"Saved as {path}."
