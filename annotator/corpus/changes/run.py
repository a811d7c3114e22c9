"""Carrying a change out on one sentence."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import NamedTuple

from annotator.corpus.changes import restructuring
from annotator.corpus.changes.operations import Match, Operation, Verb, Where
from annotator.corpus.changes.relabelling import is_tag, with_text
from annotator.corpus.changes.subtrees import Subtree
from annotator.corpus.changes.templates import Template
from annotator.corpus.query.syntax import VARIABLE
from annotator.editing.errors import EditError
from annotator.schemes import ProjectScheme
from parsers.trees import ROOT, Node, Tree, Word
from parsers.trees.scheme import Scheme

Nodes = dict[str, tuple[int, ...]]
"""Those of a match by their names, with what has been inserted for it."""


class Plan(NamedTuple):
    operations: Sequence[Operation]  # in their order
    templates: dict[tuple[Operation, str], Template]  # for each name of an operation that sets a text
    subtrees: dict[Operation, Subtree]  # for each insertion
    scheme: Scheme
    own_scheme: ProjectScheme | None


class Run:
    """The operations on one sentence. Each is done for all matches before the next begins.

    A match is changed whole or not at all, so that no trace is left for a node that could not move.
    """

    def __init__(self, plan: Plan, tree: Tree, matches: Sequence[Match]) -> None:
        self._plan, self._original, self._matches = plan, tree, list(matches)
        self.refusals: list[str] = []
        while not self._attempt():
            pass

    def _attempt(self) -> bool:
        """False if refused matches have left changes behind, so that the others must begin again."""
        self.tree = self._original
        remaining = [(match, dict(match.nodes)) for match in self._matches]
        for number, operation in enumerate(self._plan.operations):
            self._done: dict[object, Nodes] = {}  # what the operation was applied to, with the nodes it added
            passed = [each for each in remaining if self._succeeds(operation, *each)]
            is_reduced, remaining = len(passed) < len(remaining), passed
            self._matches = [match for match, _ in remaining]
            if is_reduced and number:
                return False
        return True

    def _succeeds(self, operation: Operation, match: Match, nodes: Nodes) -> bool:
        before, done = self.tree, dict(self._done)
        try:
            if operation.verb.sets_text:
                self._set_texts(operation, match)
            else:
                nodes |= self._restructure(operation, nodes)
            self._check_scheme(before)
        except EditError as error:
            self.tree, self._done = before, done
            self.refusals.append(str(error))
            return False
        return True

    def _check_scheme(self, before: Tree) -> None:
        if (scheme := self._plan.own_scheme) and scheme.closed and self.tree is not before:
            known = set(scheme.unknown_labels(before))
            for unknown in scheme.unknown_labels(self.tree):
                if unknown not in known:
                    raise EditError(scheme.refusal(unknown.kind, unknown.label))

    def _set_texts(self, operation: Operation, match: Match) -> None:
        """Once for each node, however many matches name it."""
        scheme, text_of = self._plan.scheme, partial(self._text_of, match)
        for name in operation.names:
            template = self._plan.templates[operation, name]
            for node in self._nodes(match.nodes[name]):
                verb = operation.verb
                is_word = verb is Verb.RELABEL and (name, node.id) in match.words
                if is_word and not (template.is_fixed and is_tag(template.text, scheme)):
                    verb = Verb.WORD
                if node.id not in self._done:
                    self.tree = with_text(self.tree, node, verb, template, text_of, scheme)
                    self._done[node.id] = {}

    def _text_of(self, match: Match, name: str) -> str:
        if name.startswith(VARIABLE):
            return dict(match.variables)[name]
        nodes = (self._original.nodes[node_id] for node_id in match.nodes[name] if node_id != ROOT)
        return " ".join(
            n.text if isinstance(n, Word) and (name, n.id) in match.words else n.label for n in nodes
        )

    def _nodes(self, node_ids: Iterable[int]) -> list[Node]:
        """Those that are still there."""
        if ROOT in (node_ids := dict.fromkeys(node_ids)):
            raise EditError("The root cannot be changed.")
        return [self.tree.nodes[node_id] for node_id in node_ids if node_id in self.tree.nodes]

    def _restructure(self, operation: Operation, named: Nodes) -> Nodes:
        """Returns the nodes that it adds, by their names."""
        nodes = self._nodes(node_id for name in operation.names for node_id in named.get(name, ()))
        anchors = named.get(operation.place.name, ()) if operation.place else ()
        anchors = tuple(each for each in anchors if each == ROOT or each in self.tree.nodes)
        key = tuple(node.id for node in nodes), () if operation.verb is Verb.MOVE else anchors
        if (operation.names and not nodes) or (operation.place and not anchors):
            return {}
        if key not in self._done:
            shift, subtree = self.tree.next_id - 1, self._plan.subtrees.get(operation, Subtree())
            self.tree = self._restructured(operation, nodes, anchors)
            self._done[key] = {name: (number + shift,) for name, number in subtree.names.items()}
        return self._done[key]

    def _restructured(self, operation: Operation, nodes: Sequence[Node], anchors: Sequence[int]) -> Tree:
        tree, scheme, (verb, _, label, place) = self.tree, self._plan.scheme, operation
        if place and verb is Verb.MOVE:
            return restructuring.moved(tree, nodes, place, anchors, scheme)
        if place and place.where in (Where.ABOVE, Where.BELOW):
            [phrase] = self._plan.subtrees[operation].nodes
            return restructuring.with_phrase(tree, phrase.label, place.where, anchors, scheme)
        if place:
            return restructuring.inserted(tree, self._plan.subtrees[operation], place, anchors)
        if verb is Verb.WRAP:
            return restructuring.wrapped(tree, nodes, label, scheme)
        if verb is Verb.COINDEX:
            return restructuring.coindexed(tree, nodes)
        if verb is Verb.PRUNE:
            return restructuring.pruned(tree, nodes)
        for node in nodes:
            tree = restructuring.dissolved(tree, tree.nodes[node.id], scheme)
        return tree
