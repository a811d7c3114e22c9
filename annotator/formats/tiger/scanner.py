"""Finding the sentences and subcorpora in TIGER-XML without building the document."""

import re
from collections.abc import Iterator
from typing import TextIO

from annotator.formats.errors import BrokenSentenceError
from annotator.formats.format import BLANK, Segment, SegmentKind, check_size
from annotator.formats.provenance import Document
from annotator.formats.tiger.subcorpora import ExternalFiles, is_external
from annotator.formats.xml_pieces import cut_at_tags

_NODES = re.compile(r"<(?:graph|terminals|t|nt)[\s>]")


def scan(stream: TextIO, document: Document) -> Iterator[Segment]:
    return _segments(stream, ExternalFiles(document), is_included=False)


def _segments(stream: TextIO, external: ExternalFiles, is_included: bool) -> Iterator[Segment]:
    parts: list[str] = []
    size = 0
    in_sentence = False
    root = ""  # the outermost element, while it is open
    subcorpora = 0
    is_replaced = False  # by an external file: the subcorpus whose end tag is still to come
    for name, text in cut_at_tags(stream, "s|subcorpus|body|corpus"):
        if name and name != "/s":
            yield _piece(parts, in_sentence)
            parts, size, in_sentence = [], 0, False
        if name in ("", "s", "/s"):
            parts.append(text)
            size += len(text)
            check_size(size if in_sentence else size // 4, len(parts))
            in_sentence = in_sentence or name == "s"
            if name == "/s" or (name == "s" and text.endswith("/>")):
                yield _piece(parts, True)
                parts, size, in_sentence = [], 0, False
        elif name == "subcorpus" and is_external(text) and external.is_wanted(text):
            is_replaced = not text.endswith("/>")
            yield from external.segments(text, lambda included: _segments(included, external, True))
        elif name == "/subcorpus" and is_replaced:
            is_replaced = False
        elif name == "subcorpus" and (root or is_included) and not text.endswith("/>"):
            subcorpora += 1
            yield Segment(SegmentKind.OPEN, text)
        elif name == "/subcorpus" and subcorpora:
            subcorpora -= 1
            yield Segment(SegmentKind.CLOSE, text)
        else:
            if not root and name in ("corpus", "subcorpus") and not text.endswith("/>"):
                root = name
            elif name == f"/{root}":
                root = ""
            yield Segment(SegmentKind.FILLER, text)
    yield _piece(parts, in_sentence)
    if root or subcorpora:
        raise BrokenSentenceError(
            f"The file ends before </{root or 'subcorpus'}>, so it was cut short.", "Get a whole copy."
        )


def _piece(parts: list[str], is_sentence: bool) -> Segment:
    """Nodes outside any sentence have lost their <s>, and must not pass for filler."""
    text = "".join(parts)
    has_nodes = _NODES.search(text) and _NODES.search(re.sub(r"<!--.*?(?:-->|$)", "", text, flags=re.DOTALL))
    return Segment(
        SegmentKind.SENTENCE if is_sentence or (text.strip(BLANK) and has_nodes) else SegmentKind.FILLER, text
    )
