"""Regular expressions as Tregex users write them, in Java's syntax, for the `regex` module.

That module knows most of Java's syntax, and all of Python's. What it spells otherwise is translated.
"""

from __future__ import annotations

import regex

_PROPERTIES = {
    "Punct": "Posix_Punct",  # with $, + and the like
    "javaLowerCase": "Lowercase",
    "javaUpperCase": "Uppercase",
    "javaTitleCase": "Lt",
    "javaDigit": "Nd",
    "javaLetter": "L",
    "javaLetterOrDigit": "Alnum",
    "javaAlphabetic": "Alphabetic",
    "javaIdeographic": "Ideographic",
    "javaWhitespace": "White_Space",
    "javaSpaceChar": "Z",
    "javaISOControl": "Cc",
    "javaMirrored": "Bidi_Mirrored",
    "javaDefined": "Assigned",
}
_ESCAPES = {r"\z": r"\Z", r"\e": r"\x1b", r"\H": r"\P{Blank}", r"\V": r"[^\n-\r\x85\u2028\u2029]"}
_PIECE = regex.compile(
    r"""
      \\Q(?P<quoted>.*?)(?:\\E|\Z)
    | \\(?P<sign>[pP])\{(?P<property>[^}]*)\}
    | \\x\{(?P<code>[0-9a-fA-F]{1,6})\}
    | \\k<(?P<group>\w+)>
    | \\c(?P<control>[A-Z])
    | \(\?(?P<flags>[a-zU]+)(?=[-:)])
    | \\. | \[:\w+:\] | \[\^?\]? | && | .
    """,
    regex.VERBOSE | regex.DOTALL,
)
_CATEGORY = regex.compile(r"Is([LMNPSZC][a-z]?)")


def compile_expression(text: str, flags: int = 0) -> regex.Pattern[str]:
    """Raises regex.error. Its position counts in `text`, unless something was translated before it."""
    try:
        return _compiled(list(_PIECE.finditer(text)), flags)
    except (OverflowError, RecursionError, ValueError, KeyError) as error:
        raise regex.error("it is too large or its flags conflict") from error


def _compiled(pieces: list[regex.Match[str]], flags: int) -> regex.Pattern[str]:
    if _has_set_operations([piece[0] for piece in pieces]):
        # Only this version of the syntax nests sets. It has further operators, which Java lacks.
        translated = regex.sub(r"(?<!\\)([-|~])\1(?=[^\[]*\])", r"\1\\\1", "".join(map(_translated, pieces)))
        return regex.compile(translated, flags | regex.VERSION1)
    return regex.compile("".join(map(_translated, pieces)), flags | regex.VERSION0)


def _has_set_operations(pieces: list[str]) -> bool:
    """Whether there is a set like [a-z&&[^e]]. In [[(] the second bracket is only a character."""
    depth, found = 0, False
    for piece in pieces:
        opens = piece.startswith("[") and not piece.startswith("[:")
        found |= depth > 0 and (opens or piece == "&&")
        depth += 1 if opens else -1 if piece == "]" and depth else 0
    return found and not depth


def _translated(piece: regex.Match[str]) -> str:
    if piece["quoted"] is not None:
        return regex.escape(piece["quoted"])
    if name := piece["property"]:
        category = _CATEGORY.fullmatch(name)
        return rf"\{piece['sign']}{{{category[1] if category else _PROPERTIES.get(name, name)}}}"
    if piece["code"]:
        return rf"\U{piece['code']:0>8}"
    if piece["group"]:
        return f"(?P={piece['group']})"
    if piece["control"]:
        return rf"\x{ord(piece['control']) ^ 64:02x}"
    if piece["flags"]:  # Unicode is always on, and a label has no line ends
        return "(?" + piece["flags"].replace("U", "u").replace("d", "u")
    return _ESCAPES.get(piece[0], piece[0])
