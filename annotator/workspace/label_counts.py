"""How often each label is used in the whole project: counted once in a thread, then kept up with edits."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from itertools import takewhile

from annotator.editing.editor import Editor
from annotator.project.label_usage import label_usage
from annotator.project.snapshot import Snapshot
from annotator.schemes.scheme import Usage
from annotator.workers.channel import Post
from parsers.trees.labels import labels_of


class LabelCounts:
    def __init__(self, editor: Editor, post: Post) -> None:
        self._editor, self._post = editor, post
        self.usage: Usage | None = None  # until it has been asked for and counted
        self._thread, self._is_closed = ThreadPoolExecutor(1), False
        self._counting: Future[Usage] | None = None
        self._then: Callable[[], None] = lambda: None
        self._seen = editor.sentence
        editor.changed.connect(self._follow)
        editor.reordered.connect(self.forget)

    def count(self, then: Callable[[], None]) -> None:
        """Unless that is done. `then` is called once it is."""
        self._then = then
        if self.usage is None and self._counting is None:
            changes = self._editor.project.changes
            self._counting = self._thread.submit(self._counted)
            self._counting.add_done_callback(lambda future: self._post(partial(self._take, future, changes)))

    def forget(self) -> None:
        self.usage = self._counting = None

    def close(self) -> None:
        self._is_closed = True
        self.forget()
        self._thread.shutdown(cancel_futures=True)

    def _counted(self) -> Usage:
        with Snapshot(self._editor.project.path) as snapshot:
            return label_usage(takewhile(lambda _: not self._is_closed, snapshot.blocks()))

    def _take(self, future: Future[Usage], changes: int) -> None:
        """An edit that came meanwhile may or may not have been counted, so the next call counts again."""
        if future is self._counting:
            self._counting = None
            if changes == self._editor.project.changes and not future.exception():
                self.usage = future.result()
                self._then()

    def _follow(self) -> None:
        before, now = self._seen, self._editor.sentence
        self._seen = now
        if self.usage and now is not before and now.key == before.key:
            for sentence, step in ((before, -1), (now, 1)):
                for node in sentence.tree.nodes.values():
                    for kind, label in labels_of(node):
                        self.usage[kind][label] += step
