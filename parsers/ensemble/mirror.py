"""A parser that reads from right to left. Its errors differ from those of the same parser from the left."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from parsers.decoding.task import Built, Example, Parser, Reading, Task
from parsers.trees.constituent import Span, nest, spans_below
from parsers.trees.scheme import Scheme

MIRRORED = "mirrored "
"""Before the role and the kind of such a parser."""

_OTHER_SIDE = {"left": "right", "right": "left"}


def mirrored_scheme(scheme: Scheme) -> Scheme:
    def turned(rule: str) -> str:
        side, *labels = rule.split()
        return " ".join((_OTHER_SIDE[side], *labels))

    heads = {
        category: [*map(turned, scheme.heads.get(category, ())), "right"]
        for category in {*scheme.categories, *scheme.heads}
    }
    return replace(scheme, heads=heads)


def _spans(spans: Sequence[Span], length: int) -> list[Span]:
    return [Span(label, length - end, length - start) for label, start, end in spans]


def _task(task: Task) -> Task:
    length, last = len(task), len(task.sentence.words) - 1
    return Task(
        task.sentence.mirrored,
        [last - position for position in reversed(task.positions)],
        _spans(task.required, length),
        _spans(task.forbidden, length),
        [
            Built(label, length - end, length - start, length - 1 - head, flat)
            for label, start, end, head, flat in task.built
        ],
    )


def mirrored_example(example: Example) -> Example:
    length = len(example.task)
    return Example(_task(example.task), nest(_spans(spans_below(example.top), length), range(length)))


class Mirrored:
    def __init__(self, parser: Parser) -> None:
        """The parser has learnt from mirrored examples."""
        self.parser = parser
        self.categories = parser.categories

    def search(self, task: Task, count: int, wide: bool) -> list[Reading]:
        found = self.parser.search(_task(task), count, wide)
        return [
            Reading(each.score, _spans(each.spans, len(task)), each.tags[::-1], each.joined) for each in found
        ]

    def adapted(self, examples: Sequence[Example], scheme: Scheme) -> "Mirrored":
        return Mirrored(self.parser.adapted(list(map(mirrored_example, examples)), mirrored_scheme(scheme)))

    def pack(self) -> dict[str, Any]:
        return self.parser.pack()
