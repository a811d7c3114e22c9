"""Going through what the model is unsure of."""

from annotator.editing import corrections
from annotator.editing.editor import Editor
from annotator.editing.errors import EditError
from annotator.editing.fields import Field, Slot
from annotator.editing.selection import Selection
from annotator.project import Status


class Doubts:
    def __init__(self, editor: Editor) -> None:
        self._editor = editor
        self._visited: tuple[int, Slot] | None = None  # with the key of its sentence

    @property
    def all(self) -> set[Slot]:
        return set() if self._editor.sentence.status is Status.DONE else self._editor.draft.doubtful

    @property
    def current(self) -> Slot | None:
        """The one that was jumped to, while it stays selected and doubtful."""
        if self._visited is None:
            return None
        key, slot = self._visited
        is_selected = key == self._editor.key and self._editor.selection == Selection(slot.node)
        return slot if is_selected and slot in self.all else None

    def step(self, direction: int) -> None:
        """Each phrase comes before its parts, and its category before its edge label. It goes round."""
        editor = self._editor
        places = {node.id: place for place, node in enumerate(editor.tree.walk())}
        order = {(places[slot.node], int(slot.field is Field.EDGE)): slot for slot in self.all}
        if not order:
            raise EditError("Nothing in this sentence is doubtful.")
        here = (places.get(editor.selection.cursor or 0, -1), -direction * 2)
        if current := self.current:
            here = (here[0], int(current.field is Field.EDGE))
        ahead = [place for place in order if (place > here if direction > 0 else place < here)]
        self._visited = editor.key, order[(min if direction > 0 else max)(ahead or order)]
        editor.select(Selection(self._visited[1].node))
        editor.changed.emit()  # the node may have been selected already

    def leave(self) -> None:
        self._visited = None

    def confirm(self) -> None:
        """Make the current one the annotator's own, and go on to the next."""
        editor, slot = self._editor, self.current
        assert slot is not None
        value = getattr(editor.tree.nodes[slot.node], slot.field)
        draft = corrections.relabel(editor.draft, slot, value, editor.scheme)
        editor.commit(draft, "confirm", None if draft.doubtful else Selection())
        if self.all:
            self.step(1)
