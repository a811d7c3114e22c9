"""Whose versions a project holds, and which of them are compared or curated."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from annotator.corpus.agreement.pairing import Pair
from annotator.corpus.sources import is_annotated
from annotator.project import Status
from annotator.project.snapshot import Record, Snapshot
from annotator.project.storage.rows import AGREED as AGREED
from parsers.errors import InputError
from parsers.trees import Tree


def title_of(name: str) -> str:
    """Wherever a person's name is expected, AGREED stands for the agreed version."""
    return "agreed" if name == AGREED else name


class Scope(NamedTuple):
    """Which versions count. One that has no tree yet never does."""

    people: Sequence[str] = ()  # none is everybody, but not AGREED
    only_done: bool = False

    def names(self, snapshot: Snapshot) -> list[str]:
        known = snapshot.annotators()
        for name in self.people:
            if name not in (*known, AGREED):
                raise InputError(
                    f"The project holds no work of “{name}”. There is that of: {', '.join(known)}."
                )
        return list(dict.fromkeys(self.people or known))

    def trees(self, records: Mapping[str, Record]) -> dict[str, Tree]:
        """Of one sentence's versions, those that count."""
        return {
            name: tree
            for name, record in records.items()
            if (record.status is Status.DONE or not self.only_done)
            and is_annotated(tree := record.tree, record.status)
        }


class SentenceVersions(NamedTuple):
    key: int
    is_agreed: bool
    records: dict[str, Record]  # by name


def records_of(snapshot: Snapshot, name: str) -> Iterator[Record]:
    return snapshot.agreed_records() if name == AGREED else snapshot.records(name)


def versions_of(snapshot: Snapshot, key: int, names: Iterable[str]) -> dict[str, Record]:
    """Those of one sentence, in the order of the names."""
    records = snapshot.versions(key)
    if (shown := snapshot.record(key)).is_agreed:
        records[AGREED] = shown
    return {name: records[name] for name in names if name in records}


def all_versions(snapshot: Snapshot, names: Collection[str]) -> list[SentenceVersions]:
    """The sentences of which one of these has a version, in the order of the text."""
    sentences = {each.key: SentenceVersions(each.key, each.is_agreed, {}) for each in snapshot.records()}
    for name in names:
        for record in records_of(snapshot, name):
            if sentence := sentences.get(record.key):  # it may have been split off meanwhile
                sentence.records[name] = record
    return [sentence for sentence in sentences.values() if sentence.records]


def pairs_of(snapshot: Snapshot, a: str, b: str) -> list[Pair]:
    return [Pair(each.records.get(a), each.records.get(b)) for each in all_versions(snapshot, (a, b))]


def choose_colleague(snapshot: Snapshot, name: str | None) -> str:
    """No name is needed if there is only one."""
    known = need_colleagues(snapshot)
    if name in known or (name is None and len(known) == 1):
        return name or known[0]
    raise InputError(f"{snapshot.path}: Name one of these colleagues: {', '.join(known)}.")


def need_colleagues(snapshot: Snapshot) -> list[str]:
    if not (known := snapshot.colleagues()):
        raise InputError(f"{snapshot.path}: It holds no colleague's work. `annotator take` adds some.")
    return known
