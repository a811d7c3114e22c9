"""Macros: short names for parts of queries, which are replaced before a query is read."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import regex

from annotator.corpus.query.expressions import compile_expression
from annotator.corpus.query.syntax import QueryError
from parsers.errors import InputError

MACROS = "macros"
"""The project's setting that holds the text of its macro file."""
MAX_LENGTH = 100_000
"""Characters of a query with its macros replaced."""
_SECONDS = 1.0
_IN_REPLACEMENT = regex.compile(r"\\([$\\])|\$([0-9])")
_DEFINITION = regex.compile(
    r"""\s*@\s+(?P<name>\w+)\s+(?P<text>(?:/(?:\\.|[^/\\])*+/|"(?:\\.|[^"\\])*+"|\{[^}]*+\}|[^;/"{])++);"""
)


class Macro(NamedTuple):
    original: regex.Pattern[str]
    replacement: str

    def replace(self, match: regex.Match[str]) -> str:
        """As in Java, $1 is a group and \\$ a dollar sign."""

        def piece(sign: regex.Match[str]) -> str:
            is_group = sign[2] and int(sign[2]) <= self.original.groups
            return (match[int(sign[2])] or "") if is_group else sign[1] or sign[0]

        return _IN_REPLACEMENT.sub(piece, self.replacement)


def parse_macros(text: str) -> list[Macro]:
    """Of a file as Tregex has it. Raises InputError, which begins with the line."""
    macros = []
    for number, line in enumerate(map(str.strip, text.splitlines()), 1):
        if not line or line.startswith("#"):
            continue
        parts = line.split("\t" if "\t" in line else None, 1)
        if len(parts) < 2:
            raise InputError(f"line {number}: A macro is a name, a tab, and the text that it stands for.")
        try:
            macros.append(Macro(compile_expression(parts[0].strip()), parts[1].strip()))
        except regex.error as error:
            raise InputError(f"line {number}: The name is a faulty regular expression: {error}.") from None
    return macros


def expanded(query: str, macros: Sequence[Macro]) -> str:
    """Each macro in turn; before them, those that the query defines at its start, as in TGrep2."""
    text, own = query, list[Macro]()
    while definition := _DEFINITION.match(text):
        replacement = regex.sub(r"[$\\]", r"\\\g<0>", definition["text"].strip())
        own.append(Macro(regex.compile(rf"@{definition['name']}\b"), replacement))
        text = text[definition.end() :].lstrip()
    for macro in (*reversed(own), *macros):  # a definition may use the earlier ones
        try:
            uses = len(macro.original.findall(text, timeout=_SECONDS))
            if uses and len(text) + uses * len(macro.replacement) > MAX_LENGTH:
                raise QueryError(f"The macros make it longer than {MAX_LENGTH:,} characters.", query, 0)
            text = macro.original.sub(macro.replace, text, timeout=_SECONDS)
        except TimeoutError:
            raise QueryError(f"The macro {macro.original.pattern} takes too long.", query, 0) from None
    return text
