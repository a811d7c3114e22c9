"""Where each node stands: its x, and for a phrase its level above the words.

Two rules keep labels apart, even where branches cross. Phrases whose extents overlap get different
levels. And each node has a *home*, a run of columns that holds no branch of another node: it stands
above its home, and the home is widened until the node's labels fit.
"""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from parsers.trees import ROOT, Node, Phrase, Tree

SNAP = 40.0
"""A phrase this near to one of its inner children moves above it, so that the branch runs straight."""


class Placement(NamedTuple):
    x: dict[int, float]
    level: dict[int, int]  # 0 for terminals
    gapped: set[int]  # phrases that span terminals of others: only their bars can be crossed
    width: float


class _Home(NamedTuple):
    first: int  # indices of terminals
    last: int
    children: Sequence[int] = ()  # those that live in it, from left to right


def place(tree: Tree, widths: Mapping[int, float]) -> Placement:
    """`widths` has the room that each node needs for its labels."""
    bottom_up = [node for node in reversed(list(tree.walk())) if isinstance(node, Phrase)]
    homes = {word.id: _Home(index, index) for index, word in enumerate(tree.terminals)}
    for phrase in bottom_up:
        homes[phrase.id] = _home(tree, tree.children(phrase.id), homes)
    x, width = _spread(tree, bottom_up, homes, widths)
    return Placement(x, *_levels(tree, bottom_up), width)


def _home(tree: Tree, children: Sequence[Node], homes: Mapping[int, _Home]) -> _Home:
    """The run that holds the most children. Unattached words have no branch, so a run may pass them."""
    runs: list[_Home] = []
    for child in sorted(children, key=lambda child: homes[child.id].first):
        first, last, _ = homes[child.id]
        if runs and all(word.parent == ROOT for word in tree.terminals[runs[-1].last + 1 : first]):
            runs[-1] = _Home(runs[-1].first, last, (*runs[-1].children, child.id))
        else:
            runs.append(_Home(first, last, (child.id,)))
    return max(reversed(runs), key=lambda run: (len(run.children), run.last - run.first))


def _spread(
    tree: Tree, bottom_up: Sequence[Phrase], homes: Mapping[int, _Home], widths: Mapping[int, float]
) -> tuple[dict[int, float], float]:
    # Measured from the left border of its home, a node stays put when other homes are widened.
    column_widths = [widths[word.id] for word in tree.terminals]
    padding = [0.0] * len(column_widths)  # added at the left of each column so far
    offsets = {word.id: widths[word.id] / 2 for word in tree.terminals}  # from the border without padding

    def offset_in(home: _Home, node_id: int) -> float:
        first = homes[node_id].first
        return sum(column_widths[home.first : first]) + padding[first] + offsets[node_id]

    for phrase in bottom_up:
        home = homes[phrase.id]
        below = [offset_in(home, child) for child in home.children]
        middle = (below[0] + below[-1]) / 2
        nearest = min(below[1:-1], key=lambda offset: abs(offset - middle), default=middle)
        offset = nearest if abs(nearest - middle) <= SNAP else middle
        offsets[phrase.id] = offset - padding[home.first]
        lack_left = max(0.0, widths[phrase.id] / 2 - offset)
        lack_right = max(0.0, widths[phrase.id] / 2 - sum(column_widths[home.first : home.last + 1]) + offset)
        padding[home.first] += lack_left
        column_widths[home.first] += lack_left
        column_widths[home.last] += lack_right

    lefts = [0.0, *accumulate(column_widths)]
    return {
        node: lefts[home.first] + padding[home.first] + offsets[node] for node, home in homes.items()
    }, lefts[-1]


def _levels(tree: Tree, bottom_up: Sequence[Phrase]) -> tuple[dict[int, int], set[int]]:
    """Narrow phrases first, each one level above all that it spans. Also finds those with gaps."""
    extents = {word.id: (index, index + 1) for index, word in enumerate(tree.terminals)}
    sizes = dict.fromkeys(extents, 1)
    for phrase in bottom_up:
        sizes[phrase.id] = sum(sizes[child.id] for child in tree.children(phrase.id))
        below = [extents[child.id] for child in tree.children(phrase.id)]
        extents[phrase.id] = (below[0][0], max(stop for _, stop in below))
    levels = {word.id: 0 for word in tree.terminals}
    skyline = [0] * len(tree.terminals)
    for phrase in sorted(bottom_up, key=lambda phrase: extents[phrase.id][1] - extents[phrase.id][0]):
        start, stop = extents[phrase.id]
        levels[phrase.id] = max(skyline[start:stop]) + 1
        skyline[start:stop] = [levels[phrase.id]] * (stop - start)
    return levels, {node for node, (start, stop) in extents.items() if sizes[node] < stop - start}
