"""Finding the sentences and subcorpora in TIGER-XML without building the document."""

import re
from collections.abc import Iterator
from typing import TextIO

from annotator.formats.errors import BrokenSentenceError
from annotator.formats.format import BLANK, Segment, SegmentKind, check_size
from annotator.formats.provenance import Document

TAG_REST = r"""(?:[^<>"']|"[^<"]*"|'[^<']*')*+>"""

_BLOCK = 1 << 16
_MARK = re.compile(r"<(!--|!\[CDATA\[|\?|/?(?:s|subcorpus|body|corpus)(?=[\s>/]))")
_TAG_REST = re.compile(TAG_REST)
_SKIPPED = {"!--": "-->", "![CDATA[": "]]>", "?": "?>"}
_LONGEST_MARK = len("</subcorpus>")
_NODES = re.compile(r"<(?:graph|terminals|t|nt)[\s>]")


def _tags(stream: TextIO) -> Iterator[tuple[str, str]]:
    """The text in segments, as (name, text): each tag that matters alone, and the rest with the name ""."""
    buffer, start, is_complete = "", 0, False
    unending: set[str] = set()  # kinds of comment whose end was sought in vain, up to the end of the file
    while True:
        match = _MARK.search(buffer, start)
        end = _end_of(match, buffer) if match and match[1] not in unending else None
        is_cut_off = match and match[1] not in _SKIPPED and buffer.find("<", match.end()) >= 0
        if match and end is None and (is_complete or is_cut_off):
            unending |= {match[1]} & _SKIPPED.keys()
            yield "", buffer[start : match.end()]  # malformed; lxml will say how
            start = match.end()
        elif match and end is not None:
            yield "", buffer[start : match.start()]
            yield "" if match[1] in _SKIPPED else match[1], buffer[match.start() : end]
            start = end
        elif is_complete:
            yield "", buffer[start:]
            return
        else:
            keep = match.start() if match else max(start, len(buffer) - _LONGEST_MARK)
            yield "", buffer[start:keep]
            check_size(len(buffer) - keep)
            block = stream.read(max(_BLOCK, len(buffer) - keep))
            buffer, start, is_complete = buffer[keep:] + block, 0, not block


def _end_of(match: re.Match[str], buffer: str) -> int | None:
    if terminator := _SKIPPED.get(match[1]):
        index = buffer.find(terminator, match.end())
        return index + len(terminator) if index >= 0 else None
    rest = _TAG_REST.match(buffer, match.end())
    return rest.end() if rest else None


def scan(stream: TextIO, document: Document) -> Iterator[Segment]:
    parts: list[str] = []
    size = 0
    in_sentence = False
    root = ""  # the outermost element, while it is open
    subcorpora = 0
    for name, text in _tags(stream):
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
        elif name == "subcorpus" and root and not text.endswith("/>"):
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
    if root:
        raise BrokenSentenceError(
            f"The file ends before </{root}>, so it was cut short.", "Get a whole copy."
        )


def _piece(parts: list[str], is_sentence: bool) -> Segment:
    """Nodes outside any sentence have lost their <s>, and must not pass for filler."""
    text = "".join(parts)
    has_nodes = _NODES.search(text) and _NODES.search(re.sub(r"<!--.*?(?:-->|$)", "", text, flags=re.DOTALL))
    return Segment(
        SegmentKind.SENTENCE if is_sentence or (text.strip(BLANK) and has_nodes) else SegmentKind.FILLER, text
    )
