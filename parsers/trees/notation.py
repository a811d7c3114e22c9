"""How labels and words are spelt inside brackets."""

import re
from functools import lru_cache
from typing import NamedTuple

UNSET = "--"
EMPTY_TAG = "-NONE-"

_SPACE = re.compile(r"\s")
# A category ends at the first hyphen, unless it is enclosed in hyphens like -LRB- and --.
_CATEGORY = re.compile(r"-[A-Z]*-(?=$|[-=])|.[^-=]*")
_INDEX = re.compile(r"([-=])(0|[1-9][0-9]{0,8})(?=$|[-=])")
_COINDEXED = re.compile(r"(.+)-(0|[1-9][0-9]{0,8})")


class Label(NamedTuple):
    """The parts of a label such as NP-SBJ-1=2."""

    category: str
    edge: str = ""
    coindex: int | None = None
    gap_index: int | None = None

    def __str__(self) -> str:
        suffixes = _suffix("-", self.edge) + _suffix("-", self.coindex) + _suffix("=", self.gap_index)
        return escape_label((self.category or UNSET) + suffixes)


@lru_cache(maxsize=4096)
def parse_label(text: str) -> Label:
    """Take a label apart. Treebanks put the indices in any order, even between function tags."""
    match = _CATEGORY.match(text)
    if not match:
        return Label("")
    indices: dict[str, int] = {}

    def take(index: re.Match[str]) -> str:
        if index[1] in indices:
            return index[0]
        indices[index[1]] = int(index[2])
        return ""

    rest = _INDEX.sub(take, text[match.end() :])
    if rest and (rest == "-" or not rest.startswith("-")):
        return Label(text)
    category = {UNSET: "", "$[": "$("}.get(match[0], match[0])
    return Label(category, rest[1:], indices.get("-"), indices.get("="))


def split_coindex(text: str) -> tuple[str, int | None]:
    """The empty element *T*-1 as its kind and its co-index."""
    match = _COINDEXED.fullmatch(text)
    return (match[1], int(match[2])) if match else (text, None)


def join_coindex(text: str, coindex: int | None) -> str:
    return text + _suffix("-", coindex)


def escape_brackets(text: str) -> str:
    return text.replace("(", "-LRB-").replace(")", "-RRB-")


def escape_word(text: str) -> str:
    return _SPACE.sub("_", escape_brackets(text))


def unescape_word(text: str) -> str:
    return text.replace("-LRB-", "(").replace("-RRB-", ")")


def escape_label(label: str) -> str:
    """Square brackets stand for round ones, so the tag $( is written $[."""
    return _SPACE.sub("_", label.replace("(", "[").replace(")", "]"))


def _suffix(mark: str, value: str | int | None) -> str:
    return "" if value in ("", None) else f"{mark}{value}"
