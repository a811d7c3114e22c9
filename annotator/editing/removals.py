"""Removing the open sentence, and undoing that.

Undo and redo otherwise belong to one sentence. A removal comes before these for as long as it is the last
change to the project. Later the sentence is brought back from the list of removed ones.
"""

from annotator.editing.completion import Offer, Prompt
from annotator.editing.editor import Editor
from annotator.editing.errors import EditError
from annotator.project import removing


class Removals:
    def __init__(self, editor: Editor) -> None:
        self._editor, self._project = editor, editor.project
        self._to_undo: list[int] = []
        self._to_redo: list[int] = []
        self._changes = -1  # the project's count after the last step

    @property
    def _is_last_change(self) -> bool:
        return self._changes == self._project.changes

    def can_step(self, forwards: bool) -> bool:
        return self._is_last_change and bool(self._to_redo if forwards else self._to_undo)

    def remove(self, then: int | None = None) -> None:
        """`then` is the sentence to show instead, if not a neighbour."""
        self._editor.require_open()
        key, earlier = self._editor.key, self._to_undo if self._is_last_change else []
        self._remove(key, then)
        self._to_undo, self._to_redo = [*earlier, key], []

    def step(self, forwards: bool) -> None:
        if forwards:
            self._remove(self._to_redo[-1], None)
            self._to_undo.append(self._to_redo.pop())
        else:
            self._bring_back(self._to_undo[-1])
            self._to_redo.append(self._to_undo.pop())

    def prompt(self) -> Prompt:
        """The last one removed comes first."""
        keys: dict[str, int] = {}
        for key in reversed(removing.removed_keys(self._project)):
            name, text, _ = self._project.summary(key)
            title = f"{name}: {text}"
            while title in keys:  # files may repeat both id and words
                title += "′"
            keys[title] = key
        if not keys:
            raise EditError("No sentence has been removed from this project.")

        def accept(title: str) -> None:
            self._bring_back(keys[title])
            self._to_undo, self._to_redo = [], []

        return Prompt("Bring back a removed sentence", accept, list(map(Offer, keys)), width=680)

    def _remove(self, key: int, then: int | None) -> None:
        project = self._project
        removing.remove(project, key)
        self._show(then or project.neighbour(key, 1) or project.listed()[-1])

    def _bring_back(self, key: int) -> None:
        removing.bring_back(self._project, key)
        self._show(key)

    def _show(self, key: int) -> None:
        self._changes = self._project.changes
        self._editor.show(key)
        self._editor.reordered.emit()
        self._editor.saved.emit()
