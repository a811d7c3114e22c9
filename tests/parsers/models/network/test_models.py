"""Models with a network. test_parsers.py runs its suite over one too."""

import pytest

from parsers import load_model, train_model
from parsers.errors import InputError, ModelError
from parsers.evaluation.parseval import evaluate
from parsers.storage.catalog import NETWORK, encoder_of, full_parsers
from parsers.storage.pretrained import SWITCH
from parsers.training.adapting import adapt
from parsers.trees import Tree
from tests.parsers.toy import brackets, toy_trees, tree, words_of
from tests.parsers.toy_encoder import write_encoder

pytestmark = pytest.mark.usefixtures("encoders_on")

WORDS = words_of(toy_trees(1, seed=9)[0])


def proposed_by(model, **options):
    return {
        name
        for each in model.parse_tree(Tree.from_words(WORDS), n_best=9, **options)
        for name in each.parsers
    }


def test_the_network_joins_the_others_unless_it_is_switched_off(models, monkeypatch):
    assert {NETWORK, "maxent"} <= proposed_by(models("encoded"))
    assert NETWORK not in proposed_by(models("encoded"), without=[NETWORK])
    monkeypatch.setenv(SWITCH, "off")
    assert NETWORK not in proposed_by(models("encoded"))


def test_a_model_works_without_its_encoder_as_one_that_never_had_any(tmp_path):
    write_encoder(tmp_path / "encoder")
    train_model(toy_trees(20), encoder=tmp_path / "encoder").save(tmp_path / "model")
    assert NETWORK in full_parsers(tmp_path / "model")
    (tmp_path / "encoder").rename(tmp_path / "gone")
    model, plain = load_model(tmp_path / "model"), train_model(toy_trees(20))
    assert NETWORK not in full_parsers(tmp_path / "model")
    assert model.parse(WORDS, n_best=5) == plain.parse(WORDS, n_best=5)
    assert NETWORK not in adapt(model, toy_trees(5)).parts
    with pytest.raises(InputError, match="train --encoder"):
        plain.parse(WORDS, parser=NETWORK)


def test_a_wrong_encoder_is_refused_before_training(tmp_path):
    with pytest.raises(ModelError, match=r"config\.json"):
        train_model(toy_trees(5), encoder=tmp_path, report=pytest.fail)


def test_the_network_learns_new_labels_and_keeps_old_structures(models, tmp_path):
    heading, gold = tree("(TITLE (num-nr ok) (NG-hd (adj-mod bela) (noun-hd rano)))"), toy_trees(20, seed=5)
    adapt(models("encoded"), [heading] * 100 + toy_trees(40, seed=4)).save(tmp_path / "model")
    adapted = load_model(tmp_path / "model")
    for parser in (NETWORK, "combined"):
        assert brackets(adapted.parse(words_of(heading), parser=parser)[0].tree) == brackets(heading)
        assert evaluate(gold, [adapted.parse(words_of(each), parser=parser)[0].tree for each in gold]).f1 > 88


@pytest.mark.parametrize(("name", "file"), [("de", "de-squoia/dev.export"), ("en", "en-masc/dev.mrg")])
def test_the_bundled_models_are_better_with_their_encoders(treebanks, models, monkeypatch, name, file):
    from annotator.formats import read

    if not encoder_of(name).is_usable:
        pytest.skip(f"needs the encoder: run `annotator download {name}`")
    trees = list(read(treebanks / file))
    gold = trees[:: len(trees) // 150]

    def f1():
        return evaluate(gold, [models(name).parse(words_of(each))[0].tree for each in gold]).f1

    with_encoder = f1()
    monkeypatch.setenv(SWITCH, "off")
    assert with_encoder > f1() + 1
