"""How the files in format_3 were written: a fine-tuned model, and its answers. They are never written again.

The model learnt from the model-labelled trees in format_1, and uses a toy encoder in 8 bits.
"""

import json
import os

from annotator.formats import read
from parsers import load_model
from parsers.storage.pretrained import EncoderSource
from parsers.training.fine_tuning import fine_tune
from parsers.training.pipeline import Settings, train
from tests.compatibility.write_format_2 import HERE, answers
from tests.parsers.toy_encoder import write_encoder

if __name__ == "__main__":
    os.chdir(HERE / "format_1")
    trees, target = list(read("parsed.export")), HERE / "format_3"
    target.mkdir()
    write_encoder(target / "encoder")
    model = train(trees, Settings(encoder=EncoderSource("../format_3/encoder", "", layers=2, bits=8)))
    fine_tune(model, trees, epochs=3).save(target / "tuned.model")
    words = [word.text for word in trees[1].words]
    kept = {"words": words, "on": answers(load_model(target / "tuned.model"), words)}
    (target / "answers.json").write_text(json.dumps(kept, indent=1) + "\n", encoding="utf-8")
