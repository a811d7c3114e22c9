"""Telling Latin-1, Latin-9 and Windows-1252 apart, and from other 8-bit encodings.

They differ in a handful of bytes, which statistical detectors get wrong on tag-heavy text. Here
each such byte is judged by the letters next to it, and what stays doubtful is left to the user.

Central European text gives Western letters too, but in words that no Western language could have:
Czech "příliš" becomes "pøíliš". So the words are held against the alphabets of the languages.
"""

import re
from collections.abc import Collection, Iterable, Sequence

from annotator.formats.errors import FormatError, quoted

_WORD = re.compile(rb"[0-9A-Za-z\x80-\xff]+")
_WINDOWS_ONLY = re.compile(rb"[\x80-\x9f]")
_DISPUTED = re.compile(rb"[\xa4\xa6\xa8\xb4\xb8\xbc\xbd\xbe]")  # ¤¦¨´¸¼½¾ in Latin-1, €ŠšŽžŒœŸ in Latin-9
_SURELY_LATIN9 = re.compile(rb"\xa4|[A-Za-z][\xa8\xb8\xbd][a-z]|(?<![0-9])[\xa6\xa8\xb8\xbc\xbd][a-z]{3}")
_SURELY_LATIN1 = re.compile(
    rb"[a-z]\xb4|^\xb4[a-z]{0,2}$|(?:^|[0-9])[\xa6\xa8\xb8\xbc-\xbe]+$|[0-9][\xbc-\xbe]"
)

_WESTERN = {  # the letters beyond ASCII
    "German": "äöüßé",
    "French": "àâæçéèêëîïôœùûüÿ",
    "Spanish": "áéíñóúü",
    "Portuguese": "áàâãçéêíóôõúü",
    "Italian": "àèéìíòóùú",
    "Catalan": "àçéèíïóòúü",
    "Dutch": "áéèëíïóöúü",
    "Danish and Norwegian": "æøåéóòôè",
    "Swedish, Finnish and Estonian": "åäöéõüšž",
    "Icelandic and Faroese": "áðéíóúýþæöø",
}
_CENTRAL = ("cp1250", "iso8859-2")
_CYRILLIC = "абвгдеёжзийклмнопрстуфхцчшщъыьэюяєіїґўђјљњћџѓќѕ"
_OTHERS = {
    "Czech": ("áčďéěíňóřšťúůýž", _CENTRAL),
    "Slovak": ("áäčďéíĺľňóôŕšťúýž", _CENTRAL),
    "Polish": ("ąćęłńóśźż", _CENTRAL),
    "Hungarian": ("áéíóöőúüű", _CENTRAL),
    "Croatian and Slovene": ("čćđšž", _CENTRAL),
    "Romanian": ("ăâîşţ", _CENTRAL),
    "Turkish": ("çğıöşüâ", ("cp1254",)),
    "Lithuanian and Latvian": ("ąčęėįšųūžāēģīķļņ", ("cp1257",)),
}
_CYRILLIC_PAGES = ("cp1251", "koi8-r", "cp866", "iso8859-5")
_COMMONEST_CYRILLIC = "оеаинтсрвл"

_SMALL, _CAPITAL = "a-zß-öø-ÿœšž", "À-ÖØ-ÞŒŠŽŸ"
_NOT_WESTERN = re.compile(
    "[^\x00-\x7f]{4}"  # another alphabet
    "|^(?![Þþ]|[Ççä]à$|[äöÄÖ]{2}$)[À-ÿ]{2,3}$"  # a short word of it
    f"|[{_SMALL}][{_CAPITAL}]"  # a capital inside a word
    f"|[A-Z{_SMALL}][¡-¬®-³µ¶¸-¿×÷†‡ˆ‰„‚ƒ˜™•€”][{_SMALL}]"  # a symbol inside a word
    f"|^[£¥¦©ª®¯±³¶¹º¼¾][{_SMALL}]{{2}}|[{_SMALL}][{_SMALL}][±¶¼¾¿¹]$|[aeiouyó]³$"  # or at one of its ends
    "|[\x80-\x9f\ufffd]"
)
_MISPLACED = re.compile(  # Western letters where they do not stand in a Western word
    r"è[aeiouíáý]|^è(?!re|s$|me|ve|che)\w|[aeu]è[kn]|[ìù]\w|[ptbvhd]ø[aeií]|^ø[aeí]|æ[aeu]|[aeiou]æ|ñ(?![aeiouáéíóú])"
    r"|õ$|[aeiouáéö]\w+õ(?!e)|ã[^oeisz\W]|[cdnupbgzr]ã$|þ[^aeiouyáéíóúýæörvj]|þ$|ý.*ý|^ð|[^vsc]iê|ê[dk]z|œ(?![uidsnltb]|$)"
)
_LETTER = re.compile(f"(?![a-z])[{_SMALL}{_CAPITAL}]")
_TOLERATED_SHARE = 0.2
_MOST_WORDS = 2000
_LONGEST_WORD = 60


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

    first_lines: dict[bytes, int] = {}
    for number, word in words:
        if len(first_lines) < _MOST_WORDS:
            first_lines.setdefault(word[:_LONGEST_WORD], number)
    if foreign := _foreign_word(first_lines, encoding):
        raise FormatError(
            f"The encoding is neither UTF-8 nor Western European: line {first_lines[foreign]} would have "
            f"{quoted(foreign.decode(encoding, 'replace'))}. "
            f"Name it with --encoding{_suggestion(first_lines)}."
        )
    if disputed and for_latin9 == for_latin1:
        number, word = disputed[0]
        raise FormatError(
            f"The encoding is ambiguous: line {number} has {quoted(word.decode('latin-1'))} in Latin-1, but "
            f"{quoted(word.decode('iso8859-15'))} in Latin-9. Choose with --encoding latin-1 or latin-9."
        )
    return encoding


def _foreign_word(words: Collection[bytes], encoding: str) -> bytes | None:
    """One that shows the Western reading to be wrong, if it is."""
    texts = {word: word.decode(encoding, "replace") for word in words}
    garbled = [word for word, text in texts.items() if _NOT_WESTERN.search(text)]
    if len(garbled) > _TOLERATED_SHARE * len(words):
        return garbled[0]
    # Quotation marks, amounts of money and the like say nothing about the language.
    texts = {word: text for word, text in texts.items() if word in garbled or _LETTER.search(text)}
    odd = [word for word, text in texts.items() if word in garbled or not _could_be_western(text)]
    other_share, other = _best_other(texts)
    if odd and other_share >= 0.9:
        # Letters that both encodings share say nothing, and Hungarian has little else.
        telling = [word for word, text in texts.items() if word.decode(other, "replace") != text]
        western_share = max(_share(texts.values(), alphabet) for alphabet in _WESTERN.values())
        if len(odd) > _TOLERATED_SHARE * len(telling) and other_share >= western_share:
            return odd[0]
    return odd[0] if len(odd) > max(2, len(texts) / 2) else None


def _could_be_western(word: str) -> bool:
    return not _MISPLACED.search(word.lower()) and any(
        _share([word], letters) for letters in _WESTERN.values()
    )


def _share(words: Iterable[str], alphabet: str) -> float:
    """Of the words that have no other letters beyond ASCII, and no other sign in the place of a letter."""
    foreign = re.compile(f"[^\x00-\x7f{alphabet}«»„“”‘’‚–—…°§€´\xa0]")
    fits = [not foreign.search(word.replace("İ", "i").lower()) for word in words]
    return sum(fits) / len(fits) if fits else 0


def _best_other(words: Collection[bytes]) -> tuple[float, str]:
    """The share of the words that a language outside the West explains, and its encoding."""
    fits = (
        (_share((word.decode(page, "replace") for word in words), alphabet), page)
        for alphabet, pages in _OTHERS.values()
        for page in pages
    )
    return max(fits, key=lambda fit: fit[0])


def _suggestion(words: Collection[bytes]) -> str:
    joined = b" ".join(words)
    share, page = _best_other(words)
    if len(re.findall(rb"[\x80-\xff]", joined)) > 2 * len(re.findall(rb"[A-Za-z]", joined)):
        page = max(
            _CYRILLIC_PAGES,
            key=lambda page: sum(map(joined.decode(page, "replace").count, _COMMONEST_CYRILLIC)),
        )
        share = _share((word.decode(page, "replace") for word in words), _CYRILLIC)
    if share >= 0.9:
        return f" (perhaps {page})"
    from charset_normalizer import from_bytes  # slow to import, and seldom needed

    best = from_bytes(joined).best()
    return f" (perhaps {best.encoding})" if best else ""
