"""Editing the project's scheme. Each change is saved at once, and can be undone while the editor is open."""

from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import NamedTuple

from annotator.corpus.relabelling import Relabelling
from annotator.corpus.scheme_in_force import used_labels, with_used_labels
from annotator.project.importing import Progress
from annotator.project.label_usage import label_usage
from annotator.project.own_scheme import own_scheme, step_renaming
from annotator.project.snapshot import Snapshot
from annotator.schemes import Label, LabelKind, ProjectScheme, Rule, SchemeError, changing
from annotator.schemes.scheme import HEADS, Usage, check_head_rule
from annotator.workspace.workspace import Workspace

Run = Callable[[str, Callable[[Progress], object]], object]
"""Does long work behind a progress bar with this title."""


class LabelRow(NamedTuple):
    name: str
    label: Label
    uses: int
    is_unknown: bool  # the trees use it, but the scheme's list lacks it


class _Replacement(NamedTuple):
    before: ProjectScheme | None
    after: ProjectScheme | None


class SchemeEditing:
    def __init__(
        self, work: Workspace, run: Run, changing_many: Callable[[], AbstractContextManager[None]]
    ) -> None:
        self._work, self._run, self._changing_many = work, run, changing_many
        self._done: list[_Replacement | Relabelling] = []
        self._undone: list[_Replacement | Relabelling] = []
        self.usage: Usage
        self._count()

    def _count(self) -> None:
        def count(_progress: Progress) -> None:
            with Snapshot(self._work.project.path) as snapshot:
                self.usage = label_usage(snapshot.blocks())

        self._run("Counting the labels", count)

    @property
    def scheme(self) -> ProjectScheme:
        return self._work.editor.project_scheme

    @property
    def whole(self) -> ProjectScheme:
        """For a file: with its structure spelt out, and with the labels in use if it has none."""
        scheme = self.scheme if self.scheme.labels else self._with_used(self.scheme)
        return scheme.stating(self._work.editor.scheme)

    def rows(self, kind: LabelKind) -> list[LabelRow]:
        """The scheme's labels in its order, and then those that only the trees have."""
        scheme, table = self.scheme, self.scheme.table(kind)
        used = used_labels(scheme, self.usage, self._work.editor.scheme, kind)
        listed = scheme.listed(kind)
        return [
            LabelRow(name, listed.get(name, Label()), used[name], bool(listed) and name not in listed)
            for name in dict.fromkeys([*table, *sorted(used)])
        ]

    # The scheme as a whole

    def change(self, scheme: ProjectScheme) -> None:
        if scheme.name == self.scheme.name == "derived" and scheme.labels:
            scheme = replace(scheme, name=ProjectScheme.name)
        if scheme != self.scheme:
            before = own_scheme(self._work.project)
            self._work.set_scheme(scheme)
            self._done.append(_Replacement(before, scheme))
            self._undone = []

    def set_closed(self, closed: bool) -> None:
        """A scheme without labels would close nothing, so it takes those of the trees."""
        scheme = self._with_used(self.scheme) if closed and not self.scheme.labels else self.scheme
        self.change(replace(scheme, closed=closed))

    def add_used(self, *kinds: LabelKind) -> None:
        self.change(self._with_used(self.scheme, *kinds))

    def _with_used(self, scheme: ProjectScheme, *kinds: LabelKind) -> ProjectScheme:
        return with_used_labels(scheme, self.usage, self._work.editor.scheme, *kinds)

    def _listing(self, kind: LabelKind) -> ProjectScheme:
        """A list begins with the labels in use, or its first entry would make all of those unknown."""
        return self.scheme if self.scheme.table(kind) else self._with_used(self.scheme, kind)

    # Labels

    def add(self, kind: LabelKind, name: str) -> None:
        if name in self.scheme.table(kind):
            raise SchemeError(f"The scheme has the {kind.noun} {name} already.")
        self.change(changing.with_labels(self._listing(kind), {kind: {name: Label()}}))

    def document(self, kind: LabelKind, name: str, field: str, text: str) -> None:
        """Set the description, example, link or key."""
        scheme = self._listing(kind)
        table = scheme.table(kind)
        label = table.get(name, Label())._replace(**{field: text})
        self.change(changing.with_table(scheme, kind, {**table, name: label}))

    def take_list(self, tables: Mapping[LabelKind, Mapping[str, Label]], replacing: bool) -> None:
        """With `replacing`, the other labels of these kinds go."""
        scheme = self.scheme
        for kind, table in tables.items() if replacing else ():
            for name in scheme.table(kind).keys() - table.keys():
                scheme = changing.without_label(scheme, kind, name)
        self.change(changing.with_labels(scheme, tables))

    def remove(self, kind: LabelKind, names: list[str]) -> None:
        """The trees stay as they are."""
        scheme = self._listing(kind)
        for name in names:
            scheme = changing.without_label(scheme, kind, name)
        self.change(scheme)

    def relabelling(self, kind: LabelKind, old: str, new: str) -> Relabelling:
        scheme = self._listing(kind) if kind is LabelKind.SECONDARY else self.scheme
        counts = used_labels(scheme, self.usage, self._work.editor.scheme, kind)
        return Relabelling(self._work.project, scheme, kind, old, new, counts)

    def relabel(self, relabelling: Relabelling) -> str:
        """Returns what to tell the user."""
        with self._changing_many():
            relabelling.begin()
            self._run("Renaming", relabelling.write)
            report = relabelling.finish()
        self._done.append(relabelling)
        self._undone = []
        self._count()
        return report

    # Structure. What is corrected is stated from then on, and no longer follows the trees.

    def has_role(self, role: str, name: str) -> bool:
        return name in getattr(self._work.editor.scheme, role)

    def set_role(self, role: str, name: str, has_it: bool) -> None:
        others = [other for other in getattr(self._work.editor.scheme, role) if other != name]
        self.change(changing.with_structure(self.scheme, role, [*others, name] if has_it else others))

    def head_rules(self, category: str) -> str:
        return "; ".join(self._work.editor.scheme.heads.get(category, ()))

    def set_head_rules(self, category: str, text: str) -> None:
        """An empty text leaves them to the trees again."""
        rules = [" ".join(rule.split()) for rule in text.split(";") if rule.strip()]
        known = {row.name for kind in (LabelKind.TAG, LabelKind.CATEGORY) for row in self.rows(kind)}
        known.update(self.head_rules(category).replace(";", " ").split())
        for rule in rules:
            check_head_rule(category, rule)
            for label in (label for label in rule.split()[1:] if label not in known):
                raise SchemeError(f"The head rule “{rule}” names {label}, which is no tag and no category.")
        heads = {**self.scheme.structure.get(HEADS, {}), category: rules}
        self.change(
            changing.with_structure(self.scheme, HEADS, {name: own for name, own in heads.items() if own})
        )

    # Rules

    def set_rule(self, number: int, rule: Rule) -> None:
        """The number after the last adds one."""
        rules = self.scheme.rules
        self.change(replace(self.scheme, rules=(*rules[:number], rule, *rules[number + 1 :])))

    def remove_rules(self, numbers: list[int]) -> None:
        rules = (rule for number, rule in enumerate(self.scheme.rules) if number not in numbers)
        self.change(replace(self.scheme, rules=tuple(rules)))

    # Undo

    def can_step(self, forwards: bool) -> bool:
        return bool(self._undone if forwards else self._done)

    def step(self, forwards: bool) -> None:
        """Redo or undo."""
        source, target = (self._undone, self._done) if forwards else (self._done, self._undone)
        if not source:
            raise SchemeError(f"There is nothing to {'redo' if forwards else 'undo'}.")
        if isinstance(last := source[-1], _Replacement):
            self._work.set_scheme(last.after if forwards else last.before)
        else:
            self._step_renaming(last, forwards)
        target.append(source.pop())

    def _step_renaming(self, relabelling: Relabelling, forwards: bool) -> None:
        project = self._work.project
        with self._changing_many():
            if relabelling.batch is not None:
                project.step_batch(project.storage.history.batch(relabelling.batch), forwards)
            elif relabelling.number is not None:
                step_renaming(project, relabelling.number, forwards)
        self._count()
