"""Revisions, statuses, the list, and splitting and joining."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from annotator.formats import read_string
from annotator.project import Project, ProjectError, Status, create_project
from annotator.project.codec import decode_tree, encode_tree
from tests.formats.samples import PENN, words
from tests.formats.test_properties import seeded, trees
from tests.project.helpers import exported, join, retype, split, texts


@seeded
@given(trees())
def test_a_tree_is_stored_exactly(tree):
    assert decode_tree(encode_tree(tree)) == tree


def test_undo_redo_state_and_settings_survive_a_restart(project):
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
    project.set_setting("position", 2)
    project.close()
    with Project(project.path) as again:
        assert again.sentence(1) == first._replace(can_redo=True)
        assert again.undo(1) == original._replace(can_redo=True)
        assert again.undo(1).tree == original.tree
        assert [again.redo(1).state, again.redo(1)] == [{"binding": [3]}, second]
        assert (words(again.sentence(2).tree)[0], again.setting("position")) == ("Other", 2)


def test_an_edit_ends_redo_and_an_amendment_joins_the_last_step(project):
    retype(project, 1, "A")
    project.undo(1)
    assert not retype(project, 1, "B").can_redo
    assert words(retype(project, 1, "C", amend=True).tree)[0] == "C"
    assert not project.undo(1).can_undo
    assert words(project.redo(1).tree)[0] == "C"


def test_filters_and_counts(project):
    retype(project, 1, "100%_[*]")
    project.set_status(2, Status.DONE)
    project.set_status(4, Status.FLAGGED)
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


def test_each_annotator_has_a_version_of_their_own(project):
    retype(project, 1, "Mine")
    project.set_setting("annotator", "second")
    project.close()
    with Project(project.path) as other:
        assert (words(other.sentence(1).tree)[0], other.counts()[Status.UNTOUCHED]) == ("The", 4)


def test_split_and_join_are_exported_and_undone(make_project):
    text = "(S (A a) (B b) (C c))\n\n# kept\n(S (D d))\n\n(S (E e))\n"
    project = make_project(text)
    new = split(project, 1, 2)
    join(project, new)
    assert (texts(project), project.summary(new).name, len(project)) == (["a b", "c d", "e"], "4", 3)
    assert exported(project, "penn") == "( (-- a) (-- b))\n( (-- c) (-- d))\n\n# kept\n\n(S (E e))\n"
    with pytest.raises(ProjectError, match="next sentence has changed"):
        project.undo(1)
    project.undo(new)
    project.undo(1)
    assert exported(project, "penn") == text
    project.redo(1)
    assert texts(project) == ["a b", "c", "d", "e"]


def test_the_last_sentence_cannot_be_joined(project):
    with pytest.raises(ProjectError, match="last sentence"):
        project.join(4, project.sentence(4).tree)


steps = st.tuples(
    st.sampled_from(["split", "join", "undo", "undo", "redo", "edit", "done"]), st.integers(0, 5)
)


@settings(seeded, max_examples=80, suppress_health_check=list(HealthCheck))
@given(st.lists(steps, max_size=25))
def test_no_run_of_splits_joins_and_undos_loses_or_repeats_a_word(tmp_path_factory, run):
    path = tmp_path_factory.mktemp("run") / "p.treebank"
    create_project(read_string("a b c\nd e\nf g h\ni", "tokens"), path)
    with Project(path) as project:
        project.storage.database.query("PRAGMA synchronous = OFF")
        for step, index in run:
            key = project.ids()[index % len(project)]
            tree = project.sentence(key).tree
            try:
                if step == "split" and len(tree.words) > 1:
                    split(project, key, 1)
                elif step == "join" and project.neighbour(key, +1):
                    join(project, key)
                elif step in ("undo", "redo"):
                    getattr(project, step)(key)
                elif step == "edit":
                    project.save(key, tree)
                elif step == "done":
                    project.set_status(key, Status.DONE)
            except ProjectError as error:
                assert "next sentence has changed" in str(error)
            assert " ".join(texts(project)) == "a b c d e f g h i"
        assert exported(project, "tokens").splitlines() == texts(project)
        with Project(path, read_only=True) as fresh:
            assert project.counts() == fresh.counts() == {status: len(fresh.ids(status)) for status in Status}
