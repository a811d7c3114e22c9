"""Unary chains: which categories stand over just the same words, as S does over VP.

An annotator who requires an NP where the model saw a PP means the one in place of the other. A search
would rather keep both, one on top of the other, so that is undone unless the treebank often has it.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from itertools import permutations
from typing import Any

from parsers.decoding.candidates import NBest, pooled
from parsers.decoding.task import ANY, Example, Task
from parsers.trees.constituent import spans_below

_OFTEN = 0.04  # of the phrases of a category
_FEWEST = 10  # phrases; of a rarer category nothing is known


class UnaryChains:
    def __init__(self, companions: Mapping[str, Collection[str]]) -> None:
        self._companions = companions

    def pruned(self, task: Task, found: NBest) -> NBest:
        wanted = {(label, (1 << end) - (1 << start)) for label, start, end in task.required}
        usual: dict[int, set[str]] = defaultdict(set)
        for label, tokens in wanted:
            usual[tokens].update((label, *self._companions.get(label, [ANY])))
        limited = {tokens: labels for tokens, labels in usual.items() if ANY not in labels}
        if not limited:
            return found
        kept = (
            each._replace(
                phrases=tuple(p for p in each.phrases if p[1] not in limited or p[0] in limited[p[1]])
            )
            for each in found.candidates
        )
        return found._replace(candidates=pooled(kept))

    def pack(self) -> dict[str, Any]:
        return {"companions": self._companions}


def count_unary_chains(examples: Iterable[Example]) -> UnaryChains:
    alone: Counter[str] = Counter()
    together: Counter[tuple[str, ...]] = Counter()
    for _, top in examples:
        stacks: dict[tuple[int, int], list[str]] = defaultdict(list)
        for label, start, end in spans_below(top):
            stacks[start, end].append(label)
            alone[label] += 1
        together.update(pair for labels in stacks.values() for pair in permutations(labels, 2))
    known = sorted(label for label, count in alone.items() if count >= _FEWEST)
    return UnaryChains(
        {
            label: [other for other in known if together[label, other] >= _OFTEN * alone[label]]
            for label in known
        }
    )
