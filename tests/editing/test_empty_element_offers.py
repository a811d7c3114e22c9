from annotator.editing.completion import empty_element_offers, empty_elements
from parsers.trees import Phrase, Tree, Word


def test_each_kind_is_offered_in_the_categories_of_the_sentence_after_the_usual_ones():
    tree = Tree((Word(1, "so", parent=2),), (Phrase(2, "FRAG"),))
    offered, usual = [offer.value for offer in empty_element_offers(tree)], empty_elements()
    assert offered[: len(usual)] == [each.spelling for each in usual]
    assert {"FRAG *T*", "FRAG *ICH*"} <= set(offered) and len(set(offered)) == len(offered)
