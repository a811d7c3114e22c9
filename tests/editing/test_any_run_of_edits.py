"""Any run of edits keeps the tree well formed, is in the project, and undoes to the start."""

import tempfile
from pathlib import Path

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

from annotator.editing import commands, corrections, cursor
from annotator.editing.draft import Constraint, Draft
from annotator.editing.editor import Editor
from annotator.editing.errors import EditError
from annotator.editing.fields import Field, Slot, label_slot
from annotator.editing.nodes import contents, terminals_below
from annotator.editing.selection import Selection
from annotator.formats import read_string
from annotator.project import Project, create_project
from parsers.trees import Word
from tests.editing.helpers import ENGLISH, GERMAN, NEGRA, PENN

TRACES = "(S (NP-SBJ-1 (PRP It)) (VP (VBD was) (VP (VBN shut) (NP (-NONE- *-1)))) (. .))"
CORPORA = [
    (f"{ENGLISH}\n{TRACES}", None, PENN),
    (f"{TRACES}\n{ENGLISH}", None, PENN),
    ("a b c d e f\ng h", "tokens", PENN),
    (GERMAN + GERMAN.removeprefix("#FORMAT 4\n").replace("OS 1", "OS 2"), None, NEGRA),
    ("a/X b/X ,/$, c/X d/X e/X ./$.\nf/X", "tagged", NEGRA),
]
numbers = st.integers(0, 200)
labels = st.sampled_from(["NP", "S", "PP-TMP", "SB"])


class Annotating(RuleBasedStateMachine):
    @initialize(corpus=st.sampled_from(CORPORA))
    def open(self, corpus):
        text, format, scheme = corpus
        self.folder = tempfile.TemporaryDirectory()
        path = Path(self.folder.name, "test.treebank")
        create_project(read_string(text, format), path)
        self.editor = Editor(Project(path), scheme)
        self.start = list(self.editor.project.trees())

    def node(self, number):
        nodes = list(self.editor.tree.nodes.values())
        return nodes[number % len(nodes)]

    def attempt(self, command, *arguments):
        """A refusal must leave everything as it was."""
        before = self.editor.draft
        try:
            command(self.editor, *arguments)
        except EditError:
            assert self.editor.draft is before

    def select(self, one, other, marked=()):
        marks = frozenset(self.node(number).id for number in marked)
        self.editor.select(Selection(self.node(one).id, self.node(other).id, marks))

    @rule(
        command=st.sampled_from(
            [
                commands.delete,
                commands.detach,
                commands.release,
                commands.join_words,
                commands.remove_words,
                commands.split_sentence,
                commands.clear,
            ]
        ),
        one=numbers,
        other=numbers,
    )
    def act_on_selection(self, command, one, other):
        self.select(one, other)
        self.attempt(command)

    @rule(one=numbers, other=numbers, marked=st.lists(numbers, max_size=2), label=labels)
    def group(self, one, other, marked, label):
        self.select(one, other, marked)
        self.attempt(commands.group, label)

    @rule(node=numbers, parent=numbers)
    def move(self, node, parent):
        self.attempt(commands.move, [self.node(node).id], self.node(parent).id)

    @rule(number=numbers, label=labels, edge=st.booleans())
    def relabel(self, number, label, edge):
        node = self.node(number)
        self.attempt(commands.set_field, Slot(node.id, Field.EDGE) if edge else label_slot(node), label)

    @rule(number=numbers, text=st.sampled_from(["x", "x y", "x y z", "", "("]))
    def retype(self, number, text):
        if isinstance(word := self.node(number), Word):
            self.attempt(commands.set_field, Slot(word.id, Field.TEXT), text)

    @rule(number=numbers, spelling=st.sampled_from(["0", "NP-SBJ *PRO*", "a b c"]), after=st.booleans())
    def insert_empty(self, number, spelling, after):
        self.select(number, number)
        self.attempt(commands.insert_empty, spelling, after)

    @rule(node=numbers, other=numbers, gapping=st.booleans())
    def coindex(self, node, other, gapping):
        self.attempt(commands.coindex, self.node(node).id, self.node(other).id, gapping)

    @rule(node=numbers, other=numbers)
    def secondary_edge(self, node, other):
        self.attempt(commands.set_secondary, self.node(node).id, self.node(other).id, "SB")

    @rule(number=numbers, edit=st.sampled_from([corrections.require, corrections.forbid]))
    def constrain(self, number, edit):
        node = self.node(number)
        if words := contents(self.editor.tree, self.editor.scheme)[node.id]:
            constraint = Constraint(node.label, words)
            self.attempt(
                lambda editor: editor.commit(edit(editor.draft, constraint, editor.scheme), "constrain")
            )

    @rule(command=st.sampled_from([Editor.undo, Editor.redo, Editor.join_next, cursor.up, cursor.down]))
    def act(self, command):
        self.attempt(command)

    @rule(command=st.sampled_from([cursor.step, cursor.extend]), direction=st.sampled_from([-1, 1]))
    def steer(self, command, direction):
        self.attempt(command, direction)

    @invariant()
    def well_formed(self):
        editor, tree = self.editor, self.editor.tree
        tree.validate()
        assert tree.words
        assert editor.picked | editor.draft.tentative <= tree.nodes.keys()
        if not editor.scheme.crossing_branches:
            for phrase in tree.phrases:
                below = terminals_below(tree, [phrase.id])
                start = tree.terminals.index(below[0])
                assert tree.terminals[start : start + len(below)] == tuple(below)

    @invariant()
    def saved(self):
        sentence = self.editor.project.sentence(self.editor.key)
        assert sentence.tree == self.editor.tree
        assert Draft.restored(sentence.tree, sentence.state).state() == self.editor.draft.state()

    def teardown(self):
        if hasattr(self, "editor"):
            with self.folder, self.editor.project as project:
                while self.editor.sentence.can_undo:
                    self.editor.undo()
                assert list(project.trees()) == self.start


TestAnnotating = Annotating.TestCase
TestAnnotating.settings = settings(max_examples=120, stateful_step_count=30, deadline=None, derandomize=True)
