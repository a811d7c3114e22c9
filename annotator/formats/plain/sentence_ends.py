"""Where the sentences of a paragraph end. The marks are Unicode's (UAX #29), the exceptions a language's."""

from collections.abc import Iterator
from itertools import pairwise

import regex

from annotator.formats.plain.languages import Language
from annotator.formats.plain.scripts import UNSPACED, is_unspaced_script, visible
from annotator.formats.plain.tokenizer import LINE_END_HYPHENS, split_elisions, takes_dot

_SPACE = r"[\s\p{Cf}]"
_END = regex.compile(
    rf"""
    (?P<mark>[\p{{Sentence_Terminal}}…།༎\u037e]++
      | (?<=\p{{Greek}}\p{{M}}?); | (?<=\p{{Armenian}}): | (?<=\p{{Ethiopic}}\s?)(?:፡፡|::))  # as typed
    (?P<closing>
      (?:\p{{Cf}}*+\p{{Sentence_Break=Close}}{{1,9}}+(?={_SPACE}) | [\p{{Pe}}\p{{Pf}}]{{1,9}}+)?
      (?:\p{{Zs}}[\p{{Pe}}\p{{Pf}}](?={_SPACE}|$))*+)                                       # « Oui ! »
    """,
    regex.VERBOSE,
)
_STEM = regex.compile(r"(?r)\S{0,200}")
_OPENING = regex.compile(r"^[\p{Sentence_Break=Close}\p{Pd}¿¡]+")
_FOLLOWING = regex.compile(
    rf"(?P<space>{_SPACE}*+)(?:{_SPACE}|[\p{{Ps}}\p{{Quotation_Mark}}]){{0,99}}+(?P<word>\S\w{{0,99}}['’]?)"
)
_LOWER = regex.compile(
    r"\p{Sentence_Break=Lower}"
)  # unlike str.islower, this knows that Georgian has no case
_CONTINUATION = regex.compile(r"[\p{Terminal_Punctuation}\p{Pe}]")
_UNSPACED = regex.compile(UNSPACED)
_INITIALS = regex.compile(r"(?:\p{L}\.)+\p{L}")
_LIST_NUMBER = regex.compile(r"[0-9]{1,2}")
_LINE = regex.compile(r"\S(?:[^\r\n]*\S)?")
_QUOTATIVES = ("と", "って")  # after a Japanese quotation, they carry the sentence on
_AMBIGUOUS = ".!?…;:․"  # also found inside names, numbers and addresses, so that a space has to follow
_SHORT_LINE = 0.6  # of the paragraph's longest: a line so short was not broken by wrapping


def sentence_ends(paragraph: str, language: Language) -> list[int]:
    """Offsets after each sentence but the last."""
    ends = set(_line_ends(paragraph))
    quotes = counted = 0
    for match in _END.finditer(paragraph):
        end = match.end()
        if paragraph.startswith('"', end):  # with no space after it, only their number tells if it closes
            quotes, counted = quotes + paragraph.count('"', counted, end), end
            end += quotes % 2
        following = _FOLLOWING.match(paragraph, end)
        if following and _ends_sentence(paragraph, match, following, language):
            ends.add(end)
    return sorted(ends)


def _ends_sentence(
    paragraph: str, end: regex.Match[str], following: regex.Match[str], language: Language
) -> bool:
    mark, word = end["mark"], following["word"]
    if _CONTINUATION.match(word) or (end["closing"] and word.startswith(_QUOTATIVES)):
        return False
    if (mark + word).isascii() and not following["space"]:
        return False
    before = _STEM.match(paragraph, 0, end.start())
    assert before
    stem = _OPENING.sub("", visible(before[0]))
    if mark == "．" and stem[-1:].isdigit():
        return False
    if mark.strip(_AMBIGUOUS):
        return not (mark == "．" and not _UNSPACED.match(stem[-1:]) and not following["space"])
    is_glued = not visible(following["space"])
    if is_glued and (
        ".." in mark or "…" in mark or not (_UNSPACED.match(stem[-1:]) and _UNSPACED.match(word))
    ):
        return False
    if _LOWER.match(word):
        return False
    if mark != ".":
        return True
    if _LIST_NUMBER.fullmatch(before[0]) and _starts_line(paragraph, before.start()):
        return False
    return _is_full_stop(split_elisions(stem, language)[1], word, language)


def _is_full_stop(stem: str, following: str, language: Language) -> bool:
    if stem.lower() in language.titles:
        return False
    if _INITIALS.fullmatch(stem) or stem.lower() in language.abbreviations or takes_dot(stem, language):
        word = following.lower().replace("’", "'")
        bare = word.removesuffix("'")
        is_common = bare in language.common_words or bare in language.openers
        return word in language.elisions or (is_common and len(bare) > 1)
    return True


def _starts_line(paragraph: str, offset: int) -> bool:
    before = paragraph[max(offset - 200, 0) : offset]
    return not before.strip() or before[-1] in "\r\n"


def _line_ends(paragraph: str) -> Iterator[int]:
    """A line break counts unless it looks like wrapping: after a full line, or before a small letter."""
    lines = list(_LINE.finditer(paragraph))
    if is_unspaced_script(paragraph) and not _END.search(paragraph.replace(".", "")):
        yield from (line.end() for line in lines[:-1])  # as in Thai, nothing else tells the sentences
        return
    longest = max((len(line[0]) for line in lines), default=0)
    for line, following in pairwise(lines):
        is_short = len(line[0]) < _SHORT_LINE * longest
        if is_short and not _LOWER.match(following[0]) and line[0][-1] not in f",，、،{LINE_END_HYPHENS}":
            yield line.end()
