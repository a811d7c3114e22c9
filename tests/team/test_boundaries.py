"""What splitting, joining and changing everywhere do to other people's versions."""

import pytest

from annotator.editing.editor import Editor
from annotator.formats import read_string
from annotator.project import NotAllowedError, Status
from annotator.project.batches import Edit
from annotator.project.storage.sqlite.connections import connect, structural_fault
from annotator.team.boundaries import cut
from parsers.trees.scheme import Scheme
from tests.formats.samples import with_word, words
from tests.project.helpers import join, retype, split, texts
from tests.team.helpers import eventually, versions

[ANNOTATED] = read_string("(S (NP (N Word1) (V goes1)) (AP (A far1) (B away1)))")


def categories(project, key):
    return sorted(phrase.category for phrase in project.sentence(key).tree.phrases)


@pytest.fixture
def people(team):
    """The first annotator has done sentence 1, and the second has not begun."""
    team.assign("first", "second", overlap=2)
    first = team.open("first")
    first.save(1, ANNOTATED)
    first.set_status(1, Status.DONE)
    first.synchronize()
    return first, team.open("second"), team.open("curator")


def synchronize(*projects):
    for project in projects:
        project.synchronize()


def test_an_annotator_cannot_change_the_list(people):
    first = people[0]
    for change in (lambda: split(first, 2, 1), lambda: join(first, 2)):
        with pytest.raises(NotAllowedError, match="in curation"):
            change()
    assert len(first) == 6


def test_a_split_cuts_everybodys_version_and_undo_brings_it_back(team, people):
    first, second, curator = people
    editor = Editor(curator, Scheme(""))
    retype(curator, 1, "Curated")
    editor.show(1)
    editor.split_before(editor.tree.words[2].id)
    new = curator.neighbour(1, 1)
    assert versions(curator, new) == {"first": "far1 away1"}  # before the annotator has heard of it
    synchronize(curator, first, second, curator)
    assert texts(first)[:3] == texts(second)[:3] == ["Word1 goes1", "far1 away1", "Word2 goes2 far2 away2"]
    assert (categories(first, 1), categories(first, new), categories(second, new)) == (["NP"], ["AP"], [])
    assert words(first.undo(1).tree) == ["Word1", "goes1"]
    first.redo(1)

    editor.undo()
    synchronize(curator, first, second, curator)
    assert (first.sentence(1).tree, first.sentence(1).status, len(first)) == (ANNOTATED, Status.DONE, 6)
    assert (categories(second, 1), versions(curator, 1)) == (["S"], {"first": "Word1 goes1 far1 away1"})
    assert [structural_fault(connect(each.path)) for each in people] == [None] * 3


def test_a_join_reaches_an_edit_that_was_made_offline(team):
    team.assign("first", "second")
    curator, first = team.open("curator"), team.open("first")
    line = team.line()
    second = team.open("second")
    line.is_cut = True
    retype(second, 2, "Offline")
    join(curator, 1)
    curator.synchronize()
    line.is_cut = False
    joined = "Word1 goes1 far1 away1 Offline goes2 far2 away2"
    eventually(lambda: versions(curator, 1) == {"second": joined})
    synchronize(first, second)
    assert (list(second.ids()), texts(second)[0], second.conflicts()) == ([1, 4, 6], joined, [])
    assert texts(first)[0] == joined.replace("Offline", "Word2")
    team.use_machine("new")
    assert texts(team.open("second"))[0] == joined


def test_the_version_of_a_member_who_never_comes_back_is_cut_too(team, people):
    first, _, curator = people
    first.close()
    new = split(curator, 1, 2)
    curator.synchronize()
    deputy = team.open("deputy")
    assert [versions(deputy, key) for key in (1, new)] == [{"first": "Word1 goes1"}, {"first": "far1 away1"}]
    deputy.undo(1)
    assert versions(deputy, 1) == {"first": "Word1 goes1 far1 away1"}


def test_of_two_curators_who_split_one_sentence_the_first_prevails(team):
    curator = team.open("curator")
    line = team.line()
    deputy = team.open("deputy")
    line.is_cut = True
    split(deputy, 1, 1)
    split(curator, 1, 3)
    curator.synchronize()
    line.is_cut = False
    assert "before you did" in eventually(lambda: deputy.refresh().notices)[0]
    synchronize(deputy, curator)
    assert texts(deputy) == texts(curator) and texts(deputy)[:2] == ["Word1 goes1 far1", "away1"]
    assert team.query("SELECT count(*) FROM treebank.revisions") == [(4,)]


def test_a_change_everywhere_touches_only_the_versions_of_its_author(people):
    first, second, curator = people
    for project, text in ((second, "Second"), (curator, "Curator")):
        edits = [Edit(key, with_word(project.sentence(key).tree, 1, tag=text)) for key in project.ids()]
        assert project.batch_writer().write(edits, "relabel") == 6
    synchronize(second, curator, first, second)
    tags = [project.sentence(1).tree.words[1].tag for project in people]
    assert tags == ["V", "Second", "Curator"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("I do n't . Go on", 4),
        ("I don't . Goon", 3),
        ("Eye dont! Go on", 2),
        ("x y", 1),
        ("I do n't . Go", 4),
    ],
)
def test_a_tree_is_cut_at_the_same_place_though_its_words_differ(text, expected):
    [tree] = read_string(text, "tokens")
    head, tail = cut(tree, "I do n't .", "Go on", "2")
    assert (words(head), words(tail)) == (text.split()[:expected], text.split()[expected:])
