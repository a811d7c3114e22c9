"""From the brackets of one sentence to a tree, where each leaf is (TAG word). This is the quick way."""

import re
from functools import lru_cache
from itertools import islice

from annotator.formats.brackets.scanner import depths
from annotator.formats.errors import BrokenSentenceError, quoted
from annotator.formats.format import BLANK
from annotator.formats.graph import too_deep
from annotator.formats.limits import MAX_DEPTH
from annotator.formats.provenance import count_lines
from parsers.trees import ROOT, Attributes, Phrase, Tree, Word
from parsers.trees.notation import EMPTY_TAG, Label, parse_label, split_coindex, unescape_word
from parsers.trees.tree import new_phrase, new_word

WRAPPERS = ("", "ROOT", "TOP", "VROOT")
WRAPPER_ATTRIBUTE = "penn_wrapper"
"""Of a tree whose outermost bracket is not the usual one of its format: that label, or NO_WRAPPER."""
NO_WRAPPER = "none"
LABEL_ATTRIBUTE = "penn_label"
"""Of a node whose label has its parts in an unusual order: the label as it was written."""
KEPT_SPACE = ("penn_space", "kept")
"""Of a word that had a no-break or thin space. Some readers split there, so others get none."""

WIDE_SPACE = re.compile(r"\s")
# A whole leaf, or the start of a phrase, or its end, or something that does not belong.
_TOKEN = re.compile(r"\(\s*([^\s()]*)(?:\s+([^\s()]+)\s*\))?|(\)|[^\s()]+)", re.ASCII)


@lru_cache(maxsize=4096)
def _label(text: str) -> tuple[str, str, int | None, int | None, Attributes]:
    label = parse_label(text)
    return *label, () if not text or str(label) == text else ((LABEL_ATTRIBUTE, text),)


def parse_brackets(text: str, usual_wrapper: str = "") -> Tree:
    check_balance(text)
    tokens = _TOKEN.findall(text.rstrip(BLANK).lstrip(BLANK))
    top, leaf, _ = tokens[0]
    is_wrapped = top in WRAPPERS and not leaf and tokens[-1][2] == ")" and not tokens[0][2]
    wrapper = top if is_wrapped else NO_WRAPPER
    words: list[Word] = []
    phrases: list[Phrase] = []
    above: list[int] = []
    parent = last = ROOT
    for label, word, other in tokens[1:-1] if is_wrapped else tokens:
        if other:
            if other != ")" or parent == last:
                raise _misplaced(text, tokens)
            parent = above.pop()
            continue
        last += 1
        category, edge, coindex, gap_index, spelling = _label(label)
        if not word:
            fields = (last, category, parent, edge, "", "", coindex, gap_index, (), "", spelling)
            phrases.append(new_phrase(fields))
            above.append(parent)
            parent = last
            continue
        is_empty = category == EMPTY_TAG
        if is_empty:
            word, coindex = split_coindex(word)
        elif gap_index is not None:
            category, edge, coindex, spelling = label if category else "", "", None, ()
        if not word.isascii() and WIDE_SPACE.search(word):
            spelling += (KEPT_SPACE,)
        if "RB-" in word:
            word = unescape_word(word)
        words.append(
            new_word((last, word, category, parent, edge, "", "", is_empty, coindex, (), "", spelling))
        )
    attributes = () if wrapper == usual_wrapper else ((WRAPPER_ATTRIBUTE, wrapper),)
    return Tree(tuple(words), tuple(phrases), attributes=attributes)


def spelt_label(label: Label, attributes: Attributes) -> str:
    """The label as its file had it, if it still means the same."""
    for name, value in attributes:
        if name == LABEL_ATTRIBUTE and parse_label(value) == label and not re.search(r"[\s()]", value):
            return value
    return str(label)


def check_balance(text: str) -> None:
    levels = depths(text)
    if not levels:
        raise BrokenSentenceError("There is no tree here.", "Write it in round brackets.")
    if max(levels) > MAX_DEPTH + 2:  # the wrapper and the leaves are no phrases
        raise too_deep()
    if levels[-1] > 0:
        count = "1 closing bracket is" if levels[-1] == 1 else f"{levels[-1]} closing brackets are"
        remedy = "Close the tree; a bracket that is a word is written -LRB-."
        raise BrokenSentenceError(f"{count} missing.", remedy)
    if levels[-1] < 0 or 0 in levels[:-1] or levels[0] < 0:
        index = next(index for index, level in enumerate(levels) if level <= 0)
        bracket = next(islice(re.finditer(r"[()]", text), index, None))
        raise BrokenSentenceError(
            "A closing bracket too many ends the tree early.",
            "Remove it or add its opening bracket; a bracket that is a word is written -RRB-.",
            count_lines(text[: bracket.start()]),
        )


def empty_bracket(label: str, line: int) -> BrokenSentenceError:
    cause = f"The bracket {quoted(f'({label})')} has no word and no children."
    return BrokenSentenceError(cause, "Write it as (TAG word), or remove it.", line)


def loose_token(token: str, line: int) -> BrokenSentenceError:
    remedy = "Write each word as (TAG word), or name a dialect, such as --from penn:spaces or penn:untagged."
    if token == EMPTY_TAG:
        remedy = "Write an empty element as (NP (-NONE- *))."
    return BrokenSentenceError(f"{quoted(token)} has no bracket of its own.", remedy, line)


def _misplaced(text: str, tokens: list[tuple[str, str, str]]) -> BrokenSentenceError:
    """Find the first token that does not belong, now that speed no longer matters."""
    start = len(text) - len(text.lstrip(BLANK))
    opened = None
    for match, (label, word, other) in zip(_TOKEN.finditer(text, start), tokens, strict=False):
        line = count_lines(text[: match.start()]) if other and (other != ")" or opened is not None) else 0
        if other == ")" and opened is not None:
            return empty_bracket(opened, line)
        if other and other != ")":
            return loose_token(other, line)
        opened = None if word or other else label
    return BrokenSentenceError("The brackets do not form a tree.", "Write each word as (TAG word).")
