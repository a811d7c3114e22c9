"""Jobs that each train one or a few parts from a corpus, and return them by role."""

from parsers.decoding.unary_chains import count_unary_chains
from parsers.labelling.empties.model import train_empty_elements
from parsers.labelling.punctuation import train_punctuation
from parsers.labelling.tags.tagger import PredictedTags
from parsers.models.structural.clauses import train_clauses
from parsers.parts import Packed, packed
from parsers.progress import Progress
from parsers.training.corpus import Corpus
from parsers.training.recipes import Recipe


def parser_job(
    recipe: Recipe, role: str, predicted: PredictedTags | None, corpus: Corpus, progress: Progress
) -> dict[str, Packed]:
    trainer = recipe.parsers[role]
    examples = corpus.with_predicted_tags(predicted) if predicted else corpus.examples
    return {role: packed(trainer.kind, trainer(examples, corpus.scheme, progress))}


def small_parts_job(recipe: Recipe, corpus: Corpus, progress: Progress) -> dict[str, Packed]:
    marks = train_punctuation(corpus.parsed, corpus.scheme, recipe.punctuation, progress.part(0, 0.7))
    return {
        "punctuation": packed("punctuation", marks),
        "stacking": packed("stacking", count_unary_chains(corpus.examples)),
        "clauses": packed("clauses", train_clauses(corpus.examples, recipe.clauses, progress.part(0.7, 1))),
    }


def empties_job(recipe: Recipe, corpus: Corpus, progress: Progress) -> dict[str, Packed]:
    model = train_empty_elements(corpus.parsed, corpus.scheme, recipe.empties, progress)
    return {"empties": packed("empties", model)}
