"""The readings of a selection: by the partial parser, or by a full parser where it holds a clause."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from parsers.maxent.classifier import Classifier
from parsers.search.candidates import Candidate, candidates, pooled
from parsers.search.posing import Problem
from parsers.search.solving import solve
from parsers.search.task import ANY, Built, Parser, Reading, Task
from parsers.structural.clauses import clause_probability
from parsers.trees.constituent import Span

_NEGLIGIBLE = 0.05  # a parser with no more than this share in the answer is not asked
_CONTEXT = 20  # the words on each side that the full parser parses along with the selection
_FULL_PARSES = 10


def fill(
    problem: Problem, partial: Parser, full: Callable[[], Parser], clauses: Classifier, count: int
) -> list[Candidate]:
    """Each candidate is one phrase over all tokens. The full parser is loaded only if it is needed."""
    task = replace(problem.task, required=[Span(ANY, 0, len(problem.task))])
    share = clause_probability(clauses, task.sentence, sorted(task.positions))
    if any(built.label in task.sentence.scheme.clauses for built in task.built):
        share = 1.0
    share = 0.0 if share < _NEGLIGIBLE else 1.0 if share > 1 - _NEGLIGIBLE else share

    def weighted(readings: Sequence[Reading], weight: float) -> list[Candidate]:
        found = candidates(replace(problem, task=task), readings)
        return [replace(each, probability=each.probability * weight) for each in found]

    as_phrase = weighted(solve(partial, task, count), 1 - share) if share < 1 else []
    as_clause = weighted(_in_context(full(), task, count), share) if share > 0 else []
    return pooled(as_phrase + as_clause)


def _in_context(parser: Parser, task: Task, count: int) -> list[Reading]:
    """A full parser expects sentences: give it the words around too, and keep what is inside the selection."""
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
