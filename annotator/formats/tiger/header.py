"""The part of a TIGER-XML file before its first sentence."""

import re

HEADER = """\
<?xml version="1.0" encoding="UTF-8"?>
<corpus id="corpus">
<head>
  <annotation>
    <feature name="word" domain="T"/>
    <feature name="lemma" domain="T"/>
    <feature name="pos" domain="T"/>
    <feature name="morph" domain="T"/>
    <feature name="cat" domain="NT"/>
    <edgelabel/>
    <secedgelabel/>
  </annotation>
</head>
<body>
"""

_META_ORDER = ("name", "author", "date", "description", "format", "history")
_META_FIELD = re.compile(rf"<({'|'.join(_META_ORDER)})(?:\s*/>|>[^<]*</\1>)")
_CORPUS_WITHOUT_ID = re.compile(r"<corpus(?![^<>]*\sid\s*=)(?=[\s>])")


def mend_header(header: str) -> str:
    """Repair what real headers get wrong, dropping nothing: the order in <meta>, and a missing id."""
    start, end = header.find("<meta>"), header.find("</meta>")
    if 0 <= start < end:
        meta = header[start:end]
        fields = iter(sorted(_META_FIELD.finditer(meta), key=lambda field: _META_ORDER.index(field[1])))
        header = header[:start] + _META_FIELD.sub(lambda _: next(fields)[0], meta) + header[end:]
    return _CORPUS_WITHOUT_ID.sub('<corpus id="corpus"', header, count=1)


def footer(opening: str) -> str:
    return "</body>\n</corpus>\n" if re.search(r"<corpus[\s>]", opening) else "</subcorpus>\n"
