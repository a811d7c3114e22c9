"""The lower layers of a pretrained BERT or RoBERTa (Devlin et al. 2019), run forwards only.

These few lines spare the installation PyTorch, which takes some gigabytes.
"""

import json
import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np
from safetensors import safe_open

from parsers.compiled.kernels import Floats
from parsers.models.network.adapters import with_change
from parsers.models.network.layers import Weights
from parsers.models.network.products import EightBitProduct, ExactProduct
from parsers.storage.pretrained import SETTINGS, WEIGHTS

KINDS = ("bert", "roberta", "xlm-roberta", "camembert")
AVERAGED = 3
"""The last layers, whose outputs make the result."""
_SAMPLE = 40  # pieces: a text that shows the usual size of each unit
_PRODUCT = re.compile(r"\.(query|key|value|dense)\.")
_PIECES = "embeddings.word_embeddings.weight"


class Transformer:
    def __init__(self, folder: Path, layers: int, bits: int, factors: Weights, ends: Sequence[int]) -> None:
        """`factors` are those of its adapters, if it has any. `ends` are the pieces around every text."""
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
            pieces = stored.get_slice(self._names[_PIECES]).get_shape()[0]
        wanted = (name for name in self._names if name.startswith(("embeddings.", *self._layers)))
        self._weights = {
            name: self._read(name) for name in wanted if name != _PIECES and not _PRODUCT.search(name)
        }
        self._bits, self._factors = bits, factors
        self._products: dict[str, Callable[[Floats], Floats]] = {}
        common = np.random.default_rng(0).integers(min(pieces, 3000), size=min(_SAMPLE, self.longest - 2))
        self([[ends[0], *common.tolist(), ends[1]]])  # makes all products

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
        return np.asarray(np.mean(outputs[-AVERAGED:], axis=0))

    def _layer(self, name: str, units: Floats, bounds: Sequence[int]) -> Floats:
        attended = self._attention(f"{name}attention.self.", units, bounds)
        units = units + self._linear(f"{name}attention.output.dense", attended)
        units = self._normalised(f"{name}attention.output.", units)
        inner = self._linear(f"{name}intermediate.dense", units)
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
        if name not in self._products:
            self._products[name] = self._new_product(name, units)
        return self._products[name](units)

    def _new_product(self, name: str, sample: Floats) -> Callable[[Floats], Floats]:
        """The feed-forward units are mostly at rest, so a sample tells nothing of their sizes."""
        weights = with_change(self._read(f"{name}.weight"), name, self._factors)
        bias, with_gelu = self._read(f"{name}.bias"), ".intermediate." in name
        if self._bits != 8:
            return ExactProduct(weights, bias, with_gelu)
        is_narrow = sample.shape[1] == self.width
        sizes = np.sqrt(np.square(sample).mean(axis=0)) + 1e-3 if is_narrow else np.ones_like(sample[0])
        return EightBitProduct(weights, bias, with_gelu, sizes)

    def _normalised(self, name: str, units: Floats) -> Floats:
        units -= units.mean(axis=1, keepdims=True)
        units /= np.sqrt(np.vecdot(units, units) / self.width + self._tiny)[:, None]
        units *= self._weights[f"{name}LayerNorm.weight"]
        units += self._weights[f"{name}LayerNorm.bias"]
        return units


def _plain(name: str) -> str:
    """Files differ in a prefix, and in what they call the weights of a normalisation."""
    return re.sub(r"^(bert|roberta)\.", "", name).replace(".gamma", ".weight").replace(".beta", ".bias")
