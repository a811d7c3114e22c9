"""The actions that change which sentences a project has, or copy it."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QWidget

from annotator.editing.nodes import counted
from annotator.gui.files import housekeeping
from annotator.gui.workbench import Workbench
from annotator.project import working_folder
from annotator.project.adding import check_addable


def add_text(bench: Workbench) -> None:
    _show(bench, housekeeping.add_text(bench, bench.work.project, bench.work.learner.base))


def add_chosen(bench: Workbench, choose: Callable[[QWidget, str, str], list[Path]]) -> None:
    project = bench.work.project
    check_addable(project)
    if paths := choose(bench, str(working_folder(project.path)), f"Add to {project.path.stem}"):
        _show(bench, housekeeping.add_files(bench, project, paths))


def _show(bench: Workbench, added: range | None) -> None:
    if added:
        bench.editor.reordered.emit()
        bench.banner.check_files()
        bench.show_sentence(added[0])
        bench.work.say(f"Added {counted(len(added), 'sentence')} at the end, from this one on.")


def remove_sentence(bench: Workbench) -> None:
    name = bench.work.project.summary(bench.editor.key).name
    following = bench.sentences.neighbour(1) or bench.sentences.neighbour(-1)
    bench.work.removals.remove(then=following)
    bench.work.say(f"Sentence {name} is removed. Undo brings it back.")


def undo(bench: Workbench, forwards: bool = False) -> None:
    if bench.work.removals.can_step(forwards):
        bench.work.removals.step(forwards)
    else:
        bench.review.undo(forwards)


def save_copy(bench: Workbench) -> None:
    if path := housekeeping.save_copy(bench, bench.work.project):
        bench.work.say(f"The copy is {path}. You go on working in {bench.work.project.path.name}.")
