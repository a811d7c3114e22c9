"""The conventions in which treebanks in brackets differ from the Penn Treebank."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from annotator.formats.dialects import Convention, answers_of, dialect_of
from parsers.trees.scheme import shipped_schemes

CONVENTIONS = {
    "leaves": Convention(
        "Leaves",
        {
            "word": "a tag and one word: (NNS owls)",
            "lemma": "a lemma after each word: (NNS owls owl)",
            "dash-lemma": "a lemma after a hyphen: (NNS owls-owl)",
            "lemma-node": "a lemma in a node of its own: (NNS owls (lemma owl))",
            "spaces": "words with spaces: (NNP New York)",
            "untagged": "words without tags: (NP the owl)",
            "slash": "tags after a slash: (NP the/DT owl/NN)",
            "bracketed": "words in brackets of their own: (NNS (owls))",
        },
        guesses=("lemma", "dash-lemma", "spaces", "untagged"),
    ),
    "functions": Convention(
        "Functions",
        {
            "hyphen": "functions as in NP-SBJ",
            "star": "functions as in NP*SBJ",
            "underscore": "functions as in NP_SBJ",
            "colon": "functions as in NP:SBJ",
            "semicolon": "functions as in NP;*SBJ*",
            "plus-first": "functions as in SUBJ+np",
            "colon-first": "functions as in SUBJ:np",
        },
    ),
    "features": Convention(
        "Features",
        {
            "no-features": "no features in labels",
            "hash-features": "features as in NC##lem=chat|n=s##",
            "square-features": "features as in N[num=sg]",
        },
    ),
    "marks": Convention(
        "Punctuation",
        {"tagged-marks": "punctuation with a tag: (. .)", "bare-marks": "punctuation without a tag: (.)"},
    ),
    "empties": Convention(
        "Empty elements",
        {
            "none-tag": "empty elements as in (NP (-NONE- *T*))",
            "bare-empties": "empty elements as in (NP *T*)",
        },
    ),
    "ids": Convention(
        "Around a tree",
        {
            "no-ids": "nothing around a tree",
            "ids": "an id before each tree",
            "sgml": "SGML tags around each tree",
        },
    ),
    "escapes": Convention(
        "Brackets in words", {"lrb": "brackets in words as -LRB-", "backslash": "brackets in words as \\("}
    ),
    "blanks": Convention(
        "No-break spaces",
        {"ordinary-blanks": "no-break spaces only in words", "no-break": "no-break spaces between brackets"},
    ),
}

WIDE_SPACES = "\u00a0\u2000-\u200b\u202f\u3000"
"""For a character class: what web pages and word processors indent with."""

# In place of a character that is text, though it looks like syntax. No decoded file has these.
_STAND_INS = {"(": "\ud800", ")": "\ud801", " ": "\ud802"}
_ORIGINALS = str.maketrans({stand_in: character for character, stand_in in _STAND_INS.items()})
_ESCAPED = re.compile(r"\\([() \\])")
_ESCAPE = re.compile("\\\\([\ud800-\ud802\\\\])")
SLASH_TAGGED_BRACKET = re.compile(r"[()](?=/[A-Z]+[\s+)])(?<=[\s+].)")
_WIDE_BLANK = re.compile(
    rf"(\([^\s()]+ [{WIDE_SPACES}]+\))"  # such a space as a word, which stays
    rf"|(\([^\s()]+|(?<![^\s()]))[{WIDE_SPACES}]+|(?<![{WIDE_SPACES}])[{WIDE_SPACES}]++(?![^\s()])"
)
_ANY_WIDE = re.compile(f"()[{WIDE_SPACES}]+")  # where a leaf has several tokens
_WIDE = re.compile(f"[{WIDE_SPACES}]")
_CATEGORY_SHAPE = re.compile(r"[A-Z][A-Za-z]{0,5}P|[A-Z]+['’′]+|[A-Z]+[Bb]ar|S|SENT|sn|np|vp|pp")


class Dialect(NamedTuple):
    """An answer to each of the CONVENTIONS."""

    leaves: str = "word"
    functions: str = "hyphen"
    features: str = "no-features"
    marks: str = "tagged-marks"
    empties: str = "none-tag"
    ids: str = "no-ids"
    escapes: str = "lrb"
    blanks: str = "ordinary-blanks"
    categories: frozenset[str] = frozenset()  # the file's own, which `untagged` must not take for tags
    corpus_search: bool = False  # ID, CODE and METADATA nodes; hyphens in tags; empty elements without -NONE-

    def __str__(self) -> str:
        answers = self._asdict()
        if self.categories:
            answers["leaves"] += "=" + "/".join(sorted(self.categories))
        return dialect_of(answers, CONVENTIONS)

    @property
    def has_masks(self) -> bool:
        return self.escapes == "backslash" or self.leaves == "slash" or self.blanks == "no-break"

    def masked(self, text: str) -> str:
        """A text of the same length in which every round bracket and ASCII space is syntax."""
        if self.blanks == "no-break" and not text.isascii():
            pattern = _ANY_WIDE if self.leaves in ("lemma", "untagged", "slash") else _WIDE_BLANK
            text = pattern.sub(lambda match: match[1] or _WIDE.sub(" ", match[0]), text)
        if self.escapes == "backslash":
            text = _ESCAPED.sub(lambda match: "\\" + _STAND_INS.get(match[1], match[1]), text)
        if self.leaves == "slash":
            text = SLASH_TAGGED_BRACKET.sub(lambda match: _STAND_INS[match[0]], text)
        return text

    def unescaped(self, masked: str) -> str:
        """What a piece of masked text means."""
        return unmasked(_ESCAPE.sub(r"\1", masked) if self.escapes == "backslash" else masked)

    def is_category(self, label: str) -> bool:
        return label in self.categories or looks_like_category(label)


def unmasked(text: str) -> str:
    return text if text.isascii() else text.translate(_ORIGINALS)


@lru_cache(maxsize=256)
def dialect_named(name: str, format: str = "penn") -> Dialect:
    answers = answers_of(name, CONVENTIONS)
    leaves, _, categories = answers.pop("leaves", "word").partition("=")
    listed = frozenset(filter(None, categories.split("/")))
    return Dialect(leaves, **answers, categories=listed, corpus_search=format == "psd")


@cache
def known_tags() -> frozenset[str]:
    """Those of the shipped schemes, and those of Universal Dependencies that end like a category."""
    return frozenset({"ADP", "PREP", "COMP"}).union(*(scheme.tags for scheme in shipped_schemes().values()))


@lru_cache(maxsize=4096)
def looks_like_category(label: str) -> bool:
    is_known = any(label in scheme.categories for scheme in shipped_schemes().values())
    return label not in known_tags() and (is_known or bool(_CATEGORY_SHAPE.fullmatch(label)))


def is_mark(text: str) -> bool:
    return bool(text) and not any(map(str.isalnum, text))
