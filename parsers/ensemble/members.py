"""The members of an ensemble, and the order in which they run."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress, repeat
from operator import contains
from typing import NamedTuple, cast

from parsers.decoding.candidates import Candidate, candidates
from parsers.decoding.solving import solve, solve_all
from parsers.decoding.task import ANY, Parser, Reading, Task
from parsers.ensemble.pooling import Pool, pool
from parsers.models.network.decoder import SpanDecoder
from parsers.models.network.parser import Network
from parsers.trees.constituent import Span
from parsers.trees.splitting import as_part

_PRUNING_MARGIN = 7.0  # how far a log probability may fall behind the best of its list
_CONFIDENT = 0.9  # the mean probability from which a span is kept by guided members


@dataclass
class _Poll:
    """The n-best lists that the members have given for a task so far."""

    task: Task
    decoders: Sequence[SpanDecoder]
    proposed: list[list[Candidate]] = field(default_factory=list)
    scored: list[list[Candidate]] = field(default_factory=list)


class Members(NamedTuple):
    """Parsers by their roles in the model, each with the length of its n-best list."""

    unguided: Mapping[str, int]  # these run first
    guided: Mapping[str, int] = {}  # to save time, these keep the spans that earlier members are sure of
    scorers: Mapping[str, int] = {}  # these only add evidence for phrases, and propose no candidates
    risk_weight: float = 0.0  # the log probability that each expected error costs, for the first place
    networks: Mapping[str, int] = {}  # these run unguided, and also score every candidate

    @property
    def proposers(self) -> list[str]:
        return [*self.unguided, *self.networks, *self.guided]

    def decoders(self, parsers: Mapping[str, Parser], tasks: Sequence[Task]) -> list[list[SpanDecoder]]:
        """[task, network]. A task without tokens has none."""
        read = [task for task in tasks if len(task)]
        found = [iter(cast(Network, parsers[role]).decoders(read)) for role in self.networks]
        return [list(map(next, found)) if len(task) else [] for task in tasks]

    def pools(
        self,
        parsers: Mapping[str, Parser],
        tasks: Sequence[Task],
        count: int = 1,
        decoders: Sequence[Sequence[SpanDecoder]] = (),
    ) -> list[Pool]:
        """Each member runs over all tasks in turn, so that its model stays in the processor's cache.

        Only the first member is asked for `count` candidates, if that is more than usual.
        """
        polls = [_Poll(*each) for each in zip(tasks, decoders or self.decoders(parsers, tasks), strict=True)]
        for number, (role, length) in enumerate(self.unguided.items()):
            fewest = 1 if number else count
            for poll, found in zip(polls, solve_all(parsers[role], tasks, max(length, fewest)), strict=True):
                poll.proposed.append(_shortlist(poll.task, found, length, fewest))
        worded = [poll for poll in polls if len(poll.task)]  # punctuation alone has one reading
        for poll in worded:
            for decoder, length in zip(poll.decoders, self.networks.values(), strict=True):
                poll.proposed.append(_shortlist(poll.task, decoder.readings(length), length))
        narrowed = [_guided(poll.task, poll.proposed, poll.decoders) for poll in worded if self.guided]
        for role, length in self.guided.items():
            parser = parsers[role]
            for poll, task in zip(worded, narrowed, strict=True):
                is_able = all(span.label in (ANY, *parser.categories) for span in poll.task.required)
                found = parser.search(task, length, False) if is_able else []
                poll.proposed.append(_shortlist(poll.task, found, length))
        for role, length in self.scorers.items():
            for poll in worded:
                free = replace(poll.task, required=(), forbidden=())
                poll.scored.append(_shortlist(free, solve(parsers[role], free, length), length))
        return [pool(poll.proposed, poll.scored, [each.score for each in poll.decoders]) for poll in polls]


def _shortlist(task: Task, readings: Sequence[Reading], length: int, fewest: int = 1) -> list[Candidate]:
    worthwhile = sum(reading.score > readings[0].score - _PRUNING_MARGIN for reading in readings[:length])
    return candidates(task, readings[: max(worthwhile, fewest)]) if readings else []


def _places(spans: Sequence[Span]) -> set[tuple[int, int]]:
    return {(start, end) for label, start, end in spans if not as_part(label)}


def _guided(task: Task, lists: Sequence[Sequence[Candidate]], decoders: Sequence[SpanDecoder]) -> Task:
    """The task with the confident spans required. No two cross, as some reading has both.

    Where a network gives a span no chance, and no list has it, the chart parsers need not try it.
    """
    shares = [each.probability / len(lists) for found in lists for each in found]
    places = [_places(each.reading.spans) for found in lists for each in found]
    listed = set[tuple[int, int]]().union(*places)
    taken = {span[1:] for span in task.required}
    confident = (
        Span(ANY, start, end)
        for start, end in sorted(listed - taken)
        if 1 < end - start < len(task)
        and sum(compress(shares, map(contains, places, repeat((start, end))))) > _CONFIDENT
    )
    required = sorted((*task.required, *confident), key=lambda span: span.end - span.start)
    if not decoders:
        return replace(task, required=required)
    plausible = decoders[0].plausible()
    for place in listed:
        plausible[place] = True
    return replace(task, required=required, plausible=plausible)
