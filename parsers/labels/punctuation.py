"""Where a punctuation mark hangs, in schemes that keep it inside the phrases.

The parsers leave punctuation out. Afterwards a mark can go into any phrase on the path from the word
before it, up to their lowest common phrase, and down to the word after it. A model scores each.
"""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from parsers.maxent.classifier import Classifier
from parsers.maxent.templates import Layout, text_table
from parsers.maxent.training import Design, Events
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
_UP, _TOP, _DOWN = range(3)


class Gap(NamedTuple):
    """The loose terminals between two words, and the phrases that they may go into, from left to right."""

    loose: list[Word]
    hosts: list[int]
    top: int  # the index of the lowest common phrase among the hosts
    left: Word | None
    right: Word | None


def gaps(tree: Tree, loose: Collection[int], fixed: Collection[int], within: int) -> Iterator[Gap]:
    """The runs of `loose` terminals. Hosts are `within` and the phrases below it that are not `fixed`."""

    def path(word: Word | None) -> list[int]:
        above = [node.id for node in tree.ancestors(word.id)] + [ROOT] if word else []
        return [host for host in above[: above.index(within)] if host not in fixed] if within in above else []

    def gap(run: list[Word], left: Word | None, right: Word | None) -> Gap:
        up, down = path(left), path(right)
        top = next((host for host in up if host in down), within)
        up, down = (each[: each.index(top)] if top in each else each for each in (up, down))
        return Gap(run, [*up, top, *down[::-1]], len(up), left, right)

    run: list[Word] = []
    left = None
    for terminal in tree.terminals:
        if terminal.id in loose:
            run.append(terminal)
        elif not terminal.empty:
            if run:
                yield gap(run, left, terminal)
            run, left = [], terminal
    if run:
        yield gap(run, left, None)


def _describe(tree: Tree, gap: Gap, mark: Word) -> list[tuple[str, ...]]:
    names = [tree.nodes[host].label if host != ROOT else "" for host in gap.hosts]
    labels = [gap.left.tag if gap.left else "", *names, gap.right.tag if gap.right else ""]
    marks = " ".join(word.tag + "!" * (word is mark) for word in gap.loose)
    rows: list[tuple[str, ...]] = []
    for number, host in enumerate(gap.hosts):
        side = _UP if number < gap.top else _DOWN if number > gap.top else _TOP
        left, right = labels[number], labels[number + 2]
        outer, inner = {_UP: (right, left), _DOWN: (left, right), _TOP: ("", f"{left} {right}")}[side]
        far = "" if side == _TOP else _beyond(tree, host, -1 if side == _UP else 1)
        texts = (
            mark.text,
            mark.tag,
            marks,
            f"{side} {not gap.left} {not gap.right}",
            str(min(abs(number - gap.top), 3)),
        )
        rows.append((*texts, names[number], outer, inner, far))
    return rows


def _beyond(tree: Tree, host: int, direction: int) -> str:
    """The tag next to the outermost word of a phrase, whether or not the phrase holds its marks yet."""
    positions = sorted(tree.positions(host), reverse=direction > 0)
    edge = next((p for p in positions if any(map(str.isalnum, tree.words[p].text))), positions[0]) + direction
    return tree.words[edge].tag if 0 <= edge < len(tree.words) else ""


def place(tree: Tree, found: Iterator[Gap], model: Classifier | None) -> dict[int, int]:
    """The parent of each loose terminal: where the model says, or else the lowest common phrase."""
    parents = {}
    for gap in found:
        chosen = 0
        for terminal in gap.loose:
            if model and not terminal.empty and len(gap.hosts) > 1:
                scores = model.log_probabilities(*text_table(_describe(tree, gap, terminal)))[:, 1]
                chosen += int(scores[chosen:].argmax())  # never to the left of the mark before
            else:
                chosen = max(chosen, gap.top)
            parents[terminal.id] = gap.hosts[chosen]
    return parents


def train_punctuation(
    trees: Sequence[Tree], scheme: Scheme, design: Design, progress: Progress
) -> Classifier:
    events = Events(LAYOUT, design, _ANSWERS)
    for tree in progress.part(0, 0.7).steps(() if scheme.punctuation_at_root else trees):
        marks = {word.id for word in tree.words if word.tag in scheme.punctuation}
        for gap in gaps(tree, marks, (), ROOT):
            for mark in gap.loose:
                if mark.parent in gap.hosts and len(gap.hosts) > 1:
                    events.add(
                        *text_table(_describe(tree, gap, mark)),
                        [_ANSWERS[host == mark.parent] for host in gap.hosts],
                    )
    return events.train(progress.part(0.7, 1))
