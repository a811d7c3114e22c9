"""Making a project from files or from trees. It appears whole, or not at all."""

import getpass
import json
import os
import re
import sqlite3
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from annotator.formats.errors import Damage, FormatError
from annotator.formats.provenance import Document, Section
from annotator.formats.reading import CorpusFile, Entry, ReadOptions, corpus_files, open_document, unreadable
from annotator.formats.writing import entry_provenance
from annotator.project import database
from annotator.project.codec import encode_text, encode_tree, storable, words_of
from annotator.project.errors import ProjectError
from annotator.project.locations import projects_folder
from annotator.project.node_table import BlockBuilder
from annotator.project.originals import Fingerprint, path_from
from annotator.project.snapshot import BLOCK_SIZE

Progress = Callable[[float, int], None]
"""Is told the share that is done and the sentences so far. It may raise, to cancel."""

PROGRESS_STEP = 200  # sentences
_LAST_NUMBER = re.compile(r"[0-9]{1,9}$")


def import_files(
    sources: Sequence[Path | CorpusFile],
    path: Path,
    options: ReadOptions | None = None,
    progress: Progress | None = None,
) -> int:
    """Make a project of files and folders, and return the number of sentences."""
    return create_project(_entries(sources, options or ReadOptions(), progress), path)


def _entries(
    sources: Sequence[Path | CorpusFile], options: ReadOptions, progress: Progress | None
) -> Iterator[Entry]:
    files = corpus_files(sources)
    sizes = [file.path.stat().st_size if file.path.is_file() else 0 for file in files]
    total, done, count = max(sum(sizes), 1), 0, 0
    for file, size in zip(files, sizes, strict=True):
        try:
            with open_document(file, options) as opened:
                for entry in opened.entries:
                    if progress and count % PROGRESS_STEP == 0:
                        progress(min((done + opened.bytes_read()) / total, 1), count)
                    count += 1
                    yield entry
        except FormatError as error:
            if len(files) == 1:
                raise
            yield unreadable(file, error)
        done += size


def create_project(entries: Iterable[Entry], path: Path) -> int:
    """Make a project of trees and broken sentences, and return the number of trees."""
    if path.parent == projects_folder():
        path.parent.mkdir(parents=True, exist_ok=True)
    with database.new_file(path) as connection:
        database.create_tables(connection)
        connection.execute("BEGIN")
        importer = _Importer(connection, path)
        for entry in entries:
            importer.add(entry)
        importer.finish()
        connection.execute("COMMIT")
    return importer.sentences


class _Importer:
    def __init__(self, connection: sqlite3.Connection, path: Path) -> None:
        self.execute = connection.execute
        self.path = path
        self.documents: dict[Document, int | None] = {}
        self.sections: dict[Section, int | None] = {}
        self.place = self.sentences = self.highest_number = 0
        self.first_damage: Damage | None = None
        self.block = BlockBuilder()

    def add(self, entry: Entry) -> None:
        if (self.place + 1) % BLOCK_SIZE == 0:
            self._end_block()
        self.place += 1
        source = entry_provenance(entry)
        origin: tuple[object, ...] = (None, self.place, 0, b"", b"")
        if source:
            section = self._section(source.document, source.section)
            origin = (
                section,
                source.number,
                source.line,
                encode_text(source.before),
                encode_text(source.text),
            )
        insert = "INSERT INTO originals VALUES (?, ?, ?, ?, ?, ?, ?)"
        if isinstance(entry, Damage):
            self.first_damage = self.first_damage or entry
            self.execute(insert, (self.place, *origin, None))
            row = (self.place, entry.line, storable(entry.sentence_id), storable(entry.cause))
            self.execute("INSERT INTO damage VALUES (?, ?, ?, ?)", row)
            name = entry.sentence_id
        else:
            tree = entry if entry.id else replace(entry, id=str(self.place))
            as_read = source.tree if source else tree
            self.execute(insert, (self.place, *origin, as_read and encode_tree(as_read)))
            own_tree = None if as_read == tree else encode_tree(tree)
            values = (self.place, storable(tree.id), words_of(tree), own_tree)
            self.execute("INSERT INTO sentences VALUES (NULL, ?, 0, 0, ?, ?, ?)", values)
            self.sentences += 1
            self.block.add(self.sentences, tree)
            name = tree.id
        number = _LAST_NUMBER.search(name)
        self.highest_number = max(self.highest_number, int(number[0]) if number else 0)

    def _end_block(self) -> None:
        number = self.place // BLOCK_SIZE
        self.execute("INSERT INTO blocks VALUES (?, 0)", (number,))
        self.execute("INSERT INTO block_contents VALUES (?, ?, ?)", (number, *self.block.finish()))
        self.block = BlockBuilder()

    def _section(self, document: Document, section: Section) -> int | None:
        if section not in self.sections:
            parent = section.parent and self._section(document, section.parent)
            row = (self._document(document), parent, encode_text(section.opening))
            self.sections[section] = self.execute(
                "INSERT INTO sections VALUES (NULL, ?, ?, ?, NULL)", row
            ).lastrowid
        return self.sections[section]

    def _document(self, document: Document) -> int | None:
        if document not in self.documents:
            file = Path(document.name)
            is_file = bool(document.relative_name) and file.is_file() and os.access(file, os.R_OK)
            row = (
                storable(path_from(self.path, file)) if is_file else "",
                storable(document.relative_name),
                *(document.format, document.encoding, document.byte_order_mark, document.newline),
                document.language,
                *(Fingerprint.of(file) if is_file else (None, None, None)),
            )
            self.documents[document] = self.execute(
                f"INSERT INTO documents VALUES (NULL{', ?' * 10})", row
            ).lastrowid
        return self.documents[document]

    def finish(self) -> None:
        if not self.sentences:
            reason = f" {self.first_damage}" if self.first_damage else ""
            raise ProjectError(f"There is no sentence to make a project of.{reason}")
        self._end_block()
        for section, key in self.sections.items():
            if section.closing is not None:
                self.execute(
                    "UPDATE sections SET closing = ? WHERE id = ?", (encode_text(section.closing), key)
                )
        for name, value in (("annotator", _user_name()), ("highest_number", self.highest_number)):
            self.execute("INSERT INTO settings VALUES (?, ?)", (name, json.dumps(value)))


def _user_name() -> str:
    try:
        return storable(getpass.getuser())
    except (OSError, KeyError, ImportError):
        return "annotator"
