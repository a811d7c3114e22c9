"""Running text, split into sentences and words the way the bundled models' treebanks are.

General tokenizers follow other conventions (they keep "well-known" whole, or respell quotes), and a
model is only as good as its input resembles what it was trained on.
"""

import re
from collections.abc import Iterator
from itertools import islice, pairwise
from typing import TextIO

from annotator.formats.format import BLANK, Format, Segment, SegmentKind, bounded_lines
from annotator.formats.limits import MAX_LINE, MAX_WORDS
from annotator.formats.plain.languages import OTHER, Language, languages
from annotator.formats.provenance import Document
from parsers.trees import Tree

# Python's \w lacks the combining marks of decomposed Latin, Hebrew, Arabic and the Indic scripts.
_LETTER = r"[\w\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u0900-\u0963\u0966-\u0dff\u00ad\u200c\u200d]"
_TOKEN = re.compile(
    rf"""
      (?:https?://|www\.)[^\s<>"]*[\w/]
    | [\w.+-]{{1,64}}@[\w-]+(?:\.[\w-]+)+
    | (?<!\S)[:;]-?[()DP](?!\w)                     # smiley
    | (?<!\S)[\#@]\w+
    | (?P<initials>(?:[^\W\d_]\.){{2,8}}(?!\w)|Ph\.D\.)
    | (?P<word>(?<![^\s/])-(?=[^\W\d])|)(?:{_LETTER}+(?:(?:[-'’&]|\.(?![A-ZÄÖÜ][a-zäöüß])|(?<=\d)[,:/](?=\d))
                                                     {_LETTER}+)*)(?P<tail>\.(?!\.)|-(?=[\s,]))?
    | \.{{2,}} | -{{2,}} | [!?]+ | `` | ''
    | \S(?:[\ufe0f\U0001f3fb-\U0001f3ff]|\u200d\S)*     # any other sign; an emoji stays whole
    """,
    re.VERBOSE,
)
_ORDINAL = re.compile(r"[0-9]{1,2}(?:\.[0-9]{1,2})?|[IVX]{2,4}")
_SENTENCE_END = re.compile(r"""(\S*?)([.!?…]+)["'”“’»«)\]]*(?=\s+["'„“‘‚«»(\[\s]*+(\S\w*))""")
_WORD_START = re.compile(r"(?<!\S)\S{1,200}(?=\s)")
_LIST_NUMBER = re.compile(r"[0-9]{1,2}\.")
_SHORT_LINE = 0.6  # of the paragraph's longest: a line so short was not broken by wrapping


def split_words(text: str, language: Language) -> list[str]:
    words: list[str] = []
    matches = list(islice(_TOKEN.finditer(text), MAX_WORDS + 1))  # one more is enough to be refused
    last_word = max(
        (index for index, match in enumerate(matches) if match[0][-1:] == "." or match[0].isalnum()),
        default=-1,
    )
    for index, match in enumerate(matches):
        token, tail = match[0], match["tail"] or ""
        if match["initials"]:
            words += [token] if language.dotted_initials else re.findall(r"[^.]+\.", token)
        elif match["word"] is None:
            words.append(token)
        else:
            stem = token.removesuffix(tail)
            if tail == ".":
                is_listed = stem.lower() in language.abbreviations
                keeps_tail = is_listed or (index != last_word and _takes_dot(stem, language))
            else:
                keeps_tail = bool(tail) and language.open_compounds
            words += [token] if keeps_tail else [*_split_word(stem, language), *tail]
    return words


def _takes_dot(stem: str, language: Language) -> bool:
    is_ordinal = language.ordinal_dots and bool(_ORDINAL.fullmatch(stem))
    return is_ordinal or stem.lower() in language.titles or (len(stem) == 1 and stem.isalpha())


def _split_word(word: str, language: Language) -> list[str]:
    plain = word.lower().replace("’", "'")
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


def sentence_ends(paragraph: str, language: Language) -> list[int]:
    """Offsets after each sentence but the last."""
    ends = set(_heading_ends(paragraph))
    start = len(paragraph) - len(paragraph.lstrip())
    for word in _WORD_START.finditer(paragraph):
        if _LIST_NUMBER.fullmatch(word[0]) and (
            word.start() == start or paragraph[word.start() - 1] in "\r\n"
        ):
            continue
        match = _SENTENCE_END.match(paragraph, word.start(), word.end() + 100)
        if match and _ends_sentence(match[1].lstrip("\"'„“‘«»([-–—"), match[2], match[3], language):
            ends.add(match.end())
    return sorted(ends)


def _ends_sentence(stem: str, mark: str, following: str, language: Language) -> bool:
    if following[0].islower() or following[0] in ",;:.!?)]":
        return False
    if mark != ".":
        return True
    opens_sentence = following.lower() in language.common_words and len(following) > 1
    if stem.lower() in language.titles:
        return False
    is_initials = bool(re.fullmatch(r"(?:[^\W\d_]\.)+[^\W\d_]", stem))
    if is_initials or stem.lower() in language.abbreviations or _takes_dot(stem, language):
        return opens_sentence
    return True


def _heading_ends(paragraph: str) -> Iterator[int]:
    """A line break counts unless it looks like wrapping: after a full line, or before a small letter."""
    lines = list(re.finditer(r"\S(?:[^\r\n]*\S)?", paragraph))
    longest = max((len(line[0]) for line in lines), default=0)
    for line, following in pairwise(lines):
        is_short = len(line[0]) < _SHORT_LINE * longest
        if is_short and not following[0][0].islower() and not line[0].endswith((",", "-")):
            yield line.end()


def _paragraphs(stream: TextIO) -> Iterator[str]:
    lines: list[str] = []
    size = 0
    for line in bounded_lines(stream):
        lines.append(line)
        size += len(line)
        if not line.strip() or (size > MAX_LINE / 10 and line.rstrip()[-1] in ".!?") or size > MAX_LINE:
            yield "".join(lines)
            lines, size = [], 0
    yield "".join(lines)


def scan(stream: TextIO, document: Document) -> Iterator[Segment]:
    language = languages()[document.language or OTHER]
    for paragraph in _paragraphs(stream):
        start = 0
        for end in [*sentence_ends(paragraph, language), len(paragraph)]:
            text, start = paragraph[start:end], end
            sentence = text.lstrip().lstrip(BLANK)
            yield Segment(SegmentKind.FILLER, text[: len(text) - len(sentence)])
            if sentence:
                yield Segment(SegmentKind.SENTENCE, sentence)


def parse(text: str, document: Document) -> Tree:
    return Tree.from_words(split_words(text, languages()[document.language or OTHER]))


TEXT = Format("text", "Running text", (), scan, parse)
