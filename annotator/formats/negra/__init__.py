"""NeGra export, formats 3 and 4: a line for each word and each phrase, which names its parent."""

import re
from functools import partial

from annotator.formats.format import Format
from annotator.formats.losses import Loss
from annotator.formats.negra.reader import find_id, parse, scan
from annotator.formats.negra.writer import holds_id, render

_FORMAT_LINE = re.compile(r"^[ \t]*#FORMAT[^\r\n]*\s*", re.MULTILINE)


def _version(name: str, number: int, endings: tuple[str, ...], drops: set[Loss]) -> Format:
    return Format(
        name,
        f"NeGra export {number}",
        endings,
        scan,
        parse,
        find_id,
        partial(render, with_lemma=number == 4),
        drops=frozenset({Loss.ATTRIBUTE, *drops}),
        header=f"#FORMAT {number}\n",
        inner_header=lambda text: _FORMAT_LINE.sub("", text),
        unique_ids=True,
        holds_id=holds_id,
    )


NEGRA = _version("negra", 4, (".export", ".negra"), set())
NEGRA3 = _version("negra3", 3, (), {Loss.LEMMA})
