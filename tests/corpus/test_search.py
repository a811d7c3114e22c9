import csv
import io
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from annotator.corpus import jobs
from annotator.corpus.query import QueryError, matcher, parse_query
from annotator.corpus.sources import InMemoryCorpus, blocks_of
from annotator.corpus.tables import write_csv
from annotator.formats import read
from parsers.trees import ROOT, Phrase
from tests.corpus.helpers import ENGLISH, GERMAN, Peer, found, own_places, random_tree, trees_of

RELATIONS = (
    "< > << >> $ . .. , ,, <, >, <- >- <: >: <2 >2 <-2 <<, >>, <<- >>- <<: >>: $+ $- $++ $-- <= <+(VP) >+(VP)"
)
COMBINED = [
    "NP|VP < N|V",
    "/^.P$/ !< D & !>> S",
    "!NP < (VP < N $ D)",
    "S < NP < VP",
    "S [< NP || < VP] !< D",
    "S ?< NP",
    "__ !. N",
    "__ !$ __",
    "__ <... { D ; N }",
    "D < a . (N < b)",
    "@NP << (VP !<< V)",
]


@pytest.fixture(scope="module")
def peer():
    pytest.importorskip("pytregex")
    draw = random.Random(1)
    return Peer([random_tree(draw, draw.randint(1, 8)) for _ in range(120)])


@pytest.mark.parametrize("relation", RELATIONS.split())
def test_each_relation_finds_what_pytregex_finds(peer, relation):
    query = f"NP|N {relation} VP|N"
    assert own_places(query, peer.blocks) == peer.places(peer.run(query)) != []


@pytest.mark.parametrize("query", COMBINED)
def test_combined_queries_find_what_pytregex_finds(peer, query):
    assert own_places(query, peer.blocks) == peer.places(peer.run(query)) != []


def test_a_real_treebank_gives_what_pytregex_finds(treebanks):
    pytest.importorskip("pytregex")
    peer = Peer(list(read(treebanks / "en-masc" / "dev.mrg"))[::8])
    for query in ("NP < PP", "VP << (SBAR < IN)", "/^VB/ . RP", "NP <- NNS & !$ VP"):
        assert own_places(query, peer.blocks) == peer.places(peer.run(query)) != []


@pytest.mark.parametrize(
    ("relation", "holds"),
    [
        (".", lambda a, b: max(a) + 1 == min(b)),
        ("..", lambda a, b: max(a) < min(b)),
        (",,", lambda a, b: max(b) < min(a)),
    ],
)
def test_precedence_with_crossing_branches_against_brute_force(relation, holds, monkeypatch):
    monkeypatch.setattr(matcher, "PAIRS_AT_ONCE", 7)
    draw = random.Random(2)
    trees = [random_tree(draw, 7, crossing=True) for _ in range(60)]
    expected = {
        (key, a.id)
        for key, tree in enumerate(trees, 1)
        for a in tree.phrases
        for b in tree.nodes.values()
        if a.label == "NP" and b.label in ("VP", "N") and holds(tree.positions(a.id), tree.positions(b.id))
    }
    for query in (f"NP {relation} VP|N", f"NP {relation} VP|N=b"):
        assert own_places(query, blocks_of(trees)) == sorted(expected) != []


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("PP", ["with the hat", "in town", "at noon"]),
        ("PP-LOC", ["in town"]),
        ("NP-SBJ-1", ["The man"]),
        ('PP{edge=""}', ["with the hat"]),
        ("/-TMP/", ["at noon"]),
        ("PRP$", ["His"]),
        ("PRP$ . NN", ["His"]),
        ("NP < NN !< DT", ["town", "His dog", "noon"]),
        ("NP=a < ~a", ["the man with the hat"]),
        ("the man", ["the man", "the man"]),
        ("seen in", ["seen in"]),
        ("hat .", ["hat ."]),
        ("NP ^^ (-NONE- > NP)", ["The man"]),
        ("NP < {empty}", ["*"]),
        ("S=s << (NN=n < man) < (NP << =n !< =s)", ["The man was seen in town ."]),
        ("VP < PP | < (NP < PP)", ["saw the man with the hat", "seen in town", "saw the man at noon"]),
    ],
)
def test_english_queries(query, words):
    assert found(query, ENGLISH) == words


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("__{discontinuous}", ["Darüber … gestritten"]),
        ("CS{!discontinuous}", ["Darüber hat der Rat gestritten … schweigt aber"]),
        ("S < {edge=SB} < VAFIN-HD", ["Darüber hat der Rat gestritten"]),
        ("S <^SB NP", ["schweigt aber"]),
        ("S <^OA NP", []),
        ("NP >^ S", ["der Rat"]),
        ("{lemma=haben|streiten}", ["hat", "gestritten"]),
        ("{morph=Nom, tag!=ART}", ["Rat"]),
        ("{morph=/^3/}", ["hat", "schweigt"]),
        ('"$,"', [","]),
        ("$.", ["."]),
    ],
)
def test_the_extensions(query, words):
    assert found(query, GERMAN) == words


def test_words_can_be_sought_in_any_case():
    assert found("THE MAN", ENGLISH, ignore_case=True) == ["the man", "The man", "the man"]


def test_matches_are_counted_by_a_named_node():
    corpus, query = InMemoryCorpus(trees_of(ENGLISH)), parse_query("PP < IN=p")
    for tally, values in (
        (("p", "word"), ["with", "in", "at"]),
        (("match", "label"), ["PP", "PP-LOC", "PP-TMP"]),
    ):
        assert [value for each in jobs.find(query, None, tally, corpus) for value in each.values] == values


@pytest.mark.parametrize(
    ("query", "rest", "cause"),
    [
        ("NP < (PP", "(PP", "never closed"),
        ("NP <", "", "must come here"),
        ("NP < PP)", ")", "closes nothing"),
        ("NP < /a[/", "/", "regular expression"),
        ("NP < =x", "x", "is named"),
        ("NP{colour=red}", "colour=red}", "lemma"),
        ("(" * 500, "(" * 460, "too deeply"),
    ],
)
def test_a_fault_is_pointed_at(query, rest, cause):
    with pytest.raises(QueryError, match=cause) as caught:
        parse_query(query)
    assert caught.value.picture == f"{query}\n{' ' * (len(query) - len(rest))}^"


_PIECES = ["NP", "the", "__", "/N/", "=a", "~a", "{edge=SBJ}", "ROOT", " ", " ", *"<>$.,!?()[]|&:@-+^2\"'"]


@settings(max_examples=300, deadline=None)
@given(st.lists(st.sampled_from(_PIECES), max_size=9).map("".join))
def test_any_text_is_either_searched_for_or_refused(text):
    trees = trees_of(ENGLISH)
    try:
        locations = [
            s
            for each in jobs.find(parse_query(text), None, None, InMemoryCorpus(trees))
            for s in each.locations
        ]
    except QueryError as error:
        assert 0 <= error.position <= len(text)
    else:
        assert all({*location.nodes} <= {ROOT, *trees[location.key - 1].nodes} for location in locations)


def test_a_very_deep_tree_can_be_searched():
    [tree] = trees_of("(NP (NN a))")
    chain = [Phrase(n, "NP", n + 1 if n < 3000 else ROOT) for n in range(10, 3001)]
    deep = tree.with_nodes(tree.phrases[0]._replace(parent=10), *chain)
    assert len(own_places("NP << NN", blocks_of([deep]))) == len(deep.phrases)


def test_csv_cells_stay_text():
    stream = io.BytesIO()
    write_csv([["=1+1", "-LRB-", "@me", 'a "b",\nc', "007", 3]], stream)
    [row] = csv.reader(io.StringIO(stream.getvalue().decode("utf-8-sig"), newline=""))
    assert row == ["'=1+1", "'-LRB-", "'@me", 'a "b",\nc', "007", "3"]
