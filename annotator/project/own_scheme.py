"""The scheme that a project has made its own, and the labels that it has renamed. Both are settings."""

from functools import lru_cache
from typing import Any, NamedTuple, Protocol

from annotator.schemes import ProjectScheme, changing
from annotator.schemes.toml_text import from_toml, to_toml
from parsers.trees.labels import Renaming

SCHEME = "scheme"
"""The text of its TOML file. Unset, a shipped or a derived scheme is in force."""
RENAMINGS = "renamings"
"""Each `RenamingStep` so far."""


class HasSettings(Protocol):
    def setting(self, name: str, default: Any = None) -> Any: ...


class KeepsSettings(HasSettings, Protocol):
    def set_setting(self, name: str, value: Any) -> None: ...


class RenamingStep(NamedTuple):
    """What lets the scheme and the model follow when the change to the trees is undone or redone."""

    renaming: Renaming
    batch: int | None  # None if no tree had the label
    before: str  # the scheme
    is_undone: bool = False


def own_scheme(project: HasSettings) -> ProjectScheme | None:
    text = project.setting(SCHEME)
    return None if text is None else _parsed(text)


@lru_cache(maxsize=4)
def _parsed(text: str) -> ProjectScheme:
    return from_toml(text, "The project's scheme")


def set_own_scheme(project: KeepsSettings, scheme: ProjectScheme | None) -> None:
    text = scheme and to_toml(scheme)
    if text:
        _parsed(text)  # never store what cannot be read again
    project.set_setting(SCHEME, text)


def renaming_steps(project: HasSettings) -> list[RenamingStep]:
    stored = project.setting(RENAMINGS, [])
    return [RenamingStep(Renaming.from_data(renaming), *rest) for renaming, *rest in stored]


def renamings(project: HasSettings) -> list[Renaming]:
    """Those that hold now, from the first to the last."""
    return [step.renaming for step in renaming_steps(project) if not step.is_undone]


def copy_scheme(source: HasSettings, target: KeepsSettings) -> None:
    """With the renamings, which a model must still follow. They cannot be undone in the other project."""
    if steps := [step._replace(batch=None) for step in renaming_steps(source) if not step.is_undone]:
        target.set_setting(RENAMINGS, steps)
    target.set_setting(SCHEME, source.setting(SCHEME))


def announce_renaming(project: KeepsSettings, scheme: ProjectScheme, renaming: Renaming) -> int:
    """Before the trees are changed, so that it fails early for someone who may not. Returns its number."""
    steps = renaming_steps(project)
    project.set_setting(RENAMINGS, [*steps, RenamingStep(renaming, None, to_toml(scheme), is_undone=True)])
    return len(steps)


def complete_renaming(project: KeepsSettings, number: int, batch: int | None) -> None:
    """The trees are changed. The scheme follows, and is the project's own from now on."""
    steps = renaming_steps(project)
    steps[number] = steps[number]._replace(batch=batch)
    project.set_setting(RENAMINGS, steps)
    step_renaming(project, number, forwards=True)


def follow_batch(project: KeepsSettings, batch: int, forwards: bool) -> None:
    """A change to many sentences was undone or redone. If it renamed a label, the scheme follows."""
    for number, step in enumerate(renaming_steps(project)):
        if step.batch == batch:
            step_renaming(project, number, forwards)


def step_renaming(project: KeepsSettings, number: int, forwards: bool) -> None:
    """Undo or redo a renaming in the scheme. What else has changed in the scheme since then stays."""
    steps = renaming_steps(project)
    step = steps[number]
    if step.is_undone != forwards:
        return
    renaming, before = step.renaming, _parsed(step.before)
    scheme, kind = own_scheme(project) or before, renaming.kinds[0]
    if forwards:
        step = step._replace(before=to_toml(scheme))
        scheme = changing.renamed(scheme, renaming)
    elif to_toml(scheme) == to_toml(changing.renamed(before, renaming)):
        scheme = before
    elif renaming.new not in before.table(kind):
        scheme = changing.renamed(scheme, renaming._replace(old=renaming.new, new=renaming.old))
    elif label := before.table(kind).get(renaming.old):
        is_taken = any(other.key == label.key for other in scheme.table(kind).values())
        scheme = changing.with_labels(
            scheme, {kind: {renaming.old: label._replace(key="") if is_taken else label}}
        )
    set_own_scheme(project, scheme)
    steps[number] = step._replace(is_undone=not forwards)
    project.set_setting(RENAMINGS, steps)
