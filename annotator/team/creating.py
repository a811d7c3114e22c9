"""Making a team's project of a project file, be it one person's or a team's backup."""

import json
import tempfile
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from annotator.project import ProjectError, Status
from annotator.project.codec import decode_tree, encode_tree
from annotator.project.importing import PROGRESS_STEP, Progress
from annotator.project.storage import team_backup
from annotator.project.storage.postgres.address import Address
from annotator.project.storage.postgres.loading import DOCUMENT_COLUMNS, Loader, new_database
from annotator.project.storage.rows import (
    AGREED,
    DamageRow,
    DocumentRow,
    Original,
    Revision,
    SectionRow,
    SentenceRow,
    Setting,
    Version,
)
from annotator.project.storage.storage import Storage
from annotator.project.storage.team_backup import AssignmentRow, BackupRow, LoggedEdit
from annotator.project.storage.team_rows import Member, Question, SharedEdit, SharedRevision
from annotator.project.storage.working_copy import Alternative, RevisionName
from annotator.team.settings import TEAM_SETTINGS, for_the_team


class Created(NamedTuple):
    sentences: int
    manager: str
    members: list[Member]  # the others, which only a backup has
    people: list[str]  # who have versions


def create_team(address: Address, path: Path, progress: Progress | None = None) -> Created:
    """The caller becomes the first manager. The file is not changed, and may be open elsewhere."""
    with tempfile.TemporaryDirectory() as folder, new_database(address) as loader:
        with closing(Storage(path, read_only=True)) as source:
            source.copy_to(Path(folder, "source"), ())
        with closing(Storage(Path(folder, "source"), read_only=True)) as storage:
            return _Upload(storage, loader, progress).run(path)


class _Upload:
    """The owner's versions become the team's agreed ones, so that the team's export is at first the file's.

    An owner who is a person keeps them under their own name too, without what was agreed on top of them.
    """

    def __init__(self, storage: Storage, loader: Loader, progress: Progress | None) -> None:
        self._storage, self._loader, self._progress = storage, loader, progress
        self._owner: str = storage.setting("annotator", "")
        self._total = storage.sentences.count()

    def _rows(self, kind: Any) -> Iterator[Any]:
        return team_backup.every_row(self._storage.database, kind)

    def run(self, path: Path) -> Created:
        backup, copy = next(self._rows(BackupRow), None), self._loader.copy
        if backup and backup.format > team_backup.FORMAT:
            raise ProjectError(f"{path}: A newer release made this backup. Update the program to restore it.")
        documents = ([getattr(row, name) for name in DOCUMENT_COLUMNS] for row in self._rows(DocumentRow))
        copy("documents", DOCUMENT_COLUMNS, documents)
        copy("sections", SectionRow._fields, self._rows(SectionRow))
        copy("originals", Original._fields, self._originals())
        copy("damage", DamageRow._fields, self._rows(DamageRow))
        copy("sentences", SentenceRow._fields, map(self._starting_point, self._rows(SentenceRow)))
        settings = (for_the_team(row) for row in self._rows(Setting) if row.name in TEAM_SETTINGS)
        copy("settings", Setting._fields, settings)
        copy("revisions", SharedRevision._fields, self._revisions())
        self._copy_edits()
        members = self._loader.add_members(self._rows(Member))
        copy("assignments", AssignmentRow._fields, self._rows(AssignmentRow))
        copy("questions", Question._fields, self._rows(Question))
        self._loader.finish(backup.project if backup else None, self._storage.setting("highest_number", 0))
        people = [name for name in self._storage.history.annotators() if name != AGREED]
        return Created(self._total, self._loader.login, members, people)

    def _originals(self) -> Iterator[Original]:
        for count, original in enumerate(self._rows(Original)):
            if self._progress and count % PROGRESS_STEP == 0:
                self._progress(min(count / max(self._total, 1), 1), count)
            yield original

    def _starting_point(self, row: SentenceRow) -> SentenceRow:
        """Where the owner has corrected, split or joined the text, annotators begin with those words."""
        version = self._storage.get(Version, row.id, self._owner) if self._owner != AGREED else None
        revision = version and version.words != row.words and self._storage.get(Revision, version.revision)
        if not (version and revision):
            return row
        tree = decode_tree(revision.tree)
        words = [word._replace(parent=0, edge="", secondary=(), coindex=None, tag="") for word in tree.words]
        bare = replace(tree, terminals=tuple(words), phrases=())
        return row._replace(words=version.words, tree=encode_tree(bare)) if words else row

    def _names(self, annotator: str) -> list[str]:
        return list(dict.fromkeys([AGREED, annotator])) if annotator == self._owner else [annotator]

    def _revisions(self) -> Iterator[SharedRevision]:
        authors = {
            row.revision: row.author for row in self._rows(RevisionName) if row.author != row.annotator
        }
        for revision in self._rows(Revision):
            links = {
                "id": _id(revision.id),
                "parent": _id(revision.parent),
                "partner_revision": _id(revision.partner_revision),
                "batch": _id(revision.batch),
                "own": "" if revision.own == 0 else _id(revision.own),
                "author": authors.get(revision.id, revision.annotator),
            }
            shared = SharedRevision(**(revision._asdict() | links))
            for name in self._names(revision.annotator):
                if name == AGREED:
                    yield shared._replace(annotator=name)
                elif revision.partner:  # undo stops here, as only curators change the list
                    yield shared._replace(
                        parent=None, partner=None, partner_revision=None, partner_hidden=None
                    )
                elif revision.own is None:
                    yield shared

    def _copy_edits(self) -> None:
        """The edits of a backup's log, and one for each version and alternative."""
        versions: list[tuple[int, str, str]] = []
        alternatives: list[tuple[int, str, str]] = []
        times: dict[tuple[int, str], float] = {}

        def edits() -> Iterator[SharedEdit]:
            for number, each in enumerate(self._rows(LoggedEdit)):
                place = each.annotator, f"log{number}", each.sentence, None, None, None
                times[each.sentence, each.annotator] = each.time
                yield SharedEdit(*place, None, [], each.status, "", each.time, each.author)
            for version in self._versions():
                versions.append((version.sentence, version.annotator, f"version{version.sentence}"))
                yield _edit(version, versions[-1][-1], times.get(version[:2], 0))
            for other in self._rows(Alternative):
                alternatives.append((other.sentence, other.annotator, f"other{len(alternatives)}"))
                version = Version(
                    other.sentence, other.annotator, other.revision, "[]", other.status, other.words
                )
                yield _edit(version, alternatives[-1][-1], other.time)._replace(author=other.author)

        self._loader.copy("edits", SharedEdit._fields, edits())
        self._loader.copy("versions", ("sentence", "annotator", "edit"), versions)
        self._loader.copy("alternatives", ("sentence", "annotator", "edit"), alternatives)

    def _versions(self) -> Iterator[Version]:
        owners, others = set[int](), set[int]()
        for version in self._rows(Version):
            (owners if version.annotator == self._owner else others).add(version.sentence)
            for name in self._names(version.annotator):
                is_personal = name == self._owner != AGREED
                yield self._before_agreement(version) if is_personal else version._replace(annotator=name)
        if self._owner != AGREED:  # in the file, the imported trees were the owner's side of a comparison
            for key in sorted(others - owners):
                if row := self._storage.get(SentenceRow, key):
                    yield Version(key, self._owner, None, "[]", Status.UNTOUCHED, row.words)

    def _before_agreement(self, version: Version) -> Version:
        revision = self._storage.get(Revision, version.revision)
        while revision and revision.own is not None:
            version = version._replace(
                revision=revision.parent, status=revision.status_before or version.status
            )
            revision = self._storage.get(Revision, revision.parent)
        undone = [self._storage.get(Revision, number) for number in json.loads(version.undone)]
        can_redo = all(each and each.own is None and not each.partner for each in undone)
        return version if can_redo else version._replace(undone="[]")


def _id(number: int | None) -> str | None:
    return None if number is None else str(number)


def _edit(version: Version, id: str, time: float) -> SharedEdit:
    undone = list(map(str, json.loads(version.undone)))
    place = version.annotator, id, version.sentence, None, None, None
    return SharedEdit(
        *place, _id(version.revision), undone, version.status, version.words, time, version.annotator
    )
