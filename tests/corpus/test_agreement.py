import random
from dataclasses import replace

import pytest

from annotator.corpus.agreement.colleagues import ColleagueImport
from annotator.corpus.agreement.comparison import Comparison
from annotator.corpus.agreement.curation import Curation, agree
from annotator.corpus.agreement.matching import A, B
from annotator.corpus.agreement.pairing import paired
from annotator.corpus.agreement.submissions import name_for
from annotator.corpus.agreement.versions import pairs_of
from annotator.corpus.sources import InMemoryCorpus
from annotator.editing import structure
from annotator.formats import read, write
from annotator.project import Project, Status, create_project
from annotator.project.snapshot import Snapshot
from parsers.errors import InputError
from parsers.evaluation import parseval
from tests.corpus.helpers import ENGLISH, GERMAN, random_tree, trees_of
from tests.editing.helpers import NEGRA, PENN, find, shape

SECOND = (
    ENGLISH.replace("(NP (NP (DT the) (NN man)) (PP (IN with) (NP (DT the) (NN hat))))", "@")
    .replace("@", "(NP (DT the) (NN man)) (PP (IN with) (NP (DT the) (NN hat)))")
    .replace("(VBD saw) (NP (DT the) (NN man)) (PP-TMP", "(VBN saw) (NP (DT the) (NN man)) (PP-LOC")
)


def measured(a, b):
    agreement = Comparison()
    list(agreement.measure(paired(InMemoryCorpus(a).records(), InMemoryCorpus(b).records())))
    return agreement.as_data(10)


def curation(*trees):
    return Curation({f"annotator{number}": tree for number, tree in enumerate(trees, 1)})


def listed(a, b):
    return [(each.kind, each.words, *each.texts) for each in curation(a, b).differences]


def test_the_figures_and_confusions():
    a, b = trees_of(ENGLISH), trees_of(SECOND)
    data = measured(a, b)
    assert data["f1"] == parseval.evaluate(a, b).rounded()["f1"] < 100
    assert (data["tagging"], data["edge_labels"], data["identical"]) == (95.65, 80.0, 33.33)
    assert data["edge_kappa"] == round((4 * 5 - 11) / (25 - 11), 3)
    assert data["confusions"]["tags"] == [{"a": "VBD", "b": "VBN", "count": 1}]
    assert data["confusions"]["edge_labels"] == [{"a": "TMP", "b": "LOC", "count": 1}]


def test_sentences_are_paired_by_their_text_and_other_tokens_are_reported():
    first, second, third = trees_of(ENGLISH)
    [cut, stranger] = trees_of(
        "(S (NP (PRP$ His) (NN dog)) (VBD saw) (DT theman) (IN at) (NN noon) (. .))\n(X (UH Oh))"
    )
    data = measured(
        [first, second, third], [replace(stranger, id="1"), replace(cut, id="2"), replace(first, id="3")]
    )
    assert (data["sentences"], data["f1"], data["only_in_a"], data["only_in_b"]) == (1, 100, ["2"], ["1"])
    assert data["tokenised_differently"] == [
        {"sentence": "3", "where": "at word 4, “the | man” against “theman”"}
    ]
    assert curation(third, cut).left_out == {"annotator2": "at word 4, “the | man” against “theman”"}


def test_a_corrected_word_is_reported_too():
    data = measured(trees_of(ENGLISH), trees_of(ENGLISH.replace("town", "twon")))
    assert data["sentences"] == 2 and "“town” against “twon”" in data["tokenised_differently"][0]["where"]


def test_a_sentence_that_one_has_not_begun_is_no_disagreement():
    trees = trees_of(ENGLISH)
    bare = trees[0].without_phrases(phrase.id for phrase in trees[0].phrases)
    data = measured(trees, [bare, *trees[1:]])
    assert (data["f1"], data["unfinished"]) == (100, ["1"])


def test_differences_say_what_each_side_has():
    a, b = trees_of(ENGLISH), trees_of(SECOND)
    assert listed(a[0], b[0]) == [("phrase", "“the man with the hat”", "NP", "no phrase")]
    assert listed(a[2], b[2]) == [("tag", "“saw”", "VBD", "VBN"), ("edge label", "“at noon”", "TMP", "LOC")]
    raised = structure.move(a[2], [find(a[2], "PP at")], find(a[2], "S His"), PENN)
    [(kind, words, own, other)] = listed(a[2], raised)
    assert (kind, words, own[:9], other[:8]) == ("attachment", "“at noon”", "TMP in VP", "TMP in S")


def test_the_numbers_of_indices_are_no_difference_but_their_partners_are():
    own = trees_of(ENGLISH)[1]
    assert not listed(own, trees_of(ENGLISH.replace("-1", "-4"))[1])
    assert [each[0] for each in listed(own, trees_of(ENGLISH.replace("-1", ""))[1])] == ["index"]
    assert [each[0] for each in listed(own, trees_of(ENGLISH.replace("(NP (-NONE- *-1))", ""))[1])] == [
        "empty element"
    ]


def test_each_side_can_be_taken_difference_by_difference():
    [a], [b] = (
        trees_of(GERMAN),
        trees_of(GERMAN.replace("OP\t500", "MO\t502").replace("\tSB\t503", "").replace("ADV", "KON")),
    )
    task = curation(a, b)
    assert [each.kind for each in task.differences] == ["attachment", "secondary edge", "tag"]
    task.sides = [B, A, B]
    [expected] = trees_of(GERMAN.replace("OP\t500", "MO\t502").replace("ADV", "KON"))
    assert task.result(NEGRA).canonical() == expected.canonical()


@pytest.mark.parametrize("crossing", [False, True])
@pytest.mark.parametrize(("people", "rounds"), [(2, 300), (3, 100), (5, 50)])
def test_any_choice_of_sides_is_a_tree_and_one_side_throughout_is_that_tree(crossing, people, rounds):
    draw, scheme = random.Random(3), replace(PENN, crossing_branches=crossing)
    for _ in range(rounds):
        length = draw.randint(1, 6)
        trees = [random_tree(draw, length, crossing, rich=True) for _ in range(people)]
        task = curation(*trees)
        assert all(len(each.alternatives) > 1 for each in task.differences)
        for side, tree in enumerate(trees):
            # One key takes the first of those who have the same as this side.
            groups = (group for each in task.differences for group in each.alternatives if side in group)
            task.sides = [group[0] for group in groups]
            assert task.result(scheme).canonical() == tree.canonical()
        task.sides = [draw.randrange(people) for _ in task.differences]
        result = task.result(scheme)
        result.validate()
        assert crossing or not structure._gaps(result, scheme)


def take(project, path, name=None):
    importing = ColleagueImport(project, path, name or name_for(project, path))
    importing.run()
    return importing.finish()


def test_taking_in_overwrites_nothing(project, tmp_path):
    project.set_status(1, Status.FLAGGED)
    own = [project.sentence(key) for key in project.ids()]
    write(trees_of(SECOND + "(X (UH Oh))"), tmp_path / "second.mrg")
    assert (
        take(project, tmp_path / "second.mrg")
        == "Sentences taken in as “second”: 3; not in this project and left out: 1."
    )
    write(trees_of(SECOND.replace("VBN saw", "VB saw")), tmp_path / "second.mrg")
    assert take(project, tmp_path / "second.mrg") == "Sentences taken in as “second”: 1; as before: 2."
    assert [project.sentence(key) for key in project.ids()] == own
    assert project.storage.database.query("SELECT count(*) FROM revisions WHERE annotator = 'second'") == [
        (4,)
    ]
    write(trees_of(SECOND), tmp_path / "second.export")
    assert name_for(project, tmp_path / "second.export") == "second 2"
    with pytest.raises(InputError, match="your own name"):
        take(project, tmp_path / "second.export", "first")


def test_a_colleagues_project_comes_with_its_owner_and_statuses(project, tmp_path):
    create_project(trees_of(ENGLISH), tmp_path / "theirs.treebank")
    with Project(tmp_path / "theirs.treebank") as theirs:
        theirs.rename_annotator("second")
        theirs.save(1, trees_of(SECOND)[0])
        theirs.set_status(1, Status.DONE)
        take(project, theirs.path)
    with Snapshot(project.path) as snapshot:
        own, other = pairs_of(snapshot, "first", "second")[0]
    assert (own.status, other.status) == (Status.UNTOUCHED, Status.DONE)
    assert shape(other.tree) == shape(trees_of(SECOND)[0]) != shape(own.tree)


def test_export_prefers_the_agreed_version_and_the_own_one_is_kept(project):
    own, other = trees_of(ENGLISH)[0], trees_of(SECOND)[0]
    agree(project.batch_writer(), [(1, other)])
    project.reload()
    project.save(1, replace(other, comments=("checked",)))
    assert shape(next(read(project.path))) == shape(other) and project.sentence(1).is_agreed
    with Snapshot(project.path) as snapshot:
        assert snapshot.record(1, "first").tree == own and snapshot.agreed_count() == 1
    project.undo(1)
    sentence = project.undo(1)
    assert (sentence.tree, sentence.status, sentence.is_agreed) == (own, Status.UNTOUCHED, False)
