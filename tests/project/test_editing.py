"""Trees and lists under any run of edits. test_storage.py has what holds for every back end."""

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from annotator.formats import read_string
from annotator.project import Project, ProjectError, Status, create_project
from annotator.project.codec import decode_tree, encode_tree
from tests.formats.samples import words
from tests.formats.test_properties import seeded, trees
from tests.project.helpers import exported, join, retype, split, texts


@seeded
@given(trees())
def test_a_tree_is_stored_exactly(tree):
    assert decode_tree(encode_tree(tree)) == tree


def test_settings_survive_a_restart(project):
    project.set_setting("position", 2)
    project.close()
    with Project(project.path) as again:
        assert again.setting("position") == 2


def test_each_annotator_has_a_version_of_their_own(project):
    retype(project, 1, "Mine")
    project.set_setting("annotator", "second")
    project.close()
    with Project(project.path) as other:
        assert (words(other.sentence(1).tree)[0], other.counts()[Status.UNTOUCHED]) == ("The", 4)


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
