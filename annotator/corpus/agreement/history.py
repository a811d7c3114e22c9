"""Who changed what in a version of a sentence, and when."""

import base64
import json
import zlib
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from annotator.corpus.agreement.differences import Difference, differences
from annotator.corpus.agreement.matching import A, Alignment, B
from annotator.corpus.agreement.pairing import differing_words
from annotator.corpus.agreement.versions import AGREED
from annotator.project.codec import decode_tree
from annotator.project.snapshot import Snapshot
from annotator.project.storage.rows import Revision
from parsers.trees import Tree

TAKE_IN = "take in"
_FILE, _EDITS = "taken_from", "taken_edits"
"""In the state of a revision that was taken in: the file's name, and the edits made in that project."""
_LISTED = 6


class Step(NamedTuple):
    """One edit."""

    annotator: str
    time: float
    action: str
    tree: Tree
    differences: list[Difference]  # A is the tree before, and B this one
    description: str


def origin(file_name: str, edits: list[Revision]) -> dict[str, str]:
    """What to add to the state of a version that is taken in.

    The edits are compressed. Each tree is much like the one before, so all take little more room than one.
    """
    packed = zlib.compress(json.dumps([(each.time, each.action, each.tree) for each in edits]).encode())
    return {_FILE: file_name} | ({_EDITS: base64.b64encode(packed).decode()} if edits else {})


def history(snapshot: Snapshot, key: int, name: str) -> list[Step]:
    """The edits that led to a person's version or to the AGREED one, oldest first."""
    steps, before = [], snapshot.first_tree(key)
    for annotator, time, action, tree in _edits(snapshot.history(key, None if name == AGREED else name)):
        steps.append(Step(annotator, time, action, tree, *_changes(before, tree)))
        before = tree
    return steps


def _edits(revisions: list[Revision]) -> Iterator[tuple[str, float, str, Tree]]:
    """A project that is taken in again brings its earlier edits again. They are given once."""
    seen = set()
    for revision in revisions:
        state = json.loads(revision.state) if revision.action == TAKE_IN else {}
        for time, action, tree in _unpacked(state):
            if (time, tree) not in seen:
                seen.add((time, tree))
                yield revision.annotator, time, action, decode_tree(tree)
        action = f"taken in from {state[_FILE]}" if _FILE in state else revision.action
        yield revision.annotator, revision.time, action, decode_tree(revision.tree)


def _unpacked(state: Mapping[str, Any]) -> list[tuple[float, str, str]]:
    if _EDITS not in state:
        return []
    return list(json.loads(zlib.decompress(base64.b64decode(state[_EDITS]))))


def _changes(before: Tree, after: Tree) -> tuple[list[Difference], str]:
    if where := differing_words(before, after):
        return [], f"words: {where}"
    found = differences(Alignment(before, after))
    texts = [f"{each.kind} {each.words}: {each.texts[A]} → {each.texts[B]}" for each in found[:_LISTED]]
    if len(found) > _LISTED:
        texts = [f"{len(found):,} changes", *texts, "…"]
    if before.comments != after.comments:
        texts.append(f"comment: {' · '.join(after.comments) or 'none'}")
    return found, " · ".join(texts)
