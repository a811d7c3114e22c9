"""Recognising trees in notations that are not read, so that their labels do not pass for words."""

import re
from itertools import accumulate

from annotator.formats.errors import FormatError

_IN_ROUND_BRACKETS = {
    "CGEL or PENMAN": re.compile(r"\(\S+(?: / \S+)?\s+:[A-Za-z][\w/+-]*\s+[(\"\w]"),
    "CCGbank": re.compile(r"\(<[TL] \S+ "),
    "Sinica": re.compile(r"\b[A-Z]\w*\(\w+:[^\s(|]+[(|:]"),
}
_BY_LINES = {
    "VISL": re.compile(r"=+[^\s:=]+:[^\s=]+.*"),
    "SSF": re.compile(r"(?:[0-9.]+\s+\(\(.*|\)\))"),
    "Graphviz": re.compile(r"\S+ -> \S+.*;"),
    "Stanford dependencies": re.compile(r"[a-z:_]+\(\S+-[0-9]+'*, \S+-[0-9]+'*\)"),
    "a drawing": re.compile(r"[│|\s]*(?:[├└┌]─|[|+`\\]--).*|.*(?:__\|__|─[┴┬┼]─).*"),
}
_JSON = re.compile(r"""\s*(?:\[\s*)*(?:\{\s*["'][^"'\n]*["']\s*:|\[\s*["'][^"'\n]*["']\s*,\s*\[)""")
_STEPS = {**dict.fromkeys("([{⟨", 1), **dict.fromkeys(")]}⟩", -1)}
_BRACKET = re.compile(r"[()\[\]{}⟨⟩]")
_LABELLED = re.compile(r"[(\[{⟨][._]?\{?\w|\w[(\[{]|\\Tree|[\[{] [A-Z]+ ")
_WORD = re.compile(r"\w+")
_ELEMENT = re.compile(r"</?[A-Za-z][\w:.-]*(?:\s[^<>]*)?/?>")


def refuse_foreign_brackets(sample: str) -> None:
    """For a file that looks like Penn brackets at first sight."""
    brackets = sample.count("(")
    for name, pattern in _IN_ROUND_BRACKETS.items():
        if len(pattern.findall(sample)) > brackets / 8 > 0:
            raise _refusal(name)


def refuse_foreign_trees(sample: str, lines: list[str]) -> None:
    """For a file that would otherwise be read as words."""
    refuse_foreign_brackets(sample)
    if _JSON.match(sample):
        raise _refusal("JSON")
    for name, pattern in _BY_LINES.items():
        if sum(len(line) < 1000 and bool(pattern.fullmatch(line)) for line in lines) >= max(
            2, len(lines) / 5
        ):
            raise _refusal(name)
    depths = list(accumulate(map(_STEPS.__getitem__, _BRACKET.findall(sample))))
    is_dense = len(_LABELLED.findall(sample)) > len(_WORD.findall(sample)) / 8
    if is_dense and _is_nested(depths):
        raise _refusal("")
    if lines and lines[0].startswith("<") and len(_ELEMENT.findall(sample)) > max(5, len(sample.split()) / 2):
        raise _refusal("XML")


def _is_nested(depths: list[int]) -> bool:
    """Prose has brackets too, but few of them directly inside others."""
    inner = sum(a < b < c or a > b > c for a, b, c in zip([0, *depths], depths, depths[1:], strict=False))
    return inner >= max(2, len(depths) / 8) and max(depths) - min(0, *depths) > 1 and 0 in depths[2:]


def _refusal(name: str) -> FormatError:
    guess = f" ({name}, perhaps)" if name else ""
    return FormatError(
        f"This looks like trees in a notation that we do not read{guess}. Convert them to Penn brackets. "
        "To read the file as words all the same, use --from tokens."
    )
