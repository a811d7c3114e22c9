"""Changes to a scheme, as functions from scheme to scheme."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import reduce
from typing import Any

from annotator.schemes.scheme import HEADS, Label, ProjectScheme, Rule, check_keys, check_name
from parsers.trees.labels import ROLES, LabelKind, Renaming, parts_of
from parsers.trees.scheme import Scheme

_QUERY_PIECE = re.compile(
    r"""(?P<regex>/(?:[^/\\]|\\.)*/[a-z]*)
      | (?P<attributes>\{\s*\w+\s*(?:!?=|[,}])[^}]*\}?)
      | (?P<secondary>[<>]\^)(?P<edge>[\w-]+)
      | (?P<name>(?<![<=])[=~]\w+)
      | (?P<label>"(?:[^"\\]|\\.)*"|[^\s()\[\]{}<>|&!?=~@/"$.,:;^]+(?:\$(?![\w+.,-]))?
          | \$[,.(](?![^\s)\]|]))""",
    re.VERBOSE,
)
_ATTRIBUTE = re.compile(r'(\w+)(\s*!?=\s*)((?:"[^"]*"|/[^/]*/|[^,}"/])+)')
_ATTRIBUTE_VALUE = re.compile(r'/[^/]*/|"[^"]*"|[^\s|]+')
_ATTRIBUTE_KINDS = {
    "tag": LabelKind.TAG,
    "cat": LabelKind.CATEGORY,
    "edge": LabelKind.EDGE,
    "morph": LabelKind.MORPHOLOGY,
}


def with_table(scheme: ProjectScheme, kind: LabelKind, table: Mapping[str, Label]) -> ProjectScheme:
    for name in table:
        check_name(kind, name)
    check_keys(kind, table)
    labels = {**scheme.labels, kind: table}
    return replace(scheme, labels={each: labels[each] for each in LabelKind if labels.get(each)})


def with_labels(scheme: ProjectScheme, added: Mapping[LabelKind, Mapping[str, Label]]) -> ProjectScheme:
    """A label that is there already keeps whatever the added one does not say."""
    for kind, labels in added.items():
        table = dict(scheme.table(kind))
        for name, label in labels.items():
            table[name] = Label(
                *(new or old for new, old in zip(label, table.get(name, Label()), strict=True))
            )
        scheme = with_table(scheme, kind, table)
    return scheme


def without_label(scheme: ProjectScheme, kind: LabelKind, name: str) -> ProjectScheme:
    """A list of the structure, or a category's head rules, that had no other label follow the trees again."""
    table = {other: label for other, label in scheme.table(kind).items() if other != name}
    structure = dict(scheme.structure)
    for role in (role for role in ROLES.get(kind, ()) if name in structure.get(role, ())):
        if others := [other for other in structure.pop(role) if other != name]:
            structure[role] = others
    if kind in (LabelKind.TAG, LabelKind.CATEGORY) and HEADS in structure:
        heads = {category: _head_rules_without(rules, name) for category, rules in structure[HEADS].items()}
        gone = name if kind is LabelKind.CATEGORY else None
        structure[HEADS] = {
            category: rules for category, rules in heads.items() if rules and category != gone
        }
    return replace(with_table(scheme, kind, table), structure=structure)


def _head_rules_without(rules: Sequence[str], name: str) -> Sequence[str]:
    parsed = [(side, labels) for side, *labels in map(str.split, rules)]
    if not any(name in labels for _, labels in parsed):
        return rules
    kept = [
        [side, *(label for label in labels if label != name)] for side, labels in parsed if labels != [name]
    ]
    return [" ".join(rule) for rule in kept] if any(rule[1:] for rule in kept) else []


def with_structure(scheme: ProjectScheme, name: str, value: Any) -> ProjectScheme:
    return replace(scheme, structure={**scheme.structure, name: value})


def with_rule(scheme: ProjectScheme, rule: Rule) -> ProjectScheme:
    """It takes the place of a rule with the same query."""
    rules = {each.query: each for each in (*scheme.rules, rule)}
    return replace(scheme, rules=tuple(rules.values()))


def joined(scheme: ProjectScheme, other: ProjectScheme) -> ProjectScheme:
    """With the labels and the rules of the other one too."""
    return reduce(with_rule, other.rules, with_labels(scheme, other.labels))


# Renaming and merging


def renaming_in(
    scheme: ProjectScheme, kind: LabelKind, old: str, new: str, used: Iterable[str] = ()
) -> Renaming:
    """A label such as A-OBJ that is listed or `used` as one label is left alone when OBJ is renamed."""
    check_name(kind, new)
    kinds = (kind, *(each for each in LabelKind if each is not kind and scheme.kind_listing(each) is kind))
    names = dict.fromkeys([*scheme.listed(kind), *used])
    intact = tuple(name for name in names if name != old and old in parts_of(kind, name))
    return Renaming(kinds, old, new, intact)


def renamed(scheme: ProjectScheme, renaming: Renaming) -> ProjectScheme:
    """The label keeps its place and its documentation. If it joins another label, that keeps its own."""
    kind, old, new = renaming.kinds[0], renaming.old, renaming.new
    table = scheme.table(kind)
    for_parsers = renaming.scheme(scheme.over(Scheme("")))
    labels = {
        new if name == old else name: label
        for name, label in table.items()
        if name != old or new not in table
    }
    if table and new not in labels:
        labels[new] = Label()
    return replace(
        with_table(scheme, kind, labels),
        structure={name: getattr(for_parsers, name) for name in scheme.structure},
        rules=tuple(rule._replace(query=_renamed_query(rule.query, renaming)) for rule in scheme.rules),
    )


def rules_left_behind(scheme: ProjectScheme, renaming: Renaming) -> list[Rule]:
    """Those with a regular expression that tells the new name from the old. Nobody can rewrite these."""

    def differs(expression: str) -> bool:
        try:
            return bool(re.search(expression, renaming.old)) != bool(re.search(expression, renaming.new))
        except re.error:
            return False

    expressions = re.compile(r"/((?:[^/\\]|\\.)*)/")
    return [rule for rule in scheme.rules if any(map(differs, expressions.findall(rule.query)))]


def query_for(kind: LabelKind, name: str) -> str:
    """The query that finds a label's uses."""
    if kind is LabelKind.SECONDARY:
        return f"__ >^{name} __"
    attribute = next(attribute for attribute, own in _ATTRIBUTE_KINDS.items() if own is kind)
    return f"{{{attribute}={_spelt(name)}}}"


def _spelt(label: str) -> str:
    return label if re.fullmatch(r"[\w-]+", label) else '"' + re.sub(r'(["\\])', r"\\\1", label) + '"'


def _renamed_query(query: str, renaming: Renaming) -> str:
    def in_quotes(text: str, kind: LabelKind | None) -> str:
        """Without a kind, the text describes a node, as NP-SBJ does."""
        label = text[1:-1] if text.startswith('"') else text
        new = renaming.label(kind, label) if kind else _renamed_node(label, renaming)
        if new == label:
            return text
        return _spelt(new)

    def attribute(found: re.Match[str]) -> str:
        if not (kind := _ATTRIBUTE_KINDS.get(found[1])):
            return found[0]
        return found[1] + found[2] + _ATTRIBUTE_VALUE.sub(lambda value: in_quotes(value[0], kind), found[3])

    def piece(found: re.Match[str]) -> str:
        if found["attributes"]:
            return _ATTRIBUTE.sub(attribute, found[0])
        if found["secondary"]:
            return found["secondary"] + renaming.label(LabelKind.SECONDARY, found["edge"])
        return in_quotes(found[0], None) if found["label"] else found[0]

    return _QUERY_PIECE.sub(piece, query)


def _renamed_node(label: str, renaming: Renaming) -> str:
    first, dash, edge = (label, "", "") if label == renaming.old else label.partition("-")
    first = renaming.label(LabelKind.TAG, renaming.label(LabelKind.CATEGORY, first))
    return first + dash + renaming.label(LabelKind.EDGE, edge)
