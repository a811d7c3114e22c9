"""Making a project from files or from trees. It appears whole, or not at all."""

import getpass
import json
import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from annotator.formats.errors import Damage, FormatError
from annotator.formats.provenance import Document, Section
from annotator.formats.reading import CorpusFile, Entry, ReadOptions, corpus_files, open_document, unreadable
from annotator.formats.writing import entry_provenance
from annotator.project import order
from annotator.project.codec import encode_text, encode_tree, storable, words_of
from annotator.project.errors import ProjectError
from annotator.project.key_runs import KeyRuns
from annotator.project.locations import projects_folder
from annotator.project.node_table import BlockBuilder
from annotator.project.originals import Fingerprint, path_from
from annotator.project.snapshot import BLOCK_SIZE
from annotator.project.storage.rows import (
    BlockContents,
    BlockRow,
    DamageRow,
    DocumentRow,
    Original,
    Row,
    SectionRow,
    SentenceRow,
    Setting,
)
from annotator.project.storage.sqlite.migrations import new_project

Progress = Callable[[float, int], None]
"""Is told the share that is done and the sentences so far. It may raise, to cancel."""

PROGRESS_STEP = 200  # sentences
_LAST_NUMBER = re.compile(r"[0-9]{1,9}$")


def import_files(
    sources: Sequence[Path | CorpusFile],
    path: Path,
    options: ReadOptions | None = None,
    progress: Progress | None = None,
    warnings: list[str] | None = None,
) -> int:
    """Make a project of files and folders, and return the number of sentences."""
    return create_project(entries_of_files(sources, options or ReadOptions(), progress, warnings), path)


def entries_of_files(
    sources: Sequence[Path | CorpusFile],
    options: ReadOptions,
    progress: Progress | None,
    warnings: list[str] | None = None,
) -> Iterator[Entry]:
    """`warnings` is extended by what sound sentences have lost."""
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
                if warnings is not None:
                    warnings += opened.warnings
        except FormatError as error:
            if len(files) == 1:
                raise
            yield unreadable(file, error)
        done += size


def create_project(entries: Iterable[Entry], path: Path) -> int:
    """Make a project of trees and broken sentences, and return the number of trees."""
    if path.parent == projects_folder():
        path.parent.mkdir(parents=True, exist_ok=True)
    with new_project(path) as insert:
        insert(Setting("annotator", json.dumps(login_name())))
        importer = Importer(insert, path, Extent())
        for entry in entries:
            importer.add(entry)
        importer.finish()
        if importer.sentences >= order.NOTED_FROM:
            insert(order.note(KeyRuns([range(1, importer.sentences + 1)])))
    return importer.sentences


class Extent(NamedTuple):
    """The highest keys that a project has given out."""

    document: int = 0
    section: int = 0
    place: int = 0
    sentence: int = 0
    highest_number: int = 0  # among the sentences' ids


class Importer:
    """Turns entries into the rows that follow those of `extent`."""

    def __init__(self, insert: Callable[[Row], object], path: Path, extent: Extent) -> None:
        self.insert, self.path, self.extent = insert, path, extent
        self.documents: dict[Document, int] = {}
        self.sections: dict[Section, SectionRow] = {}
        self.place, self.sentences, self.highest_number = extent.place, 0, extent.highest_number
        self.first_damage: Damage | None = None
        self.block = BlockBuilder()

    def add(self, entry: Entry) -> None:
        if (self.place + 1) % BLOCK_SIZE == 0:
            self._end_block()
        self.place += 1
        source = entry_provenance(entry)
        original = Original(self.place, None, self.place, 0, b"", b"", None)
        if source:
            section = self._section(source.document, source.section)
            texts = encode_text(source.before), encode_text(source.text)
            original = Original(self.place, section, source.number, source.line, *texts, None)
        if isinstance(entry, Damage):
            self.first_damage = self.first_damage or entry
            self.insert(original)
            self.insert(DamageRow(self.place, entry.line, storable(entry.sentence_id), storable(entry.cause)))
            name = entry.sentence_id
        else:
            tree = entry if entry.id else replace(entry, id=str(self.place))
            as_read = source.tree if source else tree
            self.insert(original._replace(tree=encode_tree(as_read) if as_read else None))
            own_tree = None if as_read == tree else encode_tree(tree)
            self.sentences += 1
            key = self.extent.sentence + self.sentences
            self.insert(SentenceRow(key, self.place, 0, 0, storable(tree.id), words_of(tree), own_tree))
            self.block.add(key, tree)
            name = tree.id
        number = _LAST_NUMBER.search(name)
        self.highest_number = max(self.highest_number, int(number[0]) if number else 0)

    def _end_block(self) -> None:
        number = self.place // BLOCK_SIZE
        # A block that has earlier sentences is outdated by the new ones, and the next search makes it afresh.
        if not self.extent.place or number > self.extent.place // BLOCK_SIZE:
            self.insert(BlockRow(number, 0))
            self.insert(BlockContents(number, *self.block.finish()))
        self.block = BlockBuilder()

    def _section(self, document: Document, section: Section) -> int:
        if section not in self.sections:
            parent = self._section(document, section.parent) if section.parent else None
            owners = self._document(document), parent
            self.sections[section] = SectionRow(
                self.extent.section + len(self.sections) + 1, *owners, encode_text(section.opening), None
            )
        return self.sections[section].id

    def _document(self, document: Document) -> int:
        if document not in self.documents:
            self.documents[document] = self.extent.document + len(self.documents) + 1
            file = Path(document.name)
            is_file = bool(document.relative_name) and file.is_file() and os.access(file, os.R_OK)
            row = DocumentRow(
                self.documents[document],
                storable(path_from(self.path, file)) if is_file else "",
                storable(document.relative_name),
                *(document.format, document.encoding, document.byte_order_mark, document.newline),
                document.language
                or document.dialect,  # only running text has the one, and it lacks the other
                *(Fingerprint.of(file) if is_file else (None, None, None)),
            )
            self.insert(row)
        return self.documents[document]

    def finish(self) -> None:
        if not self.sentences:
            reason = f" {self.first_damage}" if self.first_damage else ""
            purpose = "add" if self.extent.place else "make a project of"
            raise ProjectError(f"There is no sentence to {purpose}.{reason}")
        self._end_block()
        for section, row in self.sections.items():
            self.insert(
                row if section.closing is None else row._replace(closing=encode_text(section.closing))
            )
        self.insert(Setting("highest_number", json.dumps(self.highest_number)))


def login_name() -> str:
    try:
        return storable(getpass.getuser())
    except (OSError, KeyError, ImportError):
        return "annotator"
