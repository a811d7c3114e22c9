"""TIGER-XML. The scanner cuts out each <s> element, and lxml parses it on its own.

So one malformed sentence does not stop the others, and each sentence's exact text is known.
"""

from annotator.formats.format import Format
from annotator.formats.tiger.elements import self_contained
from annotator.formats.tiger.header import HEADER, footer, mend_header
from annotator.formats.tiger.reader import find_id, parse, unread, warnings
from annotator.formats.tiger.scanner import scan
from annotator.formats.tiger.writer import render

TIGER = Format(
    "tiger",
    "TIGER-XML",
    (".xml", ".tiger", ".tig"),
    scan,
    parse,
    find_id,
    render,
    header=HEADER,
    mend_header=mend_header,
    footer=footer,
    inner_header=lambda text: "",
    self_contained=self_contained,
    warnings=warnings,
    unread=unread,
    unique_ids=True,
)
