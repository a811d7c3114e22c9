"""What the features of the parsers can see of a word or a phrase: the columns of their tables.

The columns come in four blocks. A phrase takes the first from its head child, the second from its first
child and the third from its last child. Names in capitals are book-keeping, not features.
"""

from collections.abc import Collection, Sequence
from functools import lru_cache

import numpy as np

from parsers.kernels import NONE, Ints
from parsers.maxent.templates import atom
from parsers.spelling import shape, spelling
from parsers.trees.notation import unescape_word
from parsers.trees.scheme import Scheme

FROM_HEAD = ("word", "tag", "stem", "suffix", "shape")
FROM_FIRST = (
    "first_word",
    "first_tag",
    "before",  # the punctuation before it
    "verb_before",  # the tag of the nearest verb to the left, unless a comma comes first
    "LEVEL",  # the brackets and quotes that are open where it starts
    "START",
    "FIRST_ROW",
)
FROM_LAST = (
    "last_word",
    "last_tag",
    "after",
    "verb_after",
    "clause_end",  # the tag of the last word before the next comma
    "remaining",  # roughly, the tokens to the right
    "NEXT_LEVEL",
    "END",
    "LAST_ROW",
    "NEXT",  # the tree to the right in the parser's input
)
OWN = (
    "label",  # the category; of a word, the tag
    "length",  # roughly
    "verbal",  # whether it holds a verb
    "commas",  # whether punctuation stands between its children
    "unclosed",  # the brackets and quotes that it opens, less those it closes
    "move",  # its category, and whether its last child started or joined it
    "rule",  # its category and the labels of its children
    "contents",  # the same without order or number
    "head",  # the label of the head child
    "child",  # the label of the last child
    "child_word",  # the head word of the last child
    "SYMBOL",  # the label's number
    "KIND",
    "RANK",  # of the head child
    "UNARY",  # the length of the chain of only children below it
    "CHILD",  # the last child
    "PREVIOUS",  # the same phrase before that child joined
    "OUTER",  # the unfinished phrase to its left
)
COLUMNS = FROM_HEAD + FROM_FIRST + FROM_LAST + OWN
column = COLUMNS.index

TAG_COLUMNS = [column(name) for name in ("tag", "first_tag", "last_tag", "label")]
_WORD_COLUMNS = [column(name) for name in ("word", "stem", "suffix", "shape", "first_word", "last_word")]
_SCANNED = [column(name) for name in ("before", "verb_before", "LEVEL", "after", "verb_after", "clause_end")]
_STEM = 4  # letters: enough to stand for the inflected forms of most words
_OPENING = {"(", "[", "{", "-lsb-", "-lcb-", "``", "„", "‚"}
_CLOSING = {")", "]", "}", "-rsb-", "-rcb-", "''", "”"}
_EITHER = {'"', "“", "«", "»"}


@lru_cache(maxsize=1 << 16)
def _word_atoms(word: str) -> tuple[int, ...]:
    lower = spelling(word).lower()
    return atom(lower), atom(lower[:_STEM]), atom(lower[-2:]), atom(shape(word)), atom(lower), atom(lower)


def word_rows(
    words: Sequence[str], tags: Sequence[str], punctuation: Collection[int], scheme: Scheme
) -> Ints:
    """[position, column], and a last row that stands for the edge of the sentence."""
    rows = np.zeros((len(words) + 1, len(COLUMNS)), np.int32)
    if words:
        forwards = _scan(range(len(words)), words, tags, punctuation, scheme)
        backwards = _scan(range(len(words))[::-1], words, tags, punctuation, scheme)[::-1]
        levels = _levels(words, tags)
        rows[:-1, _WORD_COLUMNS] = [_word_atoms(word) for word in words]
        rows[:-1, TAG_COLUMNS] = [(atom(tag),) for tag in tags]
        rows[:-1, _SCANNED] = [
            (*left[:2], level, *right) for left, level, right in zip(forwards, levels, backwards, strict=True)
        ]
        rows[:-1, column("verbal")] = [tag in scheme.verbs for tag in tags]
    return rows


def _scan(
    order: range, words: Sequence[str], tags: Sequence[str], punctuation: Collection[int], scheme: Scheme
) -> list[tuple[int, int, int]]:
    """For each word: the punctuation just passed, and the last verb and the first tag since a comma."""
    seen = []
    marks, verb, first = "", NONE, NONE
    for position in order:
        tag = tags[position]
        seen.append((atom(marks) if marks else 0, verb, first))
        if position in punctuation:
            mark = words[position][:1] if words[position][:1] in ";:?!-–—()" else ""
            marks = f"{marks.rpartition(' ')[2]} {tag}{mark}"
            if tag in scheme.commas:
                verb = first = NONE
        else:
            marks = ""
            verb = atom(tag) if tag in scheme.verbs else verb
            first = atom(tag) if first == NONE else first
    return seen


def _levels(words: Sequence[str], tags: Sequence[str]) -> list[int]:
    levels, level, quoted = [], 0, False
    for word, tag in zip(words, tags, strict=True):
        levels.append(level)
        mark = tag if tag in ("``", "''") else unescape_word(word).lower()
        if mark in _EITHER:
            level += -1 if quoted else 1
            quoted = not quoted
        elif mark in _OPENING or mark in _CLOSING:
            level += 1 if mark in _OPENING else -1
            quoted ^= mark in "„”"
    return levels
