"""The scheme as a project has it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from functools import lru_cache
from typing import Any, NamedTuple
from urllib.parse import urljoin

from parsers.errors import InputError
from parsers.trees import Tree
from parsers.trees.derive import scheme_for
from parsers.trees.labels import PARSED_KINDS, ROLES, LabelKind, labels_of, parts_of
from parsers.trees.notation import UNSET
from parsers.trees.scheme import Scheme

SWITCHES = ("crossing_branches", "punctuation_at_root", "edges_on_words")
ROLE_LISTS = tuple(role for roles in ROLES.values() for role in roles)
HEADS = "heads"
STRUCTURE = (*SWITCHES, *ROLE_LISTS, HEADS)
"""The fields of the parsers' `Scheme` that say how trees are built."""

Usage = Mapping[LabelKind, Counter[str]]
"""How often each label occurs. Joined labels such as LOC-CLR are counted whole."""


class SchemeError(InputError):
    """A scheme cannot be read, or cannot be changed in that way."""


class Label(NamedTuple):
    """What a scheme says about one label."""

    description: str = ""
    example: str = ""
    link: str = ""  # into the guidelines
    key: str = ""  # a letter or digit, which picks the label together with Alt


class Rule(NamedTuple):
    """Each match of the query is one violation."""

    query: str
    message: str
    ignore_case: bool = False

    @staticmethod
    def unexplained(query: str, ignore_case: bool = False) -> Rule:
        return Rule(query, f"This matches {query}", ignore_case)


class UnknownLabel(NamedTuple):
    node: int
    kind: LabelKind
    label: str


@dataclass(frozen=True)
class ProjectScheme:
    """docs/schemes.md describes the fields."""

    name: str = "own"
    closed: bool = False
    guidelines: str = ""  # the address that the labels' links are relative to
    labels: Mapping[LabelKind, Mapping[str, Label]] = field(default_factory=dict)
    structure: Mapping[str, Any] = field(default_factory=dict)
    """Those fields of STRUCTURE that the scheme states. The others follow the project's trees."""
    rules: tuple[Rule, ...] = ()

    @property
    def summary(self) -> str:
        """Such as "12 tags, 1 category, 2 rules"."""
        sizes = [(len(table), kind.noun, kind.plural) for kind, table in self.labels.items()]
        sizes.append((len(self.rules), "rule", "rules"))
        return ", ".join(f"{n:,} {one if n == 1 else many}" for n, one, many in sizes if n) or "no labels yet"

    # Labels

    def table(self, kind: LabelKind) -> Mapping[str, Label]:
        return self.labels.get(kind, {})

    def kind_listing(self, kind: LabelKind) -> LabelKind:
        """Secondary edges take the edge labels, unless they have labels of their own."""
        return LabelKind.EDGE if kind is LabelKind.SECONDARY and not self.table(kind) else kind

    def listed(self, kind: LabelKind) -> Mapping[str, Label]:
        return self.table(self.kind_listing(kind))

    def parts(self, kind: LabelKind, value: str) -> list[str]:
        """The labels that a value consists of."""
        parts = parts_of(kind, value)
        return [value] if value in self.listed(kind) or not all(parts) else parts

    def unlisted(self, kind: LabelKind, value: str) -> list[str]:
        """The parts of a value that the scheme lacks. A kind of which it lists nothing is free."""
        listed = self.listed(kind)
        return [part for part in self.parts(kind, value) if part not in listed] if listed and value else []

    def allows(self, kind: LabelKind, value: str) -> bool:
        return not (self.closed and self.unlisted(kind, value))

    def unknown_labels(self, tree: Tree) -> Iterator[UnknownLabel]:
        for node in tree.nodes.values():
            for kind, value in labels_of(node):
                yield from (UnknownLabel(node.id, kind, part) for part in self.unlisted(kind, value))

    def counts(self, usage: Usage, kind: LabelKind) -> Counter[str]:
        """How often each label of a table is used, be it alone or joined with others."""
        counts = Counter[str]()
        for used in LabelKind:
            for value, count in usage[used].items() if kind in (used, self.kind_listing(used)) else ():
                counts.update(dict.fromkeys(self.parts(kind, value), count))
        return counts

    def nearest(self, kind: LabelKind, label: str) -> str | None:
        """The listed label of which this may be a slip."""
        return _nearest(label.upper(), tuple(self.listed(kind)))

    def refusal(self, kind: LabelKind, label: str) -> str:
        """What to say to someone who tries an unknown label on a closed scheme."""
        nearest = self.nearest(kind, label)
        remedy = f"Is it {nearest}?" if nearest else "Add it to the scheme first."
        return f"“{label}” is no {kind.noun} of this scheme, which is closed. {remedy}"

    def refusal_of_edit(self, before: Tree, after: Tree) -> str:
        """Why a closed scheme does not take it, or "". Unknown labels that were imported may stay."""
        if self.closed and (unknown := [each[1:] for each in self.unknown_labels(after)]):
            imported = {each[1:] for each in self.unknown_labels(before)}
            return next((self.refusal(*each) for each in unknown if each not in imported), "")
        return ""

    def address(self, label: Label) -> str:
        """Where the guidelines speak of a label, or ""."""
        return urljoin(self.guidelines, label.link) if label.link else ""

    # The parsers' part

    @staticmethod
    def of(scheme: Scheme) -> ProjectScheme:
        """With these labels. It states no structure, and has no rules."""
        labels = {
            kind: {name: Label(description) for name, description in getattr(scheme, kind).items()}
            for kind in PARSED_KINDS
        }
        return ProjectScheme(scheme.name, labels={kind: table for kind, table in labels.items() if table})

    def stating(self, scheme: Scheme) -> ProjectScheme:
        """With all the structure of that scheme."""
        return replace(self, structure={name: getattr(scheme, name) for name in STRUCTURE})

    def for_training(self, trees: Sequence[Tree]) -> Scheme:
        """The trees have the last word on whether branches cross, and on the other switches."""
        return replace(self, structure=self.taught_structure).over(scheme_for(trees))

    @property
    def taught_structure(self) -> dict[str, Any]:
        return {name: value for name, value in self.structure.items() if name not in SWITCHES}

    def over(self, base: Scheme) -> Scheme:
        """What this scheme says, and `base` wherever it is silent."""
        tables: dict[str, Any] = {
            kind: {name: label.description for name, label in self.table(kind).items()}
            for kind in PARSED_KINDS
            if self.table(kind)
        }
        heads = {**base.heads, **self.structure.get(HEADS, {})}
        return replace(base, name=self.name, **{**self.structure, HEADS: heads}, **tables)


@lru_cache(maxsize=1024)
def _nearest(capitals: str, labels: tuple[str, ...]) -> str | None:
    listed = {each.upper(): each for each in labels}
    shuffled = [each for each in listed if sorted(each) == sorted(capitals)]
    close = [capitals] if capitals in listed else shuffled or get_close_matches(capitals, listed, 1, 0.75)
    return listed[close[0]] if close else None


def check_name(kind: LabelKind, name: str) -> None:
    """Refuse what no treebank file could hold as a label."""
    if not name:
        raise SchemeError(f"The {kind.noun} needs a name.")
    if name.split() != [name] or not name.isprintable():
        raise SchemeError(f"The {kind.noun} “{name}” has a space or an invisible character in it.")
    if name == UNSET:
        raise SchemeError(f"{UNSET} stands for no label in treebank files, and cannot be the name of one.")


def check_keys(kind: LabelKind, table: Mapping[str, Label]) -> None:
    owners: dict[str, str] = {}
    for name, label in table.items():
        key = label.key.upper()
        if key and not (len(key) == 1 and key.isalnum()):
            raise SchemeError(
                f"The key of the {kind.noun} {name} must be one letter or digit, not “{label.key}”."
            )
        if key and owners.setdefault(key, name) != name:
            raise SchemeError(f"The {kind.plural} {owners[key]} and {name} cannot both have the key {key}.")


def check_head_rule(category: str, rule: str) -> None:
    if rule.split()[:1] not in (["left"], ["right"]):
        raise SchemeError(
            f"The head rule “{rule}” of {category} must begin with left or right, as in “right NN NNS”."
        )
