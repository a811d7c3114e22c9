"""A change everywhere while the user is still setting it up: its matches, their previews, and writing it."""

from collections.abc import Iterator

from annotator.corpus.changes import Change, Match, Operation, Preview, Verb
from annotator.corpus.query import Query
from annotator.editing.fields import Field, Slot, edge_slot, label_slot
from annotator.editing.nodes import counted
from annotator.editing.vocabulary import Vocabulary
from annotator.project import Project
from annotator.project.batches import BatchWriter
from annotator.project.importing import Progress
from annotator.project.snapshot import Snapshot
from parsers.errors import InputError
from parsers.trees import Tree


class PendingChange:
    def __init__(self, project: Project, query: Query, vocabulary: Vocabulary) -> None:
        self._project, self._query, self._vocabulary = project, query, vocabulary
        self.change: Change | None = None  # None while the operation is incomplete
        self.warning = ""
        self.names: tuple[str, ...] = ()  # of the nodes that the matches were sought for
        self.matches: list[Match] = []
        self.left_out: set[int] = set()  # indices of matches

    def set_operation(self, operation: Operation) -> bool:
        """Returns whether it names other nodes, so that the matches must be sought again."""
        try:
            self.change = Change(self._query, [operation], self._vocabulary.scheme)
            self.warning = self._unknown_label(operation)
        except InputError as error:
            self.change, self.warning = None, str(error)
        if is_new := operation.names != self.names:
            self.names, self.matches, self.left_out = operation.names, [], set()
        return is_new

    def _unknown_label(self, operation: Operation) -> str:
        verb, _, label = operation
        fields = {Verb.EDGE: [Field.EDGE], Verb.WRAP: [Field.CATEGORY]}.get(verb, [Field.CATEGORY, Field.TAG])
        spellings = [label] if verb is Verb.EDGE else [label, label.partition("-")[0]]
        is_known = any(self._vocabulary.knows(field, text) for field in fields for text in spellings)
        return "" if is_known else f"{label} is not a label of this scheme. It would be a new one."

    def preview(self, tree: Tree, match: Match) -> Preview:
        if self.change:
            return self.change.preview(tree, match)
        return Preview(tree, tree, [node_id for name in self.names for node_id in match.nodes[name]], " ")

    def write(self, writer: BatchWriter, progress: Progress) -> str:
        """Returns what to tell the user. It may run in another thread."""

        def wanted() -> Iterator[Match]:
            for row, match in enumerate(self.matches):
                progress(row / len(self.matches), row)
                if row not in self.left_out:
                    yield match

        change = self.change
        assert change
        change.refusals.clear()
        with Snapshot(self._project.path) as snapshot:
            count = writer.write(change.edits(wanted(), snapshot.record), str(change))
        refused = f" {change.refusals.total():,} could not be changed." if change.refusals else ""
        undo = " “Undo the change everywhere” takes it back." if count else ""
        return f"Changed {counted(count, 'sentence')}.{refused}{undo}"


def changed_nodes(tree: Tree, other: Tree) -> tuple[set[Slot], list[int]]:
    """The labels of `tree` that the other lacks, and the nodes that have another parent there."""
    pairs = [(node, other.nodes.get(node.id)) for node in tree.nodes.values()]
    labels = {label_slot(node) for node, was in pairs if was is None or was.label != node.label}
    labels |= {edge_slot(node) for node, was in pairs if was and was.edge != node.edge}
    return labels, [node.id for node, was in pairs if was and was.parent != node.parent]
