"""The full parsers as published, trained on en-masc: python -m benchmarks.papers FOLDER"""

import gc

from benchmarks.corpora import command_line, show, trees_of
from benchmarks.parsing import best_parses
from parsers import load_model
from parsers.labelling.tags.tagger import train_tagger
from parsers.model import Model
from parsers.parts import Parts, packed
from parsers.progress import Progress
from parsers.storage.catalog import FULL_PARSERS
from parsers.training.corpus import Corpus
from parsers.training.recipes import paper


def as_published(trees):
    """The papers have no labellers, so those of the bundled model will do."""
    corpus, recipe, bundled = Corpus.of(trees), paper(seed=1), load_model("en")
    tagger, _ = train_tagger(corpus.sentences, corpus.scheme, recipe.tagger, Progress())
    parts = {"tagger": packed("tagger", tagger)} | {
        role: bundled.parts.packed(role) for role in ("labels", "punctuation")
    }
    for role in FULL_PARSERS:
        trainer = recipe.parsers[role]
        parts[role] = packed(trainer.kind, trainer(corpus.examples, corpus.scheme, Progress()))
    return Model(corpus.scheme, bundled.about, Parts(corpus.scheme, parts))


if __name__ == "__main__":
    options = command_line(__doc__).parse_args()
    gc.disable()
    model = as_published(trees_of(options.folder, "en-masc", "train"))
    for parser in FULL_PARSERS:
        model.warm_up(parser)
        show(
            parser, **best_parses(model, trees_of(options.folder, "en-masc", "dev")[:: options.every], parser)
        )
