import pytest

from parsers.trees import Tree
from parsers.trees.derive import scheme_for
from parsers.trees.heads import Heads
from parsers.trees.scheme import Scheme, shipped_schemes
from tests.parsers.toy import toy_trees, tree


@pytest.mark.parametrize("scheme", shipped_schemes().values(), ids=shipped_schemes())
def test_a_shipped_scheme_describes_every_label_that_it_names(scheme):
    assert {*scheme.punctuation, *scheme.commas, *scheme.verbs} <= scheme.tags.keys()
    assert {
        *scheme.clauses,
        *scheme.noun_phrases,
        *scheme.verb_phrases,
        *scheme.heads,
    } <= scheme.categories.keys()
    for side, *labels in (rule.split() for rules in scheme.heads.values() for rule in rules):
        assert side in ("left", "right")
        assert set(labels) <= scheme.tags.keys() | scheme.categories.keys()
    assert Scheme(**scheme.as_data()) == scheme


@pytest.mark.parametrize(
    ("category", "children", "head"),
    [
        ("NP", "DT NN NN", 2),
        ("NP", "NP PP NP", 0),
        ("S", "NP VP VP .", 1),
        ("ADVP", "DT DT ,", 1),
        ("?", ", A B", 1),
    ],
)
def test_heads(category, children, head):
    assert Heads(shipped_schemes()["penn"]).among(category, children.split()) == head


def test_a_shipped_scheme_is_recognised_by_tags_alone():
    assert scheme_for([Tree.from_words(["der", "Hund"], ["ART", "NN"])]) == shipped_schemes()["negra"]
    assert scheme_for([tree("(NP (DT the) (NN dog))")]) == shipped_schemes()["penn"]


def test_a_scheme_is_derived_for_unknown_labels():
    scheme = scheme_for(toy_trees(100))
    assert (scheme.crossing_branches, scheme.punctuation_at_root, scheme.edges_on_words) == (True, True, True)
    assert (scheme.punctuation, scheme.head_edges, scheme.noun_phrases) == (["mark"], ["hd"], ["NG"])
    assert {"CL"} <= set(scheme.clauses) <= {"CL", "VG"}
    assert "verb" in scheme.verbs
    assert Heads(scheme).among("NG", ["det", "adj", "noun", "PG"]) == 2


def test_without_edge_labels_the_head_is_the_child_that_is_always_there():
    lines = ["(X (a x) (n y))", "(X (n y) (b z))", "(X (a x) (a x) (n y) (b z))"]
    assert Heads(scheme_for(map(tree, lines))).among("X", ["a", "n", "b"]) == 1
