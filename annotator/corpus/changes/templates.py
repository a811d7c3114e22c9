"""New labels and words: a fixed text, or one made from the old by a regular expression."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import regex

from annotator.corpus.query.expressions import compile_expression
from annotator.corpus.query.syntax import VARIABLE
from annotator.editing.errors import EditError
from parsers.errors import InputError

_SUBSTITUTION = regex.compile(
    r"s?/(?P<old>(?:\\.|[^/\\])++)/(?:(?P<new>(?:\\.|[^/\\])*+)/(?P<flags>[gi]*)|(?P<rest>.*))"
)
_PIECE = regex.compile(
    r"[$\\](?P<group>[0-9])|(?:\$\{|\\g<)(?P<group>\w+)[}>]|=\{(?P<node>[\w-]+)\}|%\{(?P<variable>[\w-]+)\}"
    r"|\\(?P<sign>[$\\/=%])"
)
_SECONDS = 0.25


@dataclass(frozen=True)
class Template:
    text: str
    expressions: Sequence[regex.Pattern[str]] = ()  # whose groups the text refers to
    substitutes: bool = False  # the text replaces what an expression matches; otherwise all of the old

    @staticmethod
    def parse(text: str, in_query: Sequence[regex.Pattern[str]]) -> Template:
        """`in_query` are the expressions by which the query finds the node. Raises InputError."""
        if not (parts := _SUBSTITUTION.fullmatch(text)):
            return Template(text, in_query)._checked()
        if parts["new"] is None:
            raise InputError(
                f"“{text}” lacks its replacement or its last slash. Write it like /^VB(.*)/V$1/, "
                "or \\/ for a slash that is meant as one."
            )
        try:
            expression = compile_expression(parts["old"], regex.IGNORECASE if "i" in parts["flags"] else 0)
        except regex.error as error:
            raise InputError(f"The regular expression in “{text}” is faulty: {error}.") from None
        return Template(parts["new"], [expression], substitutes=True)._checked()

    def _checked(self) -> Template:
        for group in self._groups:
            if not self.expressions:
                raise InputError(
                    f"“{self.text}” refers to a group, but no regular expression finds this node. "
                    "Write it like /^VB(.*)/V$1/, or \\$ for a dollar sign."
                )
            for each in self.expressions:
                if group not in (*range(each.groups + 1), *each.groupindex):
                    raise InputError(f"The regular expression /{each.pattern}/ has no group {group}.")
        return self if self._groups or self.substitutes else Template(self.text)

    @property
    def _groups(self) -> list[int | str]:
        return [_group(piece) for piece in _PIECE.finditer(self.text) if piece["group"]]

    @property
    def references(self) -> list[str]:
        """The names of the nodes and variables that it takes text from."""
        return [name for piece in _PIECE.finditer(self.text) if (name := _reference(piece))]

    @property
    def is_fixed(self) -> bool:
        return not (self.expressions or self.references)

    def fill(self, old: str, text_of: Callable[[str], str]) -> str | None:
        """None if no expression matches the old text. `text_of` is asked for each of the references."""

        def expand(match: regex.Match[str] | None) -> str:
            def part(piece: regex.Match[str]) -> str:
                if match and piece["group"]:
                    return match[_group(piece)] or ""
                return piece["sign"] or text_of(_reference(piece))

            return _PIECE.sub(part, self.text)

        try:
            for expression in self.expressions:
                if match := expression.search(old, timeout=_SECONDS):
                    return self._substituted(expression, old, expand) if self.substitutes else expand(match)
        except TimeoutError:
            raise EditError(f"The regular expression takes too long on “{old}”.") from None
        return None if self.expressions else expand(None)

    @staticmethod
    def _substituted(
        expression: regex.Pattern[str], old: str, expand: Callable[[regex.Match[str]], str]
    ) -> str:
        """An empty match right after another is passed over, or /(.*)/$1X/ would add two X."""
        parts, end = list[str](), None
        for match in expression.finditer(old, timeout=_SECONDS):
            if match[0] or match.start() != end:
                parts += old[end or 0 : match.start()], expand(match)
                end = match.end()
        return "".join(parts) + old[end or 0 :]


def _group(piece: regex.Match[str]) -> int | str:
    return int(piece["group"]) if piece["group"].isdecimal() else piece["group"]


def _reference(piece: regex.Match[str]) -> str:
    return VARIABLE + piece["variable"] if piece["variable"] else piece["node"] or ""
