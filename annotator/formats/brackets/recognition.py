"""Deciding a file's dialect from its beginning, once for all its sentences.

A typing error must not pass for a convention. So an oddity has to be frequent to count, and in a
file that is usual otherwise, the sentence that has it is reported as broken.
"""

import io
import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from itertools import islice

from annotator.formats.brackets import labels, leaves
from annotator.formats.brackets.dialect import (
    SLASH_TAGGED_BRACKET,
    WIDE_SPACES,
    Dialect,
    dialect_named,
    is_mark,
    known_tags,
    looks_like_category,
    unmasked,
)
from annotator.formats.brackets.envelope import (
    ID_ABOVE_TREE,
    ID_BEFORE_TREE,
    TAG_ABOVE_TREE,
    TAGS_BEFORE_TREE,
    envelope_of,
)
from annotator.formats.brackets.reader import REMARK_TAG
from annotator.formats.brackets.scanner import BLOCK_COMMENT, scan_dialect
from annotator.formats.dialects import AmbiguousDialectError, Answers
from annotator.formats.errors import BrokenSentenceError, FormatError, quoted
from annotator.formats.format import SegmentKind
from parsers.trees.notation import EMPTY_TAG, UNSET

_STUDIED = 1 << 18  # characters: about a thousand sentences
_MAX_CATEGORIES = 100

_INNERMOST = re.compile(r"\(([^()]*+)\)")
_PHRASE = re.compile(r"\(\s*+([^\s()]++)[^()]*+(?=\()", re.ASCII)
_SINGLE_PARENT = re.compile(r"\(([^\s()]++)\s*+\([^()]*+\)\s*+\)", re.ASCII)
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
_LONE_TOKEN = re.compile(r"\([^\s()]++\)", re.ASCII)
_BESIDE_BRACKET = re.compile(r"\)\s*+([^\s()][^()]*+)|\(\s*+[^\s()]++\s++([^\s()][^()]*+)(?=\()", re.ASCII)
_TOKEN = re.compile(r"\S+", re.ASCII)
_METADATA = re.compile(
    r"\((?:METADATA|VERSION|META(?=\s*+\((?:ID-|URL)))(?:[^()]++|\((?:[^()]++|\([^()]*+\))*+\))*+\)"
)
_PROPERTY_NODE = re.compile(r"\((?:(?i:lemma)|LEM|ORTHO)\s+[^\s()]|\([^\s()]++\s++[^\s()]++\s*+\(METADATA")
_WIDE_BLANK = re.compile(
    rf"[{WIDE_SPACES}][ \t]*+\(|\([^\s()]++[{WIDE_SPACES}]++[^\s()]++\)|\)[{WIDE_SPACES}]"
)
_SLASH_TAGGED = re.compile(r".+/(?:[A-Z][^/a-z]*|[^\w/]+|-[LR]RB-)")
_ESCAPED_SPACE = re.compile(r"\\ (?<=\w..)\w++\)")
_TREE_BOUNDARY = re.compile(r"[\r\n](?=\S)")
_TRACE = re.compile(r"\*(?:[A-Z0-9?]+|pro|con|exp|arb)\*(?:-[0-9]+)?|\*-[0-9]+")
_FEATURES = {"hash-features": re.compile(r".##.*##"), "square-features": re.compile(r".\[.*=.*\]")}
_FUNCTIONS = {
    "semicolon": re.compile(r"[^;]+;[*{].*"),
    "star": re.compile(r"[\w+-]+\*(?:[A-Z]|--).*"),
    "underscore": re.compile(r"[A-Z][A-Za-z+]*(?:-[0-9]+)?_[A-Z]{2}.*"),
    "colon": re.compile(r"[A-Z][A-Za-z+-]*:(?:[A-Z]|--).*"),
    "plus-first": re.compile(r"[^a-z+]+[a-z]{0,3}[<>]?\+[a-z].*"),
    "colon-first": re.compile(r"[^a-z:]+[a-z]{0,3}[<>]?:[a-z].*"),
}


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
    study = _Study(_sentences(start, masks, is_whole=len(sample) <= _STUDIED))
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


class _Study:
    """Counts of what some sentences have in their brackets."""

    def __init__(self, sentences: list[str]) -> None:
        self.sentences = len(sentences)
        text = " ".join(sentence[sentence.find("(") :] for sentence in sentences if "(" in sentence)
        self.has_property_nodes = bool(_PROPERTY_NODE.search(text))
        self.empty_tags = text.count(EMPTY_TAG)
        text = _METADATA.sub("", text)
        self.phrases = Counter(_PHRASE.findall(text))
        self.single_parents = _SINGLE_PARENT.findall(text) if _LONE_TOKEN.search(text) else []
        self.loose = [_TOKEN.findall(after or before) for after, before in _BESIDE_BRACKET.findall(text)]
        self.innermost: Counter[tuple[str, ...]] = Counter()  # the label first
        for content, count in Counter(_INNERMOST.findall(text)).items():
            tokens = tuple(_TOKEN.findall(content))
            if (
                tokens
                and tokens[0] != "ID"
                and EMPTY_TAG not in content
                and not REMARK_TAG.fullmatch(tokens[0])
            ):
                self.innermost[tokens] += count
        self.leaves = Counter({tokens: n for tokens, n in self.innermost.items() if len(tokens) > 1})

    def features(self) -> str:
        found = {tokens[0] for tokens in self.leaves} | self.phrases.keys()
        return next(
            (name for name, shape in _FEATURES.items() if any(map(shape.search, found))), "no-features"
        )

    def functions(self, dialect: Dialect) -> str:
        """By the labels of phrases, since tags have all kinds of marks."""
        used = self.phrases.copy()
        for tokens, count in self.leaves.items():
            if looks_like_category(re.split("[*_:;]", tokens[0])[0]) or "*" in tokens[0][1:-1]:
                used[tokens[0]] += count
        bare: Counter[str] = Counter()
        for label, count in used.items():
            bare[labels.without_features(label, dialect)[0]] += count
        counts = {
            name: sum(n for label, n in bare.items() if shape.fullmatch(label))
            for name, shape in _FUNCTIONS.items()
        }
        if counts["semicolon"]:
            return "semicolon"
        best = max(counts, key=counts.__getitem__)
        hyphens = sum(n for label, n in bare.items() if re.fullmatch(r"[A-Za-z]+-[A-Z][\w=-]*", label))
        return best if counts[best] and counts[best] >= max(hyphens, bare.total() / 20) else "hyphen"

    def kind_of_leaves(self, dialect: Dialect, format: str) -> str:
        lone = sum(n for tokens, n in self.innermost.items() if len(tokens) == 1 and not is_mark(tokens[0]))
        under_tags = sum(
            not looks_like_category(self._category(label, dialect)) for label in self.single_parents
        )
        is_odd = self.innermost.total() > self.leaves.total()
        if self.phrases and (
            lone > self.leaves.total() / 2 or (is_odd and under_tags > 0.8 * self.innermost.total())
        ):
            return "bracketed"
        if self.has_property_nodes:
            return "lemma-node"
        words = Counter({tokens: n for tokens, n in self.leaves.items() if not _TRACE.fullmatch(tokens[1])})
        tokens = [token for leaf in words for token in leaf[1:] if token != "+"]
        tokens += [token for run in self.loose for token in run if token != "+"]
        long = Counter({leaf: n for leaf, n in words.items() if len(leaf) > 2})
        if _share(map(_SLASH_TAGGED.fullmatch, tokens)) > 0.8:
            is_phrase = (looks_like_category(self._category(leaf[0], dialect)) for leaf in words)
            if long or self.loose or _share(is_phrase) > 0.5:
                return "slash"
        loose_words = sum(not all(map(is_mark, run)) for run in self.loose)
        if not long and not loose_words:
            return self._kind_of_single(words, dialect)
        pairs = [leaf for leaf in long.elements() if len(leaf) == 3]
        alike = _share(
            leaf[2] == UNSET or leaves.resembles(*leaf[1:]) for leaf in pairs if not is_mark(leaf[1])
        )
        worded = sum(n for leaf, n in words.items() if len(leaf) == 3 or not is_mark(leaf[1]))
        are_all_pairs = len(pairs) >= 0.8 * worded and not loose_words
        if alike >= (0.25 if are_all_pairs else 0.5) and (are_all_pairs or len(pairs) >= 3):
            return "lemma"
        phrase_labels = {self._category(label, dialect) for label in self.phrases}
        categories = [self._category(leaf[0], dialect) for leaf in long.elements()]
        of_phrases = sum(label in phrase_labels or looks_like_category(label) for label in categories)
        if of_phrases + loose_words >= len(categories) - of_phrases:
            count = len(categories) + loose_words
            is_frequent = count > self.sentences / 2 or count >= max(5, self.sentences / 20)
            return "untagged" if is_frequent else "word"
        if len(categories) < min(3, self.sentences / 20):
            return "word"
        if alike >= 0.5 or long.total() == words.total() or (are_all_pairs and alike):
            raise _ambiguous(next(iter(long)), format)
        return "spaces"

    def _kind_of_single(self, words: Counter[tuple[str, ...]], dialect: Dialect) -> str:
        """Where no leaf has more than one token."""
        texts = [leaf[1] for leaf in islice(words, 1000) if leaf[1][0] not in "0*"]
        split = [leaf for leaf in map(leaves.at_dash, texts) if leaf.lemma]
        if (
            len(split) >= max(2, 0.8 * len(texts))
            and _share(leaves.resembles(*leaf[:2]) for leaf in split) >= 0.3
        ):
            return "dash-lemma"
        return "word"

    def own_categories(self, dialect: Dialect) -> frozenset[str]:
        """Labels that have one untagged word somewhere, and are shown to be no tags elsewhere."""
        sure = [*self.phrases, *(leaf[0] for leaf in self.leaves if len(leaf) > 2)]
        single = {self._category(leaf[0], dialect) for leaf in self.leaves if len(leaf) == 2}
        found = {self._category(label, dialect) for label in sure} & single - known_tags()
        named = (name for name in sorted(found) if re.fullmatch(r"[\w.'’+]+", name))
        return frozenset(islice((name for name in named if not looks_like_category(name)), _MAX_CATEGORIES))

    def has_bare_marks(self, dialect: Dialect) -> bool:
        count = sum(n for tokens, n in self.innermost.items() if len(tokens) == 1 and is_mark(tokens[0]))
        if dialect.leaves not in ("untagged", "slash", "lemma-node"):
            count += sum(all(map(is_mark, run)) for run in self.loose)
        return count > 0 and count >= min(3, self.sentences / 3)

    def has_bare_empties(self, dialect: Dialect) -> bool:
        first = 0 if dialect.leaves == "bracketed" else 1
        count = sum(bool(_TRACE.fullmatch(token)) for run in self.loose for token in run)
        for tokens, times in self.innermost.items():
            if first < len(tokens) and tokens[-1][0] == "*":
                is_phrase = not first or looks_like_category(self._category(tokens[0], dialect))
                is_trace = _TRACE.fullmatch(tokens[-1]) and (is_phrase or tokens[0] not in known_tags())
                count += times if is_trace or (tokens[-1] == "*" and is_phrase) else 0
        return count > self.empty_tags / 10

    def _category(self, label: str, dialect: Dialect) -> str:
        return labels.read_label(label, dialect, False).label.category


def _share(answers: Iterable[object]) -> float:
    truths = [bool(answer) for answer in answers]
    return sum(truths) / len(truths) if truths else 0


def _ambiguous(leaf: tuple[str, ...], format: str) -> AmbiguousDialectError:
    example = quoted(unmasked(f"({' '.join(leaf)})"))
    return AmbiguousDialectError(
        f"A leaf such as {example} can be a word with its lemma, a word with a space, or words without tags. "
        f"Choose with --from {format}:lemma, --from {format}:spaces or --from {format}:untagged.",
        format,
    )
