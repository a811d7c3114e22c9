"""Where a taught network clearly prefers one tree, that is the first parse.

The other members mend about as much there as they spoil, and they take most of the time. So they need not
run at all when only the first parse is wanted.
"""

from parsers.decoding.candidates import Candidate, candidates
from parsers.decoding.task import Task
from parsers.models.network.decoder import SpanDecoder

_LEAD = 0.5  # in log probability, over the second tree


def clear_best(task: Task, decoder: SpanDecoder) -> Candidate | None:
    """Only of a sentence without constraints."""
    if task.required or task.forbidden or task.built:
        return None
    found = decoder.readings(2)
    is_clear = len(found) == 1 or (len(found) == 2 and found[0].score - found[1].score >= _LEAD)
    return candidates(task, found[:1])[0] if is_clear else None
