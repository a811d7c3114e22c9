"""Crossing branches for parsers that know none: split before training, merge after parsing.

A phrase with gaps falls into unbroken blocks (Boyd 2007). The block with the head keeps the category.
Each other block becomes a *part*, whose label says where that host stands among its siblings: "VP→1" is
a part of the first VP to its right, "NP←2" of the second NP to its left. This is exactly reversible.
"""

import re
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from parsers.trees.constituent import Constituent, first_leaf, has_gaps, last_leaf
from parsers.trees.heads import Heads

_PART = re.compile(r"(.*)([←→])(\d+)")


class Part(NamedTuple):
    category: str
    steps: int  # to the host, counting siblings of the category; negative is left


@cache
def as_part(label: str) -> Part | None:
    match = _PART.fullmatch(label)
    return match and Part(match[1], int(match[3]) * (-1 if match[2] == "←" else 1))


def category_of(label: str) -> str:
    part = as_part(label)
    return part.category if part else label


def split(top: Constituent, tags: Sequence[str], heads: Heads) -> Constituent:
    """An equivalent tree without gaps, which may be `top` itself. Its leaves 0, 1, 2… index `tags`."""
    if not has_gaps(top):
        return top
    blocks: dict[Constituent, list[Constituent]] = {}  # the host first
    for phrase in reversed(list(top.walk())):
        pieces: list[Constituent | int] = []
        hosts = [child if isinstance(child, int) else blocks[child][0] for child in phrase.children]
        for child in phrase.children:
            pieces += [child] if isinstance(child, int) else blocks[child]
        pieces.sort(key=first_leaf)
        for child in phrase.children:
            if not isinstance(child, int):
                for part in blocks[child][1:]:
                    part.label = _part_label(
                        part, blocks[child][0], [p for p in pieces if p in hosts or p is part]
                    )
        runs = _runs(phrase.label, pieces)
        if len(runs) > 1:
            labels = [tags[child] if isinstance(child, int) else child.label for child in phrase.children]
            head = hosts[heads.among(phrase.label, labels)]
            runs.sort(key=lambda run: head not in run.children)
        blocks[phrase] = runs
    return blocks[top][0]


def _runs(label: str, pieces: Sequence[Constituent | int]) -> list[Constituent]:
    runs: list[Constituent] = []
    for piece in pieces:
        if not runs or first_leaf(piece) != last_leaf(runs[-1]) + 1:
            runs.append(Constituent(label, []))
        runs[-1].children.append(piece)
    return runs


def _part_label(part: Constituent, host: Constituent, siblings: Sequence[Constituent | int]) -> str:
    alike = [each for each in siblings if not isinstance(each, int) and each.label == host.label]
    steps = alike.index(host) - alike.index(part)
    return f"{host.label}{'←' if steps < 0 else '→'}{abs(steps)}"


def merge(top: Constituent, may_merge: Callable[[Constituent, list[int]], bool] | None = None) -> None:
    """Undo `split`, in place. A part without a host is dissolved.

    `may_merge` is asked whether a host may take on these further leaves.
    """
    for phrase in top.walk():
        while parts := [child for child in phrase.children if _part(child)]:
            hosts = {part: _host(part, phrase.children) for part in parts}
            gains: dict[Constituent, list[Constituent | int]] = {}
            phrase.children = [child for child in phrase.children if child not in hosts]
            for part, host in hosts.items():
                assert isinstance(part, Constituent)
                gains.setdefault(host or phrase, []).extend(part.children)
            for host, gained in gains.items():
                refused = (
                    host is not phrase and may_merge and not may_merge(host, Constituent("", gained).leaves())
                )
                taker = phrase if refused else host
                taker.children = sorted(taker.children + gained, key=first_leaf)
            phrase.children.sort(key=first_leaf)


def _part(node: Constituent | int) -> Part | None:
    return None if isinstance(node, int) else as_part(node.label)


def _host(node: Constituent | int, siblings: Sequence[Constituent | int]) -> Constituent | None:
    """The sibling that a part names or, if there are too few, the farthest of its category on that side."""
    part, at = _part(node), siblings.index(node)
    assert part
    side = siblings[at + 1 :] if part.steps > 0 else siblings[:at][::-1]
    alike = [each for each in side if not isinstance(each, int) and each.label == part.category]
    return alike[: abs(part.steps)][-1] if alike else None
