"""The parsers of a committee, and the order in which they are heard."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, cast

from parsers.decoding.candidates import Candidate, candidates
from parsers.decoding.solving import solve
from parsers.decoding.task import ANY, Parser, Reading, Task
from parsers.ensemble.pooling import Pool, pool
from parsers.models.network.parser import Network
from parsers.trees.constituent import Span
from parsers.trees.splitting import as_part

_HOPELESS = 7.0  # how far a log probability may fall behind the best of its list
_SETTLED = 0.9  # the leaders' mean probability of a span


class Seats(NamedTuple):
    """Parsers by their roles in the model, each with the length of its list."""

    leaders: Mapping[str, int]
    followers: Mapping[
        str, int
    ]  # they keep the spans that the leaders are sure of, which saves them most work
    witnesses: Mapping[str, int]  # they judge phrases, but their readings are no answers to the task
    caution: float = 0.0  # for the first place, what a likely error costs a candidate, as a log probability
    judges: Mapping[str, int] = {}  # networks: they lead too, and give every candidate a score

    @property
    def proposers(self) -> list[str]:
        return [*self.leaders, *self.judges, *self.followers]

    def hear(self, parsers: Mapping[str, Parser], task: Task, count: int = 1) -> Pool:
        """The first leader alone is asked for `count` candidates, if that is more than usual."""
        lists: list[list[Candidate]] = []
        for role, length in self.leaders.items():
            fewest = 1 if lists else count
            lists.append(_shortlist(task, solve(parsers[role], task, max(length, fewest)), length, fewest))
        if not len(task):  # punctuation alone has one reading, so nobody else need be heard
            return pool(lists, [], [])
        opinions = [cast(Network, parsers[role]).opinion(task) for role in self.judges]
        for opinion, length in zip(opinions, self.judges.values(), strict=True):
            lists.append(_shortlist(task, opinion.readings(length), length))
        guided = _guided(task, lists) if self.followers else task
        for role, length in self.followers.items():
            parser = parsers[role]
            is_able = all(span.label in (ANY, *parser.categories) for span in task.required)
            lists.append(_shortlist(task, parser.search(guided, length, False) if is_able else [], length))
        free = replace(task, required=(), forbidden=()) if task.required or task.forbidden else task
        witnessed = [_shortlist(free, solve(parsers[role], free, n), n) for role, n in self.witnesses.items()]
        return pool(lists, witnessed, [opinion.score for opinion in opinions])


def _shortlist(task: Task, readings: Sequence[Reading], length: int, fewest: int = 1) -> list[Candidate]:
    worthwhile = sum(reading.score > readings[0].score - _HOPELESS for reading in readings[:length])
    return candidates(task, readings[: max(worthwhile, fewest)]) if readings else []


def _guided(task: Task, lists: Sequence[Sequence[Candidate]]) -> Task:
    """The task with the settled spans required. No two cross, as some reading has both."""
    support: dict[tuple[int, int], float] = defaultdict(float)
    for candidate in (each for found in lists for each in found):
        for place in {span[1:] for span in candidate.reading.spans if not as_part(span[0])}:
            support[place] += candidate.probability / len(lists)
    taken = {span[1:] for span in task.required}
    settled = (
        Span(ANY, start, end)
        for (start, end), share in support.items()
        if share > _SETTLED and 1 < end - start < len(task) and (start, end) not in taken
    )
    return replace(task, required=sorted((*task.required, *settled), key=lambda span: span.end - span.start))
