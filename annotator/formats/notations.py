"""Recognising trees in notations that are not read, so that their labels do not pass for words."""

import re

from annotator.formats.errors import FormatError

_IN_ROUND_BRACKETS = {
    "CGEL or PENMAN": re.compile(r"\([^\s()]++(?: / [^\s()]++)?\s++:[A-Za-z][\w/+-]*+\s++[(\"\w]"),
    "CCGbank": re.compile(r"\(<[TL] \S+ "),
    "Sinica": re.compile(r"\b[A-Z]\w*+\(\w++:[^\s(|:]++[(|:]"),
}
_BRACKET_LINES = {"SSF": re.compile(r"[0-9.]+\s+\(\(\s+[A-Z]+(?:\s+<.*)?")}
_OTHER_LINES = {
    "VISL": re.compile(r"=+[^\s:=]+:[^\s=]+.*"),
    "Graphviz": re.compile(r"\S+ -> \S+.*;"),
    "Stanford dependencies": re.compile(r"[a-z:_]+\(\S+-[0-9]+'*, \S+-[0-9]+'*\)"),
    "a drawing": re.compile(r"[│|\s]*(?:[├└┌]─|[|+`\\]--).*|.*(?:__\|__|─[┴┬┼]─).*"),
}
_JSON = re.compile(r"""\s*(?:\[\s*)*(?:\{\s*["'][^"'\n]*["']\s*:|\[\s*["'][^"'\n]*["']\s*,\s*\[)""")
_OPENING, _CLOSING = set("([{⟨"), set(")]}⟩")
_TOKEN = re.compile(r"\w+|[()\[\]{}⟨⟩]")
_CHUNK = re.compile(r"[(\[](?:NP|VP|PP|AP|ADJP|ADVP)\s")
_ELEMENT = re.compile(r"</?[A-Za-z][\w:.-]*(?:\s[^<>]*)?/?>")


def refuse_foreign_brackets(sample: str, lines: list[str]) -> None:
    """For a file that may look like Penn brackets at first sight."""
    brackets = sample.count("(")
    for name, pattern in _IN_ROUND_BRACKETS.items():
        if len(pattern.findall(sample)) > brackets / 8 > 0:
            raise _refusal(name)
    _refuse_lines(lines, _BRACKET_LINES)


def refuse_foreign_trees(sample: str, lines: list[str]) -> None:
    """For a file that would otherwise be read as words."""
    refuse_foreign_brackets(sample, lines)
    _refuse_lines(lines, _OTHER_LINES)
    if _JSON.match(sample):
        raise _refusal("JSON")
    if _is_nested("\n".join(line for line in lines if not line.startswith(("#", "%", ";")))):
        raise _refusal("")
    if len(_CHUNK.findall(sample)) > max(1, len(sample.split()) / 10):
        raise _refusal("")
    if lines and lines[0].startswith("<") and len(_ELEMENT.findall(sample)) > max(5, len(sample.split()) / 2):
        raise _refusal("XML")


def _refuse_lines(lines: list[str], patterns: dict[str, re.Pattern[str]]) -> None:
    for name, pattern in patterns.items():
        count = sum(len(line) < 1000 and bool(pattern.fullmatch(line)) for line in lines)
        if count >= max(2, len(lines) / 8):
            raise _refusal(name)


def _is_nested(text: str) -> bool:
    """Prose has brackets too, but few of its words stand inside two of them."""
    depth = words = deep = closed = 0
    for token in _TOKEN.findall(text):
        if token in _OPENING:
            depth += 1
        elif token in _CLOSING:
            closed += depth > 0
            depth = max(depth - 1, 0)
        else:
            words += 1
            deep += depth > 1
    return deep > 0.4 * words and closed >= max(3, words / 10, depth)


def _refusal(name: str) -> FormatError:
    guess = f" ({name}, perhaps)" if name else ""
    return FormatError(
        f"This looks like trees in a notation that we do not read{guess}. Convert them to Penn brackets. "
        "To read the file as words all the same, use --from tokens."
    )
