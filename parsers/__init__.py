"""Taggers and parsers, and the trees they work on.

NumPy and Numba take half a second to import, so they are loaded only when a model is.
"""

from __future__ import annotations

from collections.abc import Iterable
from os import PathLike
from typing import TYPE_CHECKING

from parsers.storage.catalog import ENCODER_LAYERS, HELD_OUT
from parsers.trees import Bracket, Tree

if TYPE_CHECKING:
    from parsers.model import Model
    from parsers.progress import Report

__all__ = ["Bracket", "load_model", "train_model"]


def load_model(name: str | PathLike[str]) -> Model:
    """A bundled model, "de" or "en", or the one in a file."""
    from parsers.model import Model

    return Model.load(name)


def train_model(
    trees: Iterable[Tree],
    recipe: str = "best",
    *,
    seed: int = 1,
    credit: str = "",
    report: Report | None = None,
    jobs: int = 1,
    held_out: int = HELD_OUT,
    encoder: str | PathLike[str] | None = None,
    encoder_layers: int = ENCODER_LAYERS,
) -> Model:
    """Learn a model from a treebank, whatever its labels. `model.save(path)` keeps it.

    `recipe` is "best", or "paper" for the models as published. `report` is called now and then with the
    name of a task and the share of it that is done. With several `jobs` it starts processes, so the calling
    script needs its `if __name__ == "__main__":`. `held_out` is how many sentences the reranker learns from.

    With an `encoder`, the model also gets a network over its first `encoder_layers`. It is a folder,
    or the name of a BERT or RoBERTa on the Hugging Face Hub, which is then downloaded.
    """
    from parsers.storage.pretrained import named
    from parsers.training.pipeline import train

    source = named(str(encoder), encoder_layers) if encoder else None
    return train(trees, recipe, seed, credit, report, jobs, held_out, source)
