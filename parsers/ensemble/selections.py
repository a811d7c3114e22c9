"""The readings of a selection: by the partial parser, or by a full parser where it holds a clause."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from parsers.decoding.candidates import Masked, NBest, candidates, n_best_list, pooled
from parsers.decoding.solving import solve
from parsers.decoding.task import ANY, Built, Parser, Reading, Task
from parsers.models.structural.clauses import clause_probability
from parsers.trees.constituent import Span

_NEGLIGIBLE = 0.1  # a parser with no more than this share in the answer is not asked
_CONTEXT = 20  # the words on each side that the full parser parses along with the selection
_FULL_PARSES = 10


def fill(selection: Task, parts: Mapping[str, Any], count: int) -> NBest:
    """Each candidate is one phrase over all tokens."""
    task = replace(selection, required=[Span(ANY, 0, len(selection))])
    share = clause_probability(parts["clauses"], task.sentence, sorted(task.positions))
    if any(built.label in task.sentence.scheme.clauses for built in task.built):
        share = 1.0
    share = 0.0 if share < _NEGLIGIBLE else 1.0 if share > 1 - _NEGLIGIBLE else share

    answers: list[tuple[NBest, float]] = []
    if share < 1:
        answers.append((parts["fill"].decide(parts, task, count), 1 - share))
    if share > 0:
        networks = [parts[role] for role in parts["fill"].members.networks]  # they read the context anyway
        found = solve(networks[0], task, max(_FULL_PARSES, 2 * count)) if networks else None
        answers.append(
            (n_best_list(candidates(task, found or _in_context(parts["maxent"], task, count))), share)
        )
    marginals: Counter[Masked] = Counter()
    for answer, weight in answers:
        marginals.update({phrase: marginal * weight for phrase, marginal in answer.marginals.items()})
    weighted = (
        each._replace(probability=each.probability * weight)
        for answer, weight in answers
        for each in answer.candidates
    )
    return NBest(pooled(weighted), marginals)


def _in_context(parser: Parser, task: Task, count: int) -> list[Reading]:
    """A full parser expects sentences: give it the words around too, and keep what is inside."""
    content = task.sentence.content
    before = [position for position in content if position < min(task.positions)][-_CONTEXT:]
    after = [position for position in content if position > max(task.positions)][:_CONTEXT]
    start, end = len(before), len(before) + len(task)
    built = [Built(label, a + start, b + start, head + start, flat) for label, a, b, head, flat in task.built]
    whole = Task(task.sentence, [*before, *task.positions, *after], [Span(ANY, start, end)], (), built)
    readings = []
    for reading in solve(parser, whole, max(_FULL_PARSES, 2 * count)):
        spans = [
            Span(label, a - start, b - start) for label, a, b in reading.spans if start <= a and b <= end
        ]
        readings.append(replace(reading, spans=spans, tags=reading.tags[start:end]))
    return readings
