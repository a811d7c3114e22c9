"""Deciding a file's dialect from its beginning, once for all its sentences."""

import io
import re
from contextlib import suppress
from itertools import islice

from annotator.formats.brackets.dialect import (
    SLASH_TAGGED_BRACKET,
    WIDE_SPACES,
    Dialect,
    dialect_named,
)
from annotator.formats.brackets.envelope import (
    ID_ABOVE_TREE,
    ID_BEFORE_TREE,
    TAG_ABOVE_TREE,
    TAGS_BEFORE_TREE,
    envelope_of,
)
from annotator.formats.brackets.scanner import BLOCK_COMMENT, scan_dialect
from annotator.formats.brackets.study import Study
from annotator.formats.dialects import Answers
from annotator.formats.errors import BrokenSentenceError, FormatError
from annotator.formats.format import SegmentKind

_STUDIED = 1 << 18  # characters: about a thousand sentences

_WORD_OF_LEAF = re.compile(r"\s([^\s()]++)\s*+\)")
_ODDITIES = (
    re.compile(r"\)\s*+[^\s()]", re.ASCII),  # a token after a bracket
    re.compile(
        r"\(\s*+(?:(?i:lem)|ORTHO|[^\s()][^\s()*_:;+#\[]*+"  # a lemma node, or else a label and then:
        r"(?:[^\s(]"  # a mark in it, or nothing
        r"|\s++(?:\)|(?<!-NONE- )\*|[^\s()]++\s*+[^\s)])))",  # nothing, a bare trace, or a token too many
        re.ASCII,
    ),
)
_WIDE_BLANK = re.compile(
    rf"[{WIDE_SPACES}][ \t]*+\(|\([^\s()]++[{WIDE_SPACES}]++[^\s()]++\)|\)[{WIDE_SPACES}]"
)
_ESCAPED_SPACE = re.compile(r"\\ (?<=\w..)\w++\)")
_TREE_BOUNDARY = re.compile(r"[\r\n](?=\S)")


def recognise(sample: str, given: Answers, format: str) -> str:
    """The dialect, with the `given` answers. Raises AmbiguousDialectError rather than guess at words."""
    dialect = dialect_named(",".join(given.values()), format)
    if "blanks" not in given and not sample[:_STUDIED].isascii() and _WIDE_BLANK.search(sample, 0, _STUDIED):
        dialect = dialect._replace(blanks="no-break")
    if "escapes" not in given and _has_backslash_escapes(sample):
        dialect = dialect._replace(escapes="backslash")
    start = sample[:_STUDIED]
    if "ids" not in given:
        dialect = dialect._replace(ids=_ids(dialect.masked(start)))
    if not dialect.has_masks and dialect.ids == "no-ids" and _is_plainly_usual(start):
        return str(dialect)
    # The masks of `slash` hide its brackets, and let no-break spaces separate all tokens.
    needs_masks = dialect.blanks == "no-break" or SLASH_TAGGED_BRACKET.search(start)
    masks = dialect._replace(leaves="slash") if needs_masks and "leaves" not in given else dialect
    study = Study(_sentences(start, masks, is_whole=len(sample) <= _STUDIED))
    if "features" not in given:
        dialect = dialect._replace(features=study.features())
    if "functions" not in given:
        dialect = dialect._replace(functions=study.functions(dialect))
    if "leaves" not in given:
        dialect = dialect._replace(leaves=study.kind_of_leaves(dialect, format))
    if dialect.leaves == "untagged" and not dialect.categories:
        dialect = dialect._replace(categories=study.own_categories(dialect))
    if "marks" not in given and dialect.leaves != "bracketed" and study.has_bare_marks(dialect):
        dialect = dialect._replace(marks="bare-marks")
    if "empties" not in given and format != "psd" and study.has_bare_empties(dialect):
        dialect = dialect._replace(empties="bare-empties")
    return str(dialect)


def _is_plainly_usual(sample: str) -> bool:
    """Saves the study of most files, which would take as long as reading a small one."""
    first_words = [leaf[1] for leaf in islice(_WORD_OF_LEAF.finditer(sample), 20)]
    marked = sum("/" in word or "-" in word for word in first_words if word[0] not in "0*")
    return marked <= len(first_words) / 3 and not any(oddity.search(sample) for oddity in _ODDITIES)


def _has_backslash_escapes(sample: str) -> bool:
    """A word may also end in a backslash. The reading wins under which more trees balance."""
    if "\\" not in sample:
        return False
    if _ESCAPED_SPACE.search(sample, 0, _STUDIED):
        return True
    escaped, votes = Dialect(escapes="backslash"), 0
    trees = (tree for tree in _TREE_BOUNDARY.split(sample) if "\\(" in tree or "\\)" in tree)
    for tree in islice(trees, 100):
        masked = escaped.masked(tree)
        if masked.count("(") == masked.count(")"):
            votes += 1
        elif tree.count("(") == tree.count(")"):
            votes -= 1
    return votes > 0


def _ids(sample: str) -> str:
    trees = numbered = position = 0
    for line in io.StringIO(sample, newline=""):
        start, position = position, position + len(line)
        if line.startswith("("):
            trees += 1
            numbered += bool(ID_BEFORE_TREE.match(line))
        elif line.lstrip(" \t\ufeff").startswith("<"):
            if TAGS_BEFORE_TREE.match(line) or TAG_ABOVE_TREE.match(sample, start):
                return "sgml"
        elif not line[0].isspace() and ID_BEFORE_TREE.match(line):
            trees += 1
            numbered += 1
        elif above := ID_ABOVE_TREE.match(sample, start):
            is_title = not above["named"] and (above.end() > position or not re.search("[0-9]", line))
            numbered += not is_title
    return "ids" if numbered > trees / 2 else "no-ids"


def _sentences(sample: str, dialect: Dialect, is_whole: bool) -> list[str]:
    """The brackets of each, masked, and without remarks."""
    texts = []
    with suppress(FormatError, BrokenSentenceError):  # the reader will report it
        for kind, text, fault, *_ in scan_dialect(io.StringIO(sample, newline=""), dialect):
            if kind is SegmentKind.SENTENCE and not fault:
                masked = dialect.masked(text)
                texts.append(envelope_of(masked, dialect).inside(masked))
    if dialect.corpus_search:
        texts = [BLOCK_COMMENT.sub("", text) for text in texts]
    return texts if is_whole else texts[:-1]
