"""What a project keeps of its source files: their text, their broken sentences and their fingerprints."""

import hashlib
import os
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

from annotator.formats.errors import Damage
from annotator.formats.provenance import Document, Provenance, Section, with_provenance
from annotator.formats.reading import CorpusFile, Entry, reread
from annotator.project.codec import decode_text, decode_tree, encode_text, encode_tree, words_of
from annotator.project.errors import ProjectError
from annotator.project.storage.database import Statement
from annotator.project.storage.rows import (
    DamageRow,
    DocumentRow,
    Original,
    Revision,
    Row,
    SectionRow,
    SentenceRow,
    Version,
)
from annotator.project.storage.sources import Checkpoint
from annotator.project.storage.storage import Storage
from parsers.trees import Tree

_PASTED = "pasted text"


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


class Originals:
    def __init__(self, storage: Storage, home: Path | None = None) -> None:
        """`home` is the project that a backup was made of. The stored paths are relative to it."""
        self._storage, self._queries, self._home = storage, storage.sources, home

    # Files

    def files(self) -> dict[int, tuple[Path, Fingerprint]]:
        """By document. Pasted text has no file."""
        return {
            row.id: (self._located(row.path), Fingerprint(row.size or 0, row.modified or 0, row.sha256))
            for row in self._storage.rows(DocumentRow)
            if row.sha256
        }

    def corpus_files(self) -> list[CorpusFile]:
        """The source files that still exist, to be imported again."""
        rows = [row for row in self._storage.rows(DocumentRow) if row.path]
        files = [CorpusFile(self._located(row.path), row.relative_name) for row in rows]
        return [file for file in files if file.path.is_file()]

    def _located(self, stored: str) -> Path:
        return Path(os.path.normpath((self._home or self._storage.path).resolve().parent / stored))

    def changed_files(self) -> list[Path]:
        """A file that is gone has not changed: projects are sent to colleagues without their sources."""
        return [path for path, fingerprint in self.files().values() if _has_changed(path, fingerprint)]

    def accept_files(self, paths: Sequence[Path]) -> None:
        """From now on, compare these source files with what they are now."""
        found = [(document, path) for document, (path, _) in self.files().items() if path in paths]
        updates = [self._queries.accepting(document, *Fingerprint.of(path)) for document, path in found]
        self._storage.commit(statements=updates)

    def relocation(self, project: Path) -> list[Statement]:
        """What keeps the paths right in a copy of the project at another place."""
        files = self.files().items()
        return [self._queries.relocating(document, path_from(project, path)) for document, (path, _) in files]

    def formats(self) -> list[str]:
        """The format of each document."""
        return [row.format for row in self._storage.rows(DocumentRow)]

    def forget(self) -> None:
        """Documents may have been added."""
        vars(self).pop("_sections", None)

    def has_dialect(self) -> bool:
        """Whether a document is in another than the usual dialect of its format."""
        return any(row.language and row.format != "text" for row in self._storage.rows(DocumentRow))

    @cached_property
    def _sections(self) -> dict[int, tuple[Document, Section]]:
        documents = {}
        for row in self._storage.rows(DocumentRow):
            name = str(self._located(row.path)) if row.path else _PASTED
            text = row.format, row.encoding, bool(row.byte_order_mark), row.newline
            language, dialect = (row.language, "") if row.format == "text" else ("", row.language)
            documents[row.id] = Document(name, *text, language, row.relative_name, dialect=dialect)
        sections: dict[int, tuple[Document, Section]] = {}
        for key, document, parent, opening, closing in self._storage.rows(SectionRow):
            section = Section(parent=sections[parent][1]) if parent else documents[document].root
            section.opening = decode_text(opening)
            section.closing = None if closing is None else decode_text(closing)
            sections[key] = documents[document], section
        return sections

    def _provenance(self, original: Original) -> Provenance | None:
        if original.section is None:
            return None
        texts = decode_text(original.filler), decode_text(original.text)
        return Provenance(*self._sections[original.section], original.number, original.line, *texts)

    def pasted(self) -> Iterator[Entry]:
        """What has no file behind it, as it was when it was added."""
        broken, last_place = dict(self.broken()), None
        for original, key, first in self._queries.parts():
            source = self._provenance(original)
            if source and source.document.name == _PASTED and original.place != last_place:
                if key is not None:
                    yield _sourced(first, original.tree, source)
                elif original.place in broken:
                    yield broken[original.place]
            last_place = original.place

    # Broken sentences

    def broken(self, limit: int = -1) -> list[BrokenSentence]:
        return [BrokenSentence(row.place, self._damage(row)) for row in self._storage.rows(DamageRow, limit)]

    def is_complete(self) -> bool:
        """False if a file was read only in part."""
        return self._queries.is_complete()

    def broken_count(self) -> int:
        return self._queries.broken_count()

    def _damage(self, row: DamageRow) -> Damage:
        original = self._storage.get(Original, row.place)
        provenance = original and self._provenance(original)
        assert provenance
        return Damage(provenance, row.line, row.name, row.cause)

    def repair(self, place: int, text: str) -> int:
        """The text may hold several sentences, or none, which removes the broken one."""
        row, original = self._storage.get(DamageRow, place), self._storage.get(Original, place)
        if not (row and original):
            raise ProjectError("That sentence is not broken.")
        broken = self._damage(row).source
        text = broken.document.newline.join(text.replace("\r\n", "\n").split("\n"))
        trees = reread(broken, text)
        rows: list[Row] = []
        if len(trees) == 1:
            rows.append(original._replace(text=encode_text(text.rstrip()), tree=encode_tree(trees[0])))
        key = self._storage.sentences.next_key()
        for part, tree in enumerate(trees):
            own_tree = encode_tree(tree) if len(trees) > 1 else None
            rows.append(SentenceRow(key + part, place, part, 0, tree.id, words_of(tree), own_tree))
        self._storage.commit(rows, [self._queries.repairing(place)])
        return len(trees)

    # Everything, in order

    def entries(
        self, annotator: str, keys: Sequence[int] | None, instead: Mapping[int, str]
    ) -> Iterator[Entry]:
        """What is true now is fixed now. Any thread may run the iterator, while the project is open.

        `instead` has encoded trees by key, which take the place of the annotator's.
        """
        checkpoint, waiting = self._queries.checkpoint(annotator), {}
        for row in self._storage.unsaved.values():
            if isinstance(row, Version):
                revision = self._storage.get(Revision, row.revision)
                waiting[row.sentence] = revision.tree if revision else None
        waiting.update(instead)
        broken = {} if keys is not None else dict(self.broken())
        self._sections  # noqa: B018 (loaded in this thread)
        return self._read_entries(checkpoint, None if keys is None else set(keys), waiting, broken)

    def _read_entries(
        self,
        checkpoint: Checkpoint,
        keys: set[int] | None,
        waiting: dict[int, str | None],
        broken: dict[int, Damage],
    ) -> Iterator[Entry]:
        carried = ""  # remarks that stood before sentences which were joined to others
        last_place = None
        for original, key, first in self._queries.parts():
            is_split_off, last_place = original.place == last_place, original.place
            if damage := broken.pop(original.place, None):
                yield damage
            if key is None or key >= len(checkpoint.revisions) or (keys is not None and key not in keys):
                continue
            source = self._provenance(original)
            if key in checkpoint.hidden:
                carried += source.before.rstrip() if source and not is_split_off else ""
                continue
            if source:
                before = _last_break(source) if is_split_off and original.tree else source.before
                source, carried = source._replace(before=carried + before), ""
            revision = self._storage.get(Revision, number) if (number := checkpoint.revisions[key]) else None
            yield _sourced(waiting.get(key, revision and revision.tree) or first, original.tree, source)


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
