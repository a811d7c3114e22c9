from annotator.editing.completion import matching, takes_antecedent
from annotator.editing.fields import Field
from annotator.editing.vocabulary import Vocabulary
from parsers.suggestion import Choice
from parsers.trees import Tree, Word
from tests.editing.helpers import NEGRA, PENN, tree_of


def test_the_ranking_comes_first_with_the_descriptions_of_the_scheme():
    offers = Vocabulary(NEGRA).offers(Field.EDGE, ranking=[Choice("OA", 0.6), Choice("SB", 0.4)])
    assert [offer[:3] for offer in offers[:2]] == [
        ("OA", "accusative object", "60%"),
        ("SB", "subject", "40%"),
    ]
    assert {offer.value for offer in offers} == {*NEGRA.edges, ""}


def test_an_exact_match_beats_a_more_probable_completion():
    offers = Vocabulary(PENN).offers(Field.TAG, ranking=[Choice("NNS", 0.9)])
    assert [offer.value for offer in matching(offers, "nn")][:2] == ["NN", "NNS"]


def test_descriptions_are_searched_too():
    assert matching(Vocabulary(NEGRA).offers(Field.EDGE), "dative")[0].value == "DA"


def test_known_labels_are_those_of_the_scheme_and_of_the_corpus_and_their_combinations():
    vocabulary = Vocabulary(PENN, [tree_of("(CAPTION (NN x))")])
    assert all(vocabulary.knows(Field.CATEGORY, label) for label in ("NP", "CAPTION", "PP-LOC-CLR"))
    assert not any(vocabulary.knows(Field.CATEGORY, label) for label in ("NQ", "NP-XYZ", "NP-"))
    assert vocabulary.spelt(Field.CATEGORY, "np-sbj") == "NP-SBJ"


def test_a_word_is_first_offered_the_lemma_that_it_had_before():
    vocabulary = Vocabulary(NEGRA, [Tree((Word(1, "lag", lemma="liegen"), Word(2, "das", lemma="der")))])
    assert [offer.value for offer in vocabulary.offers(Field.LEMMA, Word(1, "das"))] == [
        "der",
        "das",
        "liegen",
        "",
    ]


def test_traces_take_an_antecedent_in_any_phrase():
    assert takes_antecedent("ADJP-PRD *T*")
    assert not takes_antecedent("WHNP 0")
