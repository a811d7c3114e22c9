"""Checks and numbering for the formats in which nodes name each other, and so may form any graph."""

import heapq
from collections import Counter
from collections.abc import Callable

from annotator.formats.errors import BrokenSentenceError
from annotator.formats.limits import MAX_DEPTH
from parsers.trees import ROOT, Tree

FIRST_PHRASE = 500
"""NeGra numbers the words of a sentence below this, and its phrases from here on."""


def too_deep() -> BrokenSentenceError:
    return BrokenSentenceError(f"Phrases are nested more than {MAX_DEPTH:,} deep.", "Flatten the tree.")


def check_phrases(tree: Tree, name: Callable[[int], str], line: Callable[[int], int]) -> None:
    """Refuse childless phrases, cycles and excessive depth. Every parent is known to be a phrase."""
    parents = {phrase.id: phrase.parent for phrase in tree.phrases}
    in_use = {word.parent for word in tree.terminals}.union(parents.values())
    depths = {ROOT: 0}
    for phrase in parents:
        if phrase not in in_use:
            cause = f"The phrase {name(phrase)} has no children."
            raise BrokenSentenceError(cause, "Remove it, or attach a word to it.", line(phrase))
        chain = []
        while phrase not in depths:
            chain.append(phrase)
            phrase = parents[phrase]
            if len(chain) > len(parents):
                cycle = _cycle(parents, phrase)
                names = " → ".join(name(member) for member in [*cycle[:10], cycle[0]])
                cause = f"The parents form a cycle: {names}."
                raise BrokenSentenceError(cause, "Give one of them another parent.", line(cycle[0]))
        for depth, member in enumerate(reversed(chain), depths[phrase] + 1):
            depths[member] = depth
    if max(depths.values()) > MAX_DEPTH:
        raise too_deep()


def _cycle(parents: dict[int, int], member: int) -> list[int]:
    import networkx  # slow to import, and needed only to name a fault

    cycle: list[int] = [child for child, _ in networkx.find_cycle(networkx.DiGraph(parents.items()), member)]
    start = cycle.index(min(cycle))
    return cycle[start:] + cycle[:start]


def number_phrases(tree: Tree) -> dict[int, int]:
    """NeGra's numbers by node id: without gaps, children before parents, else in the order of the ids."""
    words = len(tree.terminals)
    first = FIRST_PHRASE if words < FIRST_PHRASE else (words // 1000 + 1) * 1000
    parents = {phrase.id: phrase.parent for phrase in tree.phrases}
    waiting = Counter(parents.values())
    ready = sorted(phrase for phrase in parents if phrase not in waiting)
    numbers: dict[int, int] = {}
    while ready:
        phrase = heapq.heappop(ready)
        numbers[phrase] = first + len(numbers)
        parent = parents[phrase]
        waiting[parent] -= 1
        if parent != ROOT and not waiting[parent]:
            heapq.heappush(ready, parent)
    return numbers
