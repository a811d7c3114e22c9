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


_Home = tuple[int, int, list[int]]
"""The indices of its first and last terminal, and the children that live in it, from left to right."""


def place(tree: Tree, widths: Mapping[int, float]) -> Placement:
    """`widths` has the room that each node needs for its labels."""
    bottom_up = [node for node in reversed(list(tree.walk())) if isinstance(node, Phrase)]
    homes: dict[int, _Home] = {word.id: (index, index, []) for index, word in enumerate(tree.terminals)}
    for phrase in bottom_up:
        homes[phrase.id] = _home(tree, tree.children(phrase.id), homes)
    x, width = _spread(tree, bottom_up, homes, widths)
    return Placement(x, *_levels(tree, bottom_up), width)


def _home(tree: Tree, children: Sequence[Node], homes: Mapping[int, _Home]) -> _Home:
    """The run that holds the most children. Unattached words have no branch, so a run may pass them."""
    if len(children) == 1:
        first, last, _ = homes[children[0].id]
        return first, last, [children[0].id]
    runs: list[_Home] = []
    for (first, last, _), child in sorted([(homes[child.id], child.id) for child in children]):
        between = tree.terminals[runs[-1][1] + 1 : first] if runs else ()
        if runs and (not between or all(word.parent == ROOT for word in between)):
            runs[-1] = runs[-1][0], last, [*runs[-1][2], child]
        else:
            runs.append((first, last, [child]))
    return max(reversed(runs), key=lambda run: (len(run[2]), run[1] - run[0])) if runs[1:] else runs[0]


def _spread(
    tree: Tree, bottom_up: Sequence[Phrase], homes: Mapping[int, _Home], widths: Mapping[int, float]
) -> tuple[dict[int, float], float]:
    # Measured from the left border of its home, a node stays put when other homes are widened.
    column_widths = [widths[word.id] for word in tree.terminals]
    padding = [0.0] * len(column_widths)  # added at the left of each column so far
    offsets = {word.id: widths[word.id] / 2 for word in tree.terminals}  # from the border without padding

    for phrase in bottom_up:
        first, last, children = homes[phrase.id]
        below = [
            sum(column_widths[first : (at := homes[child][0])]) + padding[at] + offsets[child]
            for child in children
        ]
        offset = middle = (below[0] + below[-1]) / 2
        if len(below) > 2:
            distance, nearest = min((abs(each - middle), each) for each in below[1:-1])
            offset = nearest if distance <= SNAP else middle
        offsets[phrase.id], half = offset - padding[first], widths[phrase.id] / 2
        lack_left = max(0.0, half - offset)
        lack_right = max(0.0, half - sum(column_widths[first : last + 1]) + offset)
        padding[first] += lack_left
        column_widths[first] += lack_left
        column_widths[last] += lack_right

    lefts = [0.0, *accumulate(column_widths)]
    x = {node: lefts[first] + padding[first] + offsets[node] for node, (first, _, _) in homes.items()}
    return x, lefts[-1]


def _levels(tree: Tree, bottom_up: Sequence[Phrase]) -> tuple[dict[int, int], set[int]]:
    """Narrow phrases first, each one level above all that it spans. Also finds those with gaps."""
    extents = {word.id: (index, index + 1) for index, word in enumerate(tree.terminals)}
    sizes = dict.fromkeys(extents, 1)
    for phrase in bottom_up:
        children, size, stop = tree.children(phrase.id), 0, 0
        for child in children:
            size, stop = size + sizes[child.id], max(stop, extents[child.id][1])
        sizes[phrase.id], extents[phrase.id] = size, (extents[children[0].id][0], stop)
    levels = {word.id: 0 for word in tree.terminals}
    skyline = [0] * len(tree.terminals)
    for phrase in sorted(bottom_up, key=lambda phrase: extents[phrase.id][1] - extents[phrase.id][0]):
        start, stop = extents[phrase.id]
        levels[phrase.id] = max(skyline[start:stop]) + 1
        skyline[start:stop] = [levels[phrase.id]] * (stop - start)
    return levels, {node for node, (start, stop) in extents.items() if sizes[node] < stop - start}
