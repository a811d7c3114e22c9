"""Taking a label apart and putting it together, in any dialect."""

import re
from functools import lru_cache
from typing import NamedTuple

from annotator.formats.brackets.dialect import Dialect
from parsers.trees.notation import (
    EMPTY_TAG,
    UNSET,
    Label,
    escape_label,
    escape_word,
    parse_label,
    split_coindex,
    unescape_word,
)

CATEGORY_FIRST = {"star": "*", "underscore": "_", "colon": ":"}
FUNCTION_FIRST = {"plus-first": "+", "colon-first": ":"}
"""The separator for each answer to the convention `functions`."""

_FEATURES = {
    "hash-features": (re.compile(r"(.+?)##(.*)##(.*)"), "##{}##", "|"),
    "square-features": (re.compile(r"(.+?)\[(.*=.*)\](.*)"), "[{}]", ","),
}
_STARRED = re.compile(r"\*([^*]+)\*")
_INDICES = re.compile(r"(?:[-=][0-9]{1,9}){0,2}$")


class Parts(NamedTuple):
    """All that a label can say."""

    label: Label
    lemma: str = ""
    morphology: str = ""


def holds_lemma(dialect: Dialect) -> bool:
    return dialect.features != "no-features"


def holds_morphology(dialect: Dialect) -> bool:
    return dialect.features != "no-features" or dialect.functions == "semicolon"


@lru_cache(maxsize=4096)
def read_label(text: str, dialect: Dialect, is_tag: bool) -> Parts:
    text, lemma, morphology = without_features(text, dialect)
    function = ""
    if dialect.functions == "semicolon" and (cut := text.find(";", 1)) > 0:
        indices = _indices(text)
        text, note = text[:cut] + indices, text[cut + 1 :].removesuffix(indices)
        starred = _STARRED.fullmatch(note)
        if starred and not is_tag and not parse_label(text).edge:
            function = starred[1]
        else:
            morphology = morphology or note
    label = _split(text, dialect, is_tag)
    if is_tag and label.gap_index is not None and not dialect.corpus_search:
        label = Label(text)  # a word has no gap index
    return Parts(label._replace(edge=function) if function else label, lemma, morphology)


def _indices(text: str) -> str:
    match = _INDICES.search(text, 1)
    return match[0] if match else ""


def without_features(text: str, dialect: Dialect) -> tuple[str, str, str]:
    """The rest of the label, the lemma and the other features."""
    if dialect.features not in _FEATURES:
        return text, "", ""
    pattern, _, comma = _FEATURES[dialect.features]
    match = pattern.fullmatch(text)
    if not match:
        return text, "", ""
    features = "" if match[2] == "_" else unescape_word(match[2])
    lemma = re.search(f"(?:^|[{comma}])lem(?:ma)?=(.[^{comma}]*)", features)
    if lemma:
        features = (features[: lemma.start()] + features[lemma.end() :]).removeprefix(comma)
    return match[1] + match[3], lemma[1] if lemma else "", features


def _split(text: str, dialect: Dialect, is_tag: bool) -> Label:
    if text.startswith(EMPTY_TAG):
        return parse_label(text)
    if separator := FUNCTION_FIRST.get(dialect.functions):
        cut = text.find(separator, 1, -1)
        return _whole(text[cut + 1 :])._replace(edge=text[: max(cut, 0)])
    separator = CATEGORY_FIRST.get(dialect.functions)
    if separator and not text.startswith(separator) and not text.endswith("RB*"):  # as in $*LRB*
        category, _, function = text.partition(separator)
        if function:
            function = function.removesuffix(separator).replace(separator, "-")
            indices = _indices(function)
            edge = function.removesuffix(indices).removesuffix("-") if function != UNSET else ""
            return _whole(category + indices)._replace(edge="" if edge == "-" else edge)
    return _whole(text) if is_tag and dialect.corpus_search else parse_label(text)


def _whole(text: str) -> Label:
    """A category that may have hyphens, and its indices."""
    indices = _indices(text)
    label = parse_label(f"X{indices}")
    if label.edge or label.category != "X":  # the same kind of index twice
        category, coindex = split_coindex(text)
        return Label(category, coindex=coindex)
    category = text.removesuffix(indices)
    return label._replace(category={UNSET: "", "$[": "$("}.get(category, category))


@lru_cache(maxsize=4096)
def spell_label(parts: Parts, dialect: Dialect, is_tag: bool, old: str = "") -> str:
    """`old` is the label as its file had it. It is kept if it still means the same."""
    if old and not re.search(r"[\s()]", old) and read_label(old, dialect, is_tag) == parts:
        return old
    label, lemma, morphology = parts
    category, indices = escape_label(label.category or UNSET), str(label._replace(category="X", edge=""))[1:]
    edge = escape_label(label.edge)
    if not edge or label.category == EMPTY_TAG:
        text = str(label)
    elif dialect.functions in FUNCTION_FIRST:
        text = edge + FUNCTION_FIRST[dialect.functions] + category + indices
    elif dialect.functions in CATEGORY_FIRST:
        text = category + CATEGORY_FIRST[dialect.functions] + edge + indices
    elif dialect.functions == "semicolon" and ";*" in old and not morphology:  # other labels have a hyphen
        text = f"{category};*{edge}*{indices}"
    else:
        text = str(label)
    if dialect.features in _FEATURES:
        _, frame, comma = _FEATURES[dialect.features]
        features = comma.join(filter(None, [f"lem={lemma}" if lemma else "", morphology]))
        return text + frame.format(escape_word(features)) if features else text
    return f"{text};{escape_label(morphology)}" if morphology else text
