"""How the files in format_2 were written: a model of format 2, and its answers. They are never written again.

The model learnt from the model-labelled trees in format_1, and uses the toy encoder there.
"""

import json
import os
from pathlib import Path

from annotator.formats import read
from parsers import load_model, train_model
from parsers.storage.pretrained import EncoderSource
from parsers.training.pipeline import Settings, train

HERE = Path(__file__).resolve().parent


def answers(model, words):
    parses = {name: str(model.parse(words, parser=name)[0].tree) for name in ("combined", "network")}
    return {"tags": model.tag(words), "fill": str(model.fill(words, range(4, 8))[0].tree), "parses": parses}


if __name__ == "__main__":
    os.chdir(HERE / "format_1")
    trees, target = list(read("parsed.export")), HERE / "format_2"
    text = [[word.text for word in tree.words] for tree in trees]
    teacher = train(trees, Settings(encoder=EncoderSource("encoder", "", 2)))
    target.mkdir()
    train_model(trees, teacher=teacher, text=text).save(target / "taught.model")
    kept = {"words": text[1]}
    for switch in ("on", "off"):
        os.environ["ANNOTATOR_ENCODER"] = switch
        kept[switch] = answers(load_model(target / "taught.model"), text[1])
    (target / "answers.json").write_text(json.dumps(kept, indent=1) + "\n", encoding="utf-8")
