"""Changing the named nodes of a query's matches."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import groupby
from typing import NamedTuple

from annotator.corpus.context import brackets_of, label_of
from annotator.corpus.query import Query
from annotator.editing import structure
from annotator.editing.draft import Draft
from annotator.editing.errors import EditError
from annotator.editing.fields import edge_slot, label_slot
from annotator.editing.links import renumbered
from annotator.editing.nodes import common_parent, describe
from annotator.project import Project
from annotator.project.batches import Batch, Edit
from annotator.project.snapshot import Record
from parsers.errors import InputError
from parsers.trees import ROOT, Node, Phrase, Tree
from parsers.trees.notation import parse_label
from parsers.trees.scheme import Scheme


class Verb(StrEnum):
    """In the order in which they are carried out. Dissolving is last, since it frees the ids of nodes."""

    RELABEL = "relabel"
    EDGE = "set the edge label of"
    WRAP = "wrap"
    DISSOLVE = "dissolve"

    @property
    def joint(self) -> str:
        """The word before its label; empty if it takes none."""
        return {Verb.RELABEL: "as", Verb.EDGE: "to", Verb.WRAP: "in"}.get(self, "")


class Operation(NamedTuple):
    verb: Verb
    names: tuple[str, ...]
    label: str = ""

    def __str__(self) -> str:
        joint = self.verb.joint
        return f"{self.verb} {', '.join(self.names)}" + (f" {joint} {self.label or 'none'}" if joint else "")


class Match(NamedTuple):
    key: int
    nodes: Mapping[str, tuple[int, ...]]  # by name: one, none if it is optional, or a row of plain words


class Preview(NamedTuple):
    before: Tree
    after: Tree
    nodes: Sequence[int]  # those that are named or new
    refusal: str = ""

    @property
    def summary(self) -> str:
        """The place of the change in brackets, before and after; or why there is none."""
        if self.before == self.after:
            return self.refusal or "no change"
        old = [node_id for node_id in self.nodes if node_id in self.before.nodes]
        if self.before.nodes.keys() == self.after.nodes.keys():
            return f"{_labels(self.before, old)} → {_labels(self.after, old)}"
        top = common_parent(self.before, old)
        opened = self.before.nodes.keys() ^ self.after.nodes.keys()
        return f"{_outline(self.before, top, opened)} → {_outline(self.after, top, opened)}"


def _labels(tree: Tree, node_ids: Iterable[int]) -> str:
    return ", ".join(label_of(tree.nodes[node_id]) for node_id in node_ids)


def _outline(tree: Tree, top: int, opened: Collection[int]) -> str:
    inner = " ".join(brackets_of(tree, node.id, int(node.id in opened), False) for node in tree.children(top))
    return inner if top == ROOT else f"({tree.nodes[top].label} {inner})"


@dataclass
class Change:
    """`matches` must come sentence by sentence. One that is refused leaves the others be."""

    query: Query
    operations: Sequence[Operation]
    scheme: Scheme
    refusals: Counter[str] = field(default_factory=Counter)  # by "sentence id: cause"

    def __post_init__(self) -> None:
        self.operations = sorted(self.operations, key=lambda operation: list(Verb).index(operation.verb))
        for verb, names, label in self.operations:
            for name in names:
                self.query.check_name(name)
            if verb in (Verb.RELABEL, Verb.WRAP) and not parse_label(label).category:
                raise InputError(f"To {verb} nodes, give a label such as NP.")
            if label.split() not in ([], [label]):
                raise InputError(f"A label cannot hold a space: “{label}”.")

    def __str__(self) -> str:
        return f"{'; '.join(map(str, self.operations))} in {self.query.text.strip()}"

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(name for each in self.operations for name in each.names))

    def preview(self, tree: Tree, match: Match) -> Preview:
        """Of this match alone."""
        after, refusals = self._applied(tree, [match])
        named = [node_id for each in self.operations for node_id in _targets(each, match)]
        nodes = [*dict.fromkeys(named), *(after.nodes.keys() - tree.nodes.keys())]
        return Preview(tree, after, nodes, refusals[0] if refusals else "")

    def edits(self, matches: Iterable[Match], record_of: Callable[[int], Record]) -> Iterator[Edit]:
        """For the sentences that do change. What is changed counts as the annotator's decision."""
        for key, own in groupby(matches, lambda match: match.key):
            record = record_of(key)
            before = record.tree
            after, refusals = self._applied(before, list(own))
            self.refusals.update(f"{before.id}: {refusal}" for refusal in refusals)
            if after != before:
                changed = [node for node in after.nodes.values() if node != before.nodes.get(node.id)]
                draft = Draft.restored(before, record.state).with_tree(after).binding(n.id for n in changed)
                slots = (slot(node) for node in changed for slot in (label_slot, edge_slot))
                yield Edit(key, after, draft.decided(slots).state())

    def _applied(self, tree: Tree, matches: Sequence[Match]) -> tuple[Tree, list[str]]:
        refusals = []
        for operation in self.operations:
            for node_ids in dict.fromkeys(_targets(operation, match) for match in matches):
                try:
                    tree = _apply(operation, tree, node_ids, self.scheme)
                except EditError as error:
                    refusals.append(str(error))
        return tree, refusals


def step_latest(project: Project, forwards: bool) -> str:
    if not (batch := project.latest_batch(forwards)):
        raise EditError(f"There is no change to many sentences to {'redo' if forwards else 'undo'}.")
    return step(project, batch, forwards)


def step(project: Project, batch: Batch, forwards: bool) -> str:
    """Undo or redo a change to many sentences. Returns what to tell the user."""
    followed, left = project.step_batch(batch, forwards)
    rest = f" Edited since, and so left as they are: {left:,}." * bool(left)
    return f"{'Redone' if forwards else 'Undone'}: {batch.action}. Sentences: {followed:,}.{rest}"


def _targets(operation: Operation, match: Match) -> tuple[int, ...]:
    return tuple(dict.fromkeys(node_id for name in operation.names for node_id in match.nodes[name]))


def _apply(operation: Operation, tree: Tree, node_ids: Sequence[int], scheme: Scheme) -> Tree:
    if ROOT in node_ids:
        raise EditError("The root cannot be changed.")
    if not (nodes := [tree.nodes[node_id] for node_id in node_ids if node_id in tree.nodes]):
        return tree
    if operation.verb is Verb.RELABEL:
        return tree.with_nodes(*(_relabelled(node, operation.label, scheme) for node in nodes))
    if operation.verb is Verb.EDGE:
        return tree.with_nodes(*(node._replace(edge=operation.label) for node in nodes))
    if operation.verb is Verb.WRAP:
        return _wrapped(tree, nodes, operation.label, scheme)
    for node in nodes:
        tree = _dissolved(tree, tree.nodes[node.id], scheme)
    return tree


def _relabelled(node: Node, text: str, scheme: Scheme) -> Node:
    """NP leaves the edge label as it is, and NP-SBJ sets it too."""
    label, edge = (text, "") if text in (*scheme.tags, *scheme.categories) else parse_label(text)[:2]
    node = node._replace(edge=edge or node.edge)
    return node._replace(category=label) if isinstance(node, Phrase) else node._replace(tag=label)


def _wrapped(tree: Tree, nodes: Sequence[Node], label: str, scheme: Scheme) -> Tree:
    """Where branches may not cross, the sisters between the named ones come along."""
    sisters = tree.children(nodes[0].parent)
    if not scheme.crossing_branches and all(node in sisters for node in nodes):
        places = [sisters.index(node) for node in nodes]
        nodes = sisters[min(places) : max(places) + 1]
    grouped = structure.group(tree, [node.id for node in nodes], scheme)
    edges = {node.edge for node in nodes}
    edge = edges.pop() if scheme.edges_on_words and len(edges) == 1 else ""
    return grouped.with_nodes(_relabelled(grouped.nodes[tree.next_id]._replace(edge=edge), label, scheme))


def _dissolved(tree: Tree, node: Node, scheme: Scheme) -> Tree:
    """Where every edge has a label, an only child takes over its parent's."""
    if not isinstance(node, Phrase):
        raise EditError(f"Only a phrase can be dissolved, and {describe(tree, node.id)} is a word.")
    if scheme.edges_on_words and len(children := tree.children(node.id)) == 1:
        tree = tree.with_nodes(children[0]._replace(edge=node.edge))
    return renumbered(tree, tree.without_phrases([node.id]))
