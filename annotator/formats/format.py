"""What a format has to provide: a scanner that finds the sentences, a parser and perhaps a renderer."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import NamedTuple, TextIO

from annotator.formats.dialects import Answers, Conventions
from annotator.formats.errors import BrokenSentenceError, FormatError
from annotator.formats.limits import MAX_LINE, MAX_LINES, MAX_SENTENCE
from annotator.formats.losses import Loss, Losses
from annotator.formats.provenance import Document, Provenance
from parsers.trees import Tree

BLANK = " \t\r\n\f\v\x1a\ufeff"
"""With DOS's end-of-file mark, and the byte-order marks that joining files leaves inside."""


class SegmentKind(Enum):
    FILLER = auto()  # header, comment or white space between sentences
    SENTENCE = auto()
    OPEN = auto()  # the start of a section
    CLOSE = auto()


class Segment(NamedTuple):
    """A scanner cuts its input into segments, and leaves no character out."""

    kind: SegmentKind
    text: str
    fault: BrokenSentenceError | None = None  # where the scanner already knows a sentence to be broken
    origin: tuple[str, int] | None = None  # the name and line, if it comes from a file that this one includes
    replaces: str = ""  # the text that such a file stands for


Render = Callable[[Tree, Provenance | None, Losses], str]


@dataclass(frozen=True)
class Format:
    name: str
    title: str
    endings: tuple[str, ...]
    scan: Callable[[TextIO, Document], Iterator[Segment]]
    parse: Callable[[str, Document], Tree]
    """Raises BrokenSentenceError. The tree's id stays empty if the text has none."""
    find_id: Callable[[str, Document], str] = lambda text, document: ""
    """The id in the text of a broken sentence."""

    render: Render | None = None
    """One sentence without its last line break. Given the source, it follows that layout."""
    drops: frozenset[Loss] = frozenset()
    """The parts of a tree that the format has no place for."""
    includes: tuple[str, ...] = ()
    """Other formats whose text is valid in this one."""
    header: str = ""
    mend_header: Callable[[str], str] = lambda text: text
    """A source's header, made valid."""
    separator: str = ""
    """What stands between sentences, beyond the end of the line."""
    footer: Callable[[str], str] = lambda opening: ""
    """What closes a section that has this opening."""
    inner_header: Callable[[str], str] = lambda text: text
    """What can stay of the header or trailer of a file that is appended to another."""
    self_contained: Callable[[str, Document], str] = lambda text, document: text
    """A sentence of such a file, without what it took from that header."""
    unique_ids: bool = False
    holds_id: Callable[[Tree], bool] = lambda tree: True

    default_id: Callable[[Provenance], str] = lambda source: str(source.number)
    warnings: Callable[[Tree], Iterable[str]] | None = None
    """What the file says of a sound sentence, and its tree cannot."""

    unread: Callable[[str], int] = lambda text: 0
    """How many parts of a sentence's text are not in its tree, and so stay only in their own format."""

    conventions: Conventions = field(default_factory=dict)
    """The ways in which its files differ. `scan` and `parse` find the dialect in the document."""
    recognise: Callable[[str, Answers], str] = lambda sample, given: ""
    """The dialect of a file that begins so, with the answers that the user gave."""
    render_in: Callable[[str, bool], Render] | None = None
    """For a dialect, and whether the user asked for it."""
    dialect_attribute: str = ""
    """Under which trees remember their dialect."""
    dialect: str | None = None
    """The one to be written, once it is settled."""

    def in_dialect(self, dialect: str, is_named: bool = False) -> "Format":
        render = self.render_in(dialect, is_named) if self.render_in else self.render
        return replace(self, dialect=dialect, render=render, includes=() if is_named else self.includes)


def bounded_lines(stream: TextIO) -> Iterator[str]:
    """The lines with their endings, never holding more than the longest line allowed."""
    while line := stream.readline(MAX_LINE + 2):
        if len(line) > MAX_LINE and len(line.rstrip("\r\n")) > MAX_LINE:
            raise FormatError(f"A line has more than {MAX_LINE:,} characters. Break it into shorter lines.")
        yield line


def check_size(characters: int, lines: int = 0) -> None:
    if lines > MAX_LINES:
        raise FormatError(f"A sentence runs on for more than {MAX_LINES:,} lines. Check how it ends.")
    if characters > MAX_SENTENCE:
        raise FormatError(f"A sentence runs on for more than {MAX_SENTENCE:,} characters. Check how it ends.")
