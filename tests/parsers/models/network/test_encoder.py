import json
import os
import subprocess
import sys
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
    _, found = Encoder(named(str(tmp_path), 3)._replace(bits=32)).encode(
        [["other", "words"], ["la", "7", "o"]]
    )
    assert found == pytest.approx(np.array([units[1:3].mean(axis=0), units[3], units[4]]), abs=tolerance)


def test_eight_bits_come_close_whatever_else_is_encoded_at_the_same_time(tmp_path):
    write_encoder(tmp_path)
    source, words = named(str(tmp_path), 3), ["la", "bela", "hundo"]
    [exact], [quick] = Encoder(source._replace(bits=32)).encode([words]), Encoder(source).encode([words])
    assert 0 < np.abs(quick - exact).mean() < 0.05 * np.abs(exact).mean()
    assert (Encoder(source).encode([["other", "words"], words])[1] == quick).all()


def test_onnx_runtime_keeps_no_record_of_its_use(tmp_path):
    """With its telemetry on, it writes an identifier and a queue of events below the home folder."""
    write_encoder(tmp_path / "encoder")
    script = (
        "import sys; from parsers.models.network.encoder import *; from parsers.storage.pretrained import *;"
        "Encoder(named(sys.argv[1], 1)); assert 'onnxruntime' in sys.modules"
    )
    home = tmp_path / "home"
    home.mkdir()
    variables = {"PATH": os.environ["PATH"], "HOME": str(home), "NUMBA_CACHE_DIR": str(tmp_path / "kernels")}
    root = Path(__file__).parents[4]
    subprocess.run([sys.executable, "-c", script, tmp_path / "encoder"], env=variables, cwd=root, check=True)
    assert not list(home.rglob("*"))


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
