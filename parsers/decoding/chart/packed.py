"""A packed forest, and its k best trees.

A node is something over a span. An edge is one way to make it from one or two other nodes, with a log
probability. A node without edges is a word, or a phrase that was built before.
"""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from parsers.compiled.interpreter import interpretable
from parsers.compiled.kernels import IMPOSSIBLE, NONE, Doubles, Ints, Longs, kernel, step
from parsers.decoding.chart.cells import BARE, Chains, placed
from parsers.decoding.heap import Heap, new_heap, pop, push
from parsers.decoding.task import Reading, Task
from parsers.trees.constituent import Span

NODE_FIELDS = 7
START, END, CHAIN, TAG, WHOLE, FIRST_EDGE, BEST_EDGE = range(NODE_FIELDS)
"""TAG is set for words. WHOLE is 1 for a word or finished phrase. A parser adds fields of its own."""

EDGE_FIELDS = 4
RESULT, LEFT, RIGHT, NEXT_EDGE = range(EDGE_FIELDS)

_FRAGMENT = -25.0  # the log probability of each fragment where no parse was found: the fewer the better
_SPARE_DERIVATIONS = 3  # some differ in nothing that the tree shows


class Packed(NamedTuple):
    nodes: Ints  # [node, field]
    scores: Doubles  # [node]: of its best derivation
    edges: Ints  # [edge, field]
    weights: Doubles  # [edge]
    sizes: Longs  # [2]: the nodes and the edges in use


def new_packed(nodes: int, edges: int, node_fields: int, edge_fields: int = EDGE_FIELDS) -> Packed:
    """Memory that is never written to costs nothing, so the room can be generous."""
    return Packed(
        np.empty((nodes, node_fields), np.int32),
        np.empty(nodes),
        np.empty((edges, edge_fields), np.int32),
        np.empty(edges),
        np.zeros(2, np.int64),
    )


@step
def add_node(packed: Packed, start: int, end: int, chain: int, whole: bool) -> int:
    number = int(packed.sizes[0])
    packed.sizes[0] += 1
    node = packed.nodes[number]
    for field in range(len(node)):
        node[field] = NONE
    node[START], node[END], node[CHAIN], node[WHOLE] = start, end, chain, whole
    packed.scores[number] = IMPOSSIBLE
    return number


@step
def _score(packed: Packed, edge: int) -> float:
    left, right = packed.edges[edge, LEFT], packed.edges[edge, RIGHT]
    return float(
        packed.weights[edge] + packed.scores[left] + (packed.scores[right] if right != NONE else 0.0)
    )


@step
def _improve(packed: Packed, edge: int) -> bool:
    result, score = packed.edges[edge, RESULT], _score(packed, edge)
    if score <= packed.scores[result]:
        return False
    packed.scores[result], packed.nodes[result, BEST_EDGE] = score, edge
    return True


@step
def add_edge(packed: Packed, result: int, left: int, right: int, weight: float) -> int:
    number = int(packed.sizes[1])
    packed.sizes[1] += 1
    edge = packed.edges[number]
    edge[RESULT], edge[LEFT], edge[RIGHT], edge[NEXT_EDGE] = (
        result,
        left,
        right,
        packed.nodes[result, FIRST_EDGE],
    )
    packed.nodes[result, FIRST_EDGE], packed.weights[number] = number, weight
    _improve(packed, number)
    return number


@interpretable
@kernel
def viterbi(packed: Packed, root: int, pending: Ints, cursors: Ints) -> None:
    """Make the scores below the root exact, as edges may not have come bottom-up. `cursors` are zeros."""
    waiting = 1
    pending[0], cursors[root] = root, packed.nodes[root, FIRST_EDGE] + 2
    while waiting > 0:
        node = pending[waiting - 1]
        edge = cursors[node] - 2  # so that 0 means not seen, and 1 that all its edges are done
        if edge == NONE:
            waiting -= 1
            continue
        left, right = packed.edges[edge, LEFT], packed.edges[edge, RIGHT]
        child = left if cursors[left] == 0 or right == NONE else right
        if cursors[child] == 0:
            pending[waiting], cursors[child] = child, packed.nodes[child, FIRST_EDGE] + 2
            waiting += 1
        else:
            _improve(packed, edge)
            cursors[node] = packed.edges[edge, NEXT_EDGE] + 2


class _Derivations(NamedTuple):
    """A derivation lists its nodes top-down and from left to right, each with the edge that makes it."""

    nodes: Ints  # [rank, place], then NONE
    edges: Ints  # [rank, place]
    scores: Doubles  # [rank]
    variants: Ints  # [variant, 3]: the rank of a derivation, a place in it, and another edge for that place
    heap: Heap
    pending: Ints  # scratch


@step
def _unfold(packed: Packed, root: int, found: _Derivations, rank: int, variant: int) -> int:
    """Write out a variant: its model up to the place, the other edge, best edges. Returns its length."""
    model, turn, other = found.variants[variant, 0], found.variants[variant, 1], found.variants[variant, 2]
    found.pending[0] = root
    waiting, place = 1, 0
    while waiting > 0:
        waiting -= 1
        node = found.pending[waiting]
        edge = (
            found.edges[model, place]
            if place < turn
            else other
            if place == turn
            else packed.nodes[node, BEST_EDGE]
        )
        found.nodes[rank, place], found.edges[rank, place] = node, edge
        place += 1
        for side in (RIGHT, LEFT):
            if edge != NONE and packed.edges[edge, side] != NONE:
                found.pending[waiting] = packed.edges[edge, side]
                waiting += 1
    return place


@interpretable
@kernel
def _k_best(packed: Packed, root: int, found: _Derivations) -> int:
    """Lawler's method (1972): each derivation offers those that first differ from it further on."""
    found.variants[0, 0] = found.variants[0, 1] = found.variants[0, 2] = NONE
    push(found.heap, packed.scores[root], 0)
    rank, variants = 0, 1
    while rank < len(found.scores) and found.heap.size[0] > 0:
        found.scores[rank] = found.heap.priorities[0]
        variant = pop(found.heap)
        length = _unfold(packed, root, found, rank, variant)
        for place in range(found.variants[variant, 1] + 1, length if rank + 1 < len(found.scores) else 0):
            node = found.nodes[rank, place]
            edge = packed.nodes[node, FIRST_EDGE]
            while edge != NONE and variants < len(found.variants):
                if edge != packed.nodes[node, BEST_EDGE]:
                    found.variants[variants, 0], found.variants[variants, 1] = rank, place
                    found.variants[variants, 2] = edge
                    push(
                        found.heap, found.scores[rank] - packed.scores[node] + _score(packed, edge), variants
                    )
                    variants += 1
                edge = packed.edges[edge, NEXT_EDGE]
        rank += 1
    return rank


def derivations(packed: Packed, root: int, count: int) -> list[tuple[float, Ints]]:
    """The scores and nodes of the best derivations of a node."""
    scores, nodes = _derive(packed, root, count)
    return [(score, row[row != NONE]) for score, row in zip(scores, nodes, strict=True)]


def _derive(packed: Packed, root: int, count: int) -> tuple[list[float], Ints]:
    """The same with the nodes as in `_Derivations`."""
    viterbi(packed, root, np.empty(packed.sizes[0], np.int32), np.zeros(packed.sizes[0], np.int32))
    longest = 8 * (packed.nodes[root, END] + 1)
    room = min(count * packed.sizes[1], 1 << 22) + 1
    nodes = np.full((count, longest), NONE, np.int32)
    found = _Derivations(
        nodes,
        np.empty_like(nodes),
        np.empty(count),
        np.empty((room, 3), np.int32),
        new_heap(room),
        np.empty(longest, np.int32),
    )
    ranks = _k_best(packed, root, found)
    return found.scores[:ranks].tolist(), nodes[:ranks]


@interpretable
@kernel
def _read_trees(packed: Packed, derived: Ints, places: Longs, lengths: Longs, tags: Ints) -> None:
    """What the trees of derivations show: the places of their chains, inner ones first, and their tags."""
    for rank in range(len(derived)):
        for turn in range(derived.shape[1] - 1, -1, -1):
            if derived[rank, turn] == NONE:
                continue
            node = packed.nodes[derived[rank, turn]]
            if node[TAG] != NONE:
                tags[rank, node[START]] = node[TAG]
            if node[CHAIN] != BARE:
                places[rank, lengths[rank]] = placed(node[CHAIN], node[START], node[END])
                lengths[rank] += 1


def readings(
    packed: Packed, root: int, task: Task, chains: Chains, tag_names: Sequence[str], count: int
) -> list[Reading]:
    """The best distinct trees below the root. If that is NONE, the best row of fragments.

    A forest without `tag_names` chooses no tags, and has one derivation for each tree.
    """
    if root != NONE:
        scores, derived = _derive(
            packed, root, count * _SPARE_DERIVATIONS if count > 1 and tag_names else count
        )
    elif cover := _best_cover(packed, len(task)):
        scores, derived = [0.0], np.concatenate([_derive(packed, node, 1)[1] for node in cover], axis=1)
    else:
        return []
    places, lengths = np.empty(derived.shape, np.int64), np.zeros(len(derived), np.int64)
    tags = np.full((len(derived), len(task)), NONE, np.int32)
    _read_trees(packed, derived, places, lengths, tags)
    built, given = {(each.start, each.end) for each in task.built}, task.tags
    distinct: dict[tuple[int, ...], Reading] = {}
    for rank, length in enumerate(lengths.tolist()):
        if len(distinct) < count and (tree := tuple(places[rank, :length].tolist())) not in distinct:
            stacks: Iterable[Sequence[Span]] = map(chains.spans, tree)
            if built:  # the innermost phrase of a chain stands in for it
                stacks = (stack[stack[0][1:] in built :] for stack in stacks)
            spans, names = list(chain.from_iterable(stacks)), given
            if tag_names:
                chosen = zip(tags[rank].tolist(), given, strict=True)
                names = [name if tag == NONE else tag_names[tag] for tag, name in chosen]
            distinct[tree] = Reading(scores[rank], spans, names, joined=root == NONE)
    return list(distinct.values())


def _best_cover(packed: Packed, length: int) -> list[int]:
    """Whole nodes that cover the tokens from left to right; none if there is a hole."""
    whole = np.flatnonzero(packed.nodes[: packed.sizes[0], WHOLE] == 1)
    whole = whole[np.lexsort((-packed.scores[whole], packed.nodes[whole, START], packed.nodes[whole, END]))]
    spans = packed.nodes[whole, : END + 1]
    best_of_span = whole[np.any(np.diff(spans, axis=0, prepend=NONE) != 0, axis=1)]
    covers: dict[int, tuple[float, list[int]]] = {0: (0.0, [])}
    for node in best_of_span.tolist():
        start, end = packed.nodes[node, : END + 1].tolist()
        if start in covers:
            option = covers[start][0] + packed.scores[node] + _FRAGMENT, [*covers[start][1], node]
            covers[end] = max(covers.get(end, option), option)
    return covers.get(length, (0.0, []))[1]
