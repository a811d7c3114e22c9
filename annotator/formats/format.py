"""What a format has to provide: a scanner that finds the sentences, a parser and perhaps a renderer."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple, TextIO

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


@dataclass(frozen=True)
class Format:
    name: str
    title: str
    endings: tuple[str, ...]
    scan: Callable[[TextIO, Document], Iterator[Segment]]
    parse: Callable[[str, Document], Tree]
    """Raises BrokenSentenceError. The tree's id stays empty if the text has none."""
    find_id: Callable[[str], str] = lambda text: ""
    """The id in the text of a broken sentence."""

    render: Callable[[Tree, Provenance | None, Losses], str] | None = None
    """One sentence without its last line break. Given the source, it follows that layout."""
    drops: frozenset[Loss] = frozenset()
    """The parts of a tree that the format has no place for."""
    dialects: tuple[str, ...] = ()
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
