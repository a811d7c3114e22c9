"""Running text, split into sentences and words the way the bundled models' treebanks are.

General tokenizers follow other conventions (they keep "well-known" whole, or respell quotes), and a
model is only as good as its input resembles what it was trained on.
"""

from collections.abc import Iterator
from typing import TextIO

import regex

from annotator.formats.format import Format, Segment, SegmentKind, bounded_lines
from annotator.formats.limits import MAX_LINE
from annotator.formats.plain.languages import OTHER, languages
from annotator.formats.plain.scripts import UNSPACED, visible
from annotator.formats.plain.sentence_ends import sentence_ends
from annotator.formats.plain.tokenizer import compounds_in, split_words
from annotator.formats.provenance import Document
from parsers.trees import Tree

__all__ = ["TEXT", "is_running_text", "sentence_ends", "split_words"]

_BLANKS = regex.compile(r"[\s\p{Cf}\x1a]*")
_TERMINAL = regex.compile(r"\p{Sentence_Terminal}")
_MARKS = r"\p{Terminal_Punctuation}++"
_GLUED_MARK = regex.compile(
    rf"(?<=[\p{{L}}\p{{M}}]){_MARKS}(?:(?<![!-~])|\p{{Sentence_Break=Close}}*+(?=\s|$|{UNSPACED}))"
)
_LOOSE_MARK = regex.compile(
    rf"(?<!\S)(?!(?<=[\u00a0\u202f])[;:!?]){_MARKS}(?=\s|$)"
)  # but for French spacing


def is_running_text(sample: str) -> bool:
    """Whether punctuation mostly clings to the words. In tokenized text it stands apart."""
    return len(_GLUED_MARK.findall(sample)) > len(_LOOSE_MARK.findall(sample))


def _paragraphs(stream: TextIO) -> Iterator[str]:
    lines: list[str] = []
    size = 0
    for line in bounded_lines(stream):
        lines.append(line)
        size += len(line)
        content = visible(line).rstrip()
        if not content or (size > MAX_LINE / 10 and _TERMINAL.match(content[-1])) or size > MAX_LINE:
            yield "".join(lines)
            lines, size = [], 0
    yield "".join(lines)


def scan(stream: TextIO, document: Document) -> Iterator[Segment]:
    language = languages()[document.language or OTHER]
    for paragraph in _paragraphs(stream):
        document.compounds |= compounds_in(paragraph)
        start = 0
        for end in [*sentence_ends(paragraph, language), len(paragraph)]:
            text, start = paragraph[start:end], end
            sentence = _BLANKS.sub("", text, count=1) if visible(text).strip() else ""
            yield Segment(SegmentKind.FILLER, text[: len(text) - len(sentence)])
            if sentence:
                yield Segment(SegmentKind.SENTENCE, sentence)


def parse(text: str, document: Document) -> Tree:
    return Tree.from_words(split_words(text, languages()[document.language or OTHER], document.compounds))


TEXT = Format("text", "Running text", (), scan, parse)
