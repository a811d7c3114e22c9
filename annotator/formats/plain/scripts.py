"""What running text needs to know of the world's scripts. The classes are Unicode's own properties."""

import regex

WORDS_NOT_MARKED = (
    "The text is in a script without spaces between words, so each stretch between punctuation is read "
    "as one word. The words have to be marked: put spaces between them, or paste the text into the "
    "window and mark them there."
)

_IDEOGRAPHIC = r"\p{Han}\p{Hiragana}\p{Katakana}\p{Bopomofo}\p{Yi}ーｰ"
_ALPHABETIC = r"\p{Line_Break=Complex_Context}\p{Tibetan}\p{Javanese}\p{Balinese}"  # the first: Thai, Khmer…
UNSPACED = rf"(?:(?=[\p{{L}}\p{{M}}་])[{_IDEOGRAPHIC}{_ALPHABETIC}])"
"""A pattern for one letter of a script that puts no spaces between words."""

_RUN = regex.compile(rf"{UNSPACED}+")
_IDEOGRAPH = regex.compile(rf"[{_IDEOGRAPHIC}]")
_LETTER = regex.compile(r"\p{L}")
_WORD_MARK = regex.compile(rf"(?<={UNSPACED})[\p{{Zs}}\t\u200b]+(?={UNSPACED})")
_LONGEST_MEAN_WORD = {"ideographs": 3.5, "letters": 7.0}  # marked text has about half of this

_HIDDEN = r"[\p{Default_Ignorable_Code_Point}\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\ufff9-\ufffc]"
_INVISIBLE = regex.compile(
    rf"""
      (?P<spelling>                                        # these choose the shape of visible characters
        (?<=[\p{{L}}\p{{M}}])(?<![\p{{Latin}}\p{{Greek}}\p{{Cyrillic}}]|{UNSPACED})
        \p{{Join_Control}}(?=[\p{{L}}\p{{M}}])
      | (?<=\p{{Canonical_Combining_Class=Virama}})\p{{Join_Control}}
      | (?<=[\p{{Extended_Pictographic}}\p{{Emoji_Modifier}}]\ufe0f?)\u200d(?=\p{{Extended_Pictographic}})
      | (?<=\p{{Extended_Pictographic}})[\U000e0020-\U000e007f]+
      | (?<=[^\s\p{{C}}\p{{Default_Ignorable_Code_Point}}])[\p{{Variation_Selector}}\u180e] )
    | (?P<space>(?<={UNSPACED})\u200b | [\x1c-\x1f\u2800\u3164\uffa0])
    | {_HIDDEN}+
    """,
    regex.VERBOSE,
)
_MAYBE_INVISIBLE = regex.compile(rf"{_HIDDEN}|[\x1c-\x1f\u2800]")


def is_unspaced_script(text: str) -> bool:
    """Whether the text is in a script such as Chinese, Japanese or Thai, with its words marked or not."""
    if text.isascii():
        return False
    unspaced = len(_LETTER.findall("".join(_RUN.findall(text))))
    return unspaced > len(_LETTER.findall(text)) / 4  # a Latin name has as many letters as a clause


def needs_word_marks(text: str) -> bool:
    """Whether the text is in such a script, and nobody has put spaces between its words yet."""
    if not is_unspaced_script(text):
        return False
    runs = _RUN.findall(text)
    letters = len(_LETTER.findall("".join(runs)))
    kind = "ideographs" if len(_IDEOGRAPH.findall(text)) > letters / 2 else "letters"
    longest = _LONGEST_MEAN_WORD[kind]
    return letters / len(runs) > (longest if _WORD_MARK.search(text) else longest * 0.6)


def visible(text: str) -> str:
    """Without soft hyphens, direction marks and the like.

    Joiners stay where they are part of the spelling, as in Persian, in Indic scripts and in emoji. A
    zero-width space parts words in the scripts that have no other.
    """
    if (text.isascii() and text.rstrip("\r\n").isprintable()) or not _MAYBE_INVISIBLE.search(text):
        return text
    return _INVISIBLE.sub(lambda match: match["spelling"] or (" " if match["space"] else ""), text)
