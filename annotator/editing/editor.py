"""The sentence that is open, its selection and its history. Every change is in the project at once."""

from annotator.editing.corrections import consistent
from annotator.editing.draft import Draft
from annotator.editing.errors import EditError
from annotator.editing.events import Event
from annotator.editing.selection import Selection, Siblings, siblings
from annotator.editing.words import join_sentences, split_sentence
from annotator.project import Project, Sentence, Status
from annotator.schemes import ProjectScheme
from parsers.trees import Node, Tree
from parsers.trees.scheme import Scheme

POSITION = "position"
"""The project's setting that holds the key of the sentence last shown."""


class Editor:
    def __init__(self, project: Project, scheme: Scheme) -> None:
        self.project, self.scheme = project, scheme
        self.project_scheme = ProjectScheme(scheme.name)  # of which `scheme` is the parsers' view
        self.changed = Event()  # the sentence, its draft or the selection
        self.saved = Event()  # the sentence's text or status may be new
        self.reordered = Event()  # sentences were split or joined
        keys = project.listed()
        if not keys:
            raise EditError("This project holds no sentences.")
        position = project.setting(POSITION)
        self.selection = Selection()
        self._load(project.sentence(position if position in keys else keys[0]))

    @property
    def key(self) -> int:
        return self.sentence.key

    @property
    def tree(self) -> Tree:
        return self.draft.tree

    @property
    def is_done(self) -> bool:
        return self.sentence.status is Status.DONE

    def require_open(self) -> None:
        if self.is_done:
            raise EditError("This sentence is done. Reopen it to change it.")

    # Getting about

    def show(self, key: int) -> None:
        self.selection = Selection()
        self._load(self.project.sentence(key))
        self.project.set_setting(POSITION, key)
        self.changed.emit()

    def show_named(self, name: str) -> None:
        """Go to the sentence with this id."""
        if not name or (key := self.project.key_of(name)) is None:
            raise EditError(f"No sentence has the id “{name}”.")
        self.show(key)

    def _load(self, sentence: Sentence) -> None:
        self.sentence = sentence
        self.draft = Draft.restored(sentence.tree, sentence.state)
        self.can_amend = False  # true after an edit of this sentence, until undo or redo
        self._set_selection(self.selection)

    # The selection

    def select(self, selection: Selection) -> None:
        if selection != self.selection:
            self._set_selection(selection)
            self.changed.emit()

    def _set_selection(self, selection: Selection) -> None:
        self.selection = selection.within(self.tree)
        self.picked = self.selection.picked(self.tree)
        self.chosen = self.siblings(self.selection)

    def siblings(self, selection: Selection) -> Siblings:
        return siblings(self.tree, selection.picked(self.tree), self.draft.tentative, self.scheme)

    @property
    def focus(self) -> Node | None:
        """The one node that the selection amounts to."""
        return self.tree.nodes[self.chosen.nodes[0]] if len(self.chosen.nodes) == 1 else None

    # Changing

    def commit(self, draft: Draft, action: str, selection: Selection | None = None) -> None:
        """Make an edit: one step that can be undone."""
        self.require_open()
        if refusal := self.project_scheme.refusal_of_edit(self.tree, draft.tree):
            raise EditError(refusal)
        draft = consistent(draft, self.scheme)
        if draft != self.draft:
            self.sentence = self.project.save(self.key, draft.tree, draft.state(), action)
            self.can_amend = True
        self._adopt(draft, self.selection if selection is None else selection)

    def amend(self, draft: Draft) -> None:
        """Complete the last edit, within the same undo step.

        With no edit to complete, the change is only shown: looking at a sentence leaves it untouched.
        """
        draft = consistent(draft, self.scheme)
        if self.can_amend:
            self.sentence = self.project.save(self.key, draft.tree, draft.state(), amend=True)
        self._adopt(draft, self.selection)

    def _adopt(self, draft: Draft, selection: Selection) -> None:
        self.draft = draft
        self._set_selection(selection)
        self.saved.emit()
        self.changed.emit()

    def set_status(self, status: Status) -> None:
        if status is Status.DONE and self.tree != self.sentence.tree:  # the tags that were only shown
            self.project.save(self.key, self.tree, self.draft.state(), "tag")
        self.sentence = self.project.set_status(self.key, status)
        self.can_amend &= not self.is_done
        self._adopt(self.draft, self.selection)

    def toggle_flag(self) -> None:
        unflagged = Status.IN_PROGRESS if self.sentence.can_undo else Status.UNTOUCHED
        self.set_status(unflagged if self.sentence.status is Status.FLAGGED else Status.FLAGGED)

    def undo(self) -> None:
        self.require_open()
        count = len(self.project)
        self._replaced(self.project.undo(self.key), count)

    def redo(self) -> None:
        self.require_open()
        count = len(self.project)
        self._replaced(self.project.redo(self.key), count)

    def split_before(self, word_id: int) -> None:
        self.require_open()
        count = len(self.project)
        first, second = split_sentence(self.tree, word_id)
        self.project.split(self.key, first, second, self.draft.with_tree(first).state())
        self._replaced(self.project.sentence(self.key), count)

    def join_next(self) -> None:
        self.require_open()
        count, following = len(self.project), self.project.neighbour(self.key, 1)
        if following is None:
            raise EditError("This is the last sentence, so there is none to join it with.")
        if self.project.sentence(following).status is Status.DONE:
            raise EditError("The next sentence is done. Reopen it before you join the two.")
        joined = join_sentences(self.tree, self.project.sentence(following).tree)
        self._replaced(self.project.join(self.key, joined, self.draft.state()), count)

    def _replaced(self, sentence: Sentence, former_count: int) -> None:
        self._load(sentence)
        if len(self.project) != former_count:
            self.reordered.emit()
        self.saved.emit()
        self.changed.emit()
