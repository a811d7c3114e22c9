"""The preview before an import, in which the guessed format, dialect and encoding can be changed."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from PySide6.QtWidgets import QComboBox, QDialog, QTreeWidgetItem, QWidget

from annotator.editing.nodes import counted
from annotator.formats.dialects import AmbiguousDialectError
from annotator.formats.errors import Damage
from annotator.formats.plain.languages import languages
from annotator.formats.preview import Preview, preview
from annotator.formats.reading import CorpusFile, Entry, ReadOptions
from annotator.formats.registry import FORMATS
from annotator.gui.common.messages import dialog_button, tell
from annotator.gui.common.widgets import automatic_choice, column, label, row
from annotator.gui.files.dialect_chooser import DialectChooser
from annotator.gui.files.progress import run_with_progress
from annotator.gui.files.tables import table
from parsers.errors import InputError

ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "iso8859-1": "Latin-1",
    "iso8859-15": "Latin-9",
    "cp1252": "Windows-1252",
    "mac-roman": "Mac Roman",
    "cp850": "DOS 850",
    "iso8859-2": "Latin-2 (Central European)",
    "cp1250": "Windows-1250 (Central European)",
    "cp1257": "Windows-1257 (Baltic)",
    "cp1251": "Windows-1251 (Cyrillic)",
    "koi8-r": "KOI8-R (Cyrillic)",
    "cp866": "DOS 866 (Cyrillic)",
    "iso8859-5": "ISO 8859-5 (Cyrillic)",
    "cp1253": "Windows-1253 (Greek)",
    "cp1254": "Windows-1254 (Turkish)",
    "cp1255": "Windows-1255 (Hebrew)",
    "cp1256": "Windows-1256 (Arabic)",
    "gb18030": "GB 18030 (Chinese)",
    "big5": "Big5 (Chinese)",
    "shift_jis": "Shift JIS (Japanese)",
    "euc_kr": "EUC-KR (Korean)",
}
_FORMATS = {name: format.title for name, format in FORMATS.items()}
_SHOWN_WORDS = 60
_SHOWN_WARNINGS = 2
_TOLD_WARNINGS = 5
_OPTIONS_AS_CHOICES = {  # the messages are written for the command line
    r"Choose with --from .*": "Choose above, under Leaves.",
    r"name a dialect, such as .*": "change the dialect.",
    r"Choose with --encoding .*": "Choose above.",
    r"with --(?:encoding|from(?! \w))": "above",
    r"(?:use|read the file with) --from (\w+)": r"choose the format “\1”",
}


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget | None, sources: Sequence[Path | CorpusFile], project: Path) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import")
        self.resize(920, 560)
        self._sources = sources
        self.dialect = DialectChooser()
        self.dialect.changed.connect(self._refresh)
        self.format = self._choice("Format", _FORMATS)
        self.encoding = self._choice("Encoding", ENCODINGS)
        self.language = self._choice("Split as", {name: name for name in languages()})
        self._language_label = label("Split as")
        self.heading = label("", "heading", wrap=True)
        self.sentences = table("The first sentences", ["Id", "Words", "Annotation"], wide_column=1)
        self.problem = label("", "warning", wrap=True)
        self.import_button, cancel = dialog_button("Import", is_default=True), dialog_button("Cancel")
        self.import_button.clicked.connect(self.accept)
        cancel.clicked.connect(self.reject)
        choices = row(
            *(label("Format"), self.format, label("Encoding"), self.encoding),
            *(self._language_label, self.language, None),
            gap=10,
        )
        where = label(f"Your work goes into {project}. The source is left as it is.", "faint", wrap=True)
        buttons = row(None, cancel, self.import_button)
        self.setLayout(
            column(
                self.heading,
                choices,
                self.dialect,
                self.sentences,
                self.problem,
                where,
                buttons,
                gap=12,
                margin=18,
            )
        )
        self._refresh()
        self.import_button.setFocus()

    def options(self) -> ReadOptions:
        format = self.format.currentData()
        if dialect := self.dialect.chosen():
            format = f"{format or self.dialect.format}:{dialect}"
        return ReadOptions(format, self.encoding.currentData(), self.language.currentData())

    def _choice(self, name: str, titles: Mapping[str, str]) -> QComboBox:
        box = automatic_choice(name, titles)
        box.currentIndexChanged.connect(lambda _: self._choose(box))
        return box

    def _choose(self, box: QComboBox) -> None:
        if box is self.format:
            self.dialect.set_format(box.currentData() or "")
        self._refresh()

    def _refresh(self) -> None:
        self.sentences.clear()
        options, found = self.options(), None
        try:
            found = run_with_progress(self, "Looking at the file", lambda _: preview(self._sources, options))
            problem = self._show(found)
        except AmbiguousDialectError as error:
            self.dialect.show_dialect(error.format, None)
            self.dialect.unfold()
            problem = _without_options(str(error))
        except (InputError, OSError) as error:
            self.dialect.set_format(self.dialect.format if self.dialect.chosen() else "")
            problem = _without_options(str(error))
        self.problem.setText(problem)
        self.problem.setVisible(bool(problem))
        self.heading.setVisible(found is not None)
        for widget in (self._language_label, self.language):
            widget.setVisible(found is not None and found.document.format == "text")
        has_trees = found is not None and not all(isinstance(entry, Damage) for entry in found.entries)
        self.import_button.setEnabled(has_trees)

    def _show(self, found: Preview) -> str:
        """Fill in the preview, and return what the user should check."""
        document = found.document
        others = f" and {counted(found.files - 1, 'more file')}" if found.files > 1 else ""
        self.heading.setText(f"{Path(document.name).name}{others}")
        encoding = document.encoding.removesuffix("-le").removesuffix("-be")
        for box, recognised in (
            (self.format, _FORMATS[document.format]),
            (self.encoding, ENCODINGS.get(encoding, encoding)),
            (self.language, document.language),
        ):
            if box.currentIndex() == 0:
                box.setItemText(0, f"{recognised} (automatic)")
        self.dialect.show_dialect(document.format, document.dialect)
        self.sentences.addTopLevelItems([QTreeWidgetItem(_cells(entry)) for entry in found.entries])
        remarks = found.warnings[:_SHOWN_WARNINGS]
        if broken := sum(isinstance(entry, Damage) for entry in found.entries):
            remarks.append(
                f"{broken} of the {len(found.entries)} sentences shown cannot be read. If the choices "
                "above are right, they are kept in a list where you can repair them."
            )
        if found.encoding_is_guess:
            remarks.append("The encoding is a guess. Check the accented letters.")
        return "\n".join(remarks)


def tell_warnings(parent: QWidget | None, warnings: Sequence[str]) -> None:
    """After an import, what its sentences have lost."""
    if warnings:
        more = [f"… and {len(warnings) - _TOLD_WARNINGS:,} more."] if len(warnings) > _TOLD_WARNINGS else []
        tell(parent, "Not everything was imported", "\n\n".join([*warnings[:_TOLD_WARNINGS], *more]))


def _without_options(message: str) -> str:
    for pattern, replacement in _OPTIONS_AS_CHOICES.items():
        message = re.sub(pattern, replacement, message)
    return message


def _cells(entry: Entry) -> list[str]:
    if isinstance(entry, Damage):
        return [entry.sentence_id, f"Line {entry.line}: {_without_options(entry.cause)}", "⚠ broken"]
    words = " ".join(
        word.text[:100].replace(" ", "␣") for word in (entry.words or entry.terminals)[:_SHOWN_WORDS]
    )
    has_tags = any(word.tag for word in entry.words)
    annotation = counted(len(entry.phrases), "phrase") if entry.phrases else "tags" if has_tags else "none"
    if any(word.lemma for word in entry.words):
        annotation += ", lemmas"
    return [entry.id[:40], words, annotation]
