"""Adding further text at the end of a team's project."""

from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

from annotator.project.errors import ProjectError
from annotator.project.storage.postgres.loading import DOCUMENT_COLUMNS, Extension
from annotator.project.storage.rows import DamageRow, DocumentRow, Original, SectionRow, SentenceRow
from annotator.project.storage.storage import Storage
from annotator.project.storage.team_backup import every_row


def add_imported(extension: Extension, path: Path) -> int:
    """`path` is a project that has just been imported. Returns the number of its sentences."""
    with closing(Storage(path, read_only=True)) as storage:

        def rows(kind: Any) -> Iterator[Any]:
            return every_row(storage.database, kind)

        _, _, places, sentences = storage.sources.highest_ids()
        last = extension.make_room(places, sentences, storage.setting("highest_number", 0))
        if taken := extension.document_names() & {row.relative_name for row in rows(DocumentRow)}:
            raise ProjectError(f"A file “{min(taken)}” is in the project already. Nothing was added.")

        documents = (row._replace(id=row.id + last.document) for row in rows(DocumentRow))
        extension.insert("documents", DOCUMENT_COLUMNS, documents)
        sections = (
            row._replace(
                id=row.id + last.section,
                document=row.document + last.document,
                parent=row.parent and row.parent + last.section,
            )
            for row in rows(SectionRow)
        )
        extension.insert("sections", SectionRow._fields, sections)
        originals = (
            row._replace(place=row.place + last.place, section=row.section and row.section + last.section)
            for row in rows(Original)
        )
        extension.insert("originals", Original._fields, originals)
        damage = (row._replace(place=row.place + last.place) for row in rows(DamageRow))
        extension.insert("damage", DamageRow._fields, damage)
        added = (
            row._replace(id=row.id + last.key, place=row.place + last.place) for row in rows(SentenceRow)
        )
        extension.insert("sentences", SentenceRow._fields, added)
    return sentences
