"""Telling Latin-1, Latin-9 and Windows-1252 apart, and from other 8-bit encodings.

They differ in a handful of bytes, which statistical detectors get wrong on tag-heavy text. Here
each such byte is judged by the letters next to it, and what stays doubtful is left to the user.
"""

import re
from collections.abc import Sequence

from annotator.formats.errors import FormatError, quoted

_WORD = re.compile(rb"[0-9A-Za-z\x80-\xff]+")
_WINDOWS_ONLY = re.compile(rb"[\x80-\x9f]")
_DISPUTED = re.compile(rb"[\xa4\xa6\xa8\xb4\xb8\xbc\xbd\xbe]")  # ¤¦¨´¸¼½¾ in Latin-1, €ŠšŽžŒœŸ in Latin-9
_SURELY_LATIN9 = re.compile(rb"\xa4|[A-Za-z][\xa8\xb8\xbd][a-z]|(?<![0-9])[\xa6\xa8\xb8\xbc\xbd][a-z]{3}")
_SURELY_LATIN1 = re.compile(
    rb"[a-z]\xb4|^\xb4[a-z]{0,2}$|(?:^|[0-9])[\xa6\xa8\xb8\xbc-\xbe]+$|[0-9][\xbc-\xbe]"
)

_SMALL, _CAPITAL = "a-zß-öø-ÿœšž", "À-ÖØ-ÞŒŠŽŸ"
_NOT_WESTERN = re.compile(
    "[^\x00-\x7f]{4}"  # another alphabet
    f"|[{_SMALL}][{_CAPITAL}]"  # a capital inside a word
    f"|[A-Z{_SMALL}][¡-¬®-³µ¶¸-¿×÷†‡ˆ‰„‚ƒ˜™•€”][{_SMALL}]"  # a symbol inside a word
    "|[\x80-\x9f\ufffd]"
)
_TOLERATED_SHARE = 0.2


def guess_code_page(lines: Sequence[tuple[int, bytes]]) -> str:
    """The Western encoding of these numbered lines. Raises FormatError where none or two of them fit."""
    words = [(number, word) for number, line in lines for word in _WORD.findall(line) if not word.isascii()]
    disputed = [(number, word) for number, word in words if _DISPUTED.search(word)]
    for_latin9 = any(_SURELY_LATIN9.search(word) for _, word in disputed)
    for_latin1 = any(_SURELY_LATIN1.search(word) for _, word in disputed)
    if any(_WINDOWS_ONLY.search(word) for _, word in words):
        encoding, disputed = "cp1252", []
    else:
        encoding = "iso8859-15" if for_latin9 else "iso8859-1"

    odd = [(number, word) for number, word in words if _NOT_WESTERN.search(word.decode(encoding, "replace"))]
    if len(odd) > _TOLERATED_SHARE * len(words):
        number, word = odd[0]
        raise FormatError(
            f"The encoding is neither UTF-8 nor Western European: line {number} would have "
            f"{quoted(word.decode(encoding, 'replace'))}. Name it with --encoding{_suggestion(words)}."
        )
    if disputed and for_latin9 == for_latin1:
        number, word = disputed[0]
        raise FormatError(
            f"The encoding is ambiguous: line {number} has {quoted(word.decode('latin-1'))} in Latin-1, but "
            f"{quoted(word.decode('iso8859-15'))} in Latin-9. Choose with --encoding latin-1 or latin-9."
        )
    return encoding


def _suggestion(words: Sequence[tuple[int, bytes]]) -> str:
    from charset_normalizer import from_bytes  # slow to import, and seldom needed

    best = from_bytes(b" ".join(word for _, word in words[:2000])).best()
    return f" (perhaps {best.encoding})" if best else ""
