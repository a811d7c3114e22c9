"""Which rows fit a description. Each distinct label is tested once, however often it occurs."""

import re
from collections.abc import Callable
from functools import cache, lru_cache, partial

import numpy as np

from annotator.corpus.query.syntax import Attribute, Description, Text
from annotator.corpus.query.table import Mask, Rows, Table
from annotator.project.node_table import Kind, Role
from parsers.trees.notation import Label, escape_brackets, join_coindex, parse_label

ROOT_LABELS = ("ROOT", "VROOT", "TOP", "_ROOT_")
UNBOUND = -1
"""In place of a row or a captured text."""
_REMEMBERED = 1 << 17
_FEATURES = re.compile(r"[.|,=+\s]+")
_FIELDS = {"edge": "edge", "lemma": "lemma", "morph": "morphology"}


def spelling(kind: Kind) -> str:
    """The whole label, as a file of brackets has it: NP-SBJ-1."""
    if kind.role == Role.WORD:
        return join_coindex(escape_brackets(kind.label), kind.coindex)
    if kind.role == Role.ROOT:
        return ROOT_LABELS[0]
    suffixes = str(Label("X", kind.edge, kind.coindex, kind.gap_index))[1:]
    return kind.label + suffixes


class DescriptionMatcher:
    """Serves all blocks of one search."""

    def __init__(self, ignore_case: bool) -> None:
        self._ignore_case = ignore_case
        self._fold: Callable[[str], str] = str.lower if ignore_case else str
        self.texts: dict[str, int] = {}  # all that variables have captured, numbered from 0
        self._kind_test = cache(
            lambda label, basic: lru_cache(_REMEMBERED)(partial(self._fits, label, basic))
        )

    def rows(self, description: Description, table: Table) -> Mask:
        labels = description.labels
        by_kind = np.full(len(table.kinds), not labels)
        by_word = np.full(len(table.words), not labels)
        for label in labels:
            fits = self._kind_test(label, description.basic)
            by_kind |= np.fromiter(map(fits, table.kinds), bool, len(table.kinds))
            by_word |= self._words(label, table)
        if description.negated:
            by_kind, by_word = ~by_kind, ~by_word
        mask = table.spread(by_kind, by_word)
        if (description.negated or not labels) and not description.with_root:  # else only by its name
            mask &= table.up > 0
        for attribute in description.attributes:
            mask &= self._attribute(attribute, table) != attribute.negated
        if description.attributes and not labels:  # or each word would be found twice
            mask &= table.size > 1
        return mask

    def captured(self, description: Description, group: int, table: Table) -> Rows:
        """By row, the number in `texts` of what the group captures of the whole label."""
        expressions = [label for label in description.labels if not isinstance(label, str)]

        def number(*spellings: str) -> int:
            matches = (each.search(text) for text in spellings for each in expressions)
            text = next((match[group] for match in matches if match), None)
            return UNBOUND if text is None else self.texts.setdefault(text, len(self.texts))

        by_kind = [
            number(kind.label) if description.basic else number(spelling(kind), kind.label)
            for kind in table.kinds
        ]
        return table.spread(by_kind, list(map(number, table.words)), np.intp)

    def _words(self, text: Text, table: Table) -> Mask:
        words = table.words
        if not isinstance(text, str):
            return np.fromiter(map(bool, map(text.search, words)), bool, len(words))
        if self._ignore_case:
            return np.fromiter(map(text.lower().__eq__, map(str.lower, words)), bool, len(words))
        found = np.zeros(len(words), bool)
        if text in words:
            found[words.index(text)] = True
        return found

    def _fits(self, label: Text, basic: bool, kind: Kind) -> bool:
        if kind.role == Role.ROOT:
            return _names_root(label)
        if not isinstance(label, str):
            return bool(label.search(kind.label) or (not basic and label.search(spelling(kind))))
        if kind.role == Role.WORD:
            return self._fold(label) in (self._fold(kind.label), self._fold(spelling(kind)))
        wanted = parse_label(label)
        return label in (kind.label, spelling(kind)) or (
            wanted.category == kind.label != ""
            and (not wanted.edge or set(wanted.edge.split("-")) <= set(kind.edge.split("-")))
            and wanted.coindex in (None, kind.coindex)
            and wanted.gap_index in (None, kind.gap_index)
        )

    def _attribute(self, attribute: Attribute, table: Table) -> Mask:
        """A word and its tag both have all attributes of the terminal."""
        name, values = attribute.name, attribute.values
        by_kind = [
            any(self._has(value, text) for text in _values(name, kind) for value in values)
            for kind in table.kinds
        ]
        by_word = np.any([self._words(value, table) for value in values], axis=0) if name == "word" else False
        mask = table.spread(by_kind, by_word)
        words = table.leaves
        is_of_word = table.is_empty[words] if name == "index" else name in ("word", "empty")
        mask[words] = mask[words - 1] = np.where(is_of_word, mask[words], mask[words - 1])
        return mask

    def _has(self, value: Text, text: str) -> bool:
        return self._fold(value) == self._fold(text) if isinstance(value, str) else bool(value.search(text))


def _names_root(label: Text) -> bool:
    """A regular expression must spell the name out: /^V/ is not meant to find VROOT, nor /P$/ TOP."""
    if isinstance(label, str):
        return label in ROOT_LABELS
    return any(name in label.pattern and label.search(name) for name in ROOT_LABELS)


def _values(name: str, kind: Kind) -> list[str]:
    """The texts that an attribute can equal. An edge label or a morphology counts whole and by its parts."""
    if name in _FIELDS:
        whole: str = getattr(kind, _FIELDS[name])
        return [whole, *(whole.split("-") if name == "edge" else _FEATURES.split(whole) * (name == "morph"))]
    if name == "index":
        return [str(index) for index in (kind.coindex, kind.gap_index) if index is not None] or [""]
    if name == "gaps":
        return [str(kind.gaps)]
    if name == "empty":
        return ["yes"] * kind.empty
    return [kind.label] * (kind.role == {"cat": Role.PHRASE, "tag": Role.TAG, "word": Role.WORD}[name])
