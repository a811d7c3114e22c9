"""A sentence on each line: bare tokens, or word/TAG."""

import re
from collections.abc import Iterator
from typing import TextIO

from annotator.formats.errors import BrokenSentenceError, quoted
from annotator.formats.format import BLANK, Format, Segment, SegmentKind, bounded_lines
from annotator.formats.losses import Loss, Losses, without_spaces
from annotator.formats.provenance import Document, Provenance
from parsers.trees import Tree
from parsers.trees.notation import UNSET

_TOKEN = re.compile(r"[^ \t\r\n]+")
_DROPS = frozenset(
    {Loss.PHRASE, Loss.EDGE, Loss.EMPTY, Loss.SECONDARY, Loss.LEMMA, Loss.MORPHOLOGY}
    | {Loss.COMMENT, Loss.ATTRIBUTE, Loss.ID, Loss.STAMP}
)


def tokens_of(line: str) -> list[str]:
    """A no-break space belongs to its word, unless the line has no other, as when copied from the web."""
    tokens = _TOKEN.findall(line.strip(BLANK))
    return tokens[0].split() if len(tokens) == 1 and tokens[0].count("\u00a0") > 1 else tokens


def scan_tokens(stream: TextIO, document: Document) -> Iterator[Segment]:
    """There are no comments: #tags is a word."""
    for line in bounded_lines(stream):
        yield Segment(SegmentKind.SENTENCE if line.strip(BLANK) else SegmentKind.FILLER, line)


def parse_tokens(text: str, document: Document) -> Tree:
    return Tree.from_words(tokens_of(text))


def render_tokens(tree: Tree, source: Provenance | None, losses: Losses) -> str:
    return " ".join(without_spaces(word.text, losses) for word in tree.words)


def is_tagged(token: str) -> bool:
    word, _, tag = token.rpartition("/")
    return bool(word and tag)


def scan_tagged(stream: TextIO, document: Document) -> Iterator[Segment]:
    in_header = True
    for line in bounded_lines(stream):
        tokens = tokens_of(line)
        is_remark = not tokens or (in_header and sum(map(is_tagged, tokens)) < len(tokens) / 2)
        if is_remark or (tokens[0] in ("#", "%%", "//")):
            yield Segment(SegmentKind.FILLER, line)
        else:
            in_header = False
            yield Segment(SegmentKind.SENTENCE, line)


def parse_tagged(text: str, document: Document) -> Tree:
    """The last slash separates, so 1/2/CD is a fraction."""
    words, tags = [], []
    for token in tokens_of(text):
        if not is_tagged(token):
            cause = f"{quoted(token)} is not of the form word/TAG."
            raise BrokenSentenceError(
                cause, "Add its tag (-- for none), or read the file with --from tokens."
            )
        word, _, tag = token.rpartition("/")
        words.append(word)
        tags.append("" if tag == UNSET else tag)
    return Tree.from_words(words, tags)


def render_tagged(tree: Tree, source: Provenance | None, losses: Losses) -> str:
    losses[Loss.LABEL] += sum("/" in word.tag for word in tree.words)
    pairs = (f"{word.text}/{word.tag.replace('/', '|') or UNSET}" for word in tree.words)
    return " ".join(without_spaces(pair, losses) for pair in pairs)


TOKENS = Format(
    "tokens",
    "Tokens, a sentence a line",
    (".tokens", ".tok", ".txt"),
    scan_tokens,
    parse_tokens,
    render=render_tokens,
    drops=_DROPS | {Loss.TAG},
)
TAGGED = Format(
    "tagged",
    "Tagged text, word/TAG",
    (".tagged", ".pos"),
    scan_tagged,
    parse_tagged,
    render=render_tagged,
    drops=_DROPS,
)
