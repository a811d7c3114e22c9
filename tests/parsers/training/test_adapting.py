import pytest

from parsers import load_model, train_model
from parsers.errors import ModelError
from parsers.evaluation.parseval import evaluate
from parsers.storage.catalog import FULL_PARSERS
from parsers.training.adapting import adapt
from tests.parsers.toy import toy_trees, tree, words_of

HEADING = tree("(TITLE (num-nr ok) (NG-hd (adj-mod bela) (noun-hd rano)))")


@pytest.mark.parametrize("recipe", ["best", "paper"])
def test_new_labels_are_learnt_and_old_structures_kept(models, recipe, tmp_path):
    before = models(recipe).parse(words_of(HEADING))
    adapt(models(recipe), [HEADING] * 40 + toy_trees(20, seed=4)).save(tmp_path / "adapted.model")
    adapted, gold = load_model(tmp_path / "adapted.model"), toy_trees(20, seed=5)
    for parser in ("combined", *FULL_PARSERS):
        assert str(adapted.parse(words_of(HEADING), parser=parser)[0].tree) == str(HEADING)
        assert evaluate(gold, [adapted.parse(words_of(each), parser=parser)[0].tree for each in gold]).f1 > 88
    assert "TITLE" in adapted.scheme.categories and adapted.about["adapted_to"] == 60
    assert models(recipe).parse(words_of(HEADING)) == before


def test_there_must_be_something_to_learn(models):
    with pytest.raises(ModelError, match="nothing to learn"):
        adapt(models("best"), [])


def test_processes_train_the_same_model(tmp_path, monkeypatch):
    monkeypatch.setattr("parsers.training.pipeline._WORTH_PROCESSES", 1)
    reports = []
    for jobs in (1, 2):
        train_model(toy_trees(70), jobs=jobs, report=lambda *told: reports.append(told)).save(
            tmp_path / str(jobs)
        )
    assert (tmp_path / "1").read_bytes() == (tmp_path / "2").read_bytes()
    assert reports.count(("tagger", 0.0)) == 2
