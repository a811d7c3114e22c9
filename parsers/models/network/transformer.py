"""The lower layers of a pretrained BERT or RoBERTa (Devlin et al. 2019), run forwards only.

These few lines spare the installation a deep-learning framework of some gigabytes.
"""

import json
import re
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np
from safetensors import safe_open

from parsers.compiled.kernels import Floats
from parsers.storage.pretrained import SETTINGS, WEIGHTS

KINDS = ("bert", "roberta", "xlm-roberta", "camembert")
_AVERAGED = 3  # the last layers, whose outputs make the result
_PIECES = "embeddings.word_embeddings.weight"


class Transformer:
    def __init__(self, folder: Path, layers: int) -> None:
        settings = json.loads((folder / SETTINGS).read_text(encoding="utf-8"))
        if settings["model_type"] not in KINDS or settings["hidden_act"] != "gelu":
            raise ValueError(f"its kind is {settings['model_type']}, and not one of {', '.join(KINDS)}")
        self.width: int = settings["hidden_size"]
        self._heads, self._tiny = settings["num_attention_heads"], settings["layer_norm_eps"]
        self._layers = [f"encoder.layer.{n}." for n in range(min(layers, settings["num_hidden_layers"]))]
        self._first_place = 0 if settings["model_type"] == "bert" else settings["pad_token_id"] + 1
        self.longest: int = settings["max_position_embeddings"] - self._first_place
        self._file = folder / WEIGHTS
        with safe_open(self._file, "np") as stored:
            self._names = {_plain(name): name for name in stored.keys()}  # noqa: SIM118
            if any(stored.get_slice(name).get_dtype() == "BF16" for name in self._names.values()):
                import ml_dtypes  # noqa: F401  (it teaches NumPy that format, but takes long to import)
        wanted = (name for name in self._names if name.startswith(("embeddings.", *self._layers)))
        self._weights = {name: self._read(name) for name in wanted if name != _PIECES}

    def _read(self, name: str) -> Floats:
        """The file is mapped only for a moment, or what was read would count as memory twice."""
        with safe_open(self._file, "np") as stored:
            return np.asarray(stored.get_tensor(self._names[name]), np.float32)

    def __call__(self, texts: Sequence[Sequence[int]]) -> Floats:
        """[piece, unit], for the pieces of all texts in a row. None is longer than `longest`."""
        with safe_open(self._file, "np") as stored:
            table = stored.get_slice(self._names[_PIECES])  # the largest part of the file, and little used
            units = np.concatenate([table[n : n + 1] for text in texts for n in text], dtype=np.float32)
        places = np.concatenate([np.arange(len(text)) for text in texts]) + self._first_place
        units += self._weights["embeddings.position_embeddings.weight"][places]
        units += self._weights["embeddings.token_type_embeddings.weight"][0]
        outputs = [self._normalised("embeddings.", units)]
        bounds = np.cumsum([0, *map(len, texts)]).tolist()
        for layer in self._layers:
            outputs.append(self._layer(layer, outputs[-1], bounds))
        return np.asarray(np.mean(outputs[-_AVERAGED:], axis=0))

    def _layer(self, name: str, units: Floats, bounds: Sequence[int]) -> Floats:
        attended = self._attention(f"{name}attention.self.", units, bounds)
        units = units + self._linear(f"{name}attention.output.dense", attended)
        units = self._normalised(f"{name}attention.output.", units)
        inner = _gelu(self._linear(f"{name}intermediate.dense", units))
        return self._normalised(f"{name}output.", units + self._linear(f"{name}output.dense", inner))

    def _attention(self, name: str, units: Floats, bounds: Sequence[int]) -> Floats:
        queries, keys, values = (
            self._linear(name + part, units).reshape(len(units), self._heads, -1).swapaxes(0, 1)
            for part in ("query", "key", "value")
        )
        queries *= queries.shape[-1] ** -0.5
        result = np.empty((len(units), self._heads, values.shape[-1]), np.float32)
        for start, end in pairwise(bounds):
            scores = queries[:, start:end] @ keys[:, start:end].swapaxes(1, 2)
            probs = np.exp(np.maximum(scores - scores.max(axis=-1, keepdims=True), -30))
            probs /= probs.sum(axis=-1, keepdims=True)
            result[start:end] = (probs @ values[:, start:end]).swapaxes(0, 1)
        return result.reshape(units.shape)

    def _linear(self, name: str, units: Floats) -> Floats:
        result = units @ self._weights[f"{name}.weight"].T
        result += self._weights[f"{name}.bias"]
        return result

    def _normalised(self, name: str, units: Floats) -> Floats:
        units -= units.mean(axis=1, keepdims=True)
        units /= np.sqrt(np.vecdot(units, units) / self.width + self._tiny)[:, None]
        units *= self._weights[f"{name}LayerNorm.weight"]
        units += self._weights[f"{name}LayerNorm.bias"]
        return units


def _plain(name: str) -> str:
    """Files differ in a prefix, and in what they call the weights of a normalisation."""
    return re.sub(r"^(bert|roberta)\.", "", name).replace(".gamma", ".weight").replace(".beta", ".bias")


def _gelu(units: Floats) -> Floats:
    """In place, by the approximation x / (1 + exp(-1.596 x - 0.0714 x³)), a few rows at a time."""
    for start in range(0, len(units), 16):
        rows = units[start : start + 16]
        rows /= 1 + np.exp(np.minimum(rows * (-1.5957691 - 0.0713548 * rows * rows), 30))
    return units
