"""Subcorpora in files of their own: <subcorpus name="May" external="file:may.xml"/>.

Such a file is read in place of that element. Since a corpus may come from anyone, only files in or below
its own folder are opened, and each of them once.
"""

import html
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TextIO
from urllib.parse import unquote

from annotator.formats.compression import READ_ERRORS
from annotator.formats.decoding import open_text
from annotator.formats.errors import BrokenSentenceError, FormatError, quoted
from annotator.formats.format import Segment, SegmentKind
from annotator.formats.provenance import Document, count_lines

_EXTERNAL = re.compile(r"""\sexternal\s*=\s*(?:"([^"]+)"|'([^']+)')""")
_MAX_DEPTH = 20


def is_external(tag: str) -> bool:
    return bool(_EXTERNAL.search(tag))


def _address(tag: str) -> str:
    match = _EXTERNAL.search(tag)
    return html.unescape(match[1] or match[2]) if match else ""


class ExternalFiles:
    """Those of one document."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._open = [document.path.resolve()] if document.path else []  # each includes the next
        self._seen = set(self._open)

    def is_wanted(self, tag: str) -> bool:
        """Not if the file is read anyway, as when the user named its folder."""
        path = self._located(tag)
        return path not in self._document.companions or path in self._open

    def segments(self, tag: str, scan: Callable[[TextIO], Iterator[Segment]]) -> Iterator[Segment]:
        """A file that cannot be read counts as one broken sentence, whose text is `tag`."""
        try:
            path = self._checked(tag)
            self._seen.add(path)
            self._open.append(path)
            try:
                with open_text(path) as decoded:
                    yield from _inner_segments(scan(decoded.stream), path.name)
            finally:
                self._open.pop()
        except (FormatError, BrokenSentenceError, *READ_ERRORS) as error:
            cause = f"{error.strerror}." if isinstance(error, OSError) and error.strerror else str(error)
            fault = BrokenSentenceError(f"The subcorpus {quoted(_address(tag), 100)} cannot be read.", cause)
            yield Segment(SegmentKind.SENTENCE, tag if tag.endswith("/>") else f"{tag}</subcorpus>", fault)
        else:
            yield Segment(SegmentKind.FILLER, "", replaces=tag)

    def _located(self, tag: str) -> Path | None:
        name = unquote(re.sub(r"^file:(?://(?=/))?", "", _address(tag))).replace("\\", "/")
        if not self._open or "\0" in name or re.match(r"//|\w{2,}:", name):
            return None
        try:
            return (self._open[-1].parent / name).resolve()
        except (OSError, RuntimeError, ValueError):  # a loop of links, or no valid name
            return None

    def _checked(self, tag: str) -> Path:
        path = self._located(tag)
        if not path or self._open[0].parent not in path.parents:
            raise FormatError("Only files in or below the corpus file's folder are opened. Put it there.")
        if path in self._seen or len(self._open) > _MAX_DEPTH:
            raise FormatError("It is included twice, or through too many other files.")
        if not path.is_file():
            raise FormatError("There is no such file.")
        return path


def _inner_segments(segments: Iterator[Segment], name: str) -> Iterator[Segment]:
    """Without the file's XML declaration and the like. Sections that it leaves open are closed."""
    line, depth, has_sentences = 1, 0, False
    try:
        for segment in segments:
            depth += (segment.kind is SegmentKind.OPEN) - (segment.kind is SegmentKind.CLOSE)
            has_sentences = has_sentences or segment.kind is not SegmentKind.FILLER
            if depth or segment.kind is not SegmentKind.FILLER:
                yield segment._replace(origin=segment.origin or (name, line))
            line += 0 if segment.origin else count_lines(segment.text + segment.replaces)
    except (FormatError, BrokenSentenceError, *READ_ERRORS):
        yield from [Segment(SegmentKind.CLOSE, "</subcorpus>", origin=(name, line))] * depth
        raise
    if not has_sentences:
        raise FormatError("It holds no TIGER-XML.")
