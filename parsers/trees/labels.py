"""The kinds of label that a tree has, and giving a label another name."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from enum import StrEnum
from typing import Any, NamedTuple

from parsers.trees.scheme import Scheme
from parsers.trees.tree import Node, Phrase, Tree, Word


class LabelKind(StrEnum):
    """Each value is the name of a table in a scheme's file."""

    TAG = "tags"
    CATEGORY = "categories"
    EDGE = "edges"
    SECONDARY = "secondary_edges"
    MORPHOLOGY = "morphology"

    @property
    def noun(self) -> str:
        """What the user calls one label of this kind."""
        return _NOUNS[self]

    @property
    def plural(self) -> str:
        return "categories" if self is LabelKind.CATEGORY else f"{self.noun}s"


_NOUNS = {
    LabelKind.TAG: "tag",
    LabelKind.CATEGORY: "category",
    LabelKind.EDGE: "edge label",
    LabelKind.SECONDARY: "secondary edge label",
    LabelKind.MORPHOLOGY: "morphological feature",
}
_JOINED_BY = {LabelKind.EDGE: "(-)", LabelKind.SECONDARY: "(-)", LabelKind.MORPHOLOGY: r"([.|])"}
ROLES = {
    LabelKind.TAG: ("punctuation", "commas", "verbs"),
    LabelKind.CATEGORY: ("clauses", "noun_phrases", "verb_phrases"),
    LabelKind.EDGE: ("head_edges",),
}
"""The fields of a `Scheme` that list labels of each kind."""
PARSED_KINDS = tuple(ROLES)
"""The kinds that models know."""


def _pieces(kind: LabelKind, value: str) -> list[str]:
    """The parts, with the signs that join them at the odd places."""
    return re.split(_JOINED_BY[kind], value) if kind in _JOINED_BY else [value]


def parts_of(kind: LabelKind, value: str) -> list[str]:
    """LOC-CLR joins two edge labels, and Nom.Sg or Case=Nom|Number=Sing two features."""
    return _pieces(kind, value)[::2]


def labels_of(node: Node) -> Iterator[tuple[LabelKind, str]]:
    """Those that are set. The tag of an empty element is notation, and no label."""
    if node.label and not (isinstance(node, Word) and node.empty):
        yield LabelKind.CATEGORY if isinstance(node, Phrase) else LabelKind.TAG, node.label
    if node.edge:
        yield LabelKind.EDGE, node.edge
    yield from ((LabelKind.SECONDARY, edge.label) for edge in node.secondary if edge.label)
    if node.morphology:
        yield LabelKind.MORPHOLOGY, node.morphology


class Renaming(NamedTuple):
    """One label gets another name, or joins another label."""

    kinds: tuple[LabelKind, ...]  # edges and secondary edges may share their labels
    old: str
    new: str
    intact: tuple[str, ...] = ()  # labels such as A-OBJ, which only look as if they were joined
    swaps: bool = False  # `new` becomes `old` too, so that the renaming is its own inverse

    @staticmethod
    def from_data(data: Sequence[Any]) -> "Renaming":
        """From the list that JSON makes of one."""
        kinds, old, new, intact, swaps = data
        return Renaming(tuple(map(LabelKind, kinds)), old, new, tuple(intact), swaps)

    def label(self, kind: LabelKind, value: str) -> str:
        if kind not in self.kinds or not (self.old in value or (self.swaps and self.new in value)):
            return value
        names = {self.old: self.new} | ({self.new: self.old} if self.swaps else {})
        if value in names or value in self.intact:
            return names.get(value, value)
        pieces = _pieces(kind, value)
        parts = [names.get(part, part) for part in pieces[::2]]
        joined = zip(["", *pieces[1::2]], parts, strict=True)
        # Merging TMP into LOC makes LOC of LOC-TMP, and not LOC-LOC.
        return "".join(
            sign + part
            for at, (sign, part) in enumerate(joined)
            if part != self.new or part not in parts[:at]
        )

    def tree(self, tree: Tree) -> Tree:
        """The same object, if the label is not in it."""
        mentions = (node for node in tree.nodes.values() if self._is_in(node) or node.secondary)
        changed = [new for node in mentions if (new := self._node(node)) != node]
        return tree.with_nodes(*changed) if changed else tree

    def _is_in(self, node: Node) -> bool:
        """A quick look, which may say yes in vain."""
        labels = f"{node.label} {node.edge} {node.morphology}"
        return self.old in labels or (self.swaps and self.new in labels)

    def _node(self, node: Node) -> Node:
        if isinstance(node, Phrase):
            node = node._replace(category=self.label(LabelKind.CATEGORY, node.category))
        elif not node.empty:
            node = node._replace(tag=self.label(LabelKind.TAG, node.tag))
        return node._replace(
            edge=self.label(LabelKind.EDGE, node.edge),
            morphology=self.label(LabelKind.MORPHOLOGY, node.morphology),
            secondary=tuple(
                e._replace(label=self.label(LabelKind.SECONDARY, e.label)) for e in node.secondary
            ),
        )

    def scheme(self, scheme: Scheme) -> Scheme:
        """A label that joins another loses its description, its roles and its own head rules."""
        kind = self.kinds[0]
        if kind not in PARSED_KINDS:
            return scheme
        described: dict[str, str] = getattr(scheme, kind)
        gone = {self.old} if self.new in described and not self.swaps else set()

        def kept(labels: Iterable[str]) -> dict[str, str]:
            return {label: self.label(kind, label) for label in labels if label not in gone}

        changes: dict[str, Any] = {role: list(kept(getattr(scheme, role)).values()) for role in ROLES[kind]}
        changes[kind] = {new: described[old] for old, new in kept(described).items()}
        if kind is not LabelKind.EDGE:
            categories = kept(scheme.heads) if kind is LabelKind.CATEGORY else {c: c for c in scheme.heads}
            changes["heads"] = {
                new: [self._head_rule(rule) for rule in scheme.heads[old]] for old, new in categories.items()
            }
        return replace(scheme, **changes)

    def _head_rule(self, rule: str) -> str:
        side, *labels = rule.split()
        return " ".join([side, *dict.fromkeys(self.label(self.kinds[0], label) for label in labels)])


def renamed_scheme(scheme: Scheme, renamings: Iterable[Renaming]) -> Scheme:
    for renaming in renamings:
        scheme = renaming.scheme(scheme)
    return scheme


def after_renamings(scheme: Scheme, renamings: Iterable[Renaming]) -> Scheme:
    """What a project's renamings make of the scheme of a model, or of a shipped one."""
    return renamed_scheme(scheme, fitted_to(scheme, renamings))


def fitted_to(scheme: Scheme, renamings: Iterable[Renaming]) -> list[Renaming]:
    """The renamings as a model with this scheme needs them: each swaps, unless it merges two labels."""
    fitted = []
    for renaming in renamings:
        if (kind := renaming.kinds[0]) in PARSED_KINDS:
            fitted.append(renaming._replace(swaps=renaming.new not in getattr(scheme, kind)))
            scheme = fitted[-1].scheme(scheme)
    return fitted
