import pytest

from parsers.labelling.empties.slots import without_empties
from tests.parsers.toy import tree


@pytest.mark.parametrize(
    "text",
    [
        "(S (NP-SBJ-1 (DT The) (NN gate)) (VP (VBD was) (VP (VBN opened) (NP (-NONE- *-1)))) (. .))",
        "(S (NP-SBJ-1 (PRP We)) (VP (VBP want) "
        "(S (NP-SBJ (-NONE- *PRO*-1)) (VP (TO to) (VP (VB leave))))) (. .))",
        "(NP (NP (DT the) (NN soup)) "
        "(SBAR (WHNP-1 (-NONE- 0)) (S (NP-SBJ (PRP she)) (VP (VBD made) (NP (-NONE- *T*-1))))))",
        "(S (NP-SBJ (PRP It)) (VP (VBZ rains)) (. .))",
    ],
)
def test_common_empty_elements_come_with_their_antecedents(models, text):
    bare = without_empties(tree(text))
    found = models("en").with_empty_elements(
        bare.with_nodes(*(p._replace(coindex=None) for p in bare.phrases))
    )
    found.tree.validate()
    assert str(found.tree) == str(tree(text))


def test_a_tree_with_crossing_branches_stays_as_it_is(models):
    given = tree("(S (NP-SBJ (DT The) (NN gate)) (VP (VBD was) (VP (VBN opened))) (. .))")
    crossing = given.with_nodes(given.words[-1]._replace(parent=given.words[0].parent))
    assert models("en").with_empty_elements(given).tree != given
    assert models("en").with_empty_elements(crossing).tree == crossing


def test_a_tree_stays_as_it_is_if_it_has_some_or_the_model_knows_none(models):
    given = tree("(S (NP-SBJ (DT The) (NN gate)) (VP (VBD was) (VP (VBN opened) (ADVP (-NONE- *?*)))))")
    assert models("en").with_empty_elements(given).tree == given
    assert models("de").with_empty_elements(without_empties(given)).tree == without_empties(given)
