"""Fine-tuning an encoder. Most of these tests need the extra `train`."""

import sys
from importlib.util import find_spec

import numpy as np
import pytest

from annotator.cli.app import main
from annotator.formats import write
from parsers import load_model, train_model
from parsers.errors import ModelError
from parsers.evaluation.parseval import evaluate
from parsers.models.network.adapters import Adapters
from parsers.models.network.encoder import Encoder
from parsers.models.network.layers import Layers
from parsers.models.network.transformer import KINDS
from parsers.progress import Progress
from parsers.storage.catalog import ADAPTERS, LABELLING_NETWORK, NETWORK
from parsers.storage.pretrained import SWITCH, named
from parsers.training import fine_tuning
from parsers.training.adapting import adapt
from parsers.training.checkpoints import Checkpoints, model_digest
from parsers.training.corpus import Corpus
from parsers.training.fine_tuning import fine_tune
from tests.parsers.toy import toy_trees, words_of
from tests.parsers.toy_encoder import write_encoder

pytestmark = pytest.mark.usefixtures("encoders_on")
needs_torch = pytest.mark.skipif(
    not (find_spec("torch") and find_spec("transformers")), reason="needs the extra `train`"
)

SENTENCES = [["la", "bela", "hundo"], ["o"], ["a", "much", "longer", "one", "than", "those"]]


def some_factors(encoder):
    dice = np.random.default_rng(0)
    return {
        name: dice.normal(0, 0.1, each.shape).astype(np.float32)
        for name, each in encoder.new_factors(dice).items()
    }


@needs_torch
@pytest.mark.parametrize("kind", KINDS)
def test_stored_adapters_give_the_vectors_that_were_trained(tmp_path, kind):
    write_encoder(tmp_path, kind)
    source = named(str(tmp_path), 3)._replace(bits=32)
    tunable = fine_tuning._tunable(source, 1)
    adapters = Adapters.of(some_factors(tunable))
    trained = np.concatenate(tunable.encode(SENTENCES, adapters.factors())[0])
    assert np.concatenate(Encoder(source._replace(adapters=adapters)).encode(SENTENCES)) == pytest.approx(
        trained, abs=0.01
    )
    assert np.abs(np.concatenate(Encoder(source).encode(SENTENCES)) - trained).max() > 0.1


@needs_torch
def test_the_gradient_of_the_adapters_is_the_slope_of_the_labelling_loss(models, monkeypatch):
    model = models("encoded")
    labeller = model.parts[LABELLING_NETWORK]
    tunable = fine_tuning._tunable(labeller.source, 1)
    batch = fine_tuning._sentences(model, Corpus.of(toy_trees(3, seed=7), model.scheme), Progress())
    tuner, factors = fine_tuning._Tuner(tunable, None, labeller.learnt, batch), some_factors(tunable)
    scored, score_answers = [], fine_tuning.labelling.score_answers
    monkeypatch.setattr(
        fine_tuning.labelling,
        "score_answers",
        lambda *given: scored.append(score_answers(*given)) or scored[-1],
    )

    def loss_and_gradients(factors):
        scored.clear()
        dice, weights = np.random.default_rng(0), {k: v.copy() for k, v in labeller.learnt.weights.items()}
        vectors, back = tunable.encode([each.words for each in batch], factors)
        gradients = back(tuner._of_labels(Layers(weights, dice, back_to_vectors=True), batch, vectors, dice))
        asked = [kind for kind in labeller.heads if any(kind in each.labels.answered for each in batch)]
        loss = 0
        for kind, (scores, _) in zip(asked, scored, strict=True):
            answers = [answer for each in batch for answer in each.labels.answered.get(kind, ((), ()))[1]]
            loss -= sum(
                row[labeller.heads[kind].answers.index(a)] for row, a in zip(scores, answers, strict=True)
            )
        return loss, gradients

    _, gradients = loss_and_gradients(factors)
    length = sum((each**2).sum() for each in gradients.values()) ** 0.5
    above, below = (
        loss_and_gradients({name: each + step / length * gradients[name] for name, each in factors.items()})[
            0
        ]
        for step in (0.01, -0.01)
    )
    assert (above - below) / 0.02 == pytest.approx(length, rel=0.05)


@needs_torch
def test_the_command_makes_a_model_that_keeps_its_adapters_wherever_its_networks_go(
    models, tmp_path, monkeypatch
):
    models("encoded").save(tmp_path / "before")
    write(toy_trees(60), tmp_path / "trees.export")
    with pytest.raises(SystemExit, match="0"):
        main(
            [
                "fine-tune",
                *(
                    f"{tmp_path}/{name}" if name[0] != "-" else name
                    for name in ("trees.export", "-m", "before", "-o", "after")
                ),
            ]
        )
    monkeypatch.setitem(sys.modules, "torch", None)
    tuned, unseen = load_model(tmp_path / "after"), toy_trees(30, seed=9)
    adapters = tuned.parts[ADAPTERS]
    assert all(each.any() for each in adapters.factors().values())
    assert evaluate(unseen, [tuned.parse(words_of(each), parser=NETWORK)[0].tree for each in unseen]).f1 > 85
    student = train_model(toy_trees(20), teacher=tuned, text=map(words_of, unseen))
    for model in (tuned, adapt(tuned, toy_trees(5)), student):
        assert (
            model.parts[NETWORK].source.adapters == model.parts[LABELLING_NETWORK].source.adapters == adapters
        )
    monkeypatch.setenv(SWITCH, "off")
    assert ADAPTERS not in adapt(tuned, toy_trees(5)).parts


@needs_torch
def test_fine_tuning_goes_on_from_its_checkpoints(models, tmp_path, monkeypatch):
    model, trees, kept, epochs = models("encoded"), toy_trees(20), Checkpoints(tmp_path), []
    whole = fine_tune(model, trees, 2)
    fine_tune(model, trees, 1, checkpoints=kept)
    descend = fine_tuning.descend
    monkeypatch.setattr(fine_tuning, "descend", lambda *given: epochs.append(descend(*given)))
    assert model_digest(fine_tune(model, trees, 2, checkpoints=kept)) == model_digest(whole)
    assert len(epochs) == 1


def test_what_is_missing_is_named(models, monkeypatch):
    with pytest.raises(ModelError, match="train --encoder"):
        fine_tune(models("best"), toy_trees(5), 1)
    monkeypatch.setitem(sys.modules, "torch", None)
    monkeypatch.delitem(sys.modules, "parsers.models.network.tunable", raising=False)
    with pytest.raises(ModelError, match=r"torch is missing.*\[train\]"):
        fine_tune(models("encoded"), toy_trees(5), 1)
