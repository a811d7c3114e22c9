"""Changes to many sentences, and the index that must follow every edit."""

import pytest

from annotator.corpus import jobs
from annotator.corpus.changes import Change, Operation, Verb, step_latest
from annotator.corpus.query import parse_query
from annotator.corpus.sources import InMemoryCorpus
from annotator.project import Project, Status, create_project
from annotator.project.snapshot import BLOCK_SIZE, Snapshot
from parsers.errors import InputError
from parsers.trees import Tree
from tests.corpus.helpers import ENGLISH, GERMAN, own_places, trees_of
from tests.editing.helpers import NEGRA, PENN, shape
from tests.project.helpers import join, retype, split


def planned(corpus, query, verb, names, label="", scheme=PENN):
    change = Change(parse_query(query), [Operation(verb, tuple(names.split()), label)], scheme)
    blocks = jobs.matches_to_change(change.query, change.names, None, corpus)
    return change, [match for block in blocks for match in block.matches]


def changed(text, *plan, scheme=PENN):
    corpus = InMemoryCorpus(trees_of(text))
    change, matches = planned(corpus, *plan, scheme=scheme)
    return [shape(edit.tree) for edit in change.edits(matches, corpus.record)], list(change.refusals)


def apply(project, *plan):
    with Snapshot(project.path) as snapshot:
        change, matches = planned(snapshot, *plan)
        project.batch_writer().write(change.edits(matches, snapshot.record), str(change))
    project.reload()


def count(project, query):
    with Snapshot(project.path, mend=True) as snapshot:
        return len(own_places(query, snapshot.blocks()))


FLAT = "(S (NP-SBJ (DT a) (JJ big) (NN cat)) (VP (VBD sat)))"


@pytest.mark.parametrize(
    ("plan", "result"),
    [
        (("NP", Verb.RELABEL, "match", "NX"), "(S (NX-SBJ a big cat) (VP sat))"),
        (("S < __=c", Verb.RELABEL, "c", "X-TMP"), "(S (X-TMP a big cat) (X-TMP sat))"),
        (("NP", Verb.EDGE, "match", ""), "(S (NP a big cat) (VP sat))"),
        (("S < /P$/=p", Verb.DISSOLVE, "p"), "(S a big cat sat)"),
        (("DT=a $ NN=b", Verb.WRAP, "a b", "NML"), "(S (NP-SBJ (NML a big cat)) (VP sat))"),
        (("big cat", Verb.WRAP, "match", "NML"), "(S (NP-SBJ a (NML big cat)) (VP sat))"),
        (("/P$/ ?< JJ=j", Verb.WRAP, "j", "ADJP"), "(S (NP-SBJ a (ADJP big) cat) (VP sat))"),
    ],
)
def test_the_operations(plan, result):
    assert changed(FLAT, *plan) == ([result], [])


def test_a_new_phrase_takes_the_edge_label_where_all_edges_have_one():
    [result], _ = changed(GERMAN, "PROAV", Verb.WRAP, "match", "PP", scheme=NEGRA)
    assert "(PP-OP Darüber)" in result


def test_a_match_that_cannot_be_changed_is_named_and_the_others_are_changed():
    results, refusals = changed(FLAT, "VP|JJ", Verb.DISSOLVE, "match")
    assert results == ["(S (NP-SBJ a big cat) sat)"] and "“big” is a word" in refusals[0]
    assert "same parent" in changed(FLAT, "NN=a . VBD=b", Verb.WRAP, "a b", "X")[1][0]


@pytest.mark.parametrize(
    "plan", [(Verb.RELABEL, "x", "NP"), (Verb.WRAP, "match", ""), (Verb.EDGE, "match", "a b")]
)
def test_a_faulty_change_is_refused(plan):
    with pytest.raises(InputError):
        changed(FLAT, "NP", *plan)


def test_each_match_has_a_preview():
    corpus = InMemoryCorpus(trees_of(ENGLISH))
    change, matches = planned(corpus, "PP < (NP=n !< DT)", Verb.DISSOLVE, "n")
    summaries = [change.preview(corpus.record(match.key).tree, match).summary for match in matches]
    assert summaries == ["(PP IN (NP NN)) → (PP IN NN)"] * 2


def test_a_change_is_one_step_that_outlasts_a_restart(project):
    before = list(project.trees())
    apply(project, "PP", Verb.RELABEL, "match", "ADVP")
    after = list(project.trees())
    assert (count(project, "PP"), count(project, "ADVP")) == (0, 3)
    assert project.counts()[Status.UNTOUCHED] == 3
    project.close()
    with Project(project.path) as again:
        again.undo(2)
        assert list(again.trees()) == before and count(again, "PP") == 3
        assert step_latest(again, forwards=True) == "Redone: relabel match as ADVP in PP. Sentences: 3."
        assert list(again.trees()) == after


def test_undoing_spares_what_was_edited_since(project):
    apply(project, "PP", Verb.RELABEL, "match", "ADVP")
    retype(project, 1, "He")
    assert "left as they are: 1" in step_latest(project, forwards=False)
    assert (count(project, "ADVP"), count(project, "He")) == (1, 1)


def test_a_change_that_fails_half_way_changes_nothing(project):
    def edits():
        with Snapshot(project.path) as snapshot:
            change, matches = planned(snapshot, "PP", Verb.DISSOLVE, "match")
            yield next(change.edits(matches, snapshot.record))
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        project.batch_writer().write(edits(), "half")
    assert count(project, "PP") == 3 and not project.latest_batch(forwards=False)


def test_the_index_follows_every_edit_in_every_block(tmp_path):
    create_project((Tree.from_words(["a", "b"]) for _ in range(2 * BLOCK_SIZE)), tmp_path / "many.treebank")
    with Project(tmp_path / "many.treebank") as project:
        keys = (1, BLOCK_SIZE - 1, BLOCK_SIZE, 2 * BLOCK_SIZE)
        for number, key in enumerate(keys, 1):
            retype(project, key, "x")
            assert count(project, "x b") == number
        project.undo(1)
        split(project, BLOCK_SIZE, 1)
        join(project, BLOCK_SIZE - 1)
        assert [count(project, query) for query in ("x b", "x b x", "b")] == [2, 1, 2 * BLOCK_SIZE]
        with Snapshot(project.path) as snapshot:
            assert not snapshot.storage.index.outdated()
