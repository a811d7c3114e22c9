"""Adapting a model to further sentences, without the treebank that it was trained on.

Maximum-entropy weights go on learning from where they stand, and counts are added to. The ensembles stay.
"""

from collections import Counter
from collections.abc import Iterable, Sequence

from parsers.compiled.garbage import no_garbage_collection
from parsers.evaluation.parseval import count
from parsers.labelling.examples import label_examples
from parsers.labelling.punctuation import train_punctuation
from parsers.loglinear.training import continuing
from parsers.model import Model
from parsers.models.network.descent import ADAPTING, Schedule
from parsers.models.network.encoder import Vectors, encoder, no_vectors
from parsers.models.structural.clauses import train_clauses
from parsers.parts import Packed, Parts, packed
from parsers.progress import Progress, Report
from parsers.renamed import RenamedModel
from parsers.storage.catalog import ADAPTERS, LABELLING_NETWORK, NETWORK, SMALL, with_network
from parsers.training.checkpoints import Checkpoints, Sentences
from parsers.training.corpus import Corpus
from parsers.training.recipes import best
from parsers.trees import Tree

_LONGEST_CHECKED = 60  # words
_OVER_ENCODER = ADAPTERS, NETWORK, LABELLING_NETWORK, with_network("combined"), with_network("fill")


def adapt(
    model: Model, trees: Iterable[Tree], report: Report | None = None, checkpoints: Checkpoints | None = None
) -> Model:
    """A new model that has learnt from these sentences too. Their new labels become part of its scheme.

    A network that cannot learn, for lack of its encoder, is left out: it would outweigh what is new.
    """
    if isinstance(model, RenamedModel):  # it learns in its old labels, and so builds on what it knows
        return RenamedModel(
            adapt(model.inner, map(model.inner_tree, trees), report, checkpoints), model.renamings
        )
    corpus = Corpus.of(trees, model.scheme)
    roles = [role for role in model.parts if model.has_encoder or role not in _OVER_ENCODER]
    stored: dict[str, Packed] = {}
    with no_garbage_collection():
        texts = corpus.texts
        vectors = {"": _encoded(model, texts, checkpoints), SMALL: list(map(no_vectors, texts))}
        # A labelling network learns the patterns that the model of empty elements has by then.
        for role in Progress(report, "adapting").steps(sorted(roles, key=lambda role: role != "empties")):
            if (kind := model.parts.kind(role)) in (NETWORK, LABELLING_NETWORK):
                parts = Parts(corpus.scheme, {role: model.parts.packed(role), "empties": stored["empties"]})
                part = adapted_network(parts, role, corpus, vectors[role.removesuffix(kind)], ADAPTING)
            else:
                part = _adapted(model, role, corpus)
            stored[role] = packed(kind, part)
    about = {**model.about, "adapted_to": model.about.get("adapted_to", 0) + len(corpus.parsed)}
    return Model(corpus.scheme, about, Parts(corpus.scheme, stored))


def _encoded(model: Model, texts: Sentences, checkpoints: Checkpoints | None) -> list[Vectors]:
    if not model.has_encoder:
        return []
    source = model.parts[NETWORK].source
    return checkpoints.vectors(source, texts) if checkpoints else encoder(source).encode(texts)


def adapted_network(
    parts: Parts, role: str, corpus: Corpus, vectors: Sequence[Vectors], schedule: Schedule
) -> object:
    """`vectors` are those of all sentences."""
    if parts.kind(role) == NETWORK:
        return parts[role].adapted(corpus.examples, corpus.of_examples(vectors), corpus.scheme, schedule)
    examples = label_examples(corpus.labelled, vectors, corpus.scheme, parts["empties"])
    return parts[role].adapted(list(examples), schedule)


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
        case "labels":
            return part.adapted(corpus.parsed, scheme)
        case "empties":
            return part.adapted(corpus.parsed)
        case "punctuation":
            return train_punctuation(corpus.parsed, scheme, continuing(part), silent)
        case "clauses":
            return train_clauses(corpus.examples, continuing(part), silent)
    return part
