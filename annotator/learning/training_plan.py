"""Which done sentences an update learns from, and which it is checked on."""

import random
import zlib
from collections.abc import Collection, Sequence
from typing import NamedTuple

from annotator.project.snapshot import Record

HELD_OUT_EVERY = 10
MOST_HELD_OUT = 40
"""Beyond these, the earliest that were held out are learnt after all."""
FEWEST_CHECKED = 8
CHEAP = 100
"""Up to so many sentences, learning all of them afresh takes no longer than adding some."""
GROWTH = 1.5
WITHDRAWN = 0.02


class TrainingPlan(NamedTuple):
    afresh: bool  # from the project's base model, or from nothing; else from its own model
    training: list[Record]
    checked: list[Record]
    learnt: list[Record]  # all that the new model will know


def fingerprint(record: Record) -> int:
    return zlib.crc32(record.encoded.encode("utf-8", "surrogatepass"))


def plan(done: Sequence[Record], known: Collection[int], last_afresh: int) -> TrainingPlan | None:
    """`known` holds the fingerprints of what the project's model has learnt. None if that is up to date.

    An update adds the new sentences to the model, with as many old ones to keep it balanced. It begins
    afresh whenever the treebank has grown by half, and when sentences must be unlearnt because they were
    changed or are no longer done.
    """
    unknown = [record for record in done if fingerprint(record) not in known]
    held_out = [record for record in unknown if record.key % HELD_OUT_EVERY == 0][-MOST_HELD_OUT:]
    if len(held_out) == len(done):
        held_out = []
    learnt = [record for record in done if record not in held_out]
    new = [record for record in unknown if record not in held_out]
    withdrawn = len(set(known).difference(map(fingerprint, learnt)))
    if not new and not withdrawn:
        return None
    # While few are held out, chance would decide. The latest that are learnt still expose a broken model.
    checked = held_out + learnt[::-1][: max(0, FEWEST_CHECKED - len(held_out))]
    size = len(learnt)
    if size <= CHEAP or size >= GROWTH * last_afresh or withdrawn > WITHDRAWN * size:
        return TrainingPlan(True, learnt, checked, learnt)
    old = [record for record in learnt if fingerprint(record) in known]
    revised = random.Random(size).sample(old, min(len(new), len(old)))
    return TrainingPlan(False, revised + new, checked, learnt) if new else None
