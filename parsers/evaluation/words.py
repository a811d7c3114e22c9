"""Whether two trees are over the same words, however their files escape them."""

import html
import re
import unicodedata
from collections.abc import Mapping
from itertools import zip_longest

from parsers.trees import Tree

_BRACKETS = {"LRB": "(", "RRB": ")", "LSB": "[", "RSB": "]", "LCB": "{", "RCB": "}"}
_BRACKET = re.compile(r"[-#*=]([LR][RSC]B)[-#*=]|^([LR][RSC]B)$", re.IGNORECASE)
_ENTITY = re.compile(r"&#?\w+;")
_BACKSLASH = re.compile(r"\\(?=\W)")
_MARKS = str.maketrans(
    dict.fromkeys('"“”„‟«»', "''") | dict.fromkeys("`‘’‚‛‹›", "'") | dict.fromkeys("–—", "--") | {"_": " "}
)


def plain_word(text: str) -> str:
    """One spelling for all the escapes of a word: -LRB- and (, \\/ and /, and the kinds of quotes."""
    text = _BRACKET.sub(lambda match: _BRACKETS[(match[1] or match[2]).upper()], text)
    text = _BACKSLASH.sub("", _ENTITY.sub(lambda match: html.unescape(match[0]), text))
    return unicodedata.normalize("NFKC", text).translate(_MARKS)


def first_difference(gold: Tree, test: Tree, equal: Mapping[str, str]) -> str:
    """In words for the user, or empty. `equal` gives for some words the one that stands for them."""
    texts = [word.text for word in gold.words], [word.text for word in test.words]
    for number, (right, other) in enumerate(zip_longest(*texts), 1):
        if right == other:
            continue
        if right is None or other is None or not _is_same(right, other, equal):
            one, two = ("missing" if text is None else f"“{text}”" for text in (right, other))
            difference = f"word {number} is {one} in the gold tree and {two} in the test tree"
            if len(texts[0]) != len(texts[1]):
                difference += f", and they have {len(texts[0])} words and {len(texts[1])}"
            return difference
    return ""


def _is_same(one: str, other: str, equal: Mapping[str, str]) -> bool:
    if plain_word(one) == plain_word(other):
        return True
    groups = [
        {group for word, group in equal.items() if plain_word(word) == plain_word(x)} for x in (one, other)
    ]
    return bool(groups[0] & groups[1])
