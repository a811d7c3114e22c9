"""One immutable tree type for the Penn and the NeGra tradition.

A tree is two flat tables, as in NeGra export: terminals in the order of the text, and phrases. Each
node names its parent, so a phrase can cover any set of words, and moving a node changes one field.
A half-annotated sentence is a forest under the virtual root. Everything else (children, positions)
is derived on first use. A label that is not set is the empty string.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any, NamedTuple

from parsers.errors import TreeError
from parsers.trees.bracket import Bracket
from parsers.trees.notation import EMPTY_TAG, Label, escape_word, join_coindex

ROOT = 0
"""The id of the virtual root, which is no node itself."""

Attributes = tuple[tuple[str, str], ...]
"""Names and values that a file had and that no other field holds, in the file's order."""


class SecondaryEdge(NamedTuple):
    """A second parent of the node that holds this edge."""

    label: str
    parent: int


class Word(NamedTuple):
    """A terminal: a word of the text, or an empty element such as a trace."""

    id: int  # positive, unique among all nodes of the tree, and kept by edits
    text: str
    tag: str = ""
    parent: int = ROOT
    edge: str = ""  # the label of the edge to the parent; Penn's function tags, joined by "-"
    lemma: str = ""
    morphology: str = ""
    empty: bool = False  # an empty element has a place among the terminals, but no position
    coindex: int | None = None  # the 1 of *T*-1
    secondary: tuple[SecondaryEdge, ...] = ()
    comment: str = ""
    attributes: Attributes = ()

    @property
    def label(self) -> str:
        return self.tag


class Phrase(NamedTuple):
    """A non-terminal. It has at least one child."""

    id: int
    category: str
    parent: int = ROOT
    edge: str = ""
    lemma: str = ""
    morphology: str = ""
    coindex: int | None = None  # the 1 of NP-SBJ-1
    gap_index: int | None = None  # the 2 of PP=2
    secondary: tuple[SecondaryEdge, ...] = ()
    comment: str = ""
    attributes: Attributes = ()

    @property
    def label(self) -> str:
        return self.category


Node = Word | Phrase

new_word: Callable[[tuple[object, ...]], Word] = partial(tuple.__new__, Word)
new_phrase: Callable[[tuple[object, ...]], Phrase] = partial(tuple.__new__, Phrase)
"""From all the fields. Nodes are made by the million, and these halve the cost of each."""

_BARE_WORD = Word(ROOT, "")[5:]  # the fields after the edge label


@dataclass(frozen=True)
class Tree:
    """A sentence with its annotation. `==` compares node ids too; `canonical` removes that difference."""

    terminals: tuple[Word, ...]
    phrases: tuple[Phrase, ...] = ()
    id: str = ""
    comments: tuple[str, ...] = ()
    attributes: Attributes = ()
    excerpt: tuple[int, ...] = ()
    """Set where the tree holds only some words of a sentence: the position of each."""
    source: object = field(default=None, compare=False, repr=False)
    """A reader's note of the text that this tree came from, so that writers can keep its layout."""

    @staticmethod
    def from_words(words: Iterable[str], tags: Sequence[str | None] | None = None, id: str = "") -> Tree:
        """A sentence with no phrases yet."""
        terminals = [
            new_word((i + 1, text, tags[i] or "" if tags else "", ROOT, "", *_BARE_WORD))
            for i, text in enumerate(words)
        ]
        return Tree(tuple(terminals), id=id)

    def __str__(self) -> str:
        return _discbracket(self)

    def __reduce__(self) -> tuple[Callable[..., Tree], tuple[object, ...]]:
        """Send only the fields to another process, and nodes as plain tuples, which is much quicker."""
        nodes = list(map(tuple, self.terminals)), list(map(tuple, self.phrases))
        return _unpickled, (*nodes, self.id, self.comments, self.attributes, self.excerpt)

    # Looking up

    @cached_property
    def words(self) -> tuple[Word, ...]:
        """The terminals without the empty elements. A position is an index into these."""
        return tuple([word for word in self.terminals if not word.empty])

    @cached_property
    def nodes(self) -> dict[int, Node]:
        """Every terminal and phrase by its id."""
        return {node.id: node for node in self.terminals + self.phrases}

    @property
    def next_id(self) -> int:
        """The lowest id above all that are in use."""
        return max(self.nodes, default=ROOT) + 1

    def children(self, node_id: int = ROOT) -> Sequence[Node]:
        """The children, ordered by their first terminals."""
        return self._children.get(node_id, ())

    def walk(self, node_id: int = ROOT) -> Iterator[Node]:
        """All nodes below this one, each before its children."""
        children, pending = self._children, list(reversed(self.children(node_id)))
        while pending:
            node = pending.pop()
            yield node
            if node.id in children:
                pending += children[node.id][::-1]

    def ancestors(self, node_id: int) -> Iterator[Node]:
        """The phrases above a node, from its parent upwards."""
        while (node_id := self.nodes[node_id].parent) != ROOT:
            yield self.nodes[node_id]

    def positions(self, node_id: int = ROOT) -> frozenset[int]:
        """The positions of the words at or below a node."""
        return self._positions[node_id]

    def bracket(self, phrase: Phrase) -> Bracket:
        return Bracket(phrase.category, self.positions(phrase.id))

    @cached_property
    def _children(self) -> dict[int, list[Node]]:
        # Climbing from each terminal in turn reaches every phrase first from its first terminal.
        nodes = self.nodes
        children: dict[int, list[Node]] = {ROOT: []}
        node: Node
        for node in self.terminals:
            while node.parent not in children:
                children[node.parent] = [node]
                node = nodes[node.parent]
            children[node.parent].append(node)
        return children

    @cached_property
    def _positions(self) -> dict[int, frozenset[int]]:
        numbers = self.excerpt or range(len(self.words))
        found = {word.id: frozenset((number,)) for word, number in zip(self.words, numbers, strict=True)}
        for node in reversed(list(self.walk())):
            if node.id not in found:
                found[node.id] = frozenset().union(*(found[child.id] for child in self.children(node.id)))
        found[ROOT] = frozenset(numbers)
        return found

    # Deriving other trees

    def with_nodes(self, *changed: Node) -> Tree:
        """Put each node in place of the one with its id. A phrase with a new id is added."""
        words = {node.id: node for node in changed if isinstance(node, Word)}
        phrases = {node.id: node for node in (*self.phrases, *changed) if isinstance(node, Phrase)}
        terminals = tuple(words.get(word.id, word) for word in self.terminals)
        return replace(self, terminals=terminals, phrases=tuple(phrases.values()))

    def without_phrases(self, phrase_ids: Iterable[int]) -> Tree:
        """Dissolve phrases: their children move up, and secondary edges to them go."""
        gone = set(phrase_ids)

        def moved(node: Node) -> Node:
            parent = node.parent
            while parent in gone:
                parent = self.nodes[parent].parent
            return _relinked(node, node.id, parent, tuple(e for e in node.secondary if e.parent not in gone))

        kept = (node for node in self.nodes.values() if node.id not in gone)
        return self._from_nodes(
            moved(node) if node.parent in gone or node.secondary else node for node in kept
        )

    def canonical(self) -> Tree:
        """The same annotation with its nodes numbered in a fixed order, for comparing."""
        order: list[Node] = [*self.terminals, *(node for node in self.walk() if isinstance(node, Phrase))]
        ids = {ROOT: ROOT} | {node.id: number for number, node in enumerate(order, 1)}

        def renumbered(node: Node) -> Node:
            secondary = sorted(SecondaryEdge(edge.label, ids[edge.parent]) for edge in node.secondary)
            return _relinked(node, ids[node.id], ids[node.parent], tuple(secondary))

        return self._from_nodes(map(renumbered, order))

    def _from_nodes(self, nodes: Iterable[Node]) -> Tree:
        listed = list(nodes)
        terminals = tuple(node for node in listed if isinstance(node, Word))
        return replace(self, terminals=terminals, phrases=tuple(n for n in listed if isinstance(n, Phrase)))

    # Checking

    def validate(self) -> None:
        """Raise TreeError unless the nodes form a tree. The other methods assume that they do."""
        if len(self.nodes) != len(self.terminals) + len(self.phrases) or min(self.nodes, default=1) <= ROOT:
            raise TreeError("Node ids must be positive and distinct.")
        parents = {ROOT} | {phrase.id for phrase in self.phrases}
        for node in self.nodes.values():
            if node.parent not in parents:
                raise TreeError(f"The parent of {_name(node)} is {node.parent}, which is no phrase.")
            for edge in node.secondary:
                if edge.parent != ROOT and edge.parent not in self.nodes:
                    raise TreeError(f"A secondary edge of {_name(node)} leads to no node: {edge.parent}.")
        reached = {node.id for node in self.walk()}
        for phrase in self.phrases:
            if phrase.id not in reached:
                cause = "is in or below a cycle" if self.children(phrase.id) else "has no terminal below it"
                raise TreeError(f"The phrase {_name(phrase)} {cause}.")


def _discbracket(tree: Tree) -> str:
    """Brackets whose words carry their positions. Anything but a single phrase is wrapped in ROOT."""
    texts: dict[int, str] = {}
    for word in tree.terminals:
        if word.empty:
            label = Label(word.tag or EMPTY_TAG, word.edge)
            leaf = join_coindex(escape_word(word.text), word.coindex)
        else:
            label = Label(word.tag, word.edge, word.coindex)
            leaf = f"{min(tree.positions(word.id))}={escape_word(word.text)}"
        texts[word.id] = f"({label} {leaf})"
    phrases = {phrase.id: phrase for phrase in tree.phrases}
    for phrase in reversed([phrases[node.id] for node in tree.walk() if node.id in phrases]):
        label = Label(phrase.category, phrase.edge, phrase.coindex, phrase.gap_index)
        texts[phrase.id] = f"({label} {' '.join(texts.pop(child.id) for child in tree.children(phrase.id))})"
    tops = tree.children()
    inner = " ".join(texts[top.id] for top in tops)
    return inner if len(tops) == 1 and tops[0].id in phrases else f"(ROOT {inner})"


def _relinked(node: Node, id: int, parent: int, secondary: tuple[SecondaryEdge, ...]) -> Node:
    return node._replace(id=id, parent=parent, secondary=secondary)


def _name(node: Node) -> str:
    return f"'{node.text}'" if isinstance(node, Word) else f"{node.category} ({node.id})"


def _unpickled(terminals: list[tuple[object, ...]], phrases: list[tuple[object, ...]], *rest: Any) -> Tree:
    return Tree(tuple(map(new_word, terminals)), tuple(map(new_phrase, phrases)), *rest)
