"""What the reranker sees of the trees in a pooled list."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from parsers.compiled.kernels import NONE, Ints, Keys
from parsers.decoding.candidates import TOP_LEVEL, Masked, Structure, parents_in, tokens_in
from parsers.decoding.columns import column
from parsers.decoding.task import MARGIN, Task
from parsers.decoding.window import window
from parsers.ensemble.pooling import Pool, measures
from parsers.loglinear.ranking import RankedList
from parsers.loglinear.templates import Layout, Templates, atom, compile_templates, contexts_of
from parsers.loglinear.training import feature_keys
from parsers.trees.constituent import TOP
from parsers.trees.heads import Heads

_OWN = ("label", "rule", "length", "votes", "support", "gapped", "branching", "parallel")
_ANCHORS = {
    "": ("word", "tag", "stem", "suffix"),  # the head word
    "first_": ("word", "tag", "before"),
    "last_": ("word", "tag", "after", "remaining"),
    "inner_": ("word", "stem"),  # the head word of the last child
    "previous_": ("word", "tag"),
    "following_": ("word", "tag"),
}
_ANCHOR_OF = [number for number, names in enumerate(_ANCHORS.values()) for _ in names]
_COLUMN_OF = [column(name) for names in _ANCHORS.values() for name in names]
LAYOUT = Layout(
    ("phrase", "child", "head", "before", "before2"),  # the last two are siblings of the child
    (*_OWN, *(prefix + name for prefix, names in _ANCHORS.items() for name in names)),
)

PHRASES = """
    # Which parsers have it
    phrase.label | phrase.votes | phrase.label phrase.votes | phrase.label phrase.support
    phrase.label phrase.gapped

    # Its rule
    phrase.rule | phrase.rule phrase.tag | phrase.rule phrase.stem
    phrase.rule phrase.first_before phrase.last_after | phrase.rule phrase.first_word
    phrase.rule phrase.previous_tag | phrase.rule phrase.following_tag | phrase.label phrase.word

    # Weight and branching
    phrase.label phrase.length | phrase.label phrase.length phrase.last_after phrase.last_remaining
    phrase.label phrase.branching | phrase.label phrase.parallel

    # Its edges
    phrase.label phrase.first_before phrase.last_after | phrase.label phrase.previous_tag phrase.following_tag
    phrase.label phrase.first_word | phrase.label phrase.previous_word | phrase.label phrase.following_word
    phrase.label phrase.first_tag phrase.last_tag | phrase.label phrase.last_tag phrase.following_tag
    phrase.label phrase.previous_tag phrase.first_tag | phrase.label phrase.previous_word phrase.first_tag
    phrase.label phrase.last_tag phrase.following_word | phrase.label phrase.last_word
    phrase.label phrase.first_tag | phrase.label phrase.last_tag
"""

CHILDREN = """
    # Head pairs
    phrase.label child.label head.word child.word | phrase.label child.label head.stem child.word
    phrase.label child.label head.tag child.word | phrase.label child.label head.stem child.tag
    phrase.label child.label head.tag child.tag | phrase.label head.suffix child.suffix child.label
    phrase.label child.word child.inner_stem | phrase.label head.stem child.word child.inner_stem

    # A rule under its parent, and among its siblings
    phrase.label child.rule | phrase.label child.label before.label child.first_before child.last_after
    phrase.label child.label child.length before.label before.length | phrase.label phrase.word child.rule
    phrase.label child.label before.label | phrase.label child.label before.label before2.label
    phrase.label child.label child.first_word before.label before.last_tag
    phrase.label child.label child.word before.label before.word

    # Conjuncts
    before.word child.label child.tag before2.label before2.tag
    before.word child.label child.first_tag before2.first_tag
"""

_SUPPORT_STEPS = np.array([0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98])
_VOTE_STEPS = np.array([0.1, 0.7])
_NOTHING = 0


class RerankerFeatures:
    def __init__(self, phrases: Sequence[str], children: Sequence[str], heads: Heads) -> None:
        self.texts = list(phrases), list(children)
        self._templates = compile_templates(phrases, LAYOUT), compile_templates(children, LAYOUT)
        self._heads = heads

    def __call__(self, task: Task, found: Pool) -> RankedList:
        """A piece is a local tree. Those that all candidates have decide nothing, and are left out."""
        trees = _LocalTrees(task, self._heads)
        used = [trees.add(candidate.phrases) for candidate in found.candidates]
        counts = Counter(row for rows in used for row in rows)
        pieces = {row: number for number, row in enumerate(row for row, n in counts.items() if n < len(used))}
        has_piece = np.zeros((len(used), len(pieces)), np.bool_)
        for number, rows in enumerate(used):
            has_piece[number, [pieces[row] for row in rows if row in pieces]] = True
        table = trees.table(found)
        of_phrases = [(row, *[_NOTHING] * 4) for row in pieces]
        of_children = [places for row in pieces for places in trees.children(row)]
        keys, owners = [], []
        for salt, (templates, places) in enumerate(
            zip(self._templates, (of_phrases, of_children), strict=True)
        ):
            keys.append(_keys(templates, table, places) | salt)
            owners.append(
                np.repeat(np.array([pieces[each[0]] for each in places], np.int32), len(templates.ends))
            )
        return RankedList(measures(found), np.concatenate(keys), np.concatenate(owners), has_piece)


def _keys(templates: Templates, table: Ints, places: Sequence[tuple[int, ...]]) -> Keys:
    return feature_keys(
        templates, contexts_of(templates, table, np.array(places, np.int32).reshape(-1, len(LAYOUT.places)))
    ).ravel()


class _Local(NamedTuple):
    label: str
    children: tuple[int, ...]  # rows
    head_child: int  # a row
    head: int  # a token
    tokens: int  # a bit mask


class _LocalTrees:
    """The distinct subtrees of all candidates. Row 0 is nothing, and the words come next."""

    def __init__(self, task: Task, heads: Heads) -> None:
        self._task, self._heads = task, heads
        self._rows = [
            _Local("", (), 0, 0, 1),
            *(_Local(tag, (), 0, token, 1 << token) for token, tag in enumerate(task.tags)),
        ]
        self._numbers: dict[tuple[Masked, ...], int] = {}

    def add(self, phrases: Structure) -> set[int]:
        """The rows of these local trees. Of those that differ further down, the first stands for all."""
        below: list[list[Masked]] = [[] for _ in range(len(phrases) + 1)]
        rows: list[list[int]] = [[] for _ in below]
        used = set()
        everything = TOP, (1 << len(self._task)) - 1
        for number, parent in [*reversed(list(enumerate(parents_in(phrases)))), (TOP_LEVEL, TOP_LEVEL)]:
            phrase = everything if number == TOP_LEVEL else phrases[number]
            key = phrase, *below[number]
            row = self._numbers.get(key) or self._numbers.setdefault(key, self._new(*phrase, rows[number]))
            below[parent].append(phrase)
            rows[parent].append(row)
            used.add(row)
        return used

    def _new(self, label: str, tokens: int, phrases: Sequence[int]) -> int:
        words = tokens - sum([self._rows[row].tokens for row in phrases])
        children = [*phrases, *(1 + token for token in tokens_in(words))]
        children.sort(key=lambda row: self._rows[row].tokens & -self._rows[row].tokens)
        head = children[self._heads.among(label, [self._rows[child].label for child in children])]
        self._rows.append(_Local(label, tuple(children), head, self._rows[head].head, tokens))
        return len(self._rows) - 1

    def children(self, row: int) -> list[tuple[int, ...]]:
        local = self._rows[row]
        padded = (_NOTHING, _NOTHING, *local.children)
        return [
            (row, child, local.head_child if child != local.head_child else _NOTHING, before, before2)
            for child, before, before2 in zip(local.children, padded[1:], padded, strict=False)
        ]

    def table(self, found: Pool) -> Ints:
        votes = np.searchsorted(_VOTE_STEPS, found.support) @ (len(_VOTE_STEPS) + 1) ** np.arange(
            found.support.shape[1]
        )
        support = np.searchsorted(_SUPPORT_STEPS, found.mean_support)
        agreement = dict(zip(found.phrases, zip(votes.tolist(), support.tolist(), strict=True), strict=True))
        own, anchors = [], []
        for label, children, _, head, tokens in self._rows:
            below, size = [self._rows[child] for child in children], tokens.bit_count()
            first, last = (tokens & -tokens).bit_length() - 1, tokens.bit_length() - 1
            rule = atom(" ".join([label, *(child.label for child in below)]))
            branching = 4 * below[-1].tokens.bit_count() // size if below else 0
            parallel = self._parallel(below[0], below[-1]) if len(below) > 2 else NONE
            agreed = agreement.get((label, tokens), (NONE, NONE))
            own.append(
                (atom(label), rule, size.bit_length(), *agreed, size <= last - first, branching, parallel)
            )
            anchors.append((head, first, last, below[-1].head if below else head, first - 1, last + 1))
        seen = window(self._task, self._task.best_version)[
            np.array(anchors)[:, _ANCHOR_OF] + MARGIN, _COLUMN_OF
        ]
        table = np.concatenate((np.array(own, np.int32), seen), axis=1)
        table[_NOTHING] = NONE
        return table

    def _parallel(self, first: _Local, last: _Local) -> int:
        """How alike the outer children are: in label, in the labels below, and in length."""
        if first.label != last.label:
            return 0
        same_rule = [self._rows[row].label for row in first.children] == [
            self._rows[row].label for row in last.children
        ]
        return (
            1 + same_rule + 2 * min(abs(first.tokens.bit_count() - last.tokens.bit_count()).bit_length(), 3)
        )
