"""What the labels and leaves of some sentences show of their dialect.

A typing error must not pass for a convention. So an oddity has to be frequent to count, and in a
file that is usual otherwise, the sentence that has it is reported as broken.
"""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import islice

from annotator.formats.brackets import labels, leaves
from annotator.formats.brackets.dialect import (
    Dialect,
    is_mark,
    known_tags,
    looks_like_category,
    unmasked,
)
from annotator.formats.brackets.reader import REMARK_TAG
from annotator.formats.dialects import AmbiguousDialectError
from annotator.formats.errors import quoted
from parsers.trees.notation import EMPTY_TAG, UNSET

_NEARLY_ALL, _SOME, _RARE = 0.8, 0.25, 0.05  # shares
_NO_ACCIDENT = 3  # times that an oddity occurs
_MAX_CATEGORIES = 100

_INNERMOST = re.compile(r"\(([^()]*+)\)")
_PHRASE = re.compile(r"\(\s*+([^\s()]++)[^()]*+(?=\()", re.ASCII)
_SINGLE_PARENT = re.compile(r"\(([^\s()]++)\s*+\([^()]*+\)\s*+\)", re.ASCII)
_LONE_TOKEN = re.compile(r"\([^\s()]++\)", re.ASCII)
_BESIDE_BRACKET = re.compile(r"\)\s*+([^\s()][^()]*+)|\(\s*+[^\s()]++\s++([^\s()][^()]*+)(?=\()", re.ASCII)
_TOKEN = re.compile(r"\S+", re.ASCII)
_METADATA = re.compile(
    r"\((?:METADATA|VERSION|META(?=\s*+\((?:ID-|URL)))(?:[^()]++|\((?:[^()]++|\([^()]*+\))*+\))*+\)"
)
_PROPERTY_NODE = re.compile(r"\((?:(?i:lemma)|LEM|ORTHO)\s+[^\s()]|\([^\s()]++\s++[^\s()]++\s*+\(METADATA")
_SLASH_TAGGED = re.compile(r".+/(?:[A-Z][^/a-z]*|[^\w/]+|-[LR]RB-)")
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


class Study:
    """Counts of what some sentences have in their brackets."""

    def __init__(self, sentences: list[str]) -> None:
        self.sentences = len(sentences)
        text = " ".join(sentence[sentence.find("(") :] for sentence in sentences if "(" in sentence)
        self.has_property_nodes = bool(_PROPERTY_NODE.search(text))
        self.empty_tags = text.count(EMPTY_TAG)
        text = _METADATA.sub("", text)
        self.phrases = Counter(_PHRASE.findall(text))
        self.single_parents = _SINGLE_PARENT.findall(text) if _LONE_TOKEN.search(text) else []
        # The runs of tokens that stand beside brackets.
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
        self.words = Counter({leaf: n for leaf, n in self.leaves.items() if not _TRACE.fullmatch(leaf[1])})
        self.long = Counter({leaf: n for leaf, n in self.words.items() if len(leaf) > 2})
        self.loose_words = sum(not all(map(is_mark, run)) for run in self.loose)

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
        return best if counts[best] and counts[best] >= max(hyphens, _RARE * bare.total()) else "hyphen"

    def kind_of_leaves(self, dialect: Dialect, format: str) -> str:
        if self._has_bracketed_words(dialect):
            return "bracketed"
        if self.has_property_nodes:
            return "lemma-node"
        if self._has_slash_tags(dialect):
            return "slash"
        if self.long or self.loose_words:
            return self._kind_of_long_leaves(dialect, format)
        return "dash-lemma" if self._has_dash_lemmas() else "word"

    def _has_bracketed_words(self, dialect: Dialect) -> bool:
        """(NN (ice cream)) looks like a usual leaf, but its parent has the label of a tag."""
        lone = sum(n for tokens, n in self.innermost.items() if len(tokens) == 1 and not is_mark(tokens[0]))
        under_tags = sum(not self._is_category(label, dialect) for label in self.single_parents)
        return bool(self.phrases) and (
            lone > self.leaves.total() / 2 or under_tags > _NEARLY_ALL * self.innermost.total()
        )

    def _has_slash_tags(self, dialect: Dialect) -> bool:
        runs = [*(leaf[1:] for leaf in self.words), *self.loose]
        if (
            _share(_SLASH_TAGGED.fullmatch(token) for run in runs for token in run if token != "+")
            <= _NEARLY_ALL
        ):
            return False
        return (
            bool(self.long or self.loose)
            or _share(self._is_category(leaf[0], dialect) for leaf in self.words) > 0.5
        )

    def _has_dash_lemmas(self) -> bool:
        texts = [leaf[1] for leaf in islice(self.words, 1000) if leaf[1][0] not in "0*"]
        split = [leaf for leaf in map(leaves.at_dash, texts) if leaf.lemma]
        alike = _share(leaves.resembles(leaf.text, leaf.lemma) for leaf in split)
        return len(split) >= max(2, _NEARLY_ALL * len(texts)) and alike >= _SOME

    def _kind_of_long_leaves(self, dialect: Dialect, format: str) -> str:
        """(X a b) has a lemma if b is like a, untagged words if X is a category, and else a space."""
        pairs = [leaf[1:] for leaf in self.long.elements() if len(leaf) == 3]
        alike = _share(b == UNSET or leaves.resembles(a, b) for a, b in pairs if not is_mark(a))
        may_have_lemma = sum(n for leaf, n in self.words.items() if len(leaf) == 3 or not is_mark(leaf[1]))
        are_all_pairs = len(pairs) >= _NEARLY_ALL * may_have_lemma and not self.loose_words
        if (are_all_pairs and alike >= _SOME) or (alike >= 0.5 and len(pairs) >= _NO_ACCIDENT):
            return "lemma"

        known = {self._category(label, dialect) for label in self.phrases}
        categories = [self._category(leaf[0], dialect) for leaf in self.long.elements()]
        of_tags = sum(label not in known and not looks_like_category(label) for label in categories)
        untagged = len(categories) - of_tags + self.loose_words
        if untagged >= of_tags:
            is_frequent = untagged > self.sentences / 2 or untagged >= max(5, _RARE * self.sentences)
            return "untagged" if is_frequent else "word"

        if of_tags < min(_NO_ACCIDENT, _RARE * self.sentences):
            return "word"
        if alike >= 0.5 or self.long == self.words or (are_all_pairs and alike):
            raise _ambiguous(next(iter(self.long)), format)
        return "spaces"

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
        return count > 0 and count >= min(_NO_ACCIDENT, self.sentences / 3)

    def has_bare_empties(self, dialect: Dialect) -> bool:
        first = 0 if dialect.leaves == "bracketed" else 1
        count = sum(bool(_TRACE.fullmatch(token)) for run in self.loose for token in run)
        for tokens, times in self.innermost.items():
            if first < len(tokens) and tokens[-1][0] == "*":
                is_phrase = not first or self._is_category(tokens[0], dialect)
                is_trace = _TRACE.fullmatch(tokens[-1]) and (is_phrase or tokens[0] not in known_tags())
                count += times if is_trace or (tokens[-1] == "*" and is_phrase) else 0
        return count > self.empty_tags / 10

    def _is_category(self, label: str, dialect: Dialect) -> bool:
        return looks_like_category(self._category(label, dialect))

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
