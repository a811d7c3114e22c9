"""Taking the work done in a project over into a fresh import of its changed source."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from annotator.project import folders, removing
from annotator.project.adding import Addition
from annotator.project.own_scheme import copy_scheme
from annotator.project.project import Project
from annotator.project.storage.rows import Status


class Carried(NamedTuple):
    taken: int
    left: int  # changed in the source, split or joined: these stay in the old project only


def carry_over(old: Project, new: Project) -> Carried:
    """A sentence keeps its annotation and status if its text in the source is still the same.

    What was pasted into the old project is added, and what was removed from it is removed again.
    """
    if pasted := list(old.originals.pasted()):
        Addition(new).add_text(pasted)
        new.reload()
    folders.note_folders(new, folders.imported_folders(old))
    new.set_setting(folders.IGNORED, old.setting(folders.IGNORED, []))
    copy_scheme(old, new)
    removed = set(removing.removed_keys(old))
    touched = set(old.ids([status for status in Status if status != Status.UNTOUCHED]))
    touched |= old.storage.history.edited(old.annotator)
    portable = (touched | removed) - old.storage.history.split_or_joined()
    texts = {text for key, text in _texts(old) if key in portable}
    old_keys = {mark: key for key, mark in _marks(old, texts) if key in portable}
    pairs = [(old_keys[mark], key) for key, mark in _marks(new, texts) if mark in old_keys]
    for old_key, key in pairs:
        sentence = old.sentence(old_key)
        if sentence.can_undo:
            tree = replace(sentence.tree, id=new.summary(key).name)
            new.save(key, tree, sentence.state, "carry over")
        new.set_status(key, sentence.status)
        if old_key in removed and len(new) > 1:
            removing.remove(new, key)
    taken = sum(old_key in touched for old_key, _ in pairs)
    return Carried(taken, len(touched) - taken)


def _texts(project: Project) -> Iterator[tuple[int, bytes]]:
    last_place = None
    for original, key, _ in project.storage.sources.parts():
        if key is not None and original.place != last_place:
            yield key, original.text
        last_place = original.place


def _marks(project: Project, wanted: set[bytes]) -> Iterator[tuple[int, tuple[bytes, int]]]:
    """Sentences that read the same are told apart by their order."""
    seen: Counter[bytes] = Counter()
    for key, text in _texts(project):
        if text in wanted:
            seen[text] += 1
            yield key, (text, seen[text])
