"""Which phrases of the open sentence are drawn folded, with their words in one column."""

from collections.abc import Collection

from annotator.editing.editor import Editor
from annotator.editing.nodes import lineage
from parsers.trees import Phrase

FEWEST_WORDS = 3


class Folds:
    def __init__(self, editor: Editor) -> None:
        self._editor = editor
        self.folds_finished = False
        self._chosen: dict[int, bool] = {}  # by the annotator, who overrules the above

    @property
    def phrases(self) -> frozenset[int]:
        """What holds the selection is open."""
        editor = self._editor
        folded = self._finished() if self.folds_finished else set()
        folded = {each for each in (*folded, *self._chosen) if self._chosen.get(each, True)}
        opened = {phrase for node in editor.chosen.nodes for phrase in lineage(editor.tree, node)}
        return frozenset(folded.intersection(editor.tree.nodes) - opened)

    def _finished(self) -> set[int]:
        """Phrases with nothing tentative or doubtful in them, unless they hold most of the sentence."""
        draft, tree = self._editor.draft, self._editor.tree
        unsettled = {*draft.tentative, *(slot.node for slot in draft.doubtful)}
        unsettled.update([above for node in unsettled for above in lineage(tree, node)])
        sizes = {phrase.id: len(tree.positions(phrase.id)) for phrase in tree.phrases}
        return {id for id in sizes.keys() - unsettled if FEWEST_WORDS <= sizes[id] <= len(tree.words) / 2}

    def toggle(self, phrase_ids: Collection[int]) -> None:
        folded = self.phrases
        self._chosen |= {each: each not in folded for each in phrase_ids}

    def fold_only(self, phrase_ids: Collection[int]) -> None:
        nodes = self._editor.tree.nodes
        self._chosen = {id: id in phrase_ids for id, node in nodes.items() if isinstance(node, Phrase)}

    def forget(self, but_for: Collection[int] = ()) -> None:
        self._chosen = {each: is_folded for each, is_folded in self._chosen.items() if each in but_for}
