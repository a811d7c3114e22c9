import pickle

import pytest

from parsers import Bracket
from parsers.errors import TreeError
from parsers.trees import ROOT, Phrase, SecondaryEdge, Tree, Word
from tests.parsers.toy import tree

CROSSING = "(ROOT (S (VP-OC (NN-OA 0=Brot) (VVPP-HD 3=gekauft)) (VAFIN-HD 1=hat) (PPER-SB 2=sie)) ($. 4=.))"


def test_a_phrase_may_have_a_gap():
    found = tree(CROSSING)
    assert {found.bracket(phrase) for phrase in found.phrases} == {
        Bracket("S", range(4)),
        Bracket("VP", [3, 0]),
    }
    assert [node.label for node in found.walk()] == ["S", "VP", "NN", "VVPP", "VAFIN", "PPER", "$."]
    assert str(found) == CROSSING


def test_empty_elements_have_no_position():
    found = tree("(S (NP-SBJ-1 (-NONE- *)) (VP (VB Wait) (NP=2 (NN here))))")
    assert [word.text for word in found.words] == ["Wait", "here"]
    assert [sorted(found.positions(node.id)) for node in found.children(found.children()[0].id)] == [
        [],
        [0, 1],
    ]
    assert str(found) == "(S (NP-SBJ-1 (-NONE- *)) (VP (VB 0=Wait) (NP=2 (NN 1=here))))"


def test_an_excerpt_keeps_the_positions_of_its_sentence_and_brackets_are_escaped():
    words = Word(1, "(", "$(", 3), Word(2, "Regen", "NN", 3, "NK")
    assert str(Tree(words, (Phrase(3, "NP"),), excerpt=(3, 4))) == "(NP ($[ 3=-LRB-) (NN-NK 4=Regen))"


def test_dissolving_moves_children_up_and_drops_secondary_edges():
    words = (
        Word(1, "a", parent=3, secondary=(SecondaryEdge("x", 3), SecondaryEdge("y", 4))),
        Word(2, "b", parent=4),
    )
    left = Tree(words, (Phrase(3, "A", 4), Phrase(4, "B"))).without_phrases([3])
    assert left == Tree(
        (Word(1, "a", parent=4, secondary=(SecondaryEdge("y", 4),)), words[1]), (Phrase(4, "B"),)
    )


def test_canonical_trees_differ_only_in_annotation():
    first, second = (
        Tree((Word(word, "a", parent=phrase),), (Phrase(phrase, "A"),)) for word, phrase in ((1, 2), (9, 5))
    )
    assert first != second
    assert first.canonical() == second.canonical() != second.with_nodes(Phrase(5, "B")).canonical()


def test_a_tree_travels_between_processes():
    assert pickle.loads(pickle.dumps(tree(CROSSING))) == tree(CROSSING)


@pytest.mark.parametrize(
    ("parent", "phrases", "cause"),
    [
        (2, [Phrase(2, "A", 3), Phrase(3, "B", 2)], "cycle"),
        (ROOT, [Phrase(2, "A")], "no terminal"),
        (7, [], "no phrase"),
        (ROOT, [Phrase(1, "A")], "distinct"),
        (2, [Phrase(2, "A", secondary=(SecondaryEdge("x", 9),))], "secondary edge"),
    ],
)
def test_nodes_that_are_no_tree_are_named(parent, phrases, cause):
    with pytest.raises(TreeError, match=cause):
        Tree((Word(1, "a", parent=parent),), tuple(phrases)).validate()
