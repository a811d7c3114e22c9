"""The two ways to train a model: as the papers did, and as well as we know how."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from parsers.best_first import parser as best_first
from parsers.best_first.counting import Refinement
from parsers.bigram import grammar as bigram
from parsers.bigram.training import train_bigram
from parsers.building import templates as building
from parsers.building.oracle import Designs
from parsers.building.search import Limits
from parsers.kernels import IMPOSSIBLE
from parsers.labels import features as labels
from parsers.labels import punctuation
from parsers.maxent.estimators import AdaGrad, IterativeScaling
from parsers.maxent.training import Design
from parsers.progress import Progress
from parsers.search.task import Example, Parser
from parsers.shift_reduce import templates as shift_reduce
from parsers.shift_reduce.parser import SearchLimits, Settings, train_shift_reduce
from parsers.structural import clauses, markov
from parsers.structural.stepwise import train_stepwise
from parsers.tagger import features as tagging
from parsers.trees.scheme import Scheme


class Trainer(NamedTuple):
    kind: str  # see parts.py
    train: Callable[[Sequence[Example], Scheme, Progress], Parser]
    on_drafts: bool = False  # whether it learns from the draft tagger's tags


def _charts(dependencies: bigram.Settings, refinement: Refinement) -> dict[str, Trainer]:
    agenda = best_first.Settings("boundary trigram", overparsing=3.0, edges_per_word=8000)
    return {
        "bigram": Trainer("bigram", partial(train_bigram, settings=dependencies)),
        "best-first": Trainer(
            "best-first", partial(best_first.train_best_first, refinement=refinement, settings=agenda)
        ),
    }


@dataclass(frozen=True)
class Recipe:
    tagger: Design
    draft_tagger: (
        Design | None
    )  # tags the training data, fold by fold, so that parsers learn to bear with errors
    phrases: Trainer
    chunker: Trainer
    parsers: Mapping[str, Trainer]
    categories: Design
    edges: Design
    punctuation: Design
    clauses: Design


def best(seed: int) -> Recipe:
    def design(
        templates: str, smallest: float, epochs: int = 6, rate: float = 0.1, dropout: float = 0.25
    ) -> Design:
        return Design(templates, AdaGrad(epochs, rate, dropout, seed), smallest=smallest)

    def stepwise(smallest: float, epochs: int) -> Trainer:
        designs = Designs(design(building.BUILD, smallest, epochs), design(building.CHECK, smallest, epochs))
        return Trainer("stepwise", partial(train_stepwise, designs=designs))

    maxent = Settings(
        design(shift_reduce.CHUNK, 0.08),
        Designs(design(building.BUILD, 0.07), design(building.CHECK, 0.07)),
        SearchLimits(quick=Limits(20, 20, 0.99, 6.0), thorough=Limits(40, 20, 0.999, 9.0)),
    )
    dependencies = bigram.Settings(
        beam=7.0, width=16, threshold=-3.5, doubt=2.0, relaxation=1.0, comma_rule=-1.0, valency=0.4, fewest=5
    )
    return Recipe(
        tagger=design(tagging.BEST, 0.1, 8, 0.2, 0.4),
        draft_tagger=design(tagging.BEST, 0.1, 3, 0.2, 0.25),
        phrases=stepwise(0.06, 8),
        chunker=stepwise(0.1, 4),
        parsers={
            "maxent": Trainer("shift-reduce", partial(train_shift_reduce, settings=maxent), on_drafts=True),
            **_charts(dependencies, Refinement(siblings=1, context=True)),
        },
        categories=design(labels.CATEGORIES, 0.1, 4, 0.2),
        edges=design(labels.EDGES, 0.08, 6, 0.2),
        punctuation=design(punctuation.TEMPLATES, 0.02, 6, 0.2, 0.1),
        clauses=design(clauses.TEMPLATES, 0.05, 4, 0.2, 0.1),
    )


def paper(seed: int) -> Recipe:
    """The papers have no models of labels, punctuation and clauses: those are the same as in `best`."""

    def design(templates: str) -> Design:
        return Design(templates, IterativeScaling(iterations=100), cutoff=5)

    limits = Limits(width=20, complete=20, mass=0.95, margin=20.0)
    maxent = Settings(
        design(shift_reduce.PAPER_CHUNK),
        Designs(design(shift_reduce.PAPER_BUILD), design(shift_reduce.PAPER_CHECK)),
        SearchLimits(limits, limits),
    )
    structural = Trainer(
        "markov", partial(markov.train_markov, design=Design(markov.PATTERNS, IterativeScaling(10)))
    )
    dependencies = bigram.Settings(
        beam=math.log(1000),
        width=32,
        threshold=-3.5,
        doubt=1.0,
        relaxation=1e-3,
        comma_rule=IMPOSSIBLE,
        valency=0.0,
        fewest=1,
    )
    return replace(
        best(seed),
        tagger=design(tagging.PAPER),
        draft_tagger=None,
        phrases=structural,
        chunker=structural,
        parsers={
            "maxent": Trainer("shift-reduce", partial(train_shift_reduce, settings=maxent)),
            **_charts(dependencies, Refinement(siblings=None, context=False)),
        },
    )


RECIPES = {"best": best, "paper": paper}
