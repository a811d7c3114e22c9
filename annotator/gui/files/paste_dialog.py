"""The preview of pasted text, in which its splitting into sentences and words is corrected."""

from collections.abc import Callable
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QLocale, QSignalBlocker, Qt
from PySide6.QtGui import QGuiApplication, QKeySequence, QShortcut
from PySide6.QtWidgets import QComboBox, QDialog, QFileDialog, QPlainTextEdit, QSplitter, QWidget

from annotator.editing.nodes import counted
from annotator.editing.splitting import Corrections
from annotator.formats.plain.languages import OTHER, languages
from annotator.formats.plain.scripts import needs_word_marks
from annotator.formats.reading import Entry, ReadOptions
from annotator.formats.registry import FORMATS
from annotator.gui.common.boundary_editor import COUNTING_HELP, SENTENCE_HELP, WORD_HELP, BoundaryEditor
from annotator.gui.common.keymap import spelling
from annotator.gui.common.messages import ask, dialog_button
from annotator.gui.common.widgets import automatic_choice, column, delayed, label, row
from annotator.gui.files.naming import NameField
from annotator.gui.files.pasted_text import PastedText, make_project
from annotator.gui.files.progress import run_with_progress
from annotator.project.locations import documents_folder
from parsers.errors import InputError
from parsers.storage import catalog

TYPING_PAUSE = 250  # milliseconds before the text is split again
DISCARD = "Discard"
_CONFIRMING = "Ctrl+Return", "Ctrl+Enter"
_FROM_FILE = "From a file…"
_GLANCE = 200  # sentences that show the script


def _language_title(code: str) -> str:
    if code == OTHER:
        return "Another language"
    language = QLocale.codeToLanguage(code)
    return code if language == QLocale.Language.AnyLanguage else QLocale.languageToString(language)


def _show_guess(box: QComboBox, value: str | None) -> None:
    found = box.findData(value) if value is not None else -1
    box.setItemText(0, f"{box.itemText(found)} (automatic)" if found > 0 else "Automatic")


class PasteDialog(QDialog):
    """It closes only once `use` has taken the sentences, so a failure costs no corrections."""

    def __init__(
        self, parent: QWidget, title: str, action: str, use: Callable[[list[Entry]], object]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.resize(940, 640)
        self._use, self._corrections = use, Corrections()
        self.pasted, self._fault, self._has_work = PastedText([]), "", False
        self.text = QPlainTextEdit(tabChangesFocus=True)
        self.text.setAccessibleName("The text")
        self.text.setPlaceholderText("Paste or type running text, tagged text or trees.")
        self.format = automatic_choice("Read as", {name: format.title for name, format in FORMATS.items()})
        self.language = automatic_choice("Language", {code: _language_title(code) for code in languages()})
        self.choices = row(label("Read as"), self.format, label("Language"), self.language, None, gap=10)
        self.words = BoundaryEditor(splits_sentences=True)
        self.count, self.advice = label("", "heading"), label("", "faint", wrap=True)
        self.unmarked = label(
            "This script has no spaces between words, so they have to be marked.", "warning"
        )
        self.problem = label("", "warning", wrap=True)
        self.confirm, cancel = dialog_button(action, is_default=True), dialog_button("Cancel")
        shortcut = label(f"{spelling(_CONFIRMING[0])} confirms.", "faint")
        self.footer = column(self.problem, row(shortcut, None, cancel, self.confirm), gap=10)
        self._arrange()
        self._split_soon = delayed(self, TYPING_PAUSE, self.split)
        self.text.textChanged.connect(self._split_soon.start)
        self.words.textChanged.connect(self._on_correction)
        for box in (self.format, self.language):
            box.currentIndexChanged.connect(lambda _: self.split())
        self.confirm.clicked.connect(self.accept)
        cancel.clicked.connect(self.reject)
        for key in _CONFIRMING:
            QShortcut(QKeySequence(key), self).activated.connect(self.accept)

    def _arrange(self) -> None:
        lower = QWidget()
        heading = row(self.count, None, self.unmarked)
        lower.setLayout(column(self.choices, heading, self.words, self.advice, gap=8))
        lower.setContentsMargins(0, 10, 0, 0)
        halves = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=1)
        for half in (self.text, lower):
            halves.addWidget(half)
        halves.setSizes([110, 420])
        self.setLayout(layout := column(halves, self.footer, gap=10, margin=16))
        layout.setStretch(0, 1)

    def exec(self) -> int:
        """With what the clipboard holds."""
        self.text.setPlainText(QGuiApplication.clipboard().text())
        self.split()
        (self.words if self.pasted.entries else self.text).setFocus()
        return super().exec()

    def wanted_language(self) -> str | None:
        language: str | None = self.language.currentData()
        return language

    def split(self) -> None:
        self._split_soon.stop()
        text = self.text.document().toRawText().replace("\u2029", "\n")
        options = ReadOptions(self.format.currentData(), language=self.wanted_language())
        self._has_work |= self.words.document().isUndoAvailable()
        try:
            self.pasted = run_with_progress(
                self, "Splitting the text", lambda _: PastedText.read(text, options)
            )
            self._fault = ""
        except InputError as error:
            self.pasted, self._fault = PastedText([]), str(error)
        pasted, lines = self.pasted, self.pasted.lines()
        corrected = self._corrections.carry_over(
            [] if self.words.is_locked else self.words.lines(), lines if pasted.is_bare else []
        )
        self.words.is_locked = not pasted.is_bare
        self.words.set_lines(corrected if pasted.is_bare else lines)
        is_unmarked = pasted.is_bare and needs_word_marks("\n".join(lines[:_GLANCE]))
        self.unmarked.setVisible(is_unmarked)
        advice = [WORD_HELP, *([COUNTING_HELP] if is_unmarked else []), SENTENCE_HELP]
        locked = "The annotation is taken as it is. Words can be corrected in the project." if lines else ""
        self.advice.setText("\n".join(advice) if pasted.is_bare else locked)
        self.language.setEnabled(pasted.format in ("", "text"))
        _show_guess(self.format, pasted.format if self.format.currentIndex() == 0 else None)
        _show_guess(self.language, pasted.language if self.language.currentIndex() == 0 else None)
        self.refresh()

    def _on_correction(self) -> None:
        text = self.words.toPlainText()
        sentences = text.count("\n") + bool(text)
        self.count.setText(
            f"{counted(sentences, 'sentence')}, {counted(sentences + text.count(' '), 'word')}"
        )

    def obstacle(self) -> str:
        """Why the sentences cannot be taken."""
        return self._fault

    def refresh(self) -> None:
        problem = self.obstacle()
        self.confirm.setEnabled(bool(self.pasted.trees) and not problem)
        if not problem and (broken := self.pasted.broken):
            problem = (
                f"{counted(len(broken), 'sentence')} cannot be read. Line {broken[0].line}: {broken[0].cause}"
            )
        self._say(problem.replace("with --from", "under “Read as”"))

    def _say(self, problem: str) -> None:
        self.problem.setText(problem)
        self.problem.setVisible(bool(problem))

    def accept(self) -> None:
        if self._split_soon.isActive():
            self.split()
        if not self.confirm.isEnabled():
            return
        try:
            self._use(self.pasted.corrected(self.words.lines()))
        except InputError as error:
            self._say(str(error))
        except OSError as error:
            self._say(f"{error.filename}: {error.strerror}.")
        else:
            super().accept()

    def reject(self) -> None:
        has_work = (
            self._has_work or self.words.document().isUndoAvailable() or self.text.document().isModified()
        )
        if not has_work or ask(self, self.windowTitle(), "Discard the text and your corrections?", [DISCARD]):
            super().reject()


class NewProjectDialog(PasteDialog):
    """It asks for the name and the model too, and makes the project."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "Paste text", "Create the project", self._create)
        self.path: Path | None = None
        self.field = NameField(documents_folder())
        self.field.changed.connect(lambda: PasteDialog.refresh(self))
        self.footer.insertWidget(0, self.field)
        bundled = {name: _language_title(name) for name in catalog.bundled_models()}
        self.model = automatic_choice("Model", {**bundled, "": "None", _FROM_FILE: _FROM_FILE})
        self.model.activated.connect(self._on_model)
        for widget in (label("Model"), self.model):
            self.choices.insertWidget(self.choices.count() - 1, widget)
        order = self.language, self.model, self.words, self.field.name, self.field.browse, self.confirm
        for first, second in pairwise(order):
            self.setTabOrder(first, second)

    def wanted_language(self) -> str | None:
        """A model needs words that are split as those of its treebank are."""
        model = self.model.currentData()
        return super().wanted_language() or (model if model in languages() else None)

    def _automatic_model(self) -> str | None:
        language = self.language.currentData() if self.language.isEnabled() else None
        if language:
            return language if language in catalog.bundled_models() else ""
        return None

    def _on_model(self) -> None:
        if self.model.currentData() == _FROM_FILE:
            name, _ = QFileDialog.getOpenFileName(
                self, "Choose a model", "", "Models (*.model);;All files (*)"
            )
            if name:
                self.model.insertItem(self.model.count() - 1, Path(name).name, name)
            self.model.setCurrentIndex(self.model.count() - 2 if name else 0)
        self.split()

    def obstacle(self) -> str:
        try:
            if model := self.model.currentData():
                catalog.model_scheme(model)
        except (InputError, OSError) as error:
            return str(error)
        return super().obstacle() or self.field.problem()

    def refresh(self) -> None:
        if not self.field.name.isModified():
            with QSignalBlocker(self.field):
                self.field.name.setText(self.pasted.free_name(self.field.folder))
        by_language = self._automatic_model()
        fitting = self.pasted.fitting_model() or "" if by_language is None else by_language
        _show_guess(self.model, fitting if self.pasted.trees else None)
        super().refresh()

    def _create(self, entries: list[Entry]) -> None:
        path, chosen = self.field.path(), self.model.currentData()
        model = self._automatic_model() if chosen is None else chosen
        run_with_progress(self, "Creating the project", lambda _: make_project(entries, path, model))
        self.path = path
