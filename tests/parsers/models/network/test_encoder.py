import json
import math

import numpy as np
import pytest

from parsers.errors import ModelError
from parsers.models.network.encoder import Encoder
from parsers.storage.pretrained import named
from tests.parsers.toy_encoder import HEADS, PIECES, WIDTH, write_encoder


def slow_layers(weights, pieces, first_place, layers):
    """One piece and one head at a time."""

    def linear(name, x):
        return weights[f"{name}.weight"] @ x + weights[f"{name}.bias"]

    def normalised(name, x):
        plain = (x - x.mean()) / math.sqrt(x.var() + 1e-5)
        return plain * weights[f"{name}LayerNorm.weight"] + weights[f"{name}LayerNorm.bias"]

    def attended(name, x, others):
        for head in np.split(np.arange(WIDTH), HEADS):
            query = linear(f"{name}query", x)[head] / math.sqrt(len(head))
            probs = np.exp([query @ linear(f"{name}key", other)[head] for other in others])
            yield from probs / probs.sum() @ [linear(f"{name}value", other)[head] for other in others]

    def layer(name, x, others):
        heard = np.array(list(attended(f"{name}attention.self.", x, others)))
        x = normalised(f"{name}attention.output.", x + linear(f"{name}attention.output.dense", heard))
        inner = [z * (1 + math.erf(z / math.sqrt(2))) / 2 for z in linear(f"{name}intermediate.dense", x)]
        return normalised(f"{name}output.", x + linear(f"{name}output.dense", np.array(inner)))

    words, places, kinds = (
        weights[f"embeddings.{x}_embeddings.weight"] for x in ("word", "position", "token_type")
    )
    units = [
        normalised("embeddings.", words[n] + places[i] + kinds[0]) for i, n in enumerate(pieces, first_place)
    ]
    for number in range(layers):
        units = [layer(f"encoder.layer.{number}.", x, units) for x in units]
        yield units


@pytest.mark.parametrize(("kind", "first_place"), [("bert", 0), ("roberta", 2)])
def test_a_word_is_the_mean_of_its_pieces_in_the_last_layers(tmp_path, kind, first_place):
    weights = write_encoder(tmp_path, kind)
    pieces = list(map(PIECES.index, ["[CLS]", "l", "##a", "[UNK]", "o", "[SEP]"]))
    units = np.mean(list(slow_layers(weights, pieces, first_place, 3)), axis=0)
    _, found = Encoder(named(str(tmp_path), 3)).encode([["other", "words"], ["la", "7", "o"]])
    assert found == pytest.approx(np.array([units[1:3].mean(axis=0), units[3], units[4]]), abs=0.01)


@pytest.mark.parametrize("words", [["word"] * 250, ["", " ", "\ud800", "x" * 5000, "[SEP]"], []])
def test_every_word_gets_a_vector(tmp_path, words):
    write_encoder(tmp_path)
    [found] = Encoder(named(str(tmp_path), 99)).encode([words])
    assert found.shape == (len(words), WIDTH)
    assert np.isfinite(found).all()


@pytest.mark.parametrize("name", ["config.json", "tokenizer.json", "model.safetensors"])
def test_a_damaged_or_missing_file_is_reported(tmp_path, name):
    write_encoder(tmp_path)
    (tmp_path / name).write_bytes((tmp_path / name).read_bytes()[:100])
    with pytest.raises(ModelError, match="cannot be used") as error:
        Encoder(named(str(tmp_path), 2))
    assert str(tmp_path) in str(error.value)
    (tmp_path / name).unlink()
    with pytest.raises(ModelError, match=name):
        Encoder(named(str(tmp_path), 2))


def test_another_kind_of_model_is_refused(tmp_path):
    write_encoder(tmp_path)
    (tmp_path / "config.json").write_text(json.dumps({"model_type": "gpt2"}), encoding="utf-8")
    with pytest.raises(ModelError, match=r"gpt2.*bert, roberta"):
        Encoder(named(str(tmp_path), 2))
