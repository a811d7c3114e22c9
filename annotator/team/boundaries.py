"""What splitting and joining sentences does to other people's versions.

A curator's split or join is a `Boundary`, which changes the list for everybody. Nobody may write to another's
version, so each working copy cuts or joins its own annotator's trees when it hears of the boundary, and sends
that as an edit. This way it also reaches edits that were made offline in the meantime. A curator's copy does
the same to the others' trees, for itself alone, so that curation need not wait until they next connect.

The trees from before stay in the history, and come back if the curator undoes the split or join.
"""

import time
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import accumulate

from annotator.editing.words import join_sentences, split_sentence
from annotator.project.codec import decode_tree, encode_tree, words_of
from annotator.project.storage.database import Statement
from annotator.project.storage.rows import Revision, Row, SentenceRow, Status, Version
from annotator.project.storage.storage import Storage, upserts
from annotator.project.storage.team_rows import Access, Boundary
from annotator.project.storage.working_copy import Head, Holding, RevisionName, storing, unqueued
from annotator.team.copies import new_token
from annotator.team.news import Inbox, Seen
from parsers.trees import Tree

_SPLIT, _JOIN = "split by a curator", "joined by a curator"


def cut(tree: Tree, first_words: str, second_words: str, second_name: str) -> tuple[Tree, Tree]:
    """Split where these two texts meet, though the tree may spell or divide its words otherwise."""
    if len(tree.words) < 2:
        return tree, Tree.from_words(second_words.split(), id=second_name)
    first, second = ("".join(text.split()) for text in (first_words, second_words))
    spellings = ["".join(word.text.split()) for word in tree.words]
    blocks = SequenceMatcher(None, first + second, "".join(spellings), autojunk=False).get_matching_blocks()
    block = next(each for each in blocks if each.a + each.size >= len(first))
    offset = block.b + max(len(first) - block.a, 0)
    ends = list(accumulate(map(len, spellings[:-1])))
    position = min(range(len(ends)), key=lambda index: abs(ends[index] - offset)) + 1
    head, tail = split_sentence(tree, tree.words[position].id)
    return head, replace(tail, id=second_name)


def new_boundary(storage: Storage, first: Version, second: Version, name: str, is_join: bool) -> Boundary:
    """Of the curator's two versions, it takes only the words: annotators must not begin with their trees."""
    copy, keys = storage.working_copy, (first.sentence, second.sentence)
    present = [storage.sources.first_tree(key) for key in keys]
    for earlier in copy.boundaries_between(*keys):  # undo brings back exactly what there was
        trees = [earlier.first_tree, earlier.second_tree, earlier.whole_tree]
        if present == trees[:2] if is_join else present[0] == trees[2]:
            break
    else:
        if is_join:
            trees = [*present, encode_tree(join_sentences(*map(decode_tree, present)))]
        else:
            own_words = first.words if first.revision else first.words.removesuffix(second.words)
            parts = cut(decode_tree(present[0]), own_words, second.words, name)
            trees = [*map(encode_tree, parts), present[0]]
    bases = {each.sentence: each.boundary for each in copy.of_sentences(Holding, keys)}
    return Boundary(
        *(new_token(), is_join, *keys, bases.get(keys[0]), bases.get(keys[1]), name),
        first_tree=trees[0],
        second_tree=trees[1],
        whole_tree=trees[2],
        first_words=words_of(decode_tree(trees[0])),
        second_words=words_of(decode_tree(trees[1])),
        number=copy.next_boundary_number(),
    )


def changing_the_list(storage: Storage, boundary: Boundary, annotator: str) -> list[Statement]:
    """What the server will do with a boundary, done here at once."""
    first, second = (storage.get(SentenceRow, key) for key in (boundary.first, boundary.second))
    assert first
    statements = []
    if second is None:
        second = SentenceRow(boundary.second, first.place, first.part + 1, 0, boundary.second_name, "", None)
        statements.append(storage.sentences.making_room(first.place, first.part))
    if boundary.is_join:
        words = f"{boundary.first_words} {boundary.second_words}"
        rows = first._replace(tree=boundary.whole_tree, words=words), second._replace(hidden=1)
    else:
        rows = (
            first._replace(tree=boundary.first_tree, words=boundary.first_words),
            second._replace(tree=boundary.second_tree, words=boundary.second_words, hidden=0),
        )
    for row in rows:
        statements += [*upserts([row]), storing(Holding(row.id, Access.EDIT, boundary.id))]
        statements.append(storage.working_copy.passing(row.id, annotator, boundary.id))
    return [*unqueued(statements), storing(boundary), storage.queue.adding("boundary", first.id, boundary.id)]


def carry_boundaries(storage: Storage, inbox: Inbox) -> None:
    """Bring each version up to the present list. Call it within `ProjectFile.exclusive`."""
    while uncarried := storage.working_copy.uncarried():
        for boundary, annotator in uncarried:
            if boundary.number == uncarried[0][0].number:
                _Carrying(storage, boundary, annotator).write(inbox)


class _Carrying:
    """Of one boundary into one annotator's versions."""

    def __init__(self, storage: Storage, boundary: Boundary, annotator: str) -> None:
        self._storage, self._boundary, self._annotator = storage, boundary, annotator
        copy, keys = storage.working_copy, (boundary.first, boundary.second)
        editable = {each.sentence for each in copy.of_sentences(Holding, keys) if each.access == Access.EDIT}
        self._heads = {
            each.sentence: each for each in copy.of_sentences(Head, editable) if each.annotator == annotator
        }
        # A version that was made after the boundary fits already.
        self._open = [
            key for key in keys if key in editable and copy.is_before(self._heads.get(key), boundary)
        ]
        self._first, self._second = (
            storage.get(Version, key, annotator) if key in self._open else None for key in keys
        )
        self._rows: list[Row] = []

    def write(self, inbox: Inbox) -> None:
        copy, boundary = self._storage.working_copy, self._boundary
        if boundary.is_join and boundary.first in self._open and (self._first or self._second):
            self._join()
        elif not boundary.is_join and self._first:
            self._split(self._first)
        keys = {row.sentence for row in self._rows if isinstance(row, Version)}
        keys |= self._heads.keys() & self._open
        statements = [
            *(copy.passing(key, self._annotator, boundary.id) for key in keys),
            *upserts(self._rows),
        ]
        if self._annotator == copy.copy().annotator:
            for key in keys & self._heads.keys():
                inbox.seen.setdefault(
                    key, Seen(self._storage.get(Version, key, self._annotator), self._heads[key])
                )
            inbox.news.sentences |= keys
        else:
            revisions = [row for row in self._rows if isinstance(row, Revision)]
            names = [
                RevisionName(row.id, row.sentence, row.annotator, new_token(), None, row.annotator)
                for row in revisions
            ]
            statements = unqueued([*statements, *map(storing, names)])
            inbox.news.colleagues = True
        self._storage.write(statements)

    def _split(self, version: Version) -> None:
        boundary, revision = self._boundary, self._revision(version)
        words: list[str] = [boundary.first_words, boundary.second_words]
        trees: tuple[Tree | None, Tree | None] = None, None
        if revision:
            trees = parts = cut(decode_tree(revision.tree), words[0], words[1], boundary.second_name)
            words = [words_of(part) for part in parts]
        second_words = self._second.words if self._second else boundary.second_words
        if second_words == words[1] and self._restore(version, _JOIN, words[0], boundary.first_words):
            self._rows += [self._second] if self._second else []
            return
        self._put(boundary.first, trees[0], version.status, words[0], _SPLIT, version.revision)
        if boundary.second in self._open:
            self._put(boundary.second, trees[1], version.status, words[1], _SPLIT, None)

    def _join(self) -> None:
        boundary, versions = self._boundary, (self._first, self._second)
        first, second = map(self._revision, versions)
        trees = first.tree if first else boundary.first_tree, second.tree if second else boundary.second_tree
        tree = join_sentences(*map(decode_tree, trees))
        words, is_as_cut = words_of(tree), second is not None and second.action == _SPLIT
        if not (self._first and is_as_cut and self._restore(self._first, _SPLIT, words, "")):
            statuses = {version.status if version else Status.UNTOUCHED for version in versions}
            status = statuses.pop() if len(statuses) == 1 else Status.IN_PROGRESS
            before = first.id if first else None
            self._put(boundary.first, tree if first or second else None, status, words, _JOIN, before)

    def _revision(self, version: Version | None) -> Revision | None:
        return self._storage.get(Revision, version.revision) if version else None

    def _restore(self, version: Version, action: str, words: str, starting_words: str) -> bool:
        """If the boundary undoes that action, and nothing was edited since, the tree before comes back."""
        carried = self._revision(version)
        if not carried or carried.action != action:
            return False
        before = self._storage.get(Revision, carried.partner_revision)
        if words != (words_of(decode_tree(before.tree)) if before else starting_words):
            return False
        self._rows.append(version._replace(revision=carried.partner_revision, undone="[]", words=words))
        return True

    def _put(
        self, key: int, tree: Tree | None, status: str, words: str, action: str, before: int | None
    ) -> None:
        """The revision has no parent: undo must not bring back words that are now another sentence's.

        Its `partner_revision` is the one `before`.
        """
        number = None
        if tree:
            number, words = self._storage.reserve_revision_ids(1), words_of(tree)
            content = time.time(), action, encode_tree(tree), "{}"
            self._rows.append(Revision(number, key, self._annotator, None, *content, partner_revision=before))
        self._rows.append(Version(key, self._annotator, number, "[]", status, words))
