"""The tables of dependency treebanks, read as tagged words. Heads and relations become attributes."""

import re
from functools import partial

from annotator.formats.errors import BrokenSentenceError, quoted
from annotator.formats.format import Format
from annotator.formats.plain.columns import cells_of, scan_table
from annotator.formats.provenance import Document, split_lines
from parsers.trees import Tree, Word

CONLL_ID = re.compile(r"(?:[0-9]+_)?([0-9]+(?:[-.][0-9]+)?)")
"""The word's number, before which some treebanks put that of the sentence."""

_SENTENCE_ID = re.compile(r"^#\s*sent_id\s*=\s*(\S.*?)\s*$", re.MULTILINE)
_COLUMNS = {  # after the number and the word; and the fewest and most columns of a line
    "conllu": ("lemma upos xpos feats head deprel deps misc", 10, 10),
    "conll2006": ("lemma cpostag postag feats head deprel phead pdeprel", 6, 10),
    "conll2009": ("lemma plemma pos ppos feats pfeats head phead deprel pdeprel fillpred pred", 8, 10_000),
}
_TAGS = ("xpos", "upos", "postag", "cpostag", "pos", "ppos")
_UNIVERSAL_TAGS = "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X _"


def table_format(rows: list[list[str]], has_comments: bool) -> str:
    """Which of the three has these rows of numbered words."""
    width = sorted(map(len, rows))[len(rows) // 2]
    if width > 11:
        return "conll2009"
    if width < 10:
        return "conll2006"
    is_universal = all(row[3] in _UNIVERSAL_TAGS.split() for row in rows)
    has_projective_heads = any(row[8].isdigit() for row in rows if len(row) > 8)
    has_ranges = any("-" in row[0] for row in rows)
    return (
        "conllu" if (is_universal or has_comments or has_ranges) and not has_projective_heads else "conll2006"
    )


def find_id(text: str, document: Document) -> str:
    match = _SENTENCE_ID.search(text.replace("\r", "\n"))
    return match[1] if match else ""


def parse(text: str, document: Document) -> Tree:
    """The finer tag comes before the coarser, and an annotated value before a predicted one."""
    names, fewest, most = _COLUMNS[document.format]
    words: list[Word] = []
    comments = []
    width = 0
    for number, line in enumerate(split_lines(text)):
        cells = cells_of(line)
        if not cells or _SENTENCE_ID.match(line):
            continue
        if line.startswith("#"):
            comments.append(line[1:].strip())
            continue
        word_number = CONLL_ID.fullmatch(cells[0])
        width = width or min(max(len(cells), fewest), most)
        if len(cells) != width or not word_number:
            cause = f"The line {quoted(line)} is not a word number and {width - 1} more columns."
            raise BrokenSentenceError(cause, "Separate them by tabs, and write _ for an empty one.", number)
        if not word_number[1].isdigit():  # a contraction, whose parts follow, or an elided word
            comments.append(" ".join(cells))
        elif word_number[1] != str(len(words) + 1):
            cause = f"Word {len(words) + 1} has the number {quoted(cells[0])}."
            raise BrokenSentenceError(cause, "Renumber it, or put a blank line between sentences.", number)
        else:
            words.append(_word(len(words) + 1, cells, names.split()))
    return Tree(tuple(words), id=find_id(text, document), comments=tuple(comments))


def _word(number: int, cells: list[str], names: list[str]) -> Word:
    names += [f"apred{index + 1}" for index in range(len(cells) - 2 - len(names))]
    values = {name: cell for name, cell in zip(names, cells[2:], strict=False) if cell != "_"}

    def take(*choices: str) -> str:
        return next((values.pop(name) for name in choices if name in values), "")

    tag, lemma, features = take(*_TAGS), take("lemma", "plemma"), take("feats", "pfeats")
    return Word(number, cells[1], tag, lemma=lemma, morphology=features, attributes=tuple(values.items()))


CONLLU = Format("conllu", "CoNLL-U", (".conllu",), partial(scan_table, columns=8), parse, find_id)
CONLL2006 = Format(
    "conll2006", "CoNLL-2006 (CoNLL-X)", (".conllx",), partial(scan_table, columns=6), parse, find_id
)
CONLL2009 = Format("conll2009", "CoNLL-2009", (".conll09",), partial(scan_table, columns=8), parse, find_id)
