"""Recognising a format from the beginning of a file. The file's ending only breaks ties."""

import re

from annotator.formats.brackets.psd import ID_LEAF
from annotator.formats.errors import FormatError
from annotator.formats.format import BLANK
from annotator.formats.negra.reader import BOS
from annotator.formats.negra.rows import columns, is_number, split_comment
from annotator.formats.plain.columns import CONLL_ID, MARKUP_LINE, cells_of, is_remark, is_word_line
from annotator.formats.plain.lines import is_tagged
from annotator.formats.plain.scripts import needs_word_marks
from annotator.formats.plain.text import is_running_text
from annotator.formats.provenance import split_lines

_TIGER = re.compile(
    r"<(?:graph|terminals|subcorpus)[\s>]|\A(?>.*?<corpus[\s>]).*<(?:head|body)[\s>/]", re.DOTALL
)
_XML = re.compile(r"\s*<(?:\?xml|!DOCTYPE|html)", re.IGNORECASE)
_NEGRA_HEADER = re.compile(r"^[ \t]*#(?:FORMAT[ \t]+([34])|BOT[ \t]+[A-Z]+)\s", re.MULTILINE)
_TREE_START = re.compile(r"^[ \t]*\(\s*[^\s()]*\s*\(", re.MULTILINE)
_LEAF = re.compile(r"\(([^\s()]+)\s+([^\s()]+)\s*\)")


def detect_format(sample: str, ending: str = "") -> str:
    sample = "\n".join(split_lines(sample))
    lines = [line for line in (line.strip(BLANK) for line in sample.split("\n")) if line]
    if BOS.search(sample) or _NEGRA_HEADER.search(sample):
        return _negra_version(sample)
    if _TIGER.search(sample) and any(line.startswith("<") for line in lines[:5]) and lines[0][0] != "(":
        return "tiger"
    if _is_brackets(sample, lines):
        return _bracket_dialect(sample, ending)
    if _XML.match(sample):
        raise FormatError("This is XML or HTML, but not TIGER-XML. To read it as words, use --from text.")
    return _plain_format(sample, lines)


def refine_format(name: str, sample: str, ending: str = "") -> str:
    """Users say "negra" for both versions, and "penn" for CorpusSearch's dialect."""
    sample = "\n".join(split_lines(sample))
    if name in ("negra", "negra3"):
        return _negra_version(sample)
    return "psd" if name == "penn" and _bracket_dialect(sample, ending) == "psd" else name


def _negra_version(sample: str) -> str:
    """The columns decide, since headers are often missing or wrong."""
    if start := BOS.search(sample):
        for line in sample[start.start() :].split("\n")[1:-1]:
            cells = columns(split_comment(line)[0])
            if len(cells) >= 5 and cells[0] != "#BOS" and is_number(cells[-1]):
                return "negra3" if len(cells) % 2 else "negra"
    header = _NEGRA_HEADER.search(sample)
    return "negra3" if header and header[1] == "3" else "negra"


def _is_brackets(sample: str, lines: list[str]) -> bool:
    if start := _TREE_START.search(sample):
        rest = sample[start.start() :]
        return rest.count("(") > len(rest.split()) / 4
    return sum(bool(_LEAF.fullmatch(line)) for line in lines) > len(lines) / 2


def _bracket_dialect(sample: str, ending: str) -> str:
    words = [word for tag, word in _LEAF.findall(sample) if not tag.startswith("-NONE-")]
    if sum(bool(re.match(r"[0-9]+=.", word)) for word in words) > len(words) / 2:
        return "discbracket"
    if ")\t" in sample and words and all(word.isdigit() for word in words):
        return "discbracket"
    return "psd" if ID_LEAF.search(sample) or (ending == ".psd" and "-NONE-" not in sample) else "penn"


def _plain_format(sample: str, lines: list[str]) -> str:
    rows = [cells_of(line) for line in lines if not is_remark(line) and not MARKUP_LINE.fullmatch(line)]
    numbered = [row for row in rows if len(row) >= 8 and CONLL_ID.fullmatch(row[0])]
    if len(numbered) >= len(rows) / 2 and any("_" in row or len(row) == 10 for row in numbered):
        has_tabs_or_blanks = "\t" in sample or any("_" in row for row in numbered)
        if has_tabs_or_blanks:
            return "conllu"
    tokens = [token for row in rows[1:] or rows for token in row]
    if tokens and sum(map(is_tagged, tokens)) > 0.8 * len(tokens):
        return "tagged"
    if "\t" not in sample and needs_word_marks(sample):  # or its lines would pass for words
        return "text"
    is_table = sample.count("\t") >= len(rows) > 5 and {len(row) for row in rows[1:-1]} in ({2}, {3}, {4})
    if is_table:
        return "vertical"
    if len(rows) > 1 and sum(map(is_word_line, rows)) >= 0.9 * len(rows) - (len(rows) > 4):
        return "vertical"
    return "text" if is_running_text(sample) else "tokens"
