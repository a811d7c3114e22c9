"""Taggers and parsers, and the trees they work on.

NumPy and Numba take half a second to import, so they are loaded only when a model is.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from parsers.storage.catalog import ENCODER_LAYERS, HELD_OUT, TEXT_WORDS
from parsers.trees import Bracket, Tree

if TYPE_CHECKING:
    from parsers.model import Model
    from parsers.progress import Report
    from parsers.trees.scheme import Scheme

__all__ = ["Bracket", "load_model", "train_model"]


def load_model(name: str | PathLike[str]) -> Model:
    """A bundled model, "de" or "en", or the one in a file."""
    from parsers.renamed import load

    return load(name)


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
    teacher: Model | None = None,
    text: Iterable[Sequence[str]] = (),
    text_words: int = TEXT_WORDS,
    checkpoints: str | PathLike[str] | None = None,
    scheme: Scheme | None = None,
) -> Model:
    """Learn a model from a treebank, whatever its labels. `model.save(path)` keeps it.

    `recipe` is "best", or "paper" for the models as published. `report` is called now and then with the
    name of a task and the share of it that is done. With several `jobs` it starts processes, so the calling
    script needs its `if __name__ == "__main__":`. `held_out` is how many sentences the reranker learns from.

    With an `encoder`, the model also gets networks over its first `encoder_layers`. It is a folder,
    or the name of a BERT or RoBERTa on the Hugging Face Hub, which is then downloaded.

    A `teacher` parses up to `text_words` words of `text`, which holds each sentence as a list of words. The
    model learns from those trees too, and gets small networks that need no encoder.

    Each finished step is kept in the folder `checkpoints`, so that the same call can go on after a break.
    Without a `scheme`, the model takes a shipped one that fits the trees, or derives one from them.
    """
    from parsers.storage.pretrained import named
    from parsers.training.checkpoints import Checkpoints
    from parsers.training.pipeline import Settings, train
    from parsers.training.teacher import chosen_sentences

    source = named(str(encoder), encoder_layers) if encoder else None
    settings = Settings(
        recipe, seed, credit, held_out, source, teacher, chosen_sentences(text, text_words, 0), scheme
    )
    kept = Checkpoints(Path(checkpoints)) if checkpoints else None
    return train(trees, settings, report, jobs, kept, resumable=bool(kept))
