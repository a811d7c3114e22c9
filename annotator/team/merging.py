"""Writing downloaded sentences into a working copy, without touching what it has yet to send."""

import json
from collections.abc import Collection, Iterator
from itertools import count

from annotator.project.codec import decode_tree, words_of
from annotator.project.storage.database import Statement
from annotator.project.storage.rows import AGREED, Revision, Row, SentenceRow, Version
from annotator.project.storage.storage import Storage, upserts
from annotator.project.storage.team_rows import (
    Access,
    Boundary,
    Download,
    SharedEdit,
    SharedRevision,
    SharedSentence,
)
from annotator.project.storage.working_copy import (
    Alternative,
    Head,
    Holding,
    RevisionName,
    clearing,
    storing,
    unqueued,
)
from annotator.team.news import Inbox, Seen


def unreadable(download: Download) -> list[SharedRevision]:
    """The present revisions that hold no tree. Any client can write to the server, not only this one."""
    present = {(edit.annotator, edit.revision) for edit in (*download.versions, *download.alternatives)}
    return [
        each for each in download.revisions if (each.annotator, each.id) in present and not _is_sound(each)
    ]


def _is_sound(revision: SharedRevision) -> bool:
    try:
        tree = decode_tree(revision.tree)
        tree.validate()
        has_labels = all(isinstance(node.label + node.edge, str) for node in tree.nodes.values())
        return has_labels and bool(words_of(tree)) and isinstance(json.loads(revision.state), dict)
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
        return False


class Merge:
    """Of one download. Make it and call `write` within `ProjectFile.exclusive`.

    `asked` are the keys that were asked for, and `whole` those that came with all their history.
    """

    def __init__(
        self, storage: Storage, inbox: Inbox, asked: Collection[int], whole: Collection[int]
    ) -> None:
        self._storage, self._copy, self._inbox = storage, storage.working_copy, inbox
        self._own, self._asked, self._whole = self._copy.copy().annotator, asked, whole
        self._holdings: dict[int, Holding] = {
            row.sentence: row for row in self._copy.of_sentences(Holding, asked)
        }
        self._queued = storage.queue.sentences()
        self._statements: list[Statement] = []
        self._heads: dict[tuple[int, str], Head] = {}
        self._ids: dict[tuple[str, str | None], int] = {}
        self._consulted: set[int] = set()
        self.postponed = storage.queue.changing(asked)  # the server has not had their last edits
        self.incomplete: set[int] = set()  # these must be downloaded again, with all their history

    def write(self, download: Download, broken: Collection[SharedRevision]) -> None:
        sentences = self._accepted(download)
        keys = {each.row.id for each in sentences}
        self._consulted = {each.row.id for each in sentences if each.access is Access.CONSULT}
        renewed = {key for key in keys & self._holdings.keys() if self._is_renewed(key)}
        self._statements += self._copy.forgetting_versions(renewed) if renewed else []
        kept = (keys & self._holdings.keys()) - renewed
        self._heads = {(head.sentence, head.annotator): head for head in self._copy.of_sentences(Head, kept)}

        places = {each.row.place for each in sentences}
        self._add(*(original for original in download.originals if original.place in places))
        for sentence in sentences:
            self._sentence(sentence)
        revisions = [each for each in download.revisions if each.sentence in keys]
        if broken:
            revisions = [self._stand_in(each, download) if each in broken else each for each in revisions]
        self._revisions(revisions, kept)
        self._versions(download, keys - self.postponed)
        self._statements += [
            storing(each) for each in download.boundaries if not {each.first, each.second} & self.incomplete
        ]
        self._storage.write(unqueued(self._statements))
        self._inbox.news.sentences |= renewed
        for key in renewed:
            self._inbox.seen.pop(key, None)

    def _add(self, *rows: Row) -> None:
        self._statements += upserts(rows)

    def _is_renewed(self, key: int) -> bool:
        """Whether what the copy has of it gives way to the download altogether."""
        has_other_use = self._holdings[key].access != Access.EDIT or key in self._consulted
        return has_other_use and key not in self._queued

    def _accepted(self, download: Download) -> list[SharedSentence]:
        """Withdraws the sentences that the server no longer gives, and sets aside those that came in part."""
        given = {
            each.row.id: each
            for each in download.sentences
            if each.access is Access.EDIT or each.row.id not in self._queued
        }
        is_curating = self._own == AGREED  # a sentence that was just split off is not there yet
        withdraw(self._storage, self._inbox, [] if is_curating else self._holdings.keys() - given.keys())
        is_on_its_way = self._queued - self._storage.queue.held()
        for key, sentence in given.items():
            has_other_use = key in self._holdings and self._holdings[key].access != sentence.access
            if has_other_use and (key not in self._whole or key in is_on_its_way):
                self.incomplete.add(key)
        for boundary in download.boundaries:
            if boundary.is_void and self._copy.rows(Boundary, "id = ? AND NOT is_void", boundary.id):
                self._take_back(boundary)
        return [sentence for key, sentence in given.items() if key not in self.incomplete]

    def _take_back(self, boundary: Boundary) -> None:
        """This copy's split or join came second. Both sentences are fetched afresh."""
        keys = {boundary.first, boundary.second}
        self.incomplete |= keys
        withdraw(self._storage, self._inbox, keys)
        self._statements.append(storing(boundary))
        self._inbox.news.notices.append(
            f"Another curator split or joined “{boundary.first_words[:40]}…” before you did. "
            "Their change holds, and your edits there stay in the history."
        )

    def _sentence(self, sentence: SharedSentence) -> None:
        key, news = sentence.row.id, self._inbox.news
        held = self._holdings.get(key)
        if held and key in self.postponed:
            sentence = sentence._replace(boundary=held.boundary)
        elif not held or sentence.row != self._storage.get(SentenceRow, key):
            self._add(sentence.row)
            news.listing |= sentence.access is Access.EDIT
        if held and held.boundary != sentence.boundary:
            self._note_change(key)
            self._statements.append(self._copy.outdating(key))
        if held != (holding := Holding(key, sentence.access, sentence.boundary)):
            self._statements.append(storing(holding))
            news.listing |= held is not None

    def _note_change(self, key: int) -> None:
        """Of what the editor shows."""
        if held := self._holdings.get(key):
            head = self._heads.get((key, self._own), Head(key, self._own, None, held.boundary))
            self._inbox.seen.setdefault(key, Seen(self._storage.get(Version, key, self._own), head))
            self._inbox.news.sentences.add(key)

    def _stand_in(self, revision: SharedRevision, download: Download) -> SharedRevision:
        [row] = [each.row for each in download.sentences if each.row.id == revision.sentence]
        original = next((each.tree for each in download.originals if each.place == row.place), None)
        self._inbox.news.notices.append(
            f"What “{revision.author}” wrote for sentence {row.name} is no tree, and is left out."
        )
        return revision._replace(
            tree=row.tree or original or self._storage.sources.first_tree(row.id), state="{}"
        )

    # Revisions get this copy's own numbers

    def _revisions(self, revisions: list[SharedRevision], kept: set[int]) -> None:
        partners = {each.partner for each in revisions if each.partner and each.partner not in self._asked}
        names = self._copy.of_sentences(RevisionName, kept | partners)
        self._ids = {(name.annotator, name.id): name.revision for name in names}
        known = set(self._ids)
        new = [each for each in revisions if (each.annotator, each.id) not in known]
        numbers = count(self._storage.reserve_revision_ids(len(new)))
        batches: dict[tuple[str | None, str], int] = {}
        for each in new:
            number = self._ids[each.annotator, each.id] = next(numbers)
            name = RevisionName(number, each.sentence, each.annotator, each.id, each.batch, each.author)
            self._statements.append(storing(name))
        for each in revisions:
            number = self._ids[each.annotator, each.id]
            if each.batch and (each.batch, each.author) not in batches:
                batches[each.batch, each.author] = self._copy.local_batch(each.batch, each.author) or number
            if each.sentence not in self.postponed or (each.annotator, each.id) not in known:
                self._add(self._revision(each, number, batches.get((each.batch, each.author))))

    def _revision(self, shared: SharedRevision, number: int, batch: int | None) -> Revision:
        content = shared.time, shared.action, shared.tree, shared.state
        if shared.sentence in self._consulted:  # it stands where the annotator's own version would
            return Revision(number, shared.sentence, self._own, None, *content, own=0)
        parent = self._ids.get((shared.annotator, shared.parent))
        return Revision(
            *(number, shared.sentence, shared.annotator, parent if parent and parent < number else None),
            *content,
            partner=shared.partner if shared.annotator == AGREED else None,  # only curators can undo a split
            partner_revision=self._ids.get((shared.annotator, shared.partner_revision)),
            partner_hidden=shared.partner_hidden,
            batch=batch,
            own=None if shared.own is None else self._ids.get((shared.annotator, shared.own), 0),
            status_before=shared.status_before,
        )

    def _versions(self, download: Download, keys: set[int]) -> None:
        for edit in download.versions:
            if edit.sentence in keys:
                self._version(edit)
        old = set(self._copy.of_sentences(Alternative, keys))
        new = set(self._alternatives(download, keys))
        self._statements += [clearing(Alternative, sentence=each.sentence, id=each.id) for each in old - new]
        self._statements += map(storing, new)
        self._inbox.news.questions |= old != new

    def _version(self, edit: SharedEdit) -> None:
        key = edit.sentence
        annotator = self._own if key in self._consulted else edit.annotator
        head = self._heads.get((key, annotator))
        if head and head.edit == edit.id:
            return
        if annotator == self._own:
            self._note_change(key)
        else:
            self._inbox.news.colleagues = True
        revision, *undone = (self._ids.get((edit.annotator, each)) for each in (edit.revision, *edit.undone))
        self._add(
            Version(key, annotator, revision, json.dumps([*filter(None, undone)]), edit.status, edit.words)
        )
        self._statements.append(storing(Head(key, annotator, edit.id, edit.boundary)))

    def _alternatives(self, download: Download, keys: set[int]) -> Iterator[Alternative]:
        for each in download.alternatives:
            if each.sentence in keys and (revision := self._ids.get((each.annotator, each.revision))):
                content = each.status, each.words, each.boundary, each.time, each.author
                yield Alternative(each.id, each.sentence, each.annotator, revision, *content)


def withdraw(storage: Storage, inbox: Inbox, keys: Collection[int]) -> None:
    """They leave the list and cannot be changed. The fetcher removes them once the project knows."""
    holdings = storage.working_copy.of_sentences(Holding, keys) if keys else []
    if going := {each.sentence for each in holdings if each.access != Access.WITHDRAWN}:
        storage.write([storage.working_copy.withdrawing(going)])
        inbox.in_use |= going
        inbox.news.listing = True
