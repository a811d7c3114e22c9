import json
from pathlib import Path

import ml_dtypes
import numpy as np
import pytest

from parsers.errors import ModelError
from parsers.models.network.encoder import Encoder
from parsers.models.network.transformer import KINDS
from parsers.storage.pretrained import named
from tests.parsers.toy_encoder import WIDTH, write_encoder

FIXED_PADDING = {
    "strategy": {"Fixed": 32},
    "direction": "Right",
    "pad_to_multiple_of": None,
    "pad_id": 1,
    "pad_type_id": 0,
    "pad_token": "[PAD]",
}


@pytest.mark.parametrize(
    ("kind", "files", "tolerance"),
    [
        *((kind, {}, 0.01) for kind in KINDS),
        ("bert", {"padding": FIXED_PADDING}, 0.01),
        ("bert", {"dtype": np.float16}, 0.02),
        ("bert", {"dtype": ml_dtypes.bfloat16}, 0.1),
    ],
)
def test_a_word_is_the_mean_of_its_pieces_as_transformers_computes_them(tmp_path, kind, files, tolerance):
    write_encoder(tmp_path, kind, **files)
    units = np.array(json.loads(Path(__file__).with_name("reference_vectors.json").read_bytes())[kind])
    _, found = Encoder(named(str(tmp_path), 3)).encode([["other", "words"], ["la", "7", "o"]])
    assert found == pytest.approx(np.array([units[1:3].mean(axis=0), units[3], units[4]]), abs=tolerance)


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
