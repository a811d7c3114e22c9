"""Everybody's version of a sentence, with who changed what and when."""

from functools import partial
from typing import NamedTuple

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QDialog, QWidget

from annotator.corpus.agreement.curation import agree, require_same_sentence
from annotator.corpus.agreement.history import Step, history
from annotator.corpus.agreement.matching import B
from annotator.corpus.agreement.versions import AGREED, title_of, versions_of
from annotator.drawing.figure import Marks
from annotator.editing.editor import Editor
from annotator.gui.common import widgets
from annotator.gui.files.backups_dialog import moment
from annotator.gui.review.annotators.heading import SentenceHeading
from annotator.gui.review.annotators.marks import marks_of
from annotator.gui.review.excerpt_view import Excerpt, ExcerptView
from annotator.gui.review.table import Cell, Column, Table
from annotator.project import Status
from annotator.project.snapshot import Record, Snapshot
from parsers.errors import InputError

_KEYS = "↑ ↓ another version · ← → through its edits · PgUp, PgDown another sentence"


class _Version(NamedTuple):
    name: str
    record: Record


class VersionsDialog(QDialog):
    def __init__(self, parent: QWidget, editor: Editor) -> None:
        super().__init__(parent)
        self.setWindowTitle("Versions")
        self._project, self.key = editor.project, editor.key
        self._wanted: str | None = None  # whose version was looked at last
        self.heading = SentenceHeading(self._go)
        self.view = ExcerptView("", editor.scheme)
        self.versions = Table[_Version](
            "Versions", (Column("Version", 1), Column("Status", 16)), _version_cells
        )
        self.versions.chosen.connect(self._choose_version)
        columns = (
            Column("When", 23, "faint"),
            Column("Who", 14),
            Column("Action", 0.3),
            Column("Change", 0.7),
        )
        self.steps = Table[Step]("History", columns, _step_cells)
        self.steps.placeholder = "Nobody has edited this version. It is as it was imported."
        self.steps.chosen.connect(self._show_step)
        self.state = widgets.ElidedLabel("faint")
        self.adopt = widgets.button("Adopt as the agreed version", self._adopt)
        project = editor.project
        is_annotator = project.is_shared and project.annotator != AGREED
        self.adopt.setVisible(not (project.read_only or is_annotator))
        self._arrange()
        for key, step in {
            "Up": partial(self.versions.step, -1),
            "Down": partial(self.versions.step, 1),
            "Left": partial(self._step, 1),
            "Right": partial(self._step, -1),
            "PgUp": partial(self._go, -1),
            "PgDown": partial(self._go, 1),
        }.items():
            QShortcut(QKeySequence(key), self).activated.connect(step)
        self.resize(parent.window().size() * 0.94)
        self._load()

    def _arrange(self) -> None:
        tables = widgets.row(self.versions, self.steps, gap=10)
        bottom = widgets.row(self.state, self.adopt, widgets.button("Close", self.reject), gap=8)
        self.setLayout(column := widgets.column(self.heading, self.view, tables, bottom, gap=10, margin=14))
        for box, index, share in (
            (tables, 0, 1),
            (tables, 1, 3),
            (bottom, 0, 1),
            (column, 1, 7),
            (column, 2, 3),
        ):
            box.setStretch(index, share)

    def _go(self, step: int) -> None:
        if (key := self._project.neighbour(self.key, step)) is not None:
            self.key = key
            self._load()

    def _load(self) -> None:
        name, words, _ = self._project.summary(self.key)
        self.heading.show_sentence(f"Sentence {name}", words)
        with Snapshot(self._project.path) as snapshot:
            records = versions_of(snapshot, self.key, [AGREED, *snapshot.annotators()])
            records = records or {AGREED: snapshot.record(self.key)}
        rows = list(records)
        begun = (name for name, record in records.items() if record.status is not Status.UNTOUCHED)
        shown = self._wanted if self._wanted in records else next(begun, rows[0])
        self.versions.set_items(
            [_Version(*each) for each in records.items()],
            rows.index(shown),
        )
        self._show_version()

    @property
    def _version(self) -> _Version:
        return self.versions.items[self.versions.row or 0]

    def _choose_version(self, row: int) -> None:
        self._wanted = self.versions.items[row].name
        self._show_version()

    def _show_version(self) -> None:
        version = self._version
        with Snapshot(self._project.path) as snapshot:
            self.steps.set_items(history(snapshot, self.key, version.name)[::-1])
        self.view.title.setText(" · ".join([title_of(version.name), *version.record.tree.comments]))
        self.view.show_excerpt(Excerpt(version.record.tree, Marks(), is_whole=True))
        self.adopt.setEnabled(version.name != AGREED)
        self.state.setText(_KEYS)

    def _step(self, direction: int) -> None:
        if self.steps.items:
            self.steps.step(direction)

    def _show_step(self, row: int) -> None:
        version = self._version
        step = self.steps.items[row]
        changed = [node_id for each in step.differences[:1] for node_id in each.ids(B)]
        self.view.title.setText(f"{title_of(version.name)}, after the edit of {moment(step.time)}")
        self.view.show_excerpt(
            Excerpt(step.tree, marks_of(step.tree, B, step.differences), changed, is_whole=True)
        )
        self.adopt.setEnabled(version.name != AGREED and row == 0)

    def _adopt(self) -> None:
        version = self._version
        try:
            require_same_sentence(self._project.sentence(self.key).tree, version.record.tree)
            agree(self._project.batch_writer(), [(self.key, version.record.tree)])
        except InputError as error:
            self.state.setText(str(error))
            return
        self._project.reload()
        self._load()
        self.state.setText(f"The tree of {version.name} is the agreed version now.")


def _version_cells(version: _Version) -> list[str | Cell]:
    status = version.record.status
    name = Cell(title_of(version.name), "secondary" if version.name == AGREED else "ink")
    return [name, f"{widgets.STATUS_SIGNS[status]} {status}"]


def _step_cells(step: Step) -> list[str]:
    return [moment(step.time), step.annotator, step.action, step.description]
