"""What the review pages and dialogs share: background jobs, the way to a result, and changes in bulk."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache, partial
from typing import Any

from annotator.corpus.background import Background
from annotator.corpus.context import Location
from annotator.editing.errors import EditError
from annotator.editing.nodes import terminals_below
from annotator.editing.selection import Selection
from annotator.gui.common.services import Services
from annotator.project.snapshot import Snapshot
from annotator.workspace.workspace import Workspace


class ReviewContext:
    def __init__(
        self,
        work: Workspace,
        services: Services,
        show_sentence: Callable[[int], None],
        reveal: Callable[[Sequence[int]], None],
        focus_tree: Callable[[], None],
    ) -> None:
        self.work, self.services, self.attempt = work, services, services.attempt
        self.show_sentence, self._reveal, self.focus_tree = show_sentence, reveal, focus_tree
        self.background = Background(work.client.post)
        self.tree = lru_cache(maxsize=256)(lambda key: work.project.sentence(key).tree)
        self.listeners: list[Callable[[int | None], None]] = []  # told which sentence changed; None is any
        work.editor.saved.connect(self._on_edit)

    def start(
        self,
        topic: str,
        job: Callable[[Snapshot], Iterable[Any]],
        on_item: Callable[[Any], None],
        on_end: Callable[[str], None],
    ) -> None:
        from annotator.corpus.jobs import in_project

        project = self.work.project
        self.background.start(
            topic, partial(in_project, project.path, not project.read_only, job), on_item, on_end
        )

    def go_to(self, location: Location) -> None:
        """Show the sentence. One node is selected, ready for an edit; several are only marked."""
        work = self.work
        if location.key not in work.project.listed():
            raise EditError("That sentence has been removed, or joined with another, since.")
        self.show_sentence(location.key)
        nodes = [node_id for node_id in location.nodes if node_id in work.editor.tree.nodes]
        if nodes:
            first = nodes[0] if len(nodes) == 1 else terminals_below(work.editor.tree, nodes)[0].id
            work.editor.select(Selection(first))
            work.found = {*location.others, *(nodes if nodes[1:] else ())}
            work.changed.emit()
            words = terminals_below(work.editor.tree, nodes)
            self._reveal([words[-1].id, words[0].id, first])

    @contextmanager
    def changing_many(self) -> Iterator[None]:
        """Around a batch. The editor first lets go of its last edit, which a late answer could amend."""
        editor = self.work.editor
        self.work.catch_up()
        editor.show(editor.key)
        try:
            yield
        finally:
            self.work.project.reload()
            editor.show(editor.key)
            editor.reordered.emit()
            self.tree.cache_clear()
            for listener in self.listeners:
                listener(None)

    def step_batch(self, forwards: bool) -> None:
        from annotator.corpus.changes import step_latest

        with self.changing_many():
            report = step_latest(self.work.project, forwards)
        self.work.say(report)

    def undo(self, forwards: bool = False) -> None:
        """Where a change to many sentences is next in the history, all of them follow."""
        from annotator.corpus.changes import step

        editor = self.work.editor
        if batch := self.work.project.batch_at(editor.key, forwards):
            with self.changing_many():
                report = step(self.work.project, batch, forwards)
            self.work.say(report)
        else:
            editor.redo() if forwards else editor.undo()

    def _on_edit(self) -> None:
        self.tree.cache_clear()
        for listener in self.listeners:
            listener(self.work.editor.key)
