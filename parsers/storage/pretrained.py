"""Where the files of a pretrained encoder are. Nothing but `download` uses the network."""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from parsers.errors import ModelError

FILES = SETTINGS, TOKENIZER, WEIGHTS = "config.json", "tokenizer.json", "model.safetensors"
SWITCH = "ANNOTATOR_ENCODER"
"""The environment variable that, set to "off", makes models work as if their encoders were not there."""


class Factors(Hashable, Protocol):
    """See parsers/models/network/adapters.py."""

    def factors(self) -> dict[str, Any]: ...


class EncoderSource(NamedTuple):
    name: str  # of a model on the Hugging Face Hub, or the absolute path of a folder
    revision: str  # the Hub's commit; empty for a folder
    layers: int  # how many are used, from the bottom
    bits: int = 32  # in which it computes: 8 is twice as quick, and models before format 3 have 32
    adapters: Factors | None = None  # if it is fine-tuned

    def pack(self) -> dict[str, Any]:
        """Without the adapters, which a model keeps as a part of their own."""
        return {name: value for name, value in self._asdict().items() if name != "adapters"}

    def find(self) -> Path | None:
        """The folder with all its files, if this machine has one."""
        folder = self._cached(self.revision) if self.revision else Path(self.name)
        return folder if all((folder / name).is_file() for name in FILES) else None

    def _cached(self, commit: str) -> Path:
        """Where the Hub's client has it too, so that other programs can share the files."""
        from huggingface_hub.constants import HF_HUB_CACHE  # the client itself is slow to import

        return Path(HF_HUB_CACHE, f"models--{self.name.replace('/', '--')}", "snapshots", commit)

    @property
    def is_usable(self) -> bool:
        return os.environ.get(SWITCH) != "off" and self.find() is not None

    @property
    def is_wanted(self) -> bool:
        """Whether a download would make it usable."""
        return os.environ.get(SWITCH) != "off" and bool(self.revision) and self.find() is None

    def folder(self) -> Path:
        if folder := self.find():
            return folder
        remedy = "`annotator download` fetches it" if self.revision else f"It needs {', '.join(FILES)}"
        raise ModelError(f"The encoder {self.name} is not on this machine. {remedy}.")

    def download(self, progress: Callable[[int, int], None] = lambda done, size: None) -> EncoderSource:
        """Fetch what is missing. The result names the commit, if this named a branch."""
        if not self.revision or self.find():
            self.folder()
            return self
        from parsers.storage.hub import fetch

        revision = self.revision
        try:
            for name in FILES:
                revision = fetch(self.name, revision, name, self._cached, progress)
        except Exception as error:  # each version of the client has its own kinds
            cause = str(error.__cause__ or error).strip().partition("\n")[0]
            raise ModelError(f"{name} of the encoder {self.name} could not be fetched: {cause}") from error
        return self._replace(revision=revision)


MULTILINGUAL = EncoderSource(
    "FacebookAI/xlm-roberta-base", "e73636d4f797dec63c3081bb6ed5c7b0bb3f2089", layers=9, bits=8
)
"""It knows a hundred languages, and serves projects that begin without a model."""


MODEL_CARDS = {MULTILINGUAL.name: (1125, "MIT"), "FacebookAI/roberta-base": (500, "MIT")}
"""Megabytes and licence of the encoders that the program offers by itself."""


def named(name: str, layers: int) -> EncoderSource:
    """A folder, or else a model on the Hub."""
    path = Path(name)
    return EncoderSource(*((str(path.resolve()), "") if path.is_dir() else (name, "main")), layers, bits=8)
