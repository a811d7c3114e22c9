"""Adapting a model to further sentences, without the treebank that it was trained on.

Maximum-entropy weights go on learning from where they stand, and counts are added to. The ensembles stay.
"""

from collections import Counter
from collections.abc import Iterable

from parsers.compiled.garbage import no_garbage_collection
from parsers.evaluation.parseval import count
from parsers.labelling.punctuation import train_punctuation
from parsers.loglinear.training import continuing
from parsers.model import Model
from parsers.models.structural.clauses import train_clauses
from parsers.parts import Parts, packed
from parsers.progress import Progress, Report
from parsers.storage.catalog import NETWORK, WITH_NETWORK
from parsers.training.corpus import Corpus
from parsers.training.recipes import best
from parsers.trees import Tree

_LONGEST_CHECKED = 60  # words


def adapt(model: Model, trees: Iterable[Tree], report: Report | None = None) -> Model:
    """A new model that has learnt from these sentences too. Their new labels become part of its scheme.

    A network that cannot learn, for lack of its encoder, is left out: it would outweigh what is new.
    """
    corpus = Corpus.of(trees, model.scheme)
    roles = [role for role in model.parts if model.has_network or role not in (NETWORK, WITH_NETWORK)]
    stored = {}
    with no_garbage_collection():
        for role in Progress(report, "adapting").steps(roles):
            part = _adapted(model, role, corpus)
            stored[role] = packed(model.parts.kind(role), part)
    about = {**model.about, "adapted_to": model.about.get("adapted_to", 0) + len(corpus.parsed)}
    return Model(corpus.scheme, about, Parts(corpus.scheme, stored))


def errors(model: Model, trees: Iterable[Tree]) -> int:
    """The wrong and missing phrases, and the wrong tags and edge labels, in the model's first parses."""
    counts: Counter[str] = Counter()
    for tree in trees:
        if 0 < len(tree.words) <= _LONGEST_CHECKED:
            counts += count(tree, model.parse([word.text for word in tree.words])[0].tree)
    decisions = counts["gold"] + counts["test"] + counts["words"] + counts["edges"]
    return decisions - 2 * counts["both"] - counts["tags"] - counts["right_edges"]


def _adapted(model: Model, role: str, corpus: Corpus) -> object:
    part, scheme, silent = model.parts[role], corpus.scheme, Progress()
    if trainer := best(0).parsers.get(role):
        examples = trainer.select(corpus.examples)
        return part.adapted(examples, scheme)
    match role:
        case "tagger":
            return part.adapted(corpus.sentences, scheme)
        case "network":
            return part.adapted(corpus.examples, scheme)
        case "labels":
            return part.adapted(corpus.parsed, scheme)
        case "empties":
            return part.adapted(corpus.parsed)
        case "punctuation":
            return train_punctuation(corpus.parsed, scheme, continuing(part), silent)
        case "clauses":
            return train_clauses(corpus.examples, continuing(part), silent)
    return part
