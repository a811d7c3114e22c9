"""Renaming a label, or merging it into another, in all trees of a project and in its scheme."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from annotator.editing.draft import Constraint, Draft
from annotator.editing.nodes import counted
from annotator.project import Project
from annotator.project.batches import Edit
from annotator.project.importing import PROGRESS_STEP, Progress
from annotator.project.own_scheme import announce_renaming, complete_renaming, renamings
from annotator.project.snapshot import Record, Snapshot
from annotator.project.storage.rows import Revision
from annotator.schemes import LabelKind, ProjectScheme, SchemeError
from annotator.schemes.changing import renaming_in, rules_left_behind


class Relabelling:
    """`begin`, `write` and `finish` it. Only `write` may be called from another thread than the project's."""

    def __init__(
        self,
        project: Project,
        scheme: ProjectScheme,
        kind: LabelKind,
        old: str,
        new: str,
        counts: Counter[str],
    ) -> None:
        """`scheme` is the one in force, and `counts` are the `used_labels` of this kind."""
        known = {*scheme.table(kind), *counts}
        if old not in known:
            raise SchemeError(f"Neither the scheme nor the trees have the {kind.noun} “{old}”.")
        if old == new:
            raise SchemeError(f"The {kind.noun} is called {old} already.")
        self._project, self._scheme = project, scheme
        self.renaming = renaming_in(scheme, kind, old, new, counts)
        self.merges, self.nodes = new in known, counts[old]
        self.action = (
            f"merge the {kind.noun} {old} into {new}"
            if self.merges
            else f"rename the {kind.noun} {old} to {new}"
        )
        self.number: int | None = None  # among the project's renamings
        self.batch: int | None = None  # of the changed trees
        self._sentences, self._keys = 0, set(project.ids())  # in a team, others' sentences can only be read
        self._writer = project.batch_writer()

    def begin(self) -> None:
        """Trees that have missed an earlier renaming only catch up, which any member of a team may do."""
        kind, old = self.renaming.kinds[0], self.renaming.old
        is_repeated = any(earlier[:3] == self.renaming[:3] for earlier in renamings(self._project))
        if old in self._scheme.table(kind) or not is_repeated:
            self.number = announce_renaming(self._project, self._scheme, self.renaming)

    def write(self, progress: Progress | None = None) -> None:
        with Snapshot(self._project.path) as snapshot:
            self._sentences = self._writer.write(self._edits(snapshot, progress), self.action)

    def finish(self) -> str:
        """Returns what to tell the user."""
        storage = self._project.storage
        self._project.reload()
        last = storage.get(Revision, storage.history.highest_revision()) if self._sentences else None
        self.batch = last.batch if last else None
        if self.number is not None:
            complete_renaming(self._project, self.number, self.batch)
        rules = "".join(
            f" Look at the rule “{rule.message}”, whose regular expression may mean the old name."
            for rule in rules_left_behind(self._scheme, self.renaming)
        )
        return f"Done: {self.action}, in {counted(self._sentences, 'tree')}.{rules}"

    def _edits(self, snapshot: Snapshot, progress: Progress | None) -> Iterator[Edit]:
        """Colleagues' versions follow too, or every one of the labels would count as a disagreement."""
        people = [None, *([] if self._project.is_shared else snapshot.colleagues())]
        total = len(snapshot) * len(people)
        records = ((name, record) for name in people for record in snapshot.records(name))
        for number, (name, record) in enumerate(records):
            if progress and number % PROGRESS_STEP == 0:
                progress(number / total, number)
            if record.key in self._keys and (draft := self._renamed(record)):
                yield Edit(record.key, draft.tree, draft.state(), annotator=name)

    def _renamed(self, record: Record) -> Draft | None:
        def renamed(constraints: tuple[Constraint, ...]) -> tuple[Constraint, ...]:
            label = self.renaming.label
            return tuple(Constraint(name and label(LabelKind.CATEGORY, name), at) for name, at in constraints)

        draft = Draft.restored(record.tree, record.state)
        tree, required, forbidden = (
            self.renaming.tree(draft.tree),
            renamed(draft.required),
            renamed(draft.forbidden),
        )
        if tree is draft.tree and (required, forbidden) == (draft.required, draft.forbidden):
            return None
        return replace(draft, tree=tree, required=required, forbidden=forbidden)
