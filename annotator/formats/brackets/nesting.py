"""The brackets of a sentence as they stand, before a dialect says which are words and which are phrases."""

import re
from dataclasses import dataclass

from annotator.formats.brackets.parser import check_balance
from annotator.formats.errors import BrokenSentenceError, quoted
from annotator.formats.format import BLANK
from annotator.formats.provenance import count_lines

# The start of a bracket, with its only token and its end if it has no more; or an end; or a token.
_TOKEN = re.compile(r"\(\s*([^\s()]*)(?:\s+([^\s()]+)\s*\))?|(\))|([^\s()]+)", re.ASCII)


@dataclass(slots=True)
class Nest:
    """A pair of brackets."""

    label: str
    items: "list[Nest | str]"
    start: int  # in the sentence's text
    end: int

    @property
    def tokens(self) -> list[str]:
        return [item for item in self.items if isinstance(item, str)]

    @property
    def inner(self) -> "list[Nest]":
        return [item for item in self.items if not isinstance(item, str)]


def nest(text: str) -> Nest:
    check_balance(text)
    outside = Nest("", [], 0, 0)
    opened = [outside]
    for match in _TOKEN.finditer(text.rstrip(BLANK), len(text) - len(text.lstrip(BLANK))):
        label, only, end, token = match.groups()
        if end:
            opened.pop().end = match.end()
        elif token and len(opened) == 1:
            cause = f"{quoted(token)} stands outside the tree."
            raise BrokenSentenceError(cause, "Remove it.", count_lines(text[: match.start()]))
        elif token:
            opened[-1].items.append(token)
        else:
            new = Nest(label, [only] if only else [], *match.span())
            opened[-1].items.append(new)
            if not only:
                opened.append(new)
    return outside.inner[0]
