"""Telling whether a project is damaged, and making a sound one of what can still be read."""

import json
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from annotator.project.codec import decode_tree, words_of
from annotator.project.errors import DamagedProjectError, ProjectError
from annotator.project.importing import PROGRESS_STEP, Progress
from annotator.project.locations import is_project
from annotator.project.originals import path_from
from annotator.project.snapshot import BLOCK_SIZE
from annotator.project.soundness import is_sound
from annotator.project.storage.rows import (
    TABLES,
    BlockRow,
    DamageRow,
    DocumentRow,
    Original,
    Revision,
    Row,
    SectionRow,
    SentenceRow,
    Setting,
    Status,
    Version,
)
from annotator.project.storage.sqlite.migrations import new_project
from annotator.project.storage.sqlite.salvage import AnyRow, Remains, remains


class Salvaged(NamedTuple):
    sentences: int
    lost: int  # at least so many sentences
    set_back: int  # sentences whose latest edits are lost

    def __str__(self) -> str:
        return (
            f"Sentences rescued: {self.sentences:,}. Lost: at least {self.lost:,}. "
            f"Set back to an earlier state: at least {self.set_back:,}."
        )


def damage_in(path: Path, progress: Progress | None = None) -> DamagedProjectError | None:
    """Reads the whole file. It is asked after an unforeseen failure, since damage can cause any."""
    if not (is_project(path) and path.is_file()):
        return None
    with remains(path, mend=False) as file:
        if fault := file.fault():
            return DamagedProjectError(path, fault)
        for kind, table in TABLES.items():
            row: Row
            for row in _reporting(file.rows(kind), progress):
                if not is_sound(row):
                    return DamagedProjectError(path, f"a row of the table “{table}” cannot be read")
    return None


def salvage(damaged: Path, path: Path, progress: Progress | None = None) -> Salvaged:
    """The damaged file stays as it is."""
    with remains(damaged) as file, new_project(path) as insert:
        copy = _SoundCopy(file, insert, damaged.stat().st_size, progress)
        copy.sources(damaged, path)
        copy.revisions()
        copy.sentences()
        if not copy.words:
            raise ProjectError(f"{damaged}: No sentence can be read any more. Restore a backup.")
        copy.versions()
        copy.settings()
        return copy.result()


def _reporting(rows: Iterable[AnyRow], progress: Progress | None) -> Iterator[AnyRow]:
    for count, row in enumerate(rows):
        if progress and count % PROGRESS_STEP == 0:
            progress(0, 0)
        yield row


class _SoundCopy:
    """Copies the sound rows, and mends the references to those that are gone."""

    def __init__(
        self, file: Remains, insert: Callable[[Row], object], size: int, progress: Progress | None
    ) -> None:
        self._file, self._insert, self._progress = file, insert, progress
        self._highest = size  # no key or place is higher than the file has bytes
        self._places: set[int] = set()  # of the originals that have a tree
        self._last_place = self._lost = self._set_back = self._hidden = 0
        self._revisions: set[int] = set()
        self._latest: dict[int, dict[str, Revision]] = {}  # by sentence and annotator
        self.words: dict[int, str] = {}  # of each sentence that is copied

    def _sound(self, kind: type[AnyRow]) -> Iterator[AnyRow]:
        return filter(is_sound, _reporting(self._file.rows(kind), self._progress))

    def sources(self, old: Path, new: Path) -> None:
        documents, sections = set(), set[int | None]([None])
        for document in self._sound(DocumentRow):
            documents.add(document.id)
            self._insert(document._replace(path=document.path and path_from(new, old.parent / document.path)))
        for section in self._sound(SectionRow):
            if section.document in documents and section.parent in sections:
                sections.add(section.id)
                self._insert(section)
        broken = {row.place: row for row in self._sound(DamageRow)}
        for original in self._sound(Original):
            section_id = original.section if original.section in sections else None
            if 0 < original.place < self._highest:
                self._add_original(original._replace(section=section_id))
                if section_id and not original.tree and original.place in broken:
                    self._insert(broken[original.place])

    def _add_original(self, original: Original) -> None:
        self._insert(original)
        self._last_place = max(self._last_place, original.place)
        if original.tree:
            self._places.add(original.place)

    def revisions(self) -> None:
        for row in self._sound(Revision):
            if 0 < row.sentence < self._highest and row.id not in self._revisions:
                parent = row.parent if row.parent in self._revisions else None
                own = row.own if not row.own or row.own in self._revisions else 0
                self._revisions.add(row.id)
                self._insert(row._replace(parent=parent, own=own))
                self._latest.setdefault(row.sentence, {})[row.annotator] = row

    def sentences(self) -> None:
        listed = set()
        for row in self._sound(SentenceRow):
            if row.id in self.words or not (0 < row.id < self._highest and 0 < row.place < self._highest):
                continue
            if row.place not in self._places:
                if not (tree := row.tree or self._last_tree(row.id)):
                    self._lost += 1
                    continue
                self._add_original(Original(row.place, None, row.place, 0, b"", b"", tree))
            listed.add(row.place)
            self._add_sentence(row)
        self._list_again(self._places - listed)
        for number in range(self._last_place // BLOCK_SIZE + 1):
            self._insert(BlockRow(number, changes=1))

    def _last_tree(self, key: int) -> str:
        return max(self._latest[key].values()).tree if key in self._latest else ""

    def _add_sentence(self, row: SentenceRow) -> None:
        self._insert(row)
        self.words[row.id] = row.words
        self._hidden += row.hidden

    def _list_again(self, places: set[int]) -> None:
        """Originals and edits whose row in the list is gone are matched by the sentence's id and words."""
        edited = {key: decode_tree(self._last_tree(key)) for key in self._latest if key not in self.words}
        keys = {(tree.id, words_of(tree)): key for key, tree in edited.items()}
        unused = max([0, *self.words, *self._latest])
        for original in self._sound(Original) if places else ():
            if original.tree and original.place in places:
                places.remove(original.place)
                tree, unused = decode_tree(original.tree), unused + 1
                key = keys.pop((tree.id, words_of(tree)), unused)
                self._add_sentence(SentenceRow(key, original.place, 0, 0, tree.id, words_of(tree), None))
        for key, tree in edited.items():
            if key not in self.words:
                place = self._last_place + 1
                self._add_original(Original(place, None, place, 0, b"", b"", self._last_tree(key)))
                self._add_sentence(SentenceRow(key, place, 0, 0, tree.id, words_of(tree), None))

    def versions(self) -> None:
        missing = {(key, name): last for key, own in self._latest.items() for name, last in own.items()}
        for row in self._sound(Version):
            last = missing.pop((row.sentence, row.annotator), None)
            if row.sentence not in self.words:
                continue
            if row.revision and row.revision not in self._revisions:
                self._set_back += 1
                row = self._begun(row.sentence, row.annotator, last)
            self._insert(row if self._revisions >= set(json.loads(row.undone)) else row._replace(undone="[]"))
        for (key, name), last in missing.items():
            self._insert(self._begun(key, name, last))

    def _begun(self, key: int, annotator: str, last: Revision | None) -> Version:
        words = words_of(decode_tree(last.tree)) if last else self.words[key]
        return Version(key, annotator, last.id if last else None, "[]", Status.IN_PROGRESS, words)

    def settings(self) -> None:
        names = Counter(name for own in self._latest.values() for name in own)
        self._insert(Setting("annotator", json.dumps(max(names, key=names.__getitem__, default="annotator"))))
        self._insert(Setting("highest_number", str(max(self.words))))
        for setting in self._sound(Setting):
            self._insert(setting)

    def result(self) -> Salvaged:
        gaps = self._last_place - len(self._places)
        gaps -= sum(1 for row in self._sound(Original) if not row.tree)
        return Salvaged(len(self.words) - self._hidden, max(self._lost, gaps), self._set_back)
