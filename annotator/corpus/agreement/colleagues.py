"""Colleagues' versions within a project: taking them in, and agreeing on one."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import Path

from annotator.corpus.agreement.differences import differences
from annotator.corpus.agreement.matching import Alignment
from annotator.corpus.agreement.merging import merged
from annotator.corpus.agreement.pairing import Pair, differing_words, paired
from annotator.corpus.sources import InMemoryCorpus, is_annotated
from annotator.formats.errors import Damage
from annotator.project import Project, Status, is_project
from annotator.project.batches import BatchWriter, Edit
from annotator.project.codec import storable
from annotator.project.importing import Progress
from annotator.project.snapshot import Record, Snapshot
from annotator.treebanks import read
from parsers.errors import InputError
from parsers.trees import Tree
from parsers.trees.scheme import Scheme

SOURCES = "colleagues"
"""The project's setting that holds, for each file taken in, the colleague's name."""


def own_versions(
    path: Path, on_damage: Callable[[Damage], None], encoding: str | None = None
) -> list[Record]:
    """Of a file; or of a project, those of its owner from before any agreement."""
    if not is_project(path):
        return list(InMemoryCorpus(read(path, None, encoding, on_damage=on_damage)).records())
    with Snapshot(path) as snapshot:
        return list(snapshot.records(snapshot.owner))


def name_for(project: Project, path: Path) -> str:
    """The name that this file was taken in under before; or else one that is still free."""
    if known := project.setting(SOURCES, {}).get(str(path.resolve())):
        return str(known)
    stem = storable(path.name.partition(".")[0]) or "colleague"
    names = [stem]
    if is_project(path):
        with Snapshot(path) as theirs:
            names.insert(0, theirs.owner)
    with Snapshot(project.path) as snapshot:
        taken = {snapshot.owner, *snapshot.colleagues(), ""}
    numbered = (f"{stem} {number}" for number in count(2))
    return next(name for group in (names, numbered) for name in group if name not in taken)


@dataclass
class ColleagueImport:
    """Made and finished in the project's thread; `run` may be called from another.

    The owner's versions are not touched, and the colleague's earlier ones stay in their history.
    """

    project: Project
    path: Path
    name: str
    taken: int = 0
    unchanged: int = 0
    tokenised: list[str] = field(default_factory=list)  # where, for each sentence
    unknown_ids: list[str] = field(default_factory=list)  # ids of sentences that the project lacks
    damage: list[Damage] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.name = storable(self.name.strip())
        if self.name in ("", self.project.annotator):
            raise InputError(f"“{self.name}” is {'your own' if self.name else 'no'} name. Choose another.")
        if self.path.exists() and self.path.samefile(self.project.path):
            raise InputError(f"{self.path}: This is the project itself. Choose a colleague's.")
        self._writer = self.project.batch_writer()

    def run(self, progress: Progress = lambda share, sentences: None, encoding: str | None = None) -> None:
        theirs = own_versions(self.path, self.damage.append, encoding)
        with Snapshot(self.project.path) as snapshot:
            pairs = paired(snapshot.records(), theirs)
            earlier = {record.key: record for record in snapshot.records(self.name)}
        if not any(pair.a and pair.b for pair in pairs):
            raise InputError(f"{self.path}: None of its sentences is in this project. Nothing was taken in.")
        self.taken = self._writer.write(self._edits(pairs, earlier, progress), "take in")

    def _edits(self, pairs: list[Pair], earlier: Mapping[int, Record], progress: Progress) -> Iterator[Edit]:
        for number, (own, other) in enumerate(pairs):
            progress(number / len(pairs), number)
            if other is None:
                continue
            if own is None:
                self.unknown_ids.append(other.tree.id)
                continue
            mine, before = own.tree, earlier.get(own.key)
            tree = replace(other.tree, id=mine.id)
            if not (other.is_edited or is_annotated(tree, other.status)):
                continue
            if where := differing_words(mine, tree):
                self.tokenised.append(f"Sentence {mine.id}: {where}")
            if before and (before.tree, before.status) == (tree, other.status):
                self.unchanged += 1
            else:
                yield Edit(own.key, tree, other.state, other.status, self.name)

    def finish(self) -> str:
        """Returns what to tell the user."""
        self.project.reload()
        self.project.set_setting(
            SOURCES, self.project.setting(SOURCES, {}) | {str(self.path.resolve()): self.name}
        )
        counts = {
            "as before": self.unchanged,
            "tokenised differently": len(self.tokenised),
            "not in this project and left out": len(self.unknown_ids),
            "broken and left out": len(self.damage),
        }
        rest = "".join(f"; {what}: {n:,}" for what, n in counts.items() if n)
        return f"Sentences taken in as “{self.name}”: {self.taken:,}{rest}."


def choose_colleague(snapshot: Snapshot, name: str | None) -> str:
    """No name is needed if there is only one."""
    known = snapshot.colleagues()
    if not known:
        raise InputError(f"{snapshot.path}: It holds no colleague's work. `annotator take` adds some.")
    if name in known or (name is None and len(known) == 1):
        return name or known[0]
    raise InputError(f"{snapshot.path}: Name one of these colleagues: {', '.join(known)}.")


def pairs_with(snapshot: Snapshot, name: str) -> list[Pair]:
    theirs = {record.key: record for record in snapshot.records(name)}
    return [Pair(record, theirs.get(record.key)) for record in snapshot.records(snapshot.owner)]


class Reconciliation:
    """Of one sentence: its differences, and the side that has been taken in each."""

    def __init__(self, own: Tree, other: Tree, scheme: Scheme) -> None:
        if where := differing_words(own, other):
            raise InputError(
                f"Sentence {own.id} is tokenised differently: {where}. Make the words the same first."
            )
        self.both, self._scheme = Alignment(own, other), scheme
        self.differences = differences(self.both)
        self.sides: list[int | None] = [None] * len(self.differences)

    @property
    def open(self) -> list[int]:
        return [index for index, side in enumerate(self.sides) if side is None]

    def result(self) -> Tree:
        choices = zip(self.differences, self.sides, strict=True)
        return merged(self.both, [(each, side) for each, side in choices if side is not None], self._scheme)


def identical_trees(
    snapshot: Snapshot, name: str, keys: Iterable[int], scheme: Scheme
) -> Iterator[tuple[int, Tree]]:
    """Those of these sentences in which there is no difference from the colleague."""
    for key in keys:
        own, other = (snapshot.record(key, each).tree for each in (snapshot.owner, name))
        if not differing_words(own, other) and not (task := Reconciliation(own, other, scheme)).differences:
            yield key, task.result()


def agree(writer: BatchWriter, trees: Iterable[tuple[int, Tree]]) -> int:
    """Store these as the agreed versions of their sentences, in one step that can be undone."""
    return writer.write((Edit(key, tree, None, Status.DONE) for key, tree in trees), "agree", agreed=True)
