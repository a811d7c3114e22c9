"""Getting readings out of any parser for any task: widen the search, then work piece by piece."""

from collections.abc import Sequence
from dataclasses import replace

from parsers.decoding.task import ANY, Built, Parser, Reading, Task
from parsers.errors import ConstraintError
from parsers.trees.constituent import Span
from parsers.trees.splitting import as_part


def solve(parser: Parser, task: Task, count: int) -> list[Reading]:
    """At least one reading that honours the constraints; `count` or more where the parser finds them."""
    return solve_all(parser, [task], count)[0]


def solve_all(parser: Parser, tasks: Sequence[Task], count: int) -> list[list[Reading]]:
    """`solve` for each. A parser that is quicker on many tasks at once has a `search_all` for them."""
    searched = [_searchable(parser, task) for task in tasks if len(task)]
    if hasattr(parser, "search_all"):
        found = iter(parser.search_all(searched, count, False))
    else:
        found = (parser.search(task, count, False) for task in searched)
    return [
        _completed(parser, task, count, next(found)) if len(task) else [Reading(0.0, [], [])]
        for task in tasks
    ]


def _unknown(parser: Parser, task: Task) -> list[Span]:
    return [span for span in task.required if span.label != ANY and span.label not in parser.categories]


def _searchable(parser: Parser, task: Task) -> Task:
    """A category that the parser never saw is searched for as any phrase, and named afterwards."""
    if not (unknown := _unknown(parser, task)):
        return task
    required = (span._replace(label=ANY) if span in unknown else span for span in task.required)
    return replace(task, required=list(dict.fromkeys(required)))


def _completed(parser: Parser, task: Task, count: int, found: list[Reading]) -> list[Reading]:
    """All that follows the first search."""
    readings = found or parser.search(_searchable(parser, task), count, True)
    if not readings:
        return _piecewise(parser, task, count)
    for span in _unknown(parser, task):
        readings = [replace(reading, spans=_with_phrase(reading.spans, span, task)) for reading in readings]
    return readings


def _with_phrase(spans: Sequence[Span], wanted: Span, task: Task) -> list[Span]:
    """Rename the outermost phrase over these tokens that is free to change, or else add one."""
    spans = list(spans)
    for number in reversed(range(len(spans))):
        if (
            spans[number][1:] == wanted[1:]
            and spans[number] not in task.required
            and not as_part(spans[number].label)
        ):
            spans[number] = wanted
            return spans
    return sorted([*spans, wanted], key=lambda span: span.end - span.start)


def _piecewise(parser: Parser, task: Task, count: int) -> list[Reading]:
    """Make each required phrase from a parse of its own tokens, innermost first, and parse around them."""
    if not task.required:
        return [Reading(0.0, [], task.tags, joined=True)]
    made: list[Span] = []
    tags, joined = task.tags, False
    rest = task
    for wanted in task.required:
        _, start, end = wanted
        inner = solve(parser, _part_of(rest, start, end), 1)[0]
        spans = [Span(label, first + start, stop + start) for label, first, stop in inner.spans]
        whole = [span for span in spans if span[1:] == wanted[1:] and not as_part(span.label)]
        if not any(wanted.label in (ANY, span.label) for span in whole):
            spans = _with_phrase(spans, _labelled(wanted, parser, task), task)
        made += spans
        joined |= inner.joined
        around = [built for built in rest.built if not start <= built.start < end]
        rest = replace(rest, built=[*around, Built(spans[-1].label, start, end, end - 1, False)])
    outer = solve(parser, replace(rest, required=()), count)
    return [Reading(each.score, [*made, *each.spans], tags, joined or each.joined) for each in outer]


def _part_of(task: Task, start: int, end: int) -> Task:
    """The tokens of a span as a task of its own, with nothing required."""
    forbidden = [
        Span(label, a - start, b - start) for label, a, b in task.forbidden if start <= a and b <= end
    ]
    built = [
        Built(label, a - start, b - start, head - start, flat)
        for label, a, b, head, flat in task.built
        if start <= a and b <= end
    ]
    return Task(task.sentence, task.positions[start:end], (), forbidden, built)


def _labelled(wanted: Span, parser: Parser, task: Task) -> Span:
    if wanted.label != ANY:
        return wanted
    for label in (*task.sentence.scheme.noun_phrases, *parser.categories):
        if (
            label in parser.categories
            and not as_part(label)
            and not task.forbids(wanted._replace(label=label))
        ):
            return wanted._replace(label=label)
    positions = sorted(task.positions[wanted.start : wanted.end])
    raise ConstraintError(
        f"A phrase is required over the positions {positions}, but every category is forbidden."
    )
