import pytest

from parsers import train_model
from parsers.trees import Tree
from tests.parsers.toy import tree


def test_the_category_and_edge_labels_of_a_flat_group(models):
    flat = tree("(X (APPR mit) (ART dem) (NN Rad))")
    [phrase] = flat.phrases
    ranked = models("de").rank_categories(flat.with_nodes(phrase._replace(category="")), phrase.id)
    assert ranked[0].label == "PP"
    assert sum(choice.probability for choice in ranked) == pytest.approx(1, abs=1e-3)
    labelled = models("de").label_edges(
        flat.with_nodes(phrase._replace(category="PP")), [word.id for word in flat.words]
    )
    assert [word.edge for word in labelled.tree.words] == ["AC", "NK", "NK"]
    assert models("de").rank_edges(labelled.tree, flat.words[0].id)[0] == (
        "AC",
        labelled.edge_probabilities[flat.words[0].id],
    )


def test_penn_has_function_tags_on_phrases_only(models):
    found = models("en").parse(["She", "sold", "it", "last", "week", "."])[0].tree
    assert {phrase.edge for phrase in found.phrases} == {"", "SBJ", "TMP"}
    assert not any(word.edge for word in found.words)


def test_tags_are_ranked_whatever_the_word_has_now(models):
    sentence = Tree.from_words(["They", "can", "swim"], ["PRP", "NN", "VB"])
    assert models("en").rank_tags(sentence, sentence.words[1].id)[0].label == "MD"


def test_unknown_words_are_tagged_by_their_form(models):
    assert models("de").tag(["Die", "flurbige", "Knorzelung", "schnarpfte", "."]) == [
        "ART",
        "ADJA",
        "NN",
        "VVFIN",
        "$.",
    ]


def test_the_place_of_punctuation_is_learnt():
    gold = tree("(S (NP (DT the) (NN cat) (, ,)) (VP (: -) (VBD saw) (NP (PRP it))) (. .))")
    found = train_model([gold] * 10).parse([word.text for word in gold.words])[0].tree
    assert str(found) == str(gold)
