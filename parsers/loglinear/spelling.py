"""What models see of a word's spelling."""

import re
from functools import lru_cache

from parsers.trees.notation import unescape_word

_ADDRESS = re.compile(r"\w@\w|://|^www\.|^@\w", re.IGNORECASE)
_DIGIT = re.compile(r"\d")
_REPEATS = re.compile(r"(.)\1{2,}")
_PLAIN = str.maketrans(
    dict.fromkeys("’‘‚", "'") | dict.fromkeys("“”„«»", '"') | {"…": "...", "—": "--", "–": "-"}
)
_CACHED = 1 << 16
_LONGEST = 60


@lru_cache(maxsize=_CACHED)
def spelling(word: str) -> str:
    """The word in plain typography, with all digits alike and addresses replaced: no model learns those."""
    if _ADDRESS.search(word):
        return "@name" if word[0] == "@" else "name@host" if "@" in word else "http://host"
    return _DIGIT.sub("0", unescape_word(word[-_LONGEST:])).translate(_PLAIN)


@lru_cache(maxsize=_CACHED)
def shape(word: str) -> str:
    """Xxx for Haus, XX-00 for MIG-21."""
    classes = ("X" if c.isupper() else "x" if c.isalpha() else c for c in spelling(word))
    return _REPEATS.sub(r"\1\1", "".join(classes))
