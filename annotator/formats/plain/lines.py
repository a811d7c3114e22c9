"""A sentence on each line: bare tokens, or word/TAG and word_TAG."""

import re
from collections.abc import Iterator
from functools import partial
from typing import TextIO

from annotator.formats.dialects import Answers, Convention, dialect_of
from annotator.formats.errors import BrokenSentenceError, quoted
from annotator.formats.format import BLANK, Format, Segment, SegmentKind, bounded_lines
from annotator.formats.losses import Loss, Losses, without_spaces
from annotator.formats.provenance import Document, Provenance
from parsers.trees import Tree, Word
from parsers.trees.notation import UNSET

SEPARATORS = {"slash": "/", "underscore": "_", "bar": "|"}
SEPARATOR = Convention("Tags", {name: f"tags as in owl{mark}NN" for name, mark in SEPARATORS.items()})
SHOWS_SEPARATOR = 1 << 14  # characters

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


def is_tagged(token: str, separator: str) -> bool:
    word, _, tag = token.rpartition(separator)
    return bool(word and tag)


def separator_of(dialect: str) -> str:
    return next((SEPARATORS[name] for name in dialect.split(",") if name in SEPARATORS), "/")


def tag_separator(tokens: list[str]) -> str | None:
    """The name of the separator that nearly all tokens have, if they have one."""
    for name, separator in SEPARATORS.items():
        tags = [token.rpartition(separator)[2] for token in tokens if is_tagged(token, separator)]
        are_tags = sum(not tag.islower() for tag in tags) > len(tags) / 2 or len(set(tags)) < len(tags) / 2
        has_tagged_mark = any(f"{mark}{separator}{mark}" in tokens for mark in ".,")
        if len(tags) > 0.8 * len(tokens) and (are_tags or has_tagged_mark or separator == "/"):
            return name
    return None


def recognise_separator(sample: str, given: Answers) -> str:
    tokens = sample[:SHOWS_SEPARATOR].split()
    commonest = max(SEPARATORS, key=lambda name: sum(is_tagged(token, SEPARATORS[name]) for token in tokens))
    return dialect_of({"separator": tag_separator(tokens) or commonest, **given}, {"separator": SEPARATOR})


def is_tagged_remark(tokens: list[str], separator: str, in_header: bool) -> bool:
    is_title = in_header and sum(is_tagged(token, separator) for token in tokens) < len(tokens) / 2
    return not tokens or is_title or tokens[0] in ("#", "%%", "//")


def scan_tagged(stream: TextIO, document: Document) -> Iterator[Segment]:
    in_header, separator = True, separator_of(document.dialect)
    for line in bounded_lines(stream):
        if is_tagged_remark(tokens_of(line), separator, in_header):
            yield Segment(SegmentKind.FILLER, line)
        else:
            in_header = False
            yield Segment(SegmentKind.SENTENCE, line)


def word_and_tag(token: str, separator: str) -> tuple[str, str]:
    """The last separator counts, so 1/2/CD is a fraction."""
    if not is_tagged(token, separator):
        cause = f"{quoted(token)} is not of the form word{separator}TAG."
        raise BrokenSentenceError(cause, "Add its tag (-- for none), or read the file with --from tokens.")
    word, _, tag = token.rpartition(separator)
    return word, "" if tag == UNSET else tag


def parse_tagged(text: str, document: Document) -> Tree:
    separator = separator_of(document.dialect)
    pairs = [word_and_tag(token, separator) for token in tokens_of(text)]
    return Tree.from_words([word for word, _ in pairs], [tag for _, tag in pairs])


def tagged_word(word: Word, separator: str, losses: Losses) -> str:
    losses[Loss.LABEL] += separator in word.tag
    tag = word.tag.replace(separator, "|" if separator == "/" else "-") or UNSET
    return without_spaces(word.text + separator + tag, losses)


def render_tagged(tree: Tree, source: Provenance | None, losses: Losses, dialect: str = "") -> str:
    return " ".join(tagged_word(word, separator_of(dialect), losses) for word in tree.words)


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
    "Tagged text",
    (".tagged", ".pos"),
    scan_tagged,
    parse_tagged,
    render=render_tagged,
    drops=_DROPS,
    conventions={"separator": SEPARATOR},
    recognise=recognise_separator,
    render_in=lambda dialect, is_named: partial(render_tagged, dialect=dialect),
)
