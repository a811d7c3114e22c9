"""Running a query over a block of sentences at once.

A pattern that neither names a node nor refers to one is a mask over the rows, worked out from the inside
out. Only names make a table of bindings grow, and it does so in pieces, so that memory stays bounded.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from annotator.corpus.query.heads import head_rows
from annotator.corpus.query.labels import UNBOUND, DescriptionMatcher
from annotator.corpus.query.relations import Rule, rule_for
from annotator.corpus.query.syntax import (
    HEAD_RELATIONS,
    MATCH,
    All,
    Condition,
    Either,
    Link,
    Maybe,
    Not,
    Pattern,
    Query,
    Relation,
    patterns_in,
)
from annotator.corpus.query.table import Mask, Rows, Table
from parsers.errors import InputError
from parsers.trees.scheme import Scheme

PAIRS_AT_ONCE = 1 << 18


class Bindings(NamedTuple):
    """Partial matches. All arrays have one entry for each."""

    origin: Rows  # the partial match that it grew from
    named: dict[str, Rows]  # rows; for a variable, the numbers of texts

    def take(self, chosen: Rows) -> Bindings:
        return Bindings(self.origin[chosen], {name: rows[chosen] for name, rows in self.named.items()})


class Matcher:
    def __init__(self, query: Query, names: Collection[str] = ()) -> None:
        """`names` are those of the nodes and variables that are wanted; a count needs none."""
        if query.uses_heads and query.scheme is None:
            raise InputError("The query asks for heads, and there is no scheme to find them by.")
        self._query, self._descriptions = query, DescriptionMatcher(query.ignore_case)
        self.names = [MATCH, *(name for name in names if name != MATCH)]
        patterns = list(patterns_in(query.pattern))
        repeated = {name for name in query.variables if query.variables.count(name) > 1}
        self._kept = {*self.names, *repeated, *(p.same_node or p.same_label for p in patterns)} - {""}

    @property
    def texts(self) -> list[str]:
        """What the numbers of variables stand for."""
        return list(self._descriptions.texts)

    def matches(self, table: Table, every_binding: bool = False) -> dict[str, Rows]:
        """The rows of the named nodes, in the order of the text.

        Each matching node comes once, with its first binding; or else once for each distinct binding.
        """
        run, pattern = _Run(table, self._descriptions, self._kept, self._query.scheme), self._query.pattern
        rows = np.flatnonzero(run.mask(pattern))
        if self._query.is_plain:  # the comma is a tag and a word, but must count once
            is_twice = (table.size[rows[:-1]] == 2) & (np.diff(rows) == 1)
            rows = np.delete(rows, np.flatnonzero(is_twice))
        named = {name: np.full(len(rows), UNBOUND) for name in self._kept} | {MATCH: rows}
        found = [np.empty((0, len(self.names)), np.intp)]
        for part in run.complete(pattern, rows, Bindings(np.arange(len(rows)), named)):
            found.append(_distinct(np.stack([part.named[name] for name in self.names], 1), every_binding))
        merged = found[1] if len(found) == 2 else _distinct(np.concatenate(found), every_binding)
        return dict(zip(self.names, merged.T, strict=True))


def _distinct(bindings: Rows, every_binding: bool) -> Rows:
    if every_binding:
        return np.unique(bindings, axis=0)
    return bindings[np.unique(bindings[:, 0], return_index=True)[1]]


class _Run:
    def __init__(
        self, table: Table, descriptions: DescriptionMatcher, kept: set[str], scheme: Scheme | None
    ) -> None:
        self._table, self._descriptions, self._kept, self._scheme = table, descriptions, kept, scheme
        self._masks: dict[Pattern, Mask] = {}
        self._rules: dict[Relation, Rule] = {}
        self._captured: dict[tuple[Pattern, int], Rows] = {}

    def _variables(self, pattern: Pattern) -> list[tuple[int, str]]:
        """Those that matter. Where one stands, it is either set or compared."""
        return [(group, name) for group, name in pattern.description.variables if name in self._kept]

    def _binds(self, part: Pattern | Condition | None) -> bool:
        return any(each.name in self._kept or self._variables(each) for each in patterns_in(part))

    def _refers(self, part: Pattern | Condition | None) -> bool:
        return any(each.same_node or each.same_label or self._variables(each) for each in patterns_in(part))

    def mask(self, pattern: Pattern) -> Mask:
        """The rows that fit the pattern, as far as that can be told without other nodes."""
        if pattern not in self._masks:
            mask = self._descriptions.rows(pattern.description, self._table)
            if pattern.condition and not self._refers(pattern.condition):
                rows = np.flatnonzero(mask)
                mask[rows] = self._holds(pattern.condition, rows, {})
            self._masks[pattern] = mask
        return self._masks[pattern]

    def _holds(self, condition: Condition, rows: Rows, named: dict[str, Rows]) -> Mask:
        """For each row, whether the condition can be met."""
        result = np.zeros(len(rows), bool)
        if isinstance(condition, Not):
            return ~self._holds(condition.part, rows, named)
        if isinstance(condition, Maybe):
            return ~result
        if isinstance(condition, Link) and not self._refers(condition):
            return self._reaches(condition, rows)
        if isinstance(condition, Either):
            for part in condition.parts:
                result |= self._holds(part, rows, named)
        elif isinstance(condition, All) and not self._refers(condition):
            left = np.arange(len(rows))
            for part in condition.parts:
                left = left[self._holds(part, rows[left], {})]
            result[left] = True
        else:
            for found in self._grow(condition, rows, Bindings(np.arange(len(rows)), named)):
                result[found.origin] = True
        return result

    def _reaches(self, link: Link, rows: Rows) -> Mask:
        rule, result = self._rule(link), np.zeros(len(rows), bool)
        if rule.test is None:
            start, stop = self._ranges(rule, rows, np.flatnonzero(self.mask(link.target)))
            return start < stop
        for index, _ in self._pairs(rule, rows, self.mask(link.target)):
            result[index] = True
        return result

    # Pairs of related rows

    def _rule(self, link: Link) -> Rule:
        if (relation := link.relation) not in self._rules:
            via = relation.via and self._descriptions.rows(relation.via, self._table)
            is_of_heads = relation.symbol in HEAD_RELATIONS
            self._rules[relation] = rule_for(relation, self._table, self._heads if is_of_heads else via)
        return self._rules[relation]

    @cached_property
    def _heads(self) -> Mask:
        assert self._scheme
        return head_rows(self._table, self._scheme)

    def _ranges(self, rule: Rule, rows: Rows, targets: Rows) -> tuple[Rows, Rows]:
        """Which of the targets lie in the scope of each row."""
        start, stop = rule.scope(self._table, rows)
        return np.searchsorted(targets, start), np.searchsorted(targets, stop)

    def _pairs(self, rule: Rule, rows: Rows, mask: Mask) -> Iterator[tuple[Rows, Rows]]:
        """Indices into `rows`, each with a row of the mask that it is related to."""
        targets = np.flatnonzero(mask)
        start, stop = self._ranges(rule, rows, targets)
        counts = stop - start
        totals = np.cumsum(counts)
        shift, done = stop - totals, 0  # from a pair's number to its target's
        while done < len(rows):
            before = totals[done] - counts[done]
            until = max(done + 1, int(np.searchsorted(totals, before + PAIRS_AT_ONCE, "right")))
            index = np.repeat(np.arange(done, until), counts[done:until])
            others = targets[np.arange(before, totals[until - 1]) + shift[index]]
            if rule.test:
                related = np.flatnonzero(rule.test(self._table, rows[index], others))
                index, others = index[related], others[related]
            yield index, others
            done = until

    # Bindings

    def complete(self, pattern: Pattern, rows: Rows, so_far: Bindings) -> Iterator[Bindings]:
        """Bind the pattern's names, given rows of its mask."""
        if pattern.same_node or pattern.same_label:
            other, labels = so_far.named[pattern.same_node or pattern.same_label], self._table.label_number
            fits = (
                rows == other if pattern.same_node else (labels[rows] == labels[other]) & (other != UNBOUND)
            )
            rows, so_far = rows[fits], so_far.take(np.flatnonzero(fits))
        for group, name in self._variables(pattern):
            if (pattern, group) not in self._captured:
                self._captured[pattern, group] = self._descriptions.captured(
                    pattern.description, group, self._table
                )
            own, earlier = self._captured[pattern, group][rows], so_far.named[name]
            agreeing = np.flatnonzero((earlier == UNBOUND) | (earlier == own))
            rows, so_far = rows[agreeing], Bindings(so_far.origin, so_far.named | {name: own}).take(agreeing)
        if pattern.name in self._kept:
            so_far = Bindings(so_far.origin, so_far.named | {pattern.name: rows})
        if pattern.condition and (self._refers(pattern.condition) or self._binds(pattern.condition)):
            yield from self._extend(pattern.condition, rows, so_far)
        else:
            yield so_far

    def _extend(self, condition: Condition, rows: Rows, so_far: Bindings) -> Iterator[Bindings]:
        """Every way to meet the condition. `rows` has the node that it is about, for each partial match."""
        if isinstance(condition, Not) or not self._binds(condition):
            yield so_far.take(np.flatnonzero(self._holds(condition, rows, so_far.named)))
        elif len(rows):
            yield from self._grow(condition, rows, so_far)

    def _grow(self, condition: Condition, rows: Rows, so_far: Bindings) -> Iterator[Bindings]:
        if isinstance(condition, Link):
            for index, others in self._pairs(self._rule(condition), rows, self.mask(condition.target)):
                yield from self.complete(condition.target, others, so_far.take(index))
        elif isinstance(condition, Either):
            for part in condition.parts:
                yield from self._extend(part, rows, so_far)
        elif isinstance(condition, Maybe):
            yield from self._extend(condition.part, rows, so_far)
            yield from self._extend(Not(condition.part), rows, so_far)
        elif isinstance(condition, All):
            first, *rest = condition.parts
            for found in self._extend(first, rows, Bindings(np.arange(len(rows)), so_far.named)):
                grown = Bindings(so_far.origin[found.origin], found.named)
                yield from self._extend(All(tuple(rest)), rows[found.origin], grown) if rest else [grown]
