"""The words of a sentence as rows of a table; columns.py says what the columns mean."""

from collections.abc import Sequence
from functools import lru_cache
from struct import Struct

import numpy as np

from parsers.compiled.interpreter import interpretable
from parsers.compiled.kernels import NONE, Ints, kernel, step
from parsers.decoding.columns import COLUMNS, column
from parsers.loglinear.spelling import shape, spelling
from parsers.loglinear.templates import atom
from parsers.trees.notation import unescape_word
from parsers.trees.scheme import COMMA, PUNCTUATION, VERB, Scheme

_STEM = 4  # letters: enough to stand for the inflected forms of most words
_LEXICAL_MARKS = ";:?!-–—()"  # these say more than their tags

_PLAIN, _OPENS, _CLOSES, _OPENS_QUOTE, _CLOSES_QUOTE, _EITHER = range(6)
_BRACKETS = {
    **dict.fromkeys(("(", "[", "{", "-lsb-", "-lcb-", "``", "‚"), _OPENS),
    **dict.fromkeys((")", "]", "}", "-rsb-", "-rcb-", "''"), _CLOSES),
    **dict.fromkeys('"“«»', _EITHER),
    "„": _OPENS_QUOTE,
    "”": _CLOSES_QUOTE,
}

# What is cached for a word: its row, and then the values that its neighbours' rows depend on.
_ROLES, _MARK, _BRACKET = range(len(COLUMNS), len(COLUMNS) + 3)
_WORD_ROW = Struct(f"{len(COLUMNS) + 3}i")
_TAG, _BEFORE, _VERB_BEFORE, _LEVEL = map(column, ("tag", "before", "verb_before", "LEVEL"))
_AFTER, _VERB_AFTER, _CLAUSE_END = map(column, ("after", "verb_after", "clause_end"))


@lru_cache(maxsize=1 << 15)
def _word_columns(word: str, tag: str, roles: int | None) -> bytes:
    lower, roles = spelling(word).lower(), roles or 0
    values = {
        **dict.fromkeys(("word", "first_word", "last_word"), atom(lower)),
        **dict.fromkeys(("tag", "first_tag", "last_tag", "label"), atom(tag)),
        "stem": atom(lower[:_STEM]),
        "suffix": atom(lower[-2:]),
        "shape": atom(shape(word)),
        "verbal": roles & VERB != 0,
    }
    mark = atom(tag + word[:1] * (word[:1] in _LEXICAL_MARKS)) if roles & PUNCTUATION else 0
    bracket = _BRACKETS.get(tag if tag in ("``", "''") else unescape_word(word).lower(), _PLAIN)
    return _WORD_ROW.pack(*[values.get(name, 0) for name in COLUMNS], roles, mark, bracket)


def word_rows(words: Sequence[str], tags: Sequence[str], scheme: Scheme) -> Ints:
    """[position, column], and a last row that stands for the edge of the sentence."""
    cached = np.frombuffer(b"".join(map(_word_columns, words, tags, map(scheme.roles.get, tags))), np.int32)
    rows = np.zeros((len(words) + 1, len(COLUMNS)), np.int32)
    _fill_rows(cached.reshape(len(words), _BRACKET + 1), rows)
    return rows


@step
def _scan(cached: Ints, rows: Ints, direction: int) -> None:
    """Tell each word the punctuation just passed, and the last verb and the first tag since a comma."""
    marks, last_mark, verb, first = 0, 0, NONE, NONE
    for turn in range(len(cached)):
        position = turn if direction > 0 else len(cached) - 1 - turn
        rows[position, _BEFORE if direction > 0 else _AFTER] = marks
        rows[position, _VERB_BEFORE if direction > 0 else _VERB_AFTER] = verb
        rows[position, _CLAUSE_END] = first  # the scan from the right comes last
        roles, tag, mark = cached[position, _ROLES], cached[position, _TAG], cached[position, _MARK]
        marks, last_mark = 31 * last_mark + mark if mark else 0, mark
        if roles & COMMA:
            verb = first = NONE
        elif not roles & PUNCTUATION:
            verb, first = tag if roles & VERB else verb, tag if first == NONE else first


@interpretable
@kernel
def _fill_rows(cached: Ints, rows: Ints) -> None:
    level, quoted = 0, False
    for position in range(len(cached)):
        for field in range(rows.shape[1]):
            rows[position, field] = cached[position, field]
        rows[position, _LEVEL], bracket = level, cached[position, _BRACKET]
        if bracket != _PLAIN:
            opens = bracket in (_OPENS, _OPENS_QUOTE) or (bracket == _EITHER and not quoted)
            level += 1 if opens else -1
            quoted ^= bracket >= _OPENS_QUOTE
    for direction in range(1, -2, -2):
        _scan(cached, rows, direction)
