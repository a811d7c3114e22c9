"""One update of a project's model, in this process."""

import pytest

from annotator.learning import training_plan, updating
from annotator.learning.training_plan import fingerprint, plan
from annotator.project import Project, Status, create_project
from annotator.project.snapshot import Record
from parsers import load_model, train_model
from parsers.errors import ModelError
from parsers.evaluation.parseval import evaluate
from tests.parsers.toy import toy_trees, tree, words_of

HEADING = tree("(TITLE (num-nr ok) (NG-hd (adj-mod bela) (noun-hd rano)))")


@pytest.fixture
def project(tmp_path):
    create_project([*toy_trees(30), *[HEADING] * 8], tmp_path / "toy.treebank")
    with Project(tmp_path / "toy.treebank") as project:
        yield project


def update(project, done, base=None):
    for row, key in enumerate(project.ids()):
        project.set_status(key, Status.DONE if row < done else Status.UNTOUCHED)
    model = project.path.with_name("own.model")
    return updating.update(
        updating.UpdateJob(project.path, base, model, model.exists(), model.with_name("new"))
    )


def test_twenty_sentences_teach_a_new_language(project, tmp_path):
    outcome = update(project, 20)
    assert (outcome.replaced, outcome.sentences, outcome.errors_before) == (True, 18, None)
    model, gold = load_model(tmp_path / "own.model"), toy_trees(20, seed=5)
    assert evaluate(gold, [model.parse(words_of(each))[0].tree for each in gold]).f1 > 75
    assert update(project, 20) == updating.Update()


def test_a_base_model_is_adapted_step_by_step_and_never_changed(project, tmp_path, monkeypatch):
    monkeypatch.setattr(training_plan, "CHEAP", 0)
    base = tmp_path / "base.model"
    train_model(toy_trees(40, seed=2), held_out=0).save(base)
    content = base.read_bytes()
    assert update(project, 30, str(base)).replaced and update(project, 38, str(base)).replaced
    model = load_model(tmp_path / "own.model")
    assert str(model.parse(words_of(HEADING))[0].tree) == str(HEADING)
    assert (model.about["project"]["afresh"], model.about["project"]["sentences"]) == (27, 35)
    assert base.read_bytes() == content


def test_the_done_sentences_are_learnt_afresh_once_the_base_model_is_another(project, tmp_path, monkeypatch):
    monkeypatch.setattr(training_plan, "CHEAP", 0)
    base = tmp_path / "base.model"
    train_model(toy_trees(10, seed=2), held_out=0).save(base)
    assert update(project, 30, str(base)).replaced
    train_model(toy_trees(80, seed=2), held_out=0).save(base)
    assert update(project, 38, str(base)).replaced
    about = load_model(tmp_path / "own.model").about
    assert (about["sentences"], about["project"]["afresh"]) == (80, 35)


def test_a_worse_or_unreadable_model_does_not_replace_the_working_one(project, tmp_path, monkeypatch):
    update(project, 20)
    working, worse = (tmp_path / "own.model").read_bytes(), train_model([HEADING], held_out=0)
    monkeypatch.setattr("parsers.training.pipeline.train", lambda *_, **__: worse)
    outcome = update(project, 30)
    assert not outcome.replaced and outcome.errors_after > outcome.errors_before
    monkeypatch.setattr(worse, "save", lambda path, quickly: path.write_bytes(working[:1000]))
    with pytest.raises(ModelError, match="cut short"):
        update(project, 30)
    assert (tmp_path / "own.model").read_bytes() == working


def test_a_growing_treebank_is_checked_on_what_no_model_has_seen_and_mostly_learnt_in_small_steps():
    records = [Record(key, f"tree {key}", Status.DONE) for key in range(1, 2001)]
    known, last_afresh, training = set(), 0, 0
    for count in range(100, 2001, 25):
        planned = plan(records[:count], known, last_afresh)
        known, training = set(map(fingerprint, planned.learnt)), training + len(planned.training)
        last_afresh = len(planned.learnt) if planned.afresh else last_afresh
        assert known.isdisjoint(map(fingerprint, planned.checked))
    assert len(known) == 2000 - training_plan.MOST_HELD_OUT and training < 5 * 2000
    assert plan(records, known, last_afresh) is None
    unlearning = plan(records[100:], known, last_afresh)
    assert unlearning.afresh and records[0] not in unlearning.training
