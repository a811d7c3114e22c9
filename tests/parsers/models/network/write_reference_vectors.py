"""Writes what the library transformers makes of the toy encoder, for each family of encoders.

Run it as a module, with torch and transformers installed, whenever the toy encoder changes.
"""

import json
from pathlib import Path
from tempfile import TemporaryDirectory

import torch
from transformers import AutoModel

from tests.parsers.toy_encoder import PIECES, write_encoder

TEXT = ["[CLS]", "l", "##a", "[UNK]", "o", "[SEP]"]


def vectors(kind):
    with TemporaryDirectory() as folder, torch.no_grad():
        write_encoder(Path(folder), kind)
        model = AutoModel.from_pretrained(folder).eval()
        layers = model(torch.tensor([list(map(PIECES.index, TEXT))]), output_hidden_states=True).hidden_states
        return torch.cat(layers[1:4]).mean(0).double().round(decimals=3).tolist()


if __name__ == "__main__":
    found = {kind: vectors(kind) for kind in ("bert", "roberta", "xlm-roberta", "camembert")}
    Path(__file__).with_name("reference_vectors.json").write_text(json.dumps(found) + "\n", encoding="utf-8")
