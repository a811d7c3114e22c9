"""A priority queue for kernels: a binary heap of integers, highest priority first."""

from typing import NamedTuple

import numpy as np

from parsers.compiled.kernels import Doubles, Longs, step


class Heap(NamedTuple):
    priorities: Doubles  # [room]
    entries: Longs  # [room]
    size: Longs  # [1]


def new_heap(room: int) -> Heap:
    return Heap(np.empty(room), np.empty(room, np.int64), np.zeros(1, np.int64))


@step
def push(heap: Heap, priority: float, entry: int) -> None:
    """The caller sees to it that there is room."""
    place = heap.size[0]
    heap.size[0] += 1
    while place > 0 and heap.priorities[(place - 1) >> 1] < priority:
        above = (place - 1) >> 1
        heap.priorities[place], heap.entries[place] = heap.priorities[above], heap.entries[above]
        place = above
    heap.priorities[place], heap.entries[place] = priority, entry


@step
def pop(heap: Heap) -> int:
    best: int = heap.entries[0]
    heap.size[0] -= 1
    size = heap.size[0]
    place, below = 0, 1
    while below < size:
        below += below + 1 < size and heap.priorities[below + 1] > heap.priorities[below]
        if heap.priorities[below] <= heap.priorities[size]:
            break
        heap.priorities[place], heap.entries[place] = heap.priorities[below], heap.entries[below]
        place, below = below, 2 * below + 1
    heap.priorities[place], heap.entries[place] = heap.priorities[size], heap.entries[size]
    return best
