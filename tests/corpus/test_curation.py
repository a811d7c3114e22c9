"""Three and more annotators: taking in a folder, the matrix, curation and history."""

from dataclasses import replace

import pytest

from annotator.corpus.agreement.curation import Curation, agree, curation_of, require_same_sentence, unanimous
from annotator.corpus.agreement.history import history
from annotator.corpus.agreement.matrix import Matrix
from annotator.corpus.agreement.submissions import is_one_corpus, submissions
from annotator.corpus.agreement.versions import AGREED, Scope, all_versions
from annotator.formats import write
from annotator.project import Project, Status, create_project
from annotator.project.snapshot import Snapshot
from parsers.errors import InputError
from parsers.evaluation import parseval
from tests.corpus.helpers import ENGLISH, trees_of
from tests.corpus.test_agreement import SECOND, take
from tests.editing.helpers import PENN, shape

THIRD = ENGLISH.replace("(NP (NP (DT the) (NN man)) (PP", "(NX (NP (DT the) (NN man)) (PP").replace(
    "PP-TMP", "PP-LOC"
)
STUDENTS = {"one": ENGLISH, "two": SECOND, "three": THIRD}
WORDS = "\n".join(" ".join(word.text for word in tree.words) for tree in trees_of(ENGLISH))


def bare(text):
    return [tree.without_phrases(phrase.id for phrase in tree.phrases) for tree in trees_of(text)]


def versions(number):
    return {name: trees_of(text)[number] for name, text in STUDENTS.items()}


@pytest.fixture
def course(tmp_path):
    """The leader has annotated nothing."""
    create_project(bare(ENGLISH), tmp_path / "course.treebank")
    with Project(tmp_path / "course.treebank") as project:
        project.rename_annotator("leader")
        for name, text in STUDENTS.items():
            write(trees_of(text), tmp_path / f"{name}.mrg")
            take(project, tmp_path / f"{name}.mrg")
        yield project


def matrix_of(project, reference=AGREED):
    with Snapshot(project.path) as snapshot:
        matrix = Matrix(snapshot.annotators(), reference)
        list(matrix.measure(all_versions(snapshot, {*snapshot.annotators(), reference}), Scope()))
    return matrix.as_data(10)


def test_a_phrase_that_some_lack_is_one_difference_with_its_categories():
    [difference] = Curation(versions(0)).differences
    assert (difference.texts, difference.alternatives) == (("NP", "no phrase", "NX"), ((0,), (1,), (2,)))


def test_the_majority_decides_only_where_there_is_one():
    curation = Curation(versions(2))
    assert [each.alternatives for each in curation.differences] == [((0, 2), (1,)), ((1, 2), (0,))]
    curation.take_majority()
    assert not curation.open and shape(curation.result(PENN)) == shape(trees_of(THIRD)[2])
    split = Curation(versions(0))
    split.take_majority()
    assert split.open == [0]


def test_any_tree_can_be_adopted_whole_even_with_other_words():
    corrected = trees_of(SECOND.replace("noon", "night"))[2]
    curation = Curation({"four": corrected} | versions(2))
    assert curation.names == list(STUDENTS) and curation.letter("four") == "D"
    for name, tree in curation.versions.items():
        curation.adopt(name)
        assert not curation.open and curation.result(PENN).canonical() == tree.canonical()


def test_a_version_from_before_a_split_is_not_adopted():
    [whole, half] = trees_of(
        "(S (NP (PRP She)) (VP (VBD left)) (ADVP (RB then)))\n(S (NP (PRP She)) (VP (VBD left)))"
    )
    with pytest.raises(InputError, match="Split or join it first"):
        require_same_sentence(half, whole)


def test_with_hidden_names_the_letters_are_dealt_anew():
    assert {curation_of(versions(0), shuffled=True).letter("one") for _ in range(80)} == set("ABC")


def test_every_pair_is_scored_as_evaluate_would_and_a_leader_without_trees_is_left_out(course):
    data = matrix_of(course)
    assert [(pair["a"], pair["b"], pair["sentences"]) for pair in data["pairs"]] == [
        ("one", "three", 3),
        ("one", "two", 3),
        ("three", "two", 3),
    ]
    for pair in data["pairs"]:
        expected = parseval.evaluate(*(trees_of(STUDENTS[pair[side]]) for side in "ab")).rounded()
        assert [pair[name] for name in ("f1", "exact", "tagging")] == [
            expected[name] for name in ("f1", "exact", "tagging")
        ]
    assert data["reference"] is None
    against = matrix_of(course, "two")["against_reference"]
    assert [(pair["a"], pair["b"], pair["recall"]) for pair in against] == [
        ("two", "one", 100),
        ("two", "three", 100),
    ]


def test_what_all_agree_on_is_settled_and_changes_nobodys_figures(course):
    before = matrix_of(course)
    with Snapshot(course.path) as snapshot:
        settled = list(unanimous(all_versions(snapshot, snapshot.annotators()), Scope(), PENN))
    assert [key for key, _ in settled] == [2]
    agree(course.batch_writer(), [*settled, (1, versions(0)["one"])])
    after = matrix_of(course)
    assert after["pairs"] == before["pairs"] and after["reference"] == "agreed"
    assert {pair["b"]: pair["identical"] for pair in after["against_reference"]} == {
        "one": 100,
        "two": 50,
        "three": 50,
    }


def test_the_history_of_a_colleagues_project_comes_with_it_and_only_once(course, tmp_path):
    create_project(trees_of(ENGLISH), tmp_path / "four.treebank")
    with Project(tmp_path / "four.treebank") as theirs:
        theirs.rename_annotator("four")
        for text in (THIRD, SECOND):
            theirs.save(3, trees_of(text)[2], action="label")
            take(course, theirs.path)
    agree(course.batch_writer(), [(3, trees_of(SECOND)[2])])
    with Snapshot(course.path) as snapshot, Snapshot(theirs.path) as source:
        steps = history(snapshot, 3, "four")
        assert [step.time for step in steps[::2]] == [each.time for each in source.history(3, "four")]
        assert [(step.annotator, step.action) for step in history(snapshot, 3, AGREED)] == [
            ("leader", "agree")
        ]
        assert history(snapshot, 3, "leader") == []
    assert [step.action for step in steps] == ["label", "taken in from four.treebank"] * 2
    assert steps[2].description == "tag “saw”: VBD → VBN"


def test_each_file_subfolder_and_project_of_a_folder_is_one_person(project, tmp_path):
    folder = tmp_path / "handed in"
    for name in ("a.b.mrg", "a.c.mrg", "d.mrg", "e/1.mrg", "e/2.mrg", "f/work.mrg", ".hidden.mrg"):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(ENGLISH)
    for name, owner in (("d.mrg", "student"), ("f/work.mrg", "student"), ("g", "annotator7")):
        create_project(trees_of(ENGLISH), folder / f"{name}.treebank")
        with Project(folder / f"{name}.treebank") as theirs:
            theirs.rename_annotator(owner)
            theirs.set_status(1, Status.DONE)
    assert [(path.relative_to(folder).as_posix(), name) for path, name in submissions(project, [folder])] == [
        ("a.b.mrg", "a.b"),
        ("a.c.mrg", "a.c"),
        ("d.mrg.treebank", "d"),
        ("e", "e"),
        ("f/work.mrg.treebank", "f"),
        ("g.treebank", "annotator7"),
    ]


def test_files_that_share_no_sentence_can_be_one_persons(project, tmp_path):
    (folder := tmp_path / "parts").mkdir()
    trees = [replace(tree, source=None) for tree in trees_of(ENGLISH)]
    write(trees[:2], folder / "1.mrg")
    for start, expected in ((2, True), (1, False)):
        write(trees[start:], folder / "2.mrg")
        assert is_one_corpus(project, submissions(project, [folder])) is expected
