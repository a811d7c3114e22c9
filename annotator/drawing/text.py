"""The fonts of a picture, and the direction of its text."""

import unicodedata
from collections.abc import Callable, Iterable
from typing import NamedTuple


class Font(NamedTuple):
    size: int
    bold: bool = False
    italic: bool = False


WORD = Font(16)
EMPTY_ELEMENT = Font(14, italic=True)
CATEGORY = Font(13, bold=True)
CATEGORY_SUFFIX = Font(12)
TAG = Font(11)
EDGE = Font(11)
DETAIL = Font(11, italic=True)
BADGE = Font(9, bold=True)

Measure = Callable[[str, Font], float]
"""The width of a text in a font."""


def runs_right_to_left(words: Iterable[str]) -> bool:
    """Whether most words begin with a letter of a right-to-left script."""
    balance = 0
    for word in words:
        kinds = map(unicodedata.bidirectional, word)
        strong = next((kind for kind in kinds if kind in ("L", "R", "AL")), None)
        if strong:
            balance += -1 if strong == "L" else 1
    return balance > 0
