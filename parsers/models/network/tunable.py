"""An encoder that a gradient can pass back through, to its adapters. Only this module needs PyTorch."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
import torch
import transformers

from parsers.compiled.kernels import Floats
from parsers.models.network.adapters import DOWN, UP
from parsers.models.network.layers import Weights
from parsers.models.network.transformer import AVERAGED
from parsers.models.network.word_pieces import WordPieces
from parsers.storage.pretrained import EncoderSource

_RANK = 16
_TUNED_LAYERS = 4  # the last ones. Each further one makes training slower and the model file larger


class TunableEncoder:
    """It gives the same vectors as `Encoder`, but for rounding."""

    def __init__(self, source: EncoderSource, threads: int) -> None:
        torch.set_num_threads(threads)
        transformers.logging.set_verbosity_error()  # it would list all weights that are not used
        transformers.logging.disable_progress_bar()
        folder = source.folder()
        settings = transformers.AutoConfig.from_pretrained(folder)
        settings.num_hidden_layers = min(source.layers, settings.num_hidden_layers)
        self._model = transformers.AutoModel.from_pretrained(
            folder, config=settings, add_pooling_layer=False, dtype=torch.float32
        ).requires_grad_(False)
        self._pieces, self._padding = WordPieces(folder), settings.pad_token_id or 0
        self._longest: int = settings.max_position_embeddings - self._padding - 3
        tuned = set(self._model.encoder.layer[-_TUNED_LAYERS:].modules())
        self._products = {
            name: module
            for name, module in self._model.named_modules()
            if module in tuned and isinstance(module, torch.nn.Linear)
        }
        self._factors: dict[str, Any] = {}
        for name, module in self._products.items():
            module.register_forward_hook(partial(self._with_change, name))

    def _with_change(self, name: str, _: object, given: Sequence[Any], made: Any) -> Any:
        return made + given[0] @ self._factors[name + DOWN].T @ self._factors[name + UP]

    def new_factors(self, random: np.random.Generator) -> Weights:
        """They change nothing yet."""
        factors = {}
        for name, module in self._products.items():
            made, given = module.weight.shape
            factors[name + DOWN] = given**-0.5 * random.standard_normal((_RANK, given), np.float32)
            factors[name + UP] = np.zeros((_RANK, made), np.float32)
        return factors

    def can_read(self, words: Sequence[str]) -> bool:
        return sum(len(self._pieces.of(word)) for word in words) <= self._longest

    def encode(
        self, sentences: Sequence[Sequence[str]], factors: Weights
    ) -> tuple[list[Floats], Callable[[Sequence[Floats]], Weights]]:
        """[word, unit] for each sentence, and a function from their gradients to those of the factors."""
        self._factors = {name: torch.from_numpy(each).requires_grad_() for name, each in factors.items()}
        split = [list(map(self._pieces.of, words)) for words in sentences]
        texts = [torch.tensor(self._pieces.framed(words)) for words in split]
        pieces = torch.nn.utils.rnn.pad_sequence(texts, batch_first=True, padding_value=self._padding)
        is_read = torch.arange(pieces.shape[1]) < torch.tensor(list(map(len, texts)))[:, None]
        layers = self._model(pieces, attention_mask=is_read, output_hidden_states=True).hidden_states
        units = torch.stack(layers[-AVERAGED:]).mean(dim=0)
        vectors = torch.from_numpy(_word_means(split, pieces.shape[1])) @ units

        def back(gradients: Sequence[Floats]) -> Weights:
            vectors.backward(torch.nn.utils.rnn.pad_sequence(list(map(torch.from_numpy, gradients)), True))
            return {name: each.grad.numpy() for name, each in self._factors.items()}

        found = vectors.detach().numpy()
        return [each[: len(words)] for each, words in zip(found, sentences, strict=True)], back


def _word_means(sentences: Sequence[Sequence[Sequence[int]]], pieces: int) -> Floats:
    """[sentence, word, piece]: the share of each piece in a word's vector."""
    shares = np.zeros((len(sentences), max(map(len, sentences)), pieces), np.float32)
    for number, words in enumerate(sentences):
        start = 1
        for position, word in enumerate(words):
            shares[number, position, start : start + len(word)] = 1 / len(word)
            start += len(word)
    return shares
