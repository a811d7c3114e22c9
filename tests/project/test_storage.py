"""One suite over both back ends: a project file, and a team's project as a curator and an annotator use it.

A team's project is reopened on another machine, so all that the tests then find has been through the server.
"""

from contextlib import ExitStack
from dataclasses import replace
from itertools import count

import pytest

from annotator.formats import read_string
from annotator.project import Project, ProjectError, Status, import_files
from annotator.project.batches import Edit
from annotator.project.snapshot import Snapshot
from annotator.team import Role, create_team
from tests.formats import samples
from tests.formats.samples import PENN, with_word, words
from tests.project.helpers import exported, join, retype, split, texts

changing_the_list = pytest.mark.parametrize("back_end", ["file", "curator"], indirect=True)


class FileBackEnd:
    def __init__(self, folder, stack):
        self.path, self.stack = folder / "corpus.treebank", stack

    def make(self, content=PENN):
        import_files([samples.saved(self.path.parent, content, "corpus")], self.path)
        return self.open(is_new=True)

    def open(self, is_new=False):
        return self.stack.enter_context(Project(self.path))

    def reopen(self, project):
        project.close()
        return self.open()


class TeamBackEnd(FileBackEnd):
    def __init__(self, folder, team, is_annotating):
        super().__init__(folder, team.stack)
        self.team, self.is_annotating, self.machines = team, is_annotating, count()

    def open(self, is_new=False):
        if is_new:
            create_team(self.team.address(), self.path)
            if self.is_annotating:
                with self.team.managed() as managed:
                    managed.add(self.team.name("first"), Role.ANNOTATOR)
                self.team.assign("first")
        self.team.use_machine(f"machine{next(self.machines)}")
        return self.team.open("first" if self.is_annotating else "leader")


@pytest.fixture(params=["file", "curator", "annotator"])
def back_end(request, tmp_path):
    if request.param == "file":
        with ExitStack() as stack:
            yield FileBackEnd(tmp_path, stack)
    else:
        yield TeamBackEnd(tmp_path, request.getfixturevalue("no_team"), request.param == "annotator")


def test_undo_redo_and_state_survive_a_restart(back_end):
    project = back_end.make()
    original = project.sentence(1)
    assert (original.tree, original.status, original.can_undo) == (
        read_string(PENN)[0],
        Status.UNTOUCHED,
        False,
    )
    first = retype(project, 1, "A", state={"binding": [3]})
    retype(project, 2, "Other")
    second = retype(project, 1, "One")
    project.undo(1)
    again = back_end.reopen(project)
    assert again.sentence(1) == first._replace(can_redo=True)
    assert again.undo(1) == original._replace(can_redo=True)
    assert again.undo(1).tree == original.tree
    assert [again.redo(1).state, again.redo(1)] == [{"binding": [3]}, second]
    assert words(again.sentence(2).tree)[0] == "Other"


def test_an_edit_ends_redo_and_an_amendment_joins_the_last_step(back_end):
    project = back_end.make()
    retype(project, 1, "A")
    project.undo(1)
    assert not retype(project, 1, "B").can_redo
    assert words(retype(project, 1, "C", amend=True).tree)[0] == "C"
    project = back_end.reopen(project)
    assert not project.undo(1).can_undo
    assert words(project.redo(1).tree)[0] == "C"


def test_filters_and_counts(back_end):
    project = back_end.make()
    retype(project, 1, "100%_[*]")
    project.set_status(2, Status.DONE)
    project.set_status(4, Status.FLAGGED)
    project = back_end.reopen(project)
    assert list(project.ids([Status.DONE, Status.UNTOUCHED])) == [2, 3]
    found = {
        text: list(project.ids(text=text))
        for text in ("ZOË", "%_[*]", "*", "the ferry", "fine  WEATHER", "4", "'")
    }
    assert found == {
        "ZOË": [2],
        "%_[*]": [1],
        "*": [1],
        "the ferry": [],
        "fine  WEATHER": [3],
        "4": [4],
        "'": [],
    }
    assert list(project.ids(Status.DONE, "ferry")) == []
    assert project.counts() == dict.fromkeys(Status, 1)
    assert (project.neighbour(1, -1), project.neighbour(1, +2), project.neighbour(4, +1)) == (None, 3, None)


@changing_the_list
def test_split_and_join_are_exported_and_undone(back_end):
    text = "# first\n(S (A a) (B b) (C c))\n\n# kept\n(S (D d))\n\n(S (E e))\n"
    project = back_end.make(text)
    new = split(project, 1, 2)
    join(project, new)
    project = back_end.reopen(project)
    assert (texts(project), project.summary(new).name, len(project)) == (["a b", "c d", "e"], "4", 3)
    assert exported(project, "penn") == "# first\n( (-- a) (-- b))\n( (-- c) (-- d))\n\n# kept\n\n(S (E e))\n"
    with pytest.raises(ProjectError, match="next sentence has changed"):
        project.undo(1)
    project.undo(new)
    project.undo(1)
    assert exported(project, "penn") == text
    project = back_end.reopen(project)
    project.redo(1)
    assert texts(project) == ["a b", "c", "d", "e"]


@changing_the_list
def test_the_last_sentence_cannot_be_joined(back_end):
    project = back_end.make()
    with pytest.raises(ProjectError, match="last sentence"):
        project.join(4, project.sentence(4).tree)


def test_a_change_to_many_sentences_is_one_step(back_end):
    project = back_end.make()
    edits = [Edit(key, with_word(project.sentence(key).tree, 0, tag="NEW")) for key in (1, 2, 3)]
    assert project.batch_writer().write(edits, "relabel") == 3
    project = back_end.reopen(project)
    retype(project, 3, "Since")
    assert project.latest_batch(forwards=False)[1:] == ("relabel", 3)
    project.undo(1)
    project = back_end.reopen(project)
    assert [project.sentence(key).tree.words[0].tag == "NEW" for key in (1, 2, 3)] == [False, False, True]
    assert project.step_batch(project.latest_batch(forwards=True), forwards=True) == (2, 1)


def test_the_history_and_the_search_index_follow_the_edits(back_end):
    project = back_end.make()
    for text in ("A", "B"):
        retype(project, 2, text, action=f"type {text}")
    project = back_end.reopen(project)
    with Snapshot(project.path) as snapshot:
        assert [each.action for each in snapshot.history(2, snapshot.owner)] == ["type A", "type B"]
        before = list(snapshot.blocks())
        assert words(snapshot.record(2).tree)[0] == "B"
        project.undo(2)
        assert list(snapshot.blocks()) != before


@pytest.mark.parametrize(
    ("content", "format"),
    [(PENN, "penn"), (samples.NEGRA, "negra"), (samples.TIGER, "tiger")],
    ids=["penn", "negra", "tiger"],
)
def test_what_was_not_edited_is_exported_as_it_came(back_end, content, format):
    assert exported(back_end.make(content), format) == content


def test_any_text_stays_text(back_end):
    project = back_end.make()
    text = "'); DROP TABLE x; --\\ %s \0 \t 𐐀"
    tree = replace(with_word(project.sentence(1).tree, 0, text=text), comments=(text,))
    project.save(1, tree, {text: text}, action=text)
    again = back_end.reopen(project).sentence(1)
    assert (again.tree, again.state) == (tree, {text: text})
