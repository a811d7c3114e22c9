import pytest
from hypothesis import given
from hypothesis import strategies as st

from annotator.editing.editor import Editor
from annotator.project import Project, Status, create_project
from annotator.project.key_runs import KeyRuns
from parsers.trees import Tree
from parsers.trees.scheme import Scheme


@given(st.lists(st.integers(1, 20), unique=True), st.slices(20))
def test_runs_behave_as_the_list_of_their_keys(keys, part):
    runs = KeyRuns(range(key, key + 1) for key in keys)
    assert (list(runs), len(runs), runs[part]) == (keys, len(keys), keys[part])
    assert [runs[row] for row in range(-len(keys), len(keys))] == keys * 2
    assert [key for key in range(22) if key in runs] == sorted(keys)
    assert list(map(runs.index, keys)) == list(range(len(keys)))
    with pytest.raises(IndexError):
        runs[len(keys)]
    with pytest.raises(ValueError, match="not listed"):
        runs.index(21)


def test_the_list_follows_splits_and_joins_anywhere_in_a_long_project(tmp_path):
    create_project([Tree.from_words(["a", "b"])] * 11_000, tmp_path / "p.treebank")
    with Project(tmp_path / "p.treebank") as project:
        editor = Editor(project, Scheme(""))
        editor.show(6_000)
        editor.split_before(2)
        editor.show(10_999)
        editor.join_next()
        expected = [*range(1, 6_001), 11_001, *range(6_001, 11_000)]
        assert list(project.listed()) == list(project.ids()) == expected
        for key in (10_000, 11_001, 7):
            project.set_status(key, Status.DONE)
        assert list(project.ids(Status.DONE)) == [7, 11_001, 10_000]


@given(st.lists(st.integers(1, 20), unique=True), st.sets(st.integers(0, 21)), st.integers(0, 20))
def test_keys_are_taken_out_and_put_in(keys, unwanted, row):
    runs = KeyRuns(range(key, key + 1) for key in keys)
    assert list(runs.without(unwanted)) == [key for key in keys if key not in unwanted]
    assert list(runs.inserted(row, 21)) == [*keys[:row], 21, *keys[row:]]
