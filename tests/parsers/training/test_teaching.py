"""Models that a teacher has taught, and training that goes on after a break."""

import pytest

from parsers import load_model, train_model
from parsers.errors import InputError
from parsers.evaluation.parseval import evaluate
from parsers.models.network.encoder import Encoder
from parsers.storage.catalog import NETWORK, full_parsers
from parsers.storage.pretrained import named
from parsers.training import pipeline
from parsers.training.adapting import adapt
from parsers.training.checkpoints import Checkpoints
from parsers.training.corpus import Corpus
from parsers.training.teacher import chosen_sentences
from tests.parsers.toy import toy_trees, tree, words_of
from tests.parsers.toy_encoder import write_encoder

UNSEEN = toy_trees(30, seed=9)


def scores(model, parser="combined"):
    return evaluate(UNSEEN, [model.parse(words_of(each), parser=parser)[0].tree for each in UNSEEN])


def test_the_student_has_a_network_that_needs_no_encoder(models, tmp_path):
    models("taught").save(tmp_path / "m")
    model = load_model(tmp_path / "m")
    assert not model.has_encoder and NETWORK in full_parsers(tmp_path / "m")
    assert min(scores(model, NETWORK).f1, scores(model).f1, scores(model).tagging) > 80


def test_the_student_keeps_its_teachers_networks_for_those_who_have_the_encoder(models, encoders_on):
    assert models("taught").has_encoder
    assert scores(models("taught")).f1 > 80


def test_the_networks_do_not_outvote_new_labels(models):
    new = tree("(ODD (new zork) (new zark) (new zurk))")
    [found] = adapt(models("taught"), [new] * 100 + toy_trees(40, seed=4)).parse(words_of(new))
    assert [word.tag for word in found.tree.words] == ["new"] * 3
    assert [phrase.category for phrase in found.tree.phrases] == ["ODD"]


def test_the_text_is_taken_without_repeats_addresses_or_extreme_lengths():
    plain = ["it", "is", "plain"]
    text = [
        plain,
        plain,
        ["short"],
        ["long"] * 46,
        ["write", "to", "a@example.org"],
        ["call", "555-123-4567", "now"],
    ]
    assert chosen_sentences(text, 1000, 0) == [tuple(plain)]
    assert chosen_sentences(text, 2, 0) == []


def test_a_teacher_that_does_not_fit_is_refused(models):
    trees, text = toy_trees(20), [words_of(each) for each in UNSEEN]
    for options, cause in [
        ({"teacher": models("best")}, "needs a text"),
        ({"text": text}, "needs a teacher"),
        ({"teacher": models("de"), "text": text}, "too few of this treebank's tags"),
        ({"teacher": models("best"), "text": text, "recipe": "paper"}, "stays as published"),
    ]:
        with pytest.raises(InputError, match=cause):
            train_model(trees, **options)


def test_training_goes_on_from_its_checkpoints_but_not_from_those_of_other_trees(tmp_path, monkeypatch):
    first = train_model(toy_trees(30), checkpoints=tmp_path)
    monkeypatch.setattr(pipeline, "train_tagger", None)
    assert scores(train_model(toy_trees(30), checkpoints=tmp_path)).f1 == scores(first).f1
    with pytest.raises(TypeError):
        train_model(toy_trees(30, seed=2), checkpoints=tmp_path)


def test_a_retrained_teacher_does_not_take_the_checkpoints_of_the_old_one(models, tmp_path):
    def run(teacher):
        return pipeline._digest(Corpus.of(toy_trees(5)), pipeline.Settings(teacher=teacher))

    old = models("best")
    old.save(tmp_path / "m")
    retrained = adapt(old, toy_trees(5, seed=3))
    retrained.about = old.about
    assert run(retrained) != run(old)
    assert run(load_model(tmp_path / "m")) == run(load_model(tmp_path / "m"))


def test_no_sentence_is_encoded_twice(tmp_path, monkeypatch):
    write_encoder(tmp_path)
    source, cache, encoded, encode = (
        named(str(tmp_path), 2),
        Checkpoints(tmp_path / "cache"),
        [],
        Encoder.encode,
    )
    monkeypatch.setattr(Encoder, "encode", lambda self, texts: encoded.extend(texts) or encode(self, texts))
    [first] = cache.vectors(source, [["a", "b"]])
    new, again, _ = cache.vectors(source, [["c"], ["a", "b"], ["c"]])
    assert encoded == [["a", "b"], ["c"]]
    assert (again == first).all() and len(new) == 1
