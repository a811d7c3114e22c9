"""Recognising a format from the beginning of a file. The file's ending only breaks ties."""

import re
from itertools import islice

from annotator.formats.brackets.dialect import WIDE_SPACES
from annotator.formats.brackets.envelope import ID_BEFORE_TREE, TAGS_BEFORE_TREE
from annotator.formats.errors import FormatError
from annotator.formats.format import BLANK
from annotator.formats.negra.reader import BOS
from annotator.formats.negra.rows import columns, is_number, split_comment
from annotator.formats.notations import refuse_foreign_brackets, refuse_foreign_trees
from annotator.formats.plain.chunks import CHUNK_TAG, has_chunks, words_in_chunks
from annotator.formats.plain.columns import MARKUP_LINE, cells_of, is_remark, is_word_line
from annotator.formats.plain.dependencies import CONLL_ID, table_format
from annotator.formats.plain.lines import tag_separator, tokens_of
from annotator.formats.plain.parse_column import parse_column
from annotator.formats.plain.scripts import needs_word_marks
from annotator.formats.plain.text import is_running_text
from annotator.formats.provenance import split_lines

_TIGER_GRAPH = re.compile(r"<(?:graph|terminals)[\s>]")
_TIGER_FRAME = re.compile(r"<subcorpus[\s>]|\A(?>.*?<corpus[\s>]).*<(?:head|body)[\s>/]", re.DOTALL)
_ALPINO = re.compile(r"<alpino_ds[\s>]")
_XML = re.compile(r"\s*<(?:\?xml|!DOCTYPE|html)", re.IGNORECASE)
_NEGRA_HEADER = re.compile(r"^[ \t]*#(?:FORMAT[ \t]+([34])|BOT[ \t]+[A-Z]+)\s", re.MULTILINE)
_TREE_START = re.compile(rf"^[ \t{WIDE_SPACES}]*+\(\s*+[^\s()]*+\s*+\(", re.MULTILINE)
_LABELLED_START = re.compile(r"\((?:\s*+\(|[^\s()]++\s*+\([^\s()]|[A-Z][^\s()]*+\s[^()]*+(?:\([A-Z]|\)$)|$)")
_CORPUS_SEARCH = re.compile(
    r"\((?:ID\s+[^\s()]+\s*\)\s*(?:\)|\(META)|\s*\((?:ID|VERSION)\s|METADATA\s*\(|META\s*\(ID-|CODING[\s-])"
)
_ONE_PHRASE = re.compile(r"\((?:S|[A-Z]{1,3}P) [^()]++\)")
_FIRST_TREES = 2000  # characters
_NUMBERED = re.compile(r"[0-9]+=.")
_ENOUGH = 100  # lines or leaves
_LEAF = re.compile(r"\(([^\s()]+)\s+([^\s()]+)\s*\)")


def detect_format(sample: str, ending: str = "") -> str:
    sample = "\n".join(split_lines(sample))
    lines = [line for line in (line.strip(BLANK) for line in sample.split("\n")) if line]
    if BOS.search(sample) or _NEGRA_HEADER.search(sample):
        return _negra_version(sample)
    is_markup = any(line.startswith("<") for line in lines[:5]) and lines[0][0] != "("
    if is_markup and _ALPINO.search(sample):
        return "alpino"
    if is_markup and _TIGER_GRAPH.search(sample):
        return "tiger"
    if _has_parse_column(lines):
        return "conll2012"
    if _is_brackets(lines):
        refuse_foreign_brackets(sample[sample.find("(") :][:_FIRST_TREES], lines[:_ENOUGH])
        return _bracket_format(sample, ending)
    if is_markup and _TIGER_FRAME.search(sample):
        return "tiger"
    if _XML.match(sample):
        raise FormatError(
            "This is XML or HTML, but not TIGER-XML or Alpino XML. To read it as words, use --from text."
        )
    format = _table_format(sample, lines) or _tagged_format(lines)
    if not format:
        refuse_foreign_trees(sample, lines)
    return format or _word_format(sample, lines)


def refine_format(name: str, sample: str, ending: str = "") -> str:
    """Users say "negra" for both versions, and "penn" for CorpusSearch's brackets."""
    sample = "\n".join(split_lines(sample))
    if name in ("negra", "negra3"):
        return _negra_version(sample)
    return "psd" if name == "penn" and _bracket_format(sample, ending) == "psd" else name


def _negra_version(sample: str) -> str:
    """The columns decide, since headers are often missing or wrong."""
    if start := BOS.search(sample):
        for line in sample[start.start() :].split("\n")[1:-1]:
            cells = columns(split_comment(line)[0])
            if len(cells) >= 5 and cells[0] != "#BOS" and is_number(cells[-1]):
                return "negra3" if len(cells) % 2 else "negra"
    header = _NEGRA_HEADER.search(sample)
    return "negra3" if header and header[1] == "3" else "negra"


def _has_parse_column(lines: list[str]) -> bool:
    rows = [line.split(None, 6) for line in lines[:_ENOUGH] if not line.startswith("#")]
    bits = [row[column] for row in rows if (column := parse_column(row))]
    return len(bits) > len(rows) / 2 and any(bit.startswith("(") for bit in bits)


def _is_brackets(lines: list[str]) -> bool:
    lines = [_without_envelope(line) for line in lines]
    code = [line for line in lines if not line.startswith(("#", "%", ";", "<", "/"))]
    text = "\n".join(code)
    if start := _TREE_START.search(text):
        rest = text[start.start() :]
        if rest.count("(") > len(rest.split()) / 4:
            return True
    elif sum(bool(_LEAF.fullmatch(line)) for line in code) > len(code) / 2:
        return True
    if code and all(map(_ONE_PHRASE.fullmatch, code)):
        return True
    # Words without tags leave few brackets, but these still begin and end the lines.
    whole = [line for line in code if _LABELLED_START.match(line)]
    is_closed = sum(line.endswith(")") for line in code) > len(code) / 2
    return (
        len(whole) > len(code) / 2 and is_closed and text.count("(") > max(len(whole), len(text.split()) / 10)
    )


def _without_envelope(line: str) -> str:
    opening = TAGS_BEFORE_TREE.match(line) or ID_BEFORE_TREE.match(line)
    return line[opening.end() :] if opening and _LABELLED_START.match(line, opening.end()) else line


def _bracket_format(sample: str, ending: str) -> str:
    leaves = islice(_LEAF.finditer(sample), _ENOUGH)
    words = [leaf[2] for leaf in leaves if not leaf[1].startswith("-NONE-")]
    if sum(bool(_NUMBERED.match(word)) for word in words) > len(words) / 2:
        return "discbracket"
    if ")\t" in sample and words and all(word.isdigit() for word in words):
        return "discbracket"
    return "psd" if _CORPUS_SEARCH.search(sample) or (ending == ".psd" and "-NONE-" not in sample) else "penn"


def _rows(lines: list[str]) -> list[list[str]]:
    rows = (cells_of(line) for line in lines if not is_remark(line) and not MARKUP_LINE.fullmatch(line))
    return [row for row in rows if row]


def _table_format(sample: str, lines: list[str]) -> str | None:
    rows = _rows(lines)
    numbered = [row for row in rows if len(row) >= 6 and CONLL_ID.fullmatch(row[0])]
    has_blanks = any("_" in row for row in numbered)
    if (
        numbered
        and len(numbered) >= len(rows) / 2
        and (has_blanks or ("\t" in sample and len(numbered[0]) >= 8))
    ):
        return table_format(numbered, has_comments=any(line.startswith("# ") for line in lines))
    chunk_tags = [row[2] for row in rows if 3 <= len(row) <= 6 and CHUNK_TAG.fullmatch(row[2])]
    return "conll2000" if len(chunk_tags) > 0.7 * len(rows) and set(chunk_tags) != {"O"} else None


def _tagged_format(lines: list[str]) -> str | None:
    rows = [tokens_of(line) for line in lines if not is_remark(line) and not line.startswith(("*x*", "<"))]
    for part in (rows, rows[1:]):  # the first line may be a title
        tokens = [token for row in part for token in row]
        if has_chunks(tokens) and tag_separator(words_in_chunks(tokens)):
            is_word = all(token[1:2] in "/_|" or token[0] != "[" for token in tokens) and "[" not in tokens
            return "tagged" if is_word else "chunked"
        if tag_separator(tokens):
            return "tagged"
    return None


def _word_format(sample: str, lines: list[str]) -> str:
    rows = _rows(lines)
    if "\t" not in sample and needs_word_marks(sample):  # or its lines would pass for words
        return "text"
    is_table = sample.count("\t") >= len(rows) > 5 and {len(row) for row in rows[1:-1]} in ({2}, {3}, {4})
    if is_table:
        return "vertical"
    if len(rows) > 1 and sum(map(is_word_line, rows)) >= 0.9 * len(rows) - (len(rows) > 4):
        return "vertical"
    return "text" if is_running_text(sample) else "tokens"
