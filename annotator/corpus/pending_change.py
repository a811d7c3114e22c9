"""A change everywhere while the user is still setting it up: its matches, their previews, and writing it."""

from collections.abc import Iterator, Sequence

from annotator.corpus.changes import Change, Match, Operation, Preview, Verb
from annotator.corpus.query import MATCH, Query
from annotator.editing.fields import Field, Slot, label_slot
from annotator.editing.nodes import counted
from annotator.editing.vocabulary import Vocabulary
from annotator.project import Project
from annotator.project.batches import BatchWriter
from annotator.project.importing import Progress
from annotator.project.own_scheme import own_scheme
from annotator.project.snapshot import Snapshot
from parsers.errors import InputError
from parsers.trees import Tree


class PendingChange:
    def __init__(self, project: Project, query: Query, vocabulary: Vocabulary) -> None:
        self._project, self._query, self._vocabulary = project, query, vocabulary
        self.change: Change | None = None  # None while the operations are incomplete
        self._fault = ""
        self.names: tuple[str, ...] = ()  # of the nodes and variables that the matches were sought for
        self.matches: list[Match] = []
        self.left_out: set[int] = set()  # indices of matches

    def set_operations(self, operations: Sequence[Operation]) -> bool:
        """Returns whether they name other nodes, so that the matches must be sought again."""
        try:
            self.change = Change(self._query, operations, self._vocabulary.scheme, own_scheme(self._project))
            self._fault, names = "", tuple(self.change.names)
        except InputError as error:
            self.change, self._fault = None, str(error)
            named = (name for operation in operations for name in operation.all_names)
            names = tuple(dict.fromkeys(name for name in named if name in (MATCH, *self._query.names)))
        if is_new := names != self.names:
            self.names, self.matches, self.left_out = names, [], set()
        return is_new

    @property
    def warning(self) -> str:
        if not (change := self.change):
            return self._fault
        if change.operations[0].verb is Verb.RELABEL and any(match.words for match in self.matches[:1]):
            return "On a word, a tag or a label in capitals sets the tag. Other text changes the word."
        for fields, label in change.fixed_labels():
            spellings = [label] if Field.EDGE in fields else [label, label.partition("-")[0]]
            if not any(self._vocabulary.knows(field, text) for field in fields for text in spellings):
                is_closed = change.own_scheme and change.own_scheme.closed
                result = "The scheme is closed." if is_closed else "It would be a new one."
                return f"{label} is not a label of this scheme. {result}"
        return ""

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
    for field in (Field.EDGE, Field.TEXT, Field.LEMMA, Field.INDEX):
        differing = (
            node for node, was in pairs if getattr(node, field, "") != getattr(was or node, field, "")
        )
        labels |= {Slot(node.id, field) for node in differing}
    return labels, [node.id for node, was in pairs if was and was.parent != node.parent]
