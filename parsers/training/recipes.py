"""The two ways to train a model: as the papers did, and as well as we know how."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from parsers.compiled.kernels import IMPOSSIBLE
from parsers.decoding.task import Example, Parser
from parsers.ensemble.members import Members
from parsers.ensemble.mirror import MIRRORED, Mirrored, mirrored_example, mirrored_scheme
from parsers.labelling import punctuation
from parsers.labelling.edges import features as labels
from parsers.labelling.empties import antecedents, slots
from parsers.labelling.tags import features as tagging
from parsers.loglinear.estimators import AdaGrad, IterativeScaling
from parsers.loglinear.training import ClassifierConfig
from parsers.models.best_first import parser as best_first
from parsers.models.best_first.counting import Refinement
from parsers.models.bigram import grammar as bigram
from parsers.models.bigram.parser import train_bigram
from parsers.models.maxent import templates as maxent_templates
from parsers.models.maxent.building import templates as building
from parsers.models.maxent.building.oracle import BuilderConfig
from parsers.models.maxent.building.search import Limits
from parsers.models.maxent.parser import MaxentConfig, SearchLimits, train_maxent
from parsers.models.structural import clauses, markov
from parsers.models.structural.phrases import chunked_sentences, selected_phrases
from parsers.models.structural.stepwise import train_stepwise
from parsers.progress import Progress
from parsers.storage.catalog import NETWORK
from parsers.trees.scheme import Scheme


@dataclass(frozen=True)
class Trainer:
    """How one parser is made."""

    title: str
    kind: str  # see parts.py
    train: Callable[[Sequence[Example], Scheme, Progress], Parser]
    select: Callable[[Sequence[Example]], Sequence[Example]] = list  # what it learns from, given sentences
    on_predicted_tags: bool = False  # it is trained on a tagger's tags, and so is robust to errors

    def __call__(self, sentences: Sequence[Example], scheme: Scheme, progress: Progress) -> Parser:
        examples = self.select(sentences)
        if self.kind.startswith(MIRRORED):
            return Mirrored(
                self.train(list(map(mirrored_example, examples)), mirrored_scheme(scheme), progress)
            )
        return self.train(examples, scheme, progress)

    def mirrored(self) -> "Trainer":
        return replace(self, title=f"{self.title}, from right to left", kind=MIRRORED + self.kind)


@dataclass(frozen=True)
class Recipe:
    seed: int
    tagger: ClassifierConfig
    fold_tagger: ClassifierConfig | None  # a quick one for the reranker's lists; None trains no reranker
    parsers: Mapping[str, Trainer]  # by role
    ensembles: Mapping[str, Members]
    categories: ClassifierConfig
    edges: ClassifierConfig
    punctuation: ClassifierConfig
    clauses: ClassifierConfig
    empties: tuple[ClassifierConfig, ClassifierConfig]  # where they stand, and what they refer to


def _maxent_parser(settings: MaxentConfig) -> Trainer:
    return Trainer(
        "maxent parser",
        "shift-reduce",
        partial(train_maxent, settings=settings),
        on_predicted_tags=True,
    )


def _full_parsers(
    maxent: MaxentConfig, dependencies: bigram.BigramConfig, refinement: Refinement
) -> dict[str, Trainer]:
    agenda = best_first.BestFirstConfig(figure="boundary trigram", overparsing=3.0, edges_per_word=8000)
    return {
        "maxent": _maxent_parser(maxent),
        "bigram": Trainer("bigram parser", "bigram", partial(train_bigram, settings=dependencies)),
        "best-first": Trainer(
            "best-first parser",
            "best-first",
            partial(best_first.train_best_first, refinement=refinement, settings=agenda),
        ),
    }


_SMALL = 10_000  # sentences


def best(seed: int, sentences: int = _SMALL) -> Recipe:
    """A small treebank leaves the time for more epochs, and the room for more weights."""
    is_small = sentences < _SMALL

    def config(
        templates: str, *, min_weight: float, epochs: int, rate: float = 0.2, dropout: float = 0.25
    ) -> ClassifierConfig:
        return ClassifierConfig(templates, AdaGrad(epochs, rate, dropout, seed), min_weight=min_weight)

    def builder(*, min_weight: float, epochs: int, dropout: float = 0.25) -> BuilderConfig:
        each = partial(config, min_weight=min_weight, epochs=epochs, rate=0.1, dropout=dropout)
        return BuilderConfig(build=each(building.BUILD), check=each(building.CHECK))

    def maxent(*, min_weight: float) -> MaxentConfig:
        min_weight, epochs = (min_weight * 0.6, 10) if is_small else (min_weight, 6)
        return MaxentConfig(
            config(maxent_templates.CHUNK, min_weight=min_weight, epochs=epochs, rate=0.1),
            builder(min_weight=min_weight, epochs=epochs)._replace(error_states=True),
            SearchLimits(
                quick=Limits(width=14, complete=4, mass=0.99, margin=5.0),
                thorough=Limits(width=20, complete=10, mass=0.999, margin=8.0),
            ),
        )

    full = _full_parsers(
        maxent(min_weight=0.07),
        bigram.BigramConfig(
            beam=7.0,
            width=16,
            threshold=-3.5,
            smoothing=2.0,
            distance_smoothing=1.0,
            comma_rule=-1.0,
            valency=0.4,
            fewest=5,
        ),
        Refinement(siblings=1, context=True),
    )
    of_phrases = partial(train_stepwise, configs=builder(min_weight=0.07, epochs=8, dropout=0.4))
    of_sentences = partial(train_stepwise, configs=builder(min_weight=0.13, epochs=3))
    phrases = Trainer("partial parser", "stepwise", of_phrases, selected_phrases)
    return Recipe(
        seed,
        tagger=config(tagging.BEST, min_weight=0.1, epochs=8, dropout=0.4),
        fold_tagger=config(tagging.BEST, min_weight=0.1, epochs=3),
        parsers={
            "phrases": phrases,
            "mirrored phrases": phrases.mirrored(),
            "chunker": Trainer("chunker", "stepwise", of_sentences, chunked_sentences),
            "mirrored maxent": _maxent_parser(maxent(min_weight=0.11)).mirrored(),
            **full,
        },
        ensembles={
            "combined": Members(
                unguided={"maxent": 10, "mirrored maxent": 10},
                guided={"bigram": 6, "best-first": 6},
                scorers={"chunker": 1},
                risk_weight=1.0,
            ),
            "fill": Members(unguided={"phrases": 8, "mirrored phrases": 8}, scorers={"maxent": 4}),
        },
        categories=config(labels.CATEGORIES, min_weight=0.15, epochs=4),
        edges=config(labels.EDGES, min_weight=0.08, epochs=6),
        punctuation=config(punctuation.TEMPLATES, min_weight=0.02, epochs=6, dropout=0.1),
        empties=(
            config(slots.TEMPLATES, min_weight=0.18, epochs=5, dropout=0.2),
            config(antecedents.TEMPLATES, min_weight=0.05, epochs=5, dropout=0.1),
        ),
        clauses=config(clauses.TEMPLATES, min_weight=0.05, epochs=4, dropout=0.1),
    )


def beside_network(members: Members) -> Members:
    """The network knows what the parsers that only score would add."""
    return members._replace(scorers={}, networks={NETWORK: 15})


def taught(seed: int) -> Recipe:
    """For a student, which has a network: so that it stays as quick, it parses in one direction only."""
    usual = best(seed)
    combined = usual.ensembles["combined"]._replace(unguided={"maxent": 10})
    return replace(
        usual,
        parsers={role: trainer for role, trainer in usual.parsers.items() if not role.startswith(MIRRORED)},
        ensembles={"combined": beside_network(combined), "fill": beside_network(Members({"phrases": 8}))},
    )


def paper(seed: int, sentences: int = _SMALL) -> Recipe:
    """The papers have no models of labels, punctuation and so on: those are the same as in `best`."""

    def config(templates: str) -> ClassifierConfig:
        return ClassifierConfig(templates, IterativeScaling(iterations=100), cutoff=5)

    limits = Limits(width=20, complete=20, mass=0.95, margin=20.0)
    builder = BuilderConfig(config(maxent_templates.PAPER_BUILD), config(maxent_templates.PAPER_CHECK))
    full = _full_parsers(
        MaxentConfig(config(maxent_templates.PAPER_CHUNK), builder, SearchLimits(limits, limits)),
        bigram.BigramConfig(
            beam=math.log(1000),
            width=32,
            threshold=-3.5,
            smoothing=1.0,
            distance_smoothing=1e-3,
            comma_rule=IMPOSSIBLE,
            valency=0.0,
            fewest=1,
        ),
        Refinement(siblings=None, context=False),
    )
    structural = partial(
        markov.train_markov, config=ClassifierConfig(markov.PATTERNS, IterativeScaling(iterations=10))
    )
    return replace(
        best(seed, sentences),
        tagger=config(tagging.PAPER),
        fold_tagger=None,
        parsers={
            "phrases": Trainer("partial parser", "markov", structural, selected_phrases),
            "chunker": Trainer("chunker", "markov", structural, chunked_sentences),
            **full,
        },
        ensembles={"combined": Members(dict.fromkeys(full, 20)), "fill": Members({"phrases": 8})},
    )


RECIPES = {"best": best, "paper": paper}
