"""The order of all sentences. A large project notes it down, because finding it reads the whole list.

Sentences are only ever added, hidden and shown again, and never change places. So a note that is out of
date can be mended from these changes alone.
"""

import json
from collections.abc import Collection
from contextlib import suppress

from annotator.project.errors import SaveError
from annotator.project.key_runs import KeyRuns
from annotator.project.storage.rows import Setting
from annotator.project.storage.storage import Storage, upserts

SETTING = "order"
NOTED_FROM = 100_000  # sentences
_MOST_MENDED = 100  # new sentences; with more, reading the list is quicker


def note(keys: KeyRuns, hidden: Collection[int] = ()) -> Setting:
    runs = [(run.start, run.stop) for run in keys.runs]
    return Setting(SETTING, json.dumps({"runs": runs, "hidden": sorted(hidden)}))


def keys_in_order(storage: Storage) -> KeyRuns:
    sentences = storage.sentences
    count = sentences.count()
    if count < NOTED_FROM or storage.working_copy.exists():  # a team's sentences arrive in any order
        return KeyRuns(sentences.runs())
    noted, hidden = storage.get(Setting, SETTING), sentences.hidden()
    keys = _mended(storage, noted, hidden) if noted else None
    if keys is None or len(keys) != count:
        keys = KeyRuns(sentences.runs())
    if noted != (noted := note(keys, hidden)):
        with suppress(SaveError):
            storage.write(upserts([noted]))
    return keys


def _mended(storage: Storage, noted: Setting, hidden: set[int]) -> KeyRuns | None:
    """None if the note is of no use."""
    sentences = storage.sentences
    try:
        content = json.loads(noted.value)
        keys, were_hidden = KeyRuns(range(*run) for run in content["runs"]), set(content["hidden"])
        highest = max(were_hidden | {run[-1] for run in keys.runs})
        added = range(highest + 1, sentences.next_key())
        if len(added) + len(were_hidden - hidden) > _MOST_MENDED:
            return None
        keys = keys.without(hidden)
        for key in sentences.in_order({*added, *were_hidden} - hidden):
            previous = sentences.neighbour(key, -1)
            keys = keys.inserted(0 if previous is None else keys.index(previous) + 1, key)
    except (ValueError, TypeError, KeyError):
        return None
    return keys
