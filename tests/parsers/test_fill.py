import random
from concurrent.futures import ThreadPoolExecutor

import pytest

from parsers import load_model
from parsers.errors import InputError
from parsers.trees import ROOT, Phrase
from tests.parsers.test_parsers import SENTENCES, check
from tests.parsers.toy import brackets, tree


def test_a_german_phrase_gets_inner_structure_and_edge_labels(models):
    words = ["Wir", "wohnen", "dort", "in", "einem", "sehr", "alten", "Haus", "."]
    [found] = models("de").fill(words, range(3, 8))
    assert (
        str(found.tree)
        == "(PP (APPR-AC 3=in) (ART-NK 4=einem) (AP-NK (ADV-MO 5=sehr) (ADJA-HD 6=alten)) (NN-NK 7=Haus))"
    )
    assert found.label_probabilities.keys() == found.tree.nodes.keys()
    assert all(
        0.5 < share <= 1
        for share in (*found.label_probabilities.values(), *found.edge_probabilities.values())
    )


def test_depth_is_not_capped(models):
    words = ["la", "miko", "de"] * 5 + ["la", "rano"]
    found = models("best").fill(words, range(len(words)))[0].tree
    assert len(list(found.ancestors(found.words[-1].id))) == 11


@pytest.mark.parametrize("recipe", ["best", "paper"])
def test_both_recipes_find_nested_phrases(models, recipe):
    found = models(recipe).fill(["la", "tre", "bela", "miko", "de", "la", "rano"], range(7))[0].tree
    assert brackets(found) == brackets(tree("(NG (d a) (AG (a a) (a a)) (n a) (PG (p a) (NG (d a) (n a))))"))


def test_a_clause_is_filled_by_a_full_parser(models):
    words = ["I", "know", "that", "the", "cat", "likes", "fish", "."]
    assert {"SBAR", "S", "VP", "NP"} <= {
        phrase.category for phrase in models("en").fill(words, range(2, 7))[0].tree.phrases
    }


@pytest.mark.parametrize("name", SENTENCES)
def test_any_selection_becomes_one_phrase_over_just_those_words(models, name):
    words, dice = SENTENCES[name].split(), random.Random(1)
    selections = [
        range(start, end) for start in range(len(words)) for end in range(start + 1, len(words) + 1, 3)
    ]
    for positions in selections + [sorted(dice.sample(range(len(words)), 4)) for _ in range(20)]:
        found = models(name).fill(words, positions, n_best=3)
        check(found, [words[position] for position in positions])
        for suggestion in found:
            [top] = suggestion.tree.children()
            assert isinstance(top, Phrase)
            assert suggestion.tree.positions(top.id) == set(positions)


def test_given_tags_are_kept_even_if_unknown(models):
    [found] = models("de").fill(["das", "(", "Ding"], range(3), ["ODD", "$[", None])
    assert [word.tag for word in found.tree.words] == ["ODD", "$(", "NN"]


@pytest.mark.parametrize("name", ["de", "paper"])
def test_built_phrases_stay_intact_and_the_new_one_takes_their_place(models, name):
    before = tree("(ROOT (S (APPR-X 0=mit) (XP-Y (NN-A 1=Salz) (NN-B 3=Pfeffer)) (NN-Z 4=heute)) ($, 2=,))")
    [_, phrase, _] = siblings = before.children(before.children()[0].id)
    for suggestion in models(name).fill_tree(
        before, [siblings[0].id, phrase.id, before.words[2].id], n_best=3
    ):
        after = suggestion.tree
        assert after.children(phrase.id) == before.children(phrase.id)
        assert [sorted(after.positions(node.id)) for node in after.children(phrase.parent)][-1] == [4]
        assert after.nodes[phrase.id].parent != phrase.parent
        assert after.words[4] == before.words[4]
    assert models("de").fill_tree(before, [phrase.id, before.words[2].id])[0].tree.words[2].parent == ROOT


def test_empty_elements_in_a_selection_come_along(models):
    before = tree("(ROOT (NP (-NONE- *)) ($ $) (CD 5) (-NONE- *U*) (VBD went))")
    selected = [node.id for node in before.children()[:4]]
    after = models("en").fill_tree(before, selected)[0].tree
    after.validate()
    assert ROOT not in {after.nodes[node_id].parent for node_id in selected}


def test_a_phrase_is_filled_in_a_sentence_too_long_to_parse(models):
    words = ["the", "dog", "barked", "and"] * 200
    assert str(models("en").fill(words, [400, 401])[0].tree) == "(NP (DT 400=the) (NN 401=dog))"


@pytest.mark.parametrize("positions", [[], [-1], [2]])
def test_a_selection_must_lie_in_the_sentence(models, positions):
    with pytest.raises(InputError, match="Select"):
        models("en").fill(["a", "dog"], positions)


def test_threads_get_the_same_answers():
    # A shared model may remember these words from a batch, whose sums are rounded otherwise.
    model = load_model("en")
    words = SENTENCES["en"].split()

    def answer(start):
        return model.fill(words, range(start, len(words))), model.parse(words[start:], n_best=3)

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(answer, list(range(8)) * 3)) == list(map(answer, range(8))) * 3
