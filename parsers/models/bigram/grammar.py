"""The labels by number. There is no grammar but the triples seen in training (section 3)."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from parsers.compiled.kernels import NONE, Doubles, Flags, Ints, step
from parsers.decoding.chart.cells import Chains
from parsers.decoding.chart.counts import bounds
from parsers.loglinear.templates import atom
from parsers.trees.constituent import TOP
from parsers.trees.heads import Heads
from parsers.trees.scheme import Scheme
from parsers.trees.splitting import category_of

BASE = "(base)"
"""Before the category of a base NP."""

NULL, START, END, BETWEEN, CONTINUE = range(5)
"""The gap tags of section 2.5."""


class BigramConfig(NamedTuple):
    beam: float  # log β: how far a constituent may fall behind the best over the same words
    width: int  # and how many are kept
    threshold: float  # the log probability per word below which a constituent is dropped
    smoothing: float  # see Estimator
    distance_smoothing: float
    comma_rule: float  # the log probability of breaking the punctuation rule of section 2.7
    valency: float  # the weight of NEXT_CHILD; the paper has none
    fewest: int  # see count_pairs


def gap_tag(left_is_base: bool, right_is_base: bool) -> int:
    """Of a gap that is in no base NP."""
    return END * left_is_base + START * right_is_base


def phrase_state(category: int, head_child: int, latest: int, grows_left: bool) -> int:
    """One atom for the atoms of a phrase's category, head child and latest modifier."""
    return (((category * 31 + head_child) * 31 + latest) * 2 + grows_left) & 0x7FFFFFFF


# Training calls these from Python, and the search from kernels.
gap_tag_step, phrase_state_step = step(gap_tag), step(phrase_state)


class Tables(NamedTuple):
    """A symbol is a tag, a category, or the category of a base NP. Symbol 0 is the root."""

    atoms: Ints  # [symbol]
    triples_from: Ints  # [head first?, head symbol, modifier symbol + 1]: bounds in `triples`
    triples: Ints  # [triple, 3]: parent symbol, relation, and its relation as NEXT_CHILD
    completions_from: Ints  # [symbol + 1]: bounds in `completions`
    completions: Ints  # [completion, 2]: a chain over the symbol, and the symbol that it then shows
    tops: Ints  # [symbol]: its relation as the label of a whole sentence
    bases: Ints  # [base]: the symbols of base NPs
    base_probs: Doubles  # [base, tag symbol]: log p(this kind of base NP | its first tag)
    head_ranks: Ints  # [symbol of a base NP, tag symbol]
    is_verb: Flags  # [symbol]


class Grammar:
    def __init__(self, data: dict[str, Any], scheme: Scheme) -> None:
        self.chains = Chains(data["chains"])
        bases = sorted({BASE + category for category, _, _ in data["bases"]})
        shown = [self.shown(below, self.chains.labels[chain]) for below, chain in data["completions"]]
        self.labels = list(dict.fromkeys((TOP, *data["tags"], *self.chains.categories, *bases, *shown)))
        self.symbols = symbols = {label: number for number, label in enumerate(self.labels)}
        size, heads = len(symbols), Heads(scheme)

        triples = _sorted_rows(
            4,
            [
                (
                    (head_first * size + symbols[head]) * (size + 1) + symbols[modifier],
                    symbols[parent],
                    *relations,
                )
                for modifier, parent, head, head_first, *relations in data["triples"]
            ],
        )
        completions = _sorted_rows(
            3,
            [
                (symbols[below], chain, symbols[label])
                for (below, chain), label in zip(data["completions"], shown, strict=True)
            ],
        )
        tops = np.full(size, len(data["tops"]), np.int32)
        tops[[symbols[label] for label in data["tops"]]] = range(len(data["tops"]))
        counts = np.full((len(bases), size), 0.01)
        for category, tag, count in data["bases"]:
            counts[bases.index(BASE + category), symbols[tag]] = count
        head_ranks = np.full((size, size), NONE, np.int32)
        for base in bases:
            head_ranks[symbols[base]] = [
                heads.rank(category_of(base.removeprefix(BASE)), tag) for tag in self.labels
            ]
        self.tables = Tables(
            atoms=np.array(list(map(atom, self.labels)), np.int32),
            triples_from=bounds(triples[:, 0], 2 * size * (size + 1))[:-1].reshape(2, size, size + 1),
            triples=np.ascontiguousarray(triples[:, 1:]),
            completions_from=bounds(completions[:, 0], size),
            completions=np.ascontiguousarray(completions[:, 1:]),
            tops=tops,
            bases=np.array([symbols[base] for base in bases], np.int32),
            base_probs=np.log(counts / counts.sum(axis=0)),
            head_ranks=head_ranks,
            is_verb=np.array([label in scheme.verbs for label in self.labels]),
        )

    @staticmethod
    def shown(below: str, chain: Sequence[str]) -> str:
        """The label that a parent sees. It marks a base NP, and an S over a bare VP."""
        if not chain or (len(chain) == 1 and below.startswith(BASE)):
            return below
        return chain[0] if len(chain) == 1 else f"({chain[-2]}){chain[-1]}"


def _sorted_rows(width: int, rows: Sequence[tuple[int, ...]]) -> Ints:
    return np.array(sorted(rows), np.int32).reshape(-1, width)
