"""What belongs to a sentence but stands outside its brackets: an id before it, or SGML tags around it."""

import html
import re
from typing import NamedTuple

from annotator.formats.brackets.dialect import Dialect

MAX_GAP = 10
"""Blank lines and comments between a tree and the id or tag above it."""

_BREAK = r"[ \t]*+(?:\r\n?|\n)"
_DOWN_TO_TREE = rf"{_BREAK}(?:(?:#[^\r\n]*+)?{_BREAK}){{0,{MAX_GAP}}}+(?=[ \t]*\()"
_ID = (
    r"[ \t\ufeff]*+(?:#\s*(?:sent_?)?id\s*[=:]\s*(?P<named>[^\s()]++)"
    r"|(?i:sent(?:ence)?\.? (?=#?[0-9])|id=)?"
    r"(?:\(?(?P<number>[0-9]++[a-z]?)\)|(?:#(?=[0-9]))?(?P<id>[^\s()<#%;/*][^\s()]{0,200}?)[:.]?))"
)
ID_BEFORE_TREE = re.compile(rf"{_ID}(?:\t[^\t\r\n]*+\t|[ \t]++|(?<=[:.)]))(?=\()")
"""The sentence's text may stand between the two, with a tab on each side."""
ID_ABOVE_TREE = re.compile(_ID + _DOWN_TO_TREE)

_SENTENCE = r"(?i:s|su|seg|segment|sent|sentence|tree)"
TAGS_BEFORE_TREE = re.compile(r"[ \t\ufeff]*+(?:<[^<>!]++>[ \t]*+)++(?=\()")
TAG_ABOVE_TREE = re.compile(rf"[ \t\ufeff]*+(?:<\w++>)*?<{_SENTENCE}(?:\s[^<>]*+)?(?<!/)>{_DOWN_TO_TREE}")
END_TAGS = re.compile(r"(?:[ \t]*+</[\w:.-]++>)*+")
END_TAG_LINE = re.compile(rf"[ \t]*+</{_SENTENCE}>(?:</\w++>)*+\s*+$")
_ID_ATTRIBUTE = re.compile(
    r"""\s(?:xml:|sent_?|s)?(?:id|n|num)\s*=\s*["']?(?P<id>(?<=")[^"<>]*|(?<=')[^'<>]*|[^\s"'<>]*)""",
    re.IGNORECASE,
)
_CLOSING = re.compile(r"(?:\s*+</[\w:.-]++>)++\s*+")


class Envelope(NamedTuple):
    before: str = ""
    after: str = ""
    id_span: tuple[int, int] = (0, 0)  # in `before`

    @property
    def id(self) -> str:
        return html.unescape(self.before[slice(*self.id_span)])

    def with_id(self, sentence_id: str) -> "Envelope":
        """Unchanged if it has no place for one."""
        start, end = self.id_span
        if not end or sentence_id == self.id:
            return self
        text = re.sub(r"""[\s()<>"']|^[#%;/*]""", "_", sentence_id)
        return Envelope(
            self.before[:start] + text + self.before[end:], self.after, (start, start + len(text))
        )

    def inside(self, text: str) -> str:
        return text[len(self.before) : len(text) - len(self.after)]


_NEW = {"ids": Envelope("0\t", "", (0, 1)), "sgml": Envelope('<s id="0">\n', "\n</s>", (7, 8))}


def new_envelope(dialect: Dialect) -> Envelope:
    return _NEW.get(dialect.ids, Envelope())


def opening_patterns(dialect: Dialect) -> tuple[re.Pattern[str], re.Pattern[str]]:
    """For an opening on the line of its tree, and for one on a line of its own."""
    return (ID_BEFORE_TREE, ID_ABOVE_TREE) if dialect.ids == "ids" else (TAGS_BEFORE_TREE, TAG_ABOVE_TREE)


def envelope_of(text: str, dialect: Dialect) -> Envelope:
    """Of one sentence's text."""
    if dialect.ids == "no-ids":
        return Envelope()
    same_line, own_line = opening_patterns(dialect)
    opening = same_line.match(text) or own_line.match(text)
    before = opening[0] if opening else ""
    if dialect.ids == "ids":
        return Envelope(before, "", opening.span(opening.lastgroup or 0) if opening else (0, 0))
    tags = before[: before.find("\n#") + 1 or None]  # without the comments below them
    attribute = _ID_ATTRIBUTE.search(tags, max(tags.rfind("<"), 0))
    closing = _CLOSING.fullmatch(text, max(text.rfind(")") + 1, len(before)))
    return Envelope(before, closing[0] if closing else "", attribute.span("id") if attribute else (0, 0))
