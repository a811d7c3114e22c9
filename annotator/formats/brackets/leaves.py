"""What dialects put into a leaf beside the word: lemmas, tags after a slash, and empty elements."""

import re
from typing import NamedTuple

from annotator.formats.brackets.dialect import Dialect, is_mark, known_tags
from annotator.formats.brackets.nesting import Nest
from parsers.trees import Attributes

BARE_ATTRIBUTE = "penn_bare"
"""Of a punctuation mark that had no tag: `(.)` if it had brackets, else `.`."""
JOINER_ATTRIBUTE = "penn_joiner"
"""Of a morpheme that a plus sign joined to the one before it: that sign, with its spaces."""
TEMPLATE_ATTRIBUTE = "penn_leaf"
"""Of a word with nodes of its own: all that followed its tag, with WORD and LEMMA for these two."""
WORD, LEMMA = "{word}", "{lemma}"

WORD_NODES = ("ortho", "alt-ortho", "word", "form")
LEMMA_NODES = ("lemma", "lem")
SLASH_TAGGED = re.compile(r"(.+)/([^/]+)")
MORPHEME_BOUNDARY = re.compile(r"(?<=[A-Z])\+(?=.[^/]*/)")

_TRACE = re.compile(r"(?:\*[^*\s]+\*(?:-[0-9]+)?|\*-[0-9]+)")
_SILENT = re.compile(r"0(?:-[0-9]+)?|\*")
_LITERAL_TAGS = re.compile(r"(?:CD|SYM|FW|LS|PU|PUNC)(?![A-Z])")  # under which 0 and * are words
_NUMERAL_TAGS = re.compile(r"NUM(?!P)")
_INNERMOST = re.compile(r"\(\s*([^\s()]+)\s+([^()]*[^\s()])\s*\)", re.ASCII)
_SPACES = re.compile(r"\s+", re.ASCII)


class Leaf(NamedTuple):
    """Its texts are still masked and escaped."""

    text: str
    lemma: str = ""
    attributes: Attributes = ()


def is_empty(label: str, text: str, dialect: Dialect) -> bool:
    """Whether a leaf that has no -NONE- tag is an empty element all the same."""
    if text[:1] not in ("0", "*") or not (dialect.corpus_search or dialect.empties == "bare-empties"):
        return False
    if _TRACE.fullmatch(text):
        return dialect.corpus_search or label not in known_tags() or text[1:2].isupper()
    if not _SILENT.fullmatch(text):
        return False
    if not dialect.corpus_search:
        return dialect.is_category(label)
    return not (_LITERAL_TAGS.match(label) or is_mark(label) or (text != "*" and _NUMERAL_TAGS.match(label)))


def resembles(word: str, lemma: str) -> bool:
    word, lemma = word.casefold(), lemma.casefold()
    shared = max(2, (min(len(word), len(lemma)) + 1) // 2)
    return word[:shared] == lemma[:shared]


def with_lemma(tokens: list[str]) -> Leaf | None:
    """A word with spaces is recognised by a lemma that begins alike and has as many."""
    half, odd = divmod(len(tokens), 2)
    if half == 0:
        return Leaf(tokens[0])
    if odd or (half > 1 and not resembles(tokens[0], tokens[half])):
        return None
    return Leaf(" ".join(tokens[:half]), " ".join(tokens[half:]))


def at_dash(text: str) -> Leaf:
    """Word and lemma may both have hyphens. Then the middle one separates them."""
    dashes = [index for index in range(1, len(text) - 1) if text[index] == "-"]
    if not dashes or text in ("-LRB-", "-RRB-"):
        return Leaf(text)
    middle = dashes[len(dashes) // 2]
    cut = middle if resembles(text[:middle], text[middle + 1 :]) else dashes[-1]
    return Leaf(text[:cut], text[cut + 1 :])


def with_nodes(bracket: Nest, text: str) -> Leaf | None:
    """A word whose properties are nodes: (N owls (lemma owl)), or (N (ORTHO owls) (LEMMA owl))."""
    word, names = " ".join(bracket.tokens), {inner.label.lower() for inner in bracket.inner if inner.tokens}
    if not word and names.isdisjoint(WORD_NODES):
        return None
    is_proven = not names.isdisjoint(WORD_NODES + LEMMA_NODES)
    for inner in bracket.inner:
        if not inner.label.startswith("META") and (inner.inner or not (is_proven or inner.label.islower())):
            return None  # a phrase, with a word that lacks its tag
    found = {WORD: word, LEMMA: ""}
    attributes = []

    def take(node: re.Match[str]) -> str:
        name = node[1].lower()
        place = WORD if name in WORD_NODES else LEMMA if name in LEMMA_NODES else ""
        if place and not found[place]:
            found[place] = node[2]
            return f"({node[1]} {place})"
        attributes.append((node[1], node[2]))
        return node[0]

    parts = (
        WORD if isinstance(item, str) else _INNERMOST.sub(take, one_line(text[item.start : item.end]))
        for item in bracket.items
    )
    template = " ".join(dict.fromkeys(parts))
    if template not in (WORD, f"{WORD} (lemma {LEMMA})"):
        attributes.append((TEMPLATE_ATTRIBUTE, template))
    return Leaf(found[WORD], found[LEMMA], tuple(attributes)) if found[WORD] else None


def one_line(text: str) -> str:
    return _SPACES.sub(" ", text)
