"""Going through what the model is unsure of, and how sure it is of the whole."""

from collections.abc import Mapping
from math import prod

from annotator.editing import corrections
from annotator.editing.editor import Editor
from annotator.editing.errors import EditError
from annotator.editing.fields import Field, Slot
from annotator.editing.selection import Selection
from parsers.suggestion import DOUBTFUL_BELOW

CLUSTERING = 0.65
"""Errors come together, so that a plain product is too gloomy. The exponent was chosen on dev data."""


def chance_of_all(guessed: Mapping[Slot, float], parse_probability: float | None = None) -> float:
    """How likely it is that all these guesses are right.

    Phrases stand and fall together, so the probability of their parse counts for them where it is known.
    """
    factors = list(guessed.values())
    if parse_probability is not None:
        factors = [parse_probability, *(p for slot, p in guessed.items() if slot.field is not Field.CATEGORY)]
    return float(prod(factors) ** CLUSTERING)


class Doubts:
    def __init__(self, editor: Editor) -> None:
        self._editor = editor
        self._visited: tuple[int, Slot] | None = None  # with the key of its sentence

    @property
    def marked(self) -> set[Slot]:
        return set() if self._editor.is_done else self._editor.draft.doubtful

    @property
    def ranked(self) -> list[Slot]:
        """The most doubtful first: the marked ones, and then those that are merely not sure."""
        guessed = {} if self._editor.is_done else self._editor.draft.guessed
        unsure = [slot for slot in guessed if guessed[slot] < DOUBTFUL_BELOW]
        return sorted(unsure, key=lambda slot: (guessed[slot], slot))

    @property
    def current(self) -> Slot | None:
        """The one that was jumped to, while it stays selected and doubtful."""
        if self._visited is None:
            return None
        key, slot = self._visited
        is_selected = key == self._editor.key and self._editor.selection == Selection(slot.node)
        return slot if is_selected and slot in self.ranked else None

    def step(self, direction: int) -> None:
        """To the most doubtful place; from one, to the next. It goes round."""
        editor, ranked = self._editor, self.ranked
        if not ranked:
            raise EditError("Nothing in this sentence is doubtful.")
        start = ranked.index(self.current) if self.current else -1 if direction > 0 else 0
        self._visited = editor.key, ranked[(start + direction) % len(ranked)]
        editor.select(Selection(self._visited[1].node))
        editor.changed.emit()  # the node may have been selected already

    def leave(self) -> None:
        self._visited = None

    def confirm(self) -> None:
        """Make the current one the annotator's own, and go on to the next that is marked."""
        editor, slot = self._editor, self.current
        assert slot is not None
        value = getattr(editor.tree.nodes[slot.node], slot.field)
        draft = corrections.relabel(editor.draft, slot, value, editor.scheme)
        editor.commit(draft, "confirm", None if draft.doubtful else Selection())
        if self.marked:
            self.step(1)
