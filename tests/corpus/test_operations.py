"""The operations that a revision of the guidelines needs, in the forms that the command takes."""

import random
from dataclasses import replace

import pytest

from annotator.corpus import jobs
from annotator.corpus.changes import Change, Verb, step_latest
from annotator.corpus.changes.operations import parse_operation
from annotator.corpus.query import parse_query
from annotator.corpus.sources import InMemoryCorpus
from annotator.project.snapshot import Snapshot
from annotator.schemes.toml_text import shipped
from parsers.errors import InputError
from tests.corpus.helpers import GERMAN, own_places, random_tree, trees_of
from tests.editing.helpers import NEGRA, PENN

SEEN = "(S (NP-SBJ (NN Fog)) (VP (VBD was) (VP (VBN seen) (PP-LOC (IN at) (NP (NN harbour))))) (. .))"
TRACE = "(S (NP-SBJ-1 (NN Fog)) (VP (VBN seen) (NP (-NONE- *-1)) (ADVP (RB here))))"


def planned(corpus, query, operations, scheme=PENN, own=None):
    """Each operation is the name of a verb and the option's value."""
    parsed = [
        parse_operation(Verb[verb.upper()], text) for verb, text in (o.split(" ", 1) for o in operations)
    ]
    change = Change(parse_query(query), parsed, scheme, own)
    blocks = jobs.matches_to_change(change.query, change.names, None, corpus)
    return change, [match for block in blocks for match in block.matches]


def changed(text, query, *operations, **options):
    """The tree, the preview of the first match, and the refusals."""
    corpus = InMemoryCorpus(trees_of(text))
    change, matches = planned(corpus, query, operations, **options)
    edits, tree = list(change.edits(matches, corpus.record)), corpus.record(1).tree
    summary = change.preview(tree, matches[0]).summary
    return edits[0].tree if edits else tree, summary, " ".join(change.refusals)


def assert_becomes(tree, text):
    tree.validate()
    assert tree.canonical() == trees_of(text)[0].canonical()


@pytest.mark.parametrize(
    ("query", "operation", "old", "new", "summary"),
    [
        (
            "PP",
            "prune match",
            " (PP-LOC (IN at) (NP (NN harbour)))",
            "",
            "(VP VBN (PP-LOC (IN at) (NP (NN harbour)))) → (VP VBN)",
        ),
        ("harbour", "prune match", " (NP (NN harbour))", "", "(PP IN (NP (NN harbour))) → (PP IN)"),
        (
            "S=s < (VP << PP=p)",
            "move p into s",
            ") (PP-LOC (IN at) (NP (NN harbour)))))",
            "))) (PP-LOC (IN at) (NP (NN harbour)))",
            "(S NP-SBJ (VP VBD (VP VBN PP-LOC)) .) → (S NP-SBJ (VP VBD (VP VBN)) PP-LOC .)",
        ),
        (
            "VP=v $ /^[.]$/=d",
            "move d last in v",
            ")) (. .))",
            ") (. .)))",
            "(S NP-SBJ (VP VBD VP) .) → (S NP-SBJ (VP VBD VP .))",
        ),
        (
            "VBD=d $ (VP < VBN=n)",
            "move d $+ n",
            "(VBD was) (VP (VBN",
            "(VP (VBD was) (VBN",
            "(VP VBD (VP VBN PP-LOC)) → (VP (VP VBD VBN PP-LOC))",
        ),
        (
            "VBN",
            "insert (NP *) after match",
            "seen)",
            "seen) (NP (-NONE- *))",
            "(VP VBN PP-LOC) → (VP VBN (NP *) PP-LOC)",
        ),
        ("VP < VBN", "insert (NP (-NONE- *)) >2 match", "seen)", "seen) (NP (-NONE- *))", None),
        ("VP < VBN", "insert (NP *) >-2 match", "seen)", "seen) (NP (-NONE- *))", None),
        ("S", "insert 0 first in match", "(S ", "(S (-NONE- 0) ", None),
        (
            "PP",
            "insert (SBAR 0 (S *T*)) last in match",
            "harbour))",
            "harbour)) (SBAR (-NONE- 0) (S (-NONE- *T*)))",
            None,
        ),
        (
            "NN < harbour",
            "insert (DT the) before match",
            "(NN h",
            "(DT the) (NN h",
            "(NP NN) → (NP (DT the) NN)",
        ),
        ("VBN", "insert ADJP-PRD above match", "(VBN seen)", "(ADJP-PRD (VBN seen))", None),
        (
            "PP",
            "insert (PP) below match",
            "(IN at) (NP (NN harbour))",
            "(PP (IN at) (NP (NN harbour)))",
            None,
        ),
        ("NN < /our$/=w", "word w=/our$/or/", "harbour", "harbor", "harbour → harbor"),
        ("NN < harbour=w", "relabel w=port", "harbour", "port", None),
        ("/^(.*)our$/", "relabel match=${1}or", "harbour", "harbor", None),
        ("harbour", "relabel match=NNP", "(NN h", "(NNP h", "NN → NNP"),
        ("harbour", "tag match=noun", "(NN h", "(noun h", None),
        ("harbour", "word match=\\$5", "harbour", "$5", None),
        ("/^[.]$/ < __=w", "relabel w=!", "(. .)", "(. !)", ". → !"),
        ("/^[.]$/", "relabel match=/[.]/end/", "(. .)", "(end .)", None),
        ("VBD", "relabel match=/^VB(.*)/V$1/", "VBD", "VD", "VBD → VD"),
        ("VBD", "relabel match=s/(?<x>.*)/${x}X/", "VBD", "VBDX", None),
        ("/^VB(N)/=v", r"relabel v=PART\1", "VBN", "PARTN", None),
        ("PP", "relabel match=/^PP$/ADVP/", "PP-LOC", "ADVP-LOC", None),
        ("PP", "relabel match=/-.*//", "PP-LOC", "PP", "PP-LOC → PP"),
        ("PP", "edge match=/LOC/DIR/", "PP-LOC", "PP-DIR", None),
        ("PP < (IN < __=w)", "edge match=={w}", "PP-LOC", "PP-at", None),
        ("VP=v < /^VB(N)/#1%form", "relabel v=VP%{form}", "(VP (VBN", "(VPN (VBN", None),
        ("VP << __", "relabel match=/^/X/", "(VP", "(XVP", None),
    ],
)
def test_each_operation_and_its_preview(query, operation, old, new, summary):
    tree, shown, refusals = changed(SEEN, query, operation)
    assert_becomes(tree, SEEN.replace(old, new))
    assert not refusals and summary in (None, shown)


def test_a_trace_is_inserted_and_co_indexed_in_one_change():
    tree, summary, _ = changed(SEEN, "NP-SBJ=s .. VBN=v", "coindex s,t", "insert (NP=t *) after v")
    assert_becomes(tree, SEEN.replace("SBJ", "SBJ-1").replace("seen)", "seen) (NP (-NONE- *-1))"))
    assert summary.endswith("→ (S NP-SBJ-1 (VP VBD (VP VBN (NP *-1) PP-LOC)) .)")


def test_other_indices_keep_their_numbers():
    text = TRACE.replace("-1", "-7")
    tree = changed(text, "VP=v < ADVP=a", "coindex a,v")[0]
    assert_becomes(tree, text.replace("(VP", "(VP-8").replace("ADVP", "ADVP-8"))


def test_a_null_operator_is_the_antecedent_of_its_trace():
    text = "(SBAR (WHNP (-NONE- 0)) (S (VB go) (NP (-NONE- *T*))))"
    tree, summary, _ = changed(text, "WHNP=w .. NP=t", "coindex w,t")
    assert_becomes(tree, text.replace("WHNP", "WHNP-1").replace("*T*", "*T*-1"))
    assert summary == "WHNP, *T* → WHNP-1, *T*-1"


def test_an_empty_element_changes_its_place_and_takes_its_index_along_when_pruned():
    tree, summary, _ = changed(TRACE, "VP=v < NP=t", "move t last in v")
    assert_becomes(tree, "(S (NP-SBJ-1 (NN Fog)) (VP (VBN seen) (ADVP (RB here)) (NP (-NONE- *-1))))")
    assert "VBN NP ADVP" in summary and "VBN ADVP NP" in summary
    assert_becomes(
        changed(TRACE, "{empty}", "prune match")[0], "(S (NP-SBJ (NN Fog)) (VP (VBN seen) (ADVP (RB here))))"
    )


def test_lemmas_crossing_branches_and_secondary_edges():
    def german(*change):
        return changed(GERMAN, *change, scheme=NEGRA)

    assert german("{lemma=haben}", "lemma match=/en$/n/")[1] == "haben → habn"
    assert german("NN < __=w", "lemma w=={w}s")[1] == "Rat → Rats"
    assert german("VAFIN", "relabel match=/(.*)/$1X/")[1] == "VAFIN-HD → VAFINX-HD"
    tree = german("VP=v .. ADV=a", "move a into v")[0]
    assert [child.label for child in tree.children(tree.words[0].parent)] == ["PROAV", "VVPP", "ADV"]
    tree = german("S < ADV", "prune match")[0]
    tree.validate()
    assert not any(node.secondary for node in tree.nodes.values())


@pytest.mark.parametrize(
    ("query", "operations", "cause"),
    [
        ("S", ["prune match"], "at least one word"),
        ("ROOT", ["prune match"], "root cannot"),
        ("NP-SBJ=s .. PP=p", ["move p into s"], "no crossing branches"),
        ("VBN=v $ PP=p", ["move p before v"], "order of the words"),
        ("VP=v < VP=w", ["move v into w"], "itself"),
        ("VBN=v $ PP=p", ["move p into v"], "into the word"),
        ("PP", ["word match=x"], "must be a word"),
        ("PP", ["relabel match=/.*//"], "become empty"),
        ("PP", ["insert * >5 match"], "not so many children"),
        ("NP-SBJ=s .. PP=p", ["insert (PP *ICH*) after p", "move p into s"], "no crossing branches"),
    ],
)
def test_a_match_that_cannot_be_changed_stays_whole(query, operations, cause):
    tree, summary, refusals = changed(SEEN, query, *operations)
    assert_becomes(tree, SEEN)
    assert cause in summary and cause in refusals


def test_no_unknown_label_gets_into_a_closed_scheme():
    closed = replace(shipped()["penn"], closed=True)
    tree, _, refusals = changed(SEEN, "VBD|VBN", "relabel match=/D/Z/", "edge match=/^$//", own=closed)
    assert_becomes(tree, SEEN.replace("VBD", "VBZ"))
    tree, _, refusals = changed(SEEN, "VBD", "relabel match=/D/Q/", own=closed)
    assert_becomes(tree, SEEN)
    assert "“VBQ” is no tag" in refusals


@pytest.mark.parametrize(
    ("operation", "cause"),
    [
        ("relabel match=/^VB(.*)/", "lacks its replacement"),
        ("relabel match=/^VB(.*)/V$1", "its last slash"),
        ("relabel match=^VB(.*)", "looks like a regular"),
        ("relabel match=/(/x/", "faulty"),
        ("relabel match=/a/$1/", "no group 1"),
        ("relabel match=V$1", "no regular expression finds"),
        ("relabel match=%{x}", "no variable"),
        ("word match=", "the new word"),
        ("move match", "must have a form"),
        ("move match above match", "The places are"),
        ("move match into x", "no node named"),
        ("insert (NP * after match", "lacks a closing"),
        ("insert (NP) after match", "something in each bracket"),
        ("insert * * after match", "not one tree"),
        ("insert NP after match", "no empty element"),
        ("insert (NP *-1) after match", "co-index the new node"),
        ("coindex match", "two nodes"),
        ("prune match=x", "the form NAME"),
    ],
)
def test_a_faulty_operation_is_refused(operation, cause):
    with pytest.raises(InputError, match=cause):
        changed(SEEN, "VP", operation)


ANY = [
    ["prune a"],
    ["move a into b"],
    ["move a before b"],
    ["move a first in b"],
    ["move a >-2 b"],
    ["coindex a,b"],
    ["insert (NP *) after a", "coindex new,b", "move a last in b"],
    ["insert X below a", "dissolve b", "prune a"],
    ["insert X above a", "move new after b"],
    ["word a=x y", "wrap a,b=X"],
    ["insert 0 last in b", "prune a"],
]


@pytest.mark.parametrize("scheme", [PENN, NEGRA], ids=["penn", "negra"])
@pytest.mark.parametrize("operations", ANY, ids=str)
def test_overlapping_matches_leave_sound_trees_with_their_words_in_order(operations, scheme):
    draw = random.Random(4)
    corpus = InMemoryCorpus(random_tree(draw, 5, scheme.crossing_branches, rich=True) for _ in range(12))
    change, matches = planned(corpus, "NP|N|-NONE-=a : VP|V=b", operations, scheme)
    for match in matches[::5]:
        assert change.preview(corpus.record(match.key).tree, match).summary
    edits = list(change.edits(matches, corpus.record))
    assert edits
    for edit in edits:
        edit.tree.validate()
        before = corpus.record(edit.key).tree
        kept = [word.id for word in edit.tree.words if word.id in before.nodes]
        assert kept == sorted(kept) and (len(kept) == len(before.words) or "prune a" in operations)


def test_the_index_follows_and_one_undo_takes_all_back(project):
    before = list(project.trees())
    with Snapshot(project.path) as snapshot:
        operations = ["insert (NP *) after v", "coindex new,s", "prune p", "word v=met"]
        change, matches = planned(snapshot, "S < NP-SBJ=s < (VP < (VBD=v < saw) << PP=p)", operations)
        assert project.batch_writer().write(change.edits(matches, snapshot.record), str(change)) == 2
    project.reload()

    def counts():
        with Snapshot(project.path, mend=True) as snapshot:
            queries = "PP", "S <<# met", r"/SBJ-(\d)/#1%i .. /^\*-(\d)/#1%i"
            return [len(own_places(query, snapshot.blocks(), PENN)) for query in queries]

    assert counts() == [1, 2, 3]
    step_latest(project, forwards=False)
    assert list(project.trees()) == before and counts() == [3, 0, 1]
