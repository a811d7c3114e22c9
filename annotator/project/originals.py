"""What a project keeps of its source files: their text, their broken sentences and their fingerprints."""

import hashlib
import os
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

from annotator.formats.errors import Damage
from annotator.formats.provenance import Document, Provenance, Section, with_provenance
from annotator.formats.reading import CorpusFile, Entry, reread
from annotator.project.codec import decode_text, decode_tree, encode_text, encode_tree, words_of
from annotator.project.database import explained, uri
from annotator.project.errors import ProjectError
from annotator.project.store import Revision, Statement, Store, Version
from parsers.trees import Tree


class BrokenSentence(NamedTuple):
    place: int
    damage: Damage


class Fingerprint(NamedTuple):
    size: int
    modified: int
    sha256: str

    @staticmethod
    def of(path: Path) -> "Fingerprint":
        with path.open("rb") as stream:
            status = os.fstat(stream.fileno())
            return Fingerprint(
                status.st_size, status.st_mtime_ns, hashlib.file_digest(stream, "sha256").hexdigest()
            )

    def fits(self, path: Path) -> bool:
        """Content is compared only if the time has changed and the size has not, as after a checkout."""
        status = path.stat()
        if status.st_size != self.size or status.st_mtime_ns == self.modified:
            return status.st_size == self.size
        return _sha256(path, status.st_mtime_ns) == self.sha256


@cache
def _sha256(path: Path, modified: int) -> str:
    """Computed once for each time of modification."""
    return Fingerprint.of(path).sha256


def path_from(project: Path, file: Path) -> str:
    """Relative where possible, so that a folder with both can be moved."""
    try:
        return Path(os.path.relpath(file.resolve(), project.resolve().parent)).as_posix()
    except ValueError:  # on another drive
        return str(file.resolve())


_SOURCE_COLUMNS = "o.section, o.number, o.line, o.filler, o.text"
_ENTRIES = f"""
    SELECT o.place, {_SOURCE_COLUMNS}, o.tree, s.id, s.hidden, s.tree, r.tree
    FROM originals o
    LEFT JOIN sentences s ON s.hidden IN (0, 1) AND s.place = o.place
    LEFT JOIN versions v ON v.sentence = s.id AND v.annotator = ?
    LEFT JOIN revisions r ON r.id = v.revision
    ORDER BY o.place, s.part
"""


class Originals:
    def __init__(self, store: Store) -> None:
        self._store = store

    def first_tree(self, key: int) -> str:
        """The sentence before any edit."""
        sql = "SELECT coalesce(s.tree, o.tree) FROM sentences s JOIN originals o USING (place) WHERE s.id = ?"
        return str(self._store.query(sql, key)[0][0])

    # Files

    def files(self) -> dict[int, tuple[Path, Fingerprint]]:
        """By document. Pasted text has no file."""
        rows = self._store.query(
            "SELECT id, path, size, modified, sha256 FROM documents WHERE sha256 IS NOT NULL"
        )
        return {document: (self._located(path), Fingerprint(*rest)) for document, path, *rest in rows}

    def corpus_files(self) -> list[CorpusFile]:
        """The source files that still exist, to be imported again."""
        rows = self._store.query("SELECT path, relative_name FROM documents WHERE path != '' ORDER BY id")
        return [CorpusFile(file, name) for path, name in rows if (file := self._located(path)).is_file()]

    def _located(self, stored: str) -> Path:
        return Path(os.path.normpath(self._store.path.resolve().parent / stored))

    def changed_files(self) -> list[Path]:
        """A file that is gone has not changed: projects are sent to colleagues without their sources."""
        return [path for path, fingerprint in self.files().values() if _has_changed(path, fingerprint)]

    def accept_files(self, paths: Sequence[Path]) -> None:
        """From now on, compare these source files with what they are now."""
        update = "UPDATE documents SET size = ?, modified = ?, sha256 = ? WHERE id = ?"
        found = [(document, path) for document, (path, _) in self.files().items() if path in paths]
        self._store.commit(
            statements=[(update, (*Fingerprint.of(path), document)) for document, path in found]
        )

    def relocation(self, project: Path) -> list[Statement]:
        """What keeps the paths right in a copy of the project at another place."""
        update = "UPDATE documents SET path = ? WHERE id = ?"
        return [
            (update, (path_from(project, path), document)) for document, (path, _) in self.files().items()
        ]

    def formats(self) -> list[str]:
        """The format of each document."""
        return [name for (name,) in self._store.query("SELECT format FROM documents ORDER BY id")]

    @cached_property
    def _sections(self) -> dict[int, tuple[Document, Section]]:
        documents = {}
        columns = "id, path, format, encoding, byte_order_mark, newline, language, relative_name"
        for key, path, format, encoding, mark, *rest in self._store.query(f"SELECT {columns} FROM documents"):
            name = str(self._located(path)) if path else "pasted text"
            documents[key] = Document(name, format, encoding, bool(mark), *rest)
        sections: dict[int, tuple[Document, Section]] = {}
        rows = self._store.query("SELECT id, document, parent, opening, closing FROM sections ORDER BY id")
        for key, document, parent, opening, trailer in rows:
            section = Section(parent=sections[parent][1]) if parent else documents[document].root
            section.opening = decode_text(opening)
            section.closing = None if trailer is None else decode_text(trailer)
            sections[key] = documents[document], section
        return sections

    def _source(self, section: int, number: int, line: int, filler: bytes, text: bytes) -> Provenance:
        return Provenance(*self._sections[section], number, line, decode_text(filler), decode_text(text))

    # Broken sentences

    def broken(self, limit: int = -1) -> list[BrokenSentence]:
        rows = self._store.query("SELECT place FROM damage ORDER BY place LIMIT ?", limit)
        return [BrokenSentence(place, self._damage(place)) for (place,) in rows]

    def is_complete(self) -> bool:
        """False if a file was read only in part, which leaves an original with neither text nor tree."""
        return not self._store.query(
            "SELECT 1 FROM originals WHERE tree IS NULL AND length(text) = 0 LIMIT 1"
        )

    def broken_count(self) -> int:
        return int(self._store.query("SELECT count(*) FROM damage")[0][0])

    def _damage(self, place: int) -> Damage:
        columns = f"d.line, d.name, d.cause, {_SOURCE_COLUMNS}"
        sql = f"SELECT {columns} FROM damage d JOIN originals o USING (place) WHERE place = ?"
        for line, name, cause, *source in self._store.query(sql, place):
            return Damage(self._source(*source), line, name, cause)
        raise ProjectError("That sentence is not broken.")

    def repair(self, place: int, text: str) -> int:
        """The text may hold several sentences, or none, which removes the broken one."""
        broken = self._damage(place).source
        text = broken.document.newline.join(text.replace("\r\n", "\n").split("\n"))
        trees = reread(broken, text)
        statements: list[Statement] = [("DELETE FROM damage WHERE place = ?", (place,))]
        if len(trees) == 1:
            update = "UPDATE originals SET text = ?, tree = ? WHERE place = ?"
            statements.append((update, (encode_text(text.rstrip()), encode_tree(trees[0]), place)))
        for part, tree in enumerate(trees):
            row = (place, part, tree.id, words_of(tree), encode_tree(tree) if len(trees) > 1 else None)
            statements.append(("INSERT INTO sentences VALUES (NULL, ?, ?, 0, ?, ?, ?)", row))
        self._store.commit(statements=statements)
        return len(trees)

    # Everything, in order

    def entries(self, annotator: str, keys: Sequence[int] | None) -> Iterator[Entry]:
        """What is true now is fixed now. The iterator has its own connection, so any thread may run it."""
        waiting = {}
        for row in self._store.unsaved.values():
            if isinstance(row, Version):
                revision = self._store.get(Revision, row.revision)
                waiting[row.sentence] = revision.tree if revision else None
        broken = {} if keys is not None else dict(self.broken())
        self._sections  # noqa: B018 (loaded in this thread)
        return self._read_entries(annotator, None if keys is None else set(keys), waiting, broken)

    def _read_entries(
        self, annotator: str, keys: set[int] | None, waiting: dict[int, str | None], broken: dict[int, Damage]
    ) -> Iterator[Entry]:
        path = self._store.path
        address = uri(path.resolve(), "mode=ro")
        with (
            explained(path),
            # An export that fails leaves this unfinished, and another thread then closes it.
            closing(sqlite3.connect(address, uri=True, check_same_thread=False)) as connection,
        ):
            carried = ""  # remarks that stood before sentences which were joined to others
            for place, *columns, original, key, hidden, first, edited in connection.execute(
                _ENTRIES, (annotator,)
            ):
                if place in broken:
                    yield broken[place]
                if key is None or (keys is not None and key not in keys):
                    continue
                source = self._source(*columns) if columns[0] else None
                if hidden:
                    carried += source.before.rstrip() if source and not first else ""
                    continue
                if source:
                    before = _last_break(source) if first and original else source.before
                    source, carried = source._replace(before=carried + before), ""
                yield _sourced(waiting.get(key, edited) or first, original, source)


def _last_break(source: Provenance) -> str:
    """The white space that separates a split-off part from the part before it."""
    return source.before[len(source.before.rstrip()) :] or source.document.newline


def _sourced(current: str | None, original: str | None, source: Provenance | None) -> Tree:
    as_read = decode_tree(original) if original else None
    tree = decode_tree(current) if current else as_read
    assert tree
    if source and not as_read:  # one of several that were typed in place of a broken sentence
        source = source._replace(text="")
    return with_provenance(tree, source and source._replace(tree=as_read))


def _has_changed(path: Path, fingerprint: Fingerprint) -> bool:
    try:
        return not fingerprint.fits(path)
    except OSError:
        return False
