"""Where a punctuation mark hangs, in schemes that keep it inside the phrases.

The parsers leave punctuation out. Afterwards a mark can go into any phrase on the path from the word
before it, up to their lowest common phrase, and down to the word after it. A model scores each.
"""

from collections.abc import Container, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from parsers.compiled.kernels import Ints
from parsers.labelling.edges.table import NodeFeatures, NodeTable
from parsers.labelling.mutable_tree import MutableTree
from parsers.loglinear.classifier import Classifier
from parsers.loglinear.templates import Layout, atom
from parsers.loglinear.training import ClassifierConfig, Events
from parsers.progress import Progress
from parsers.trees import ROOT, Tree, Word
from parsers.trees.scheme import Scheme

LAYOUT = Layout(
    ("host",),
    (
        "mark",
        "tag",
        "marks",  # the tags of all marks between the two words, and which of them this is
        "side",  # on the way up, at the top, or on the way down; and whether a word is missing
        "steps",  # from the top of the path
        "label",
        "outer",  # the next label towards the top
        "inner",  # the next label towards the word; at the top, on both sides
        "far",  # the tag just beyond the other end of the phrase
    ),
)
TEMPLATES = """
    host.side host.tag | host.side host.mark host.steps | host.side host.tag host.label host.steps
    host.side host.tag host.label host.outer | host.side host.tag host.label host.inner
    host.side host.tag host.far | host.side host.mark host.label host.far
    host.side host.marks host.label host.steps host.far
    host.side host.tag host.label host.outer host.inner host.far
"""
_ANSWERS = ("elsewhere", "here")
_SIDES = 3
_UP, _TOP, _DOWN = range(_SIDES)


class Gap(NamedTuple):
    """The loose terminals between two words, and the phrases that they may go into, from left to right."""

    loose: list[Word]
    hosts: list[int]
    top: int  # the index of the lowest common phrase among the hosts
    left: int  # the id of a word, or ROOT at the edge of the sentence
    right: int


def gaps(edited: MutableTree, loose: Container[int], fixed: Container[int], within: int) -> Iterator[Gap]:
    """The runs of `loose` terminals. Hosts are `within` and the phrases below it that are not `fixed`."""

    def path(host: int) -> list[int]:
        hosts = []
        while host not in (within, ROOT):
            host = edited.parents[host]
            if host not in fixed and host != within:
                hosts.append(host)
        return hosts if host == within else []

    def gap(run: list[Word], left: int, right: int) -> Gap:
        up, down, top = path(left), path(right), within
        while up and down and up[-1] == down[-1]:
            top, _ = up.pop(), down.pop()
        return Gap(run, [*up, top, *down[::-1]], len(up), left, right)

    run: list[Word] = []
    left = ROOT
    for terminal in edited.tree.terminals:
        if terminal.id in loose:
            run.append(terminal)
        elif not terminal.empty:
            if run:
                yield gap(run, left, terminal.id)
                run = []
            left = terminal.id
    if run:
        yield gap(run, left, ROOT)


def _describe(edited: MutableTree, nodes: NodeTable, gap: Gap, mark: Word) -> list[int]:
    """The rows of the hosts, one after another."""
    labels = [atom(edited.labels.get(node_id, "")) for node_id in (gap.left, *gap.hosts, gap.right)]
    marks = " ".join([edited.labels[word.id] + "!" * (word is mark) for word in gap.loose])
    own = atom(mark.text), atom(edited.labels[mark.id]), atom(marks)
    missing = _SIDES * ((gap.left == ROOT) + 2 * (gap.right == ROOT))
    cells: list[int] = []
    for number, host in enumerate(gap.hosts):
        left, label, right = labels[number : number + 3]
        steps = min(abs(number - gap.top), 3)
        if number < gap.top:
            cells += *own, missing + _UP, steps, label, right, left, nodes.beyond(host, False)
        elif number > gap.top:
            cells += *own, missing + _DOWN, steps, label, left, right, nodes.beyond(host, True)
        else:
            cells += *own, missing + _TOP, steps, label, 0, left ^ right >> 1, 0
    return cells


def _table(edited: MutableTree, nodes: NodeTable, choices: Iterable[tuple[Gap, Word]]) -> tuple[Ints, Ints]:
    cells: list[int] = []
    for gap, mark in choices:
        cells += _describe(edited, nodes, gap, mark)
    table = np.array(cells, np.int32).reshape(-1, len(LAYOUT.attributes))
    return table, np.arange(len(table), dtype=np.int32)[:, None]


def _choices(found: Iterable[Gap]) -> list[tuple[Gap, Word]]:
    return [(gap, mark) for gap in found if len(gap.hosts) > 1 for mark in gap.loose if not mark.empty]


def place(
    edited: MutableTree, nodes: NodeTable, found: Sequence[Gap], model: Classifier | None
) -> dict[int, int]:
    """The parent of each loose terminal: where the model says, or else the lowest common phrase."""
    scores: list[float] = []
    if model and (choices := _choices(found)):
        scores = model.log_probabilities(*_table(edited, nodes, choices))[:, 1].tolist()
    parents = {}
    for gap in found:
        chosen = 0
        for terminal in gap.loose:
            if model and len(gap.hosts) > 1 and not terminal.empty:
                # Never to the left of the mark before.
                chosen = max(range(chosen, len(gap.hosts)), key=scores.__getitem__)
                del scores[: len(gap.hosts)]
            else:
                chosen = max(chosen, gap.top)
            parents[terminal.id] = gap.hosts[chosen]
    return parents


def train_punctuation(
    trees: Sequence[Tree], scheme: Scheme, config: ClassifierConfig, progress: Progress
) -> Classifier:
    events, describe = Events(LAYOUT, config, _ANSWERS), NodeFeatures(scheme)
    for tree in progress.part(0, 0.7).steps(() if scheme.punctuation_at_root else trees):
        edited = MutableTree(tree)
        marks = {word.id for word in tree.words if word.tag in scheme.punctuation}
        choices = [
            (gap, mark) for gap, mark in _choices(gaps(edited, marks, (), ROOT)) if mark.parent in gap.hosts
        ]
        if choices:
            answers = [_ANSWERS[host == mark.parent] for gap, mark in choices for host in gap.hosts]
            events.add(*_table(edited, describe(edited), choices), answers)
    return events.train(progress.part(0.7, 1))
