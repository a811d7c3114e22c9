"""The words of one sentence of running text."""

from collections.abc import Collection
from itertools import islice

import regex

from annotator.formats.limits import MAX_WORDS
from annotator.formats.plain.languages import Language
from annotator.formats.plain.scripts import UNSPACED, needs_word_marks, visible

HYPHENS = "-\u2010\u2011"
LINE_END_HYPHENS = "-\u2010\u00ad\u058a\u2e17¬"
"""With the soft and the Armenian hyphen, and the two that scanned Fraktur has."""

_LETTER = r"[\w\p{N}\p{Word_Break=ALetter}\p{Word_Break=Numeric}་\u180e]"
_INSIDE_WORD = rf"""
      [{HYPHENS}'’&·‧״־]
    | \.(?=[\p{{Cased}}\d])(?!\p{{Lu}}\p{{Ll}})(?<!{UNSPACED}\.)
    | (?<=\p{{Thai}})\.(?=\p{{Thai}})
    | (?<=\d)[,:/．⁄٬،](?=\d)
    | (?<=\p{{Hebrew}})"(?=\p{{Hebrew}}{{1,2}}\b)
"""
_TOKEN = regex.compile(
    rf"""
      (?:https?://|www\.)(?:(?!{UNSPACED})[\w!\#-;=?-~])*(?!{UNSPACED})[\w/]
    | [\w.+-]{{1,64}}+@[\w-]+(?:\.[\w-]+)+
    | (?<!\S)[:;]-?[()DP](?!\w)                     # smiley
    | (?<!\S)[\#@]\w+
    | (?P<initials>(?:(?!{UNSPACED}|\p{{Hangul}})\p{{L}}\p{{M}}*\.){{2,8}}(?!\w)|Ph\.D\.)
    | (?P<word>(?<![^\s/])-(?=\p{{L}})|){_LETTER}++(?:(?:{_INSIDE_WORD}){_LETTER}++)*+
      (?P<tail>\.(?!\.)|-(?=[\s,])|['’](?!\w))?
    | \.{{2,}} | -{{2,}} | [!?]+ | [！？؟]+ | …+ | —+ | `` | '' | ፡፡ | (?<=\p{{Ethiopic}}\s?)::
    | (?=\S)\X                                      # any other sign; an emoji stays whole
    """,
    regex.VERBOSE,
)
_ORDINAL = regex.compile(r"[0-9]{1,2}(?:\.[0-9]{1,2})?|[IVX]{2,4}")
_INITIAL = regex.compile(r"[\p{Cased}\p{Arabic}]\p{M}*")
_THAI = regex.compile(r"\p{Thai}")
_LINE_BREAK = r"[\p{Zs}\t]*+(?:\r\n?|[\n\f\x85\u2028])\s*+"
_BROKEN_WORD = regex.compile(
    rf"(?<![\w-])(?P<first>\w++(?:-\w++)*+)(?P<hyphen>[{LINE_END_HYPHENS}]){_LINE_BREAK}"
    r"(?=(?P<second>\w++(?:-\w++)*+))"
)
_LINE_END_HYPHEN = regex.compile(rf"[{LINE_END_HYPHENS}]{_LINE_BREAK}")
_BROKEN_UNSPACED = regex.compile(rf"(?<={UNSPACED}){_LINE_BREAK}(?={UNSPACED})")
_SOFT_BREAK = regex.compile(rf"\u00ad{_LINE_BREAK}")
_COMPOUND = regex.compile(r"(?<![\w-])\w++(?:-\w++)++")


def compounds_in(text: str) -> set[str]:
    """The words that have a hyphen in the middle of a line, in lower case."""
    return {word.lower() for word in _COMPOUND.findall(text)} if "-" in text else set()


def split_words(text: str, language: Language, compounds: Collection[str] = ()) -> list[str]:
    """A word among `compounds` keeps its hyphen where a line ends there."""
    words: list[str] = []
    text = _rejoined(text, language, compounds)
    matches = list(islice(_TOKEN.finditer(text), MAX_WORDS + 1))  # one more is enough to be refused
    last_word = max(
        (index for index, match in enumerate(matches) if match[0][-1:] == "." or match[0].isalnum()),
        default=-1,
    )
    for index, match in enumerate(matches):
        token, tail = match[0], match["tail"] or ""
        if match["initials"]:
            words += [token] if language.dotted_initials else regex.findall(r"[^.]+\.", token)
        elif match["word"] is None:
            words.append(token)
        else:
            elided, stem = split_elisions(token.removesuffix(tail), language)
            keeps_tail = _keeps_tail(stem, tail, language, is_last=index == last_word)
            words += [*elided, stem + tail] if keeps_tail else [*elided, *_split_word(stem, language), *tail]
    return words


def takes_dot(stem: str, language: Language) -> bool:
    """Whether a dot after this belongs to it, unless the sentence ends there."""
    if _THAI.match(stem[-1:]):  # there, dots mark only abbreviations
        return True
    is_ordinal = language.ordinal_dots and bool(_ORDINAL.fullmatch(stem))
    return is_ordinal or stem.lower() in language.titles or (len(stem) < 3 and bool(_INITIAL.fullmatch(stem)))


def split_elisions(word: str, language: Language) -> tuple[list[str], str]:
    """The elided words at the start of a word such as qu'aujourd'hui, and the rest."""
    elided, start = [], 0
    plain = word.replace("’", "'")
    if language.elisions and plain.lower() not in language.whole_words:
        while (end := plain.find("'", start) + 1) and plain[start:end].lower() in language.elisions:
            elided.append(word[start:end])
            start = end
    return elided, word[start:]


def _keeps_tail(stem: str, tail: str, language: Language, is_last: bool) -> bool:
    if tail == ".":
        return stem.lower() in language.abbreviations or (not is_last and takes_dot(stem, language))
    if tail == "-":
        return language.open_compounds
    return bool(tail) and any(
        f"{stem.lower()}'" in each for each in (language.elisions, language.whole_words)
    )


def _split_word(word: str, language: Language) -> list[str]:
    plain = word.lower().replace("’", "'")
    if plain in language.whole_words:
        return [word]
    clitic = next((c for c in language.clitics if plain.endswith(c) and len(plain) > len(c)), "")
    word, after = (word[: -len(clitic)], [word[-len(clitic) :]]) if clitic else (word, [])
    if cut := language.contractions.get(word.lower()):
        return [word[:cut], word[cut:], *after]
    if not language.split_hyphens or not any(character.isalpha() for character in word):
        return [word, *after]
    parts: list[str] = []
    pending = ""
    *firsts, last = word.split("-")
    for part in firsts:
        if part.lower() in language.prefixes:
            pending += part + "-"
        else:
            parts += [pending + part, "-"] if pending + part else ["-"]
            pending = ""
    return [*parts, pending + last, *after]


def _rejoined(text: str, language: Language, compounds: Collection[str]) -> str:
    """The visible text, with the words that a line's end has broken in one piece."""

    def joined(match: regex.Match[str]) -> str:
        first, hyphen, second = match["first"], match["hyphen"], match["second"]
        if second.lower() in language.conjunctions:  # pre- and post-war
            return match[0]
        if f"{first}-{second}".lower() in compounds or _is_compound(first, second, language):
            return first + (hyphen if hyphen in HYPHENS else "-")
        return first

    text = visible(_SOFT_BREAK.sub("", text) if "\u00ad" in text else text)
    if text.isprintable():  # so it has one line
        return text
    if needs_word_marks(text):
        text = _BROKEN_UNSPACED.sub("", text)
    return _BROKEN_WORD.sub(joined, text) if _LINE_END_HYPHEN.search(text) else text


def _is_compound(first: str, second: str, language: Language) -> bool:
    """Whether a hyphen between these two is part of the spelling, and not the typesetter's."""
    if first[-1].isdigit() or second[0].isdigit() or (len(first) == 1 and first.isascii()):
        return True
    if first.isupper() != second.isupper() or (second[0].isupper() and not first.isupper()):
        return True  # EU-wide, Anglo-Saxon
    first, second = first.lower(), second.lower()
    before, after = first.rpartition("-")[2], second.partition("-")[0]
    return (
        f"{first}-{second}" in language.whole_words
        or f"-{second}" in language.compound_parts
        or (f"{before}-" in language.compound_parts and before + after not in language.whole_words)
        or (before != first and before in language.common_words)  # mother-in-law
        or (after != second and after in language.common_words)
    )
