"""Taking colleagues' work into a project, beside the owner's."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from pathlib import Path

from annotator.corpus.agreement.history import TAKE_IN, origin
from annotator.corpus.agreement.pairing import Pair, differing_words, paired
from annotator.corpus.sources import InMemoryCorpus, is_annotated
from annotator.formats import sound_trees
from annotator.formats.errors import Damage
from annotator.formats.reading import ReadOptions
from annotator.project import Project, is_project
from annotator.project.batches import Edit
from annotator.project.codec import storable
from annotator.project.importing import Progress
from annotator.project.snapshot import Record, Snapshot
from annotator.treebanks import LOG, ReadingProgress, read_entries
from parsers.errors import InputError

SOURCES = "colleagues"
"""The project's setting that holds, for each file taken in, the colleague's name."""


def own_versions(
    path: Path,
    on_damage: Callable[[Damage], None],
    encoding: str | None = None,
    progress: ReadingProgress | None = None,
) -> list[Record]:
    """Of a file; or of a project, those of its owner from before any agreement."""
    if not is_project(path):
        entries = read_entries([path], ReadOptions(None, encoding), LOG.warning, progress)
        return list(InMemoryCorpus(sound_trees(entries, on_damage)).records())
    with Snapshot(path) as snapshot:
        return list(snapshot.records(snapshot.owner))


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
        """Reading counts as the first half of the work."""
        theirs = own_versions(
            self.path, self.damage.append, encoding, lambda share, count: progress((share or 0) / 2, count)
        )
        with Snapshot(self.project.path) as snapshot:
            pairs = paired(snapshot.records(), theirs)
            earlier = {record.key: record for record in snapshot.records(self.name)}
        if not any(pair.a and pair.b for pair in pairs):
            raise InputError(f"{self.path}: None of its sentences is in this project. Nothing was taken in.")
        with ExitStack() as stack:
            source = stack.enter_context(Snapshot(self.path)) if is_project(self.path) else None
            self.taken = self._writer.write(self._edits(pairs, earlier, source, progress), TAKE_IN)

    def _edits(
        self,
        pairs: Sequence[Pair],
        earlier: Mapping[int, Record],
        source: Snapshot | None,
        progress: Progress,
    ) -> Iterator[Edit]:
        for number, (own, other) in enumerate(pairs):
            progress(0.5 + number / len(pairs) / 2, number)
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
                edits = source.history(other.key, source.owner) if source else []
                yield Edit(
                    own.key, tree, other.state | origin(self.path.name, edits), other.status, self.name
                )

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
