"""What the XML formats share: cutting a file at certain tags, and parsing one piece of it safely."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, TextIO

from lxml import etree

from annotator.formats.errors import BrokenSentenceError
from annotator.formats.format import check_size
from annotator.formats.provenance import Document

Element = etree._Element

TAG_REST = r"""(?:[^<>"']|"[^<"]*"|'[^<']*')*+>"""
NAMESPACE = re.compile(r"""\sxmlns:([\w.-]+)\s*=\s*("[^<"]*"|'[^<']*')""")

_BLOCK = 1 << 16
_TAG_REST = re.compile(TAG_REST)
_SKIPPED = {"!--": "-->", "![CDATA[": "]]>", "?": "?>"}
_LONGEST_MARK = len("</subcorpus>")
_OPENING = re.compile(rf"<(?:sub)?corpus\b{TAG_REST}")
_ENTITY = re.compile(r"""<!ENTITY\s+[\w.-]+\s+(?:"[^"%]*"|'[^'%]*')\s*>""")
_MAX_PROLOGUE = 1 << 16


def cut_at_tags(stream: TextIO, names: str) -> Iterator[tuple[str, str]]:
    """The text in pieces, as (name, text): each tag among `names` (a|b) alone, the rest with the name ""."""
    mark = re.compile(rf"<(!--|!\[CDATA\[|\?|/?(?:{names})(?=[\s>/]))")
    buffer, start, is_complete = "", 0, False
    unending: set[str] = set()  # kinds of comment whose end was sought in vain, up to the end of the file
    while True:
        match = mark.search(buffer, start)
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


def parse_piece(text: str, document: Document) -> Element:
    """An element around the piece. Entities that the file declares are known; no other file is opened."""
    parser = etree.XMLParser(resolve_entities="internal", no_network=True, load_dtd=False)  # type: ignore[arg-type]
    try:
        root = etree.fromstring(f"{prologue_of(document.root.opening)}{text}</corpus>".encode(), parser)
    except etree.XMLSyntaxError as error:
        cause = re.sub(r",? line \d+(?:, column \d+)?", "", error.msg or "").strip()
        line = max((error.lineno or 1) - 1, 0)
        raise BrokenSentenceError(f"The XML is malformed: {cause}.", "Correct it.", line) from None
    return root


@lru_cache(maxsize=8)
def prologue_of(header: str) -> str:
    """On one line, what a sentence may need of the header: entities and namespace prefixes."""
    header = header[:_MAX_PROLOGUE].encode("utf-8", "replace").decode()
    entities = "".join(_ENTITY.findall(header))
    prefixes = dict(NAMESPACE.findall("".join(_OPENING.findall(header))))
    declarations = "".join(f" xmlns:{prefix}={uri}" for prefix, uri in prefixes.items())
    doctype = f"<!DOCTYPE corpus [{entities}]>" if entities else ""
    return " ".join(f"{doctype}<corpus{declarations}>".splitlines())


def line_of(element: Element) -> int:
    """Counted from the first line of its piece, which is 0."""
    line: Any = element.sourceline
    return int(line or 1) - 1
