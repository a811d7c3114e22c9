"""The two ways to train a model: as the papers did, and as well as we know how."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from parsers.building import templates as building
from parsers.building.oracle import Designs
from parsers.building.search import Limits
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
        design(shift_reduce.CHUNK, 0.05),
        Designs(design(building.BUILD, 0.05), design(building.CHECK, 0.05)),
        SearchLimits(quick=Limits(20, 20, 0.99, 6.0), thorough=Limits(40, 20, 0.999, 9.0)),
    )
    return Recipe(
        tagger=design(tagging.BEST, 0.1, 8, 0.2, 0.4),
        draft_tagger=design(tagging.BEST, 0.1, 3, 0.2, 0.25),
        phrases=stepwise(0.04, 8),
        chunker=stepwise(0.1, 4),
        parsers={"maxent": Trainer("shift-reduce", partial(train_shift_reduce, settings=maxent))},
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
    return replace(
        best(seed),
        tagger=design(tagging.PAPER),
        draft_tagger=None,
        phrases=structural,
        chunker=structural,
        parsers={"maxent": Trainer("shift-reduce", partial(train_shift_reduce, settings=maxent))},
    )


RECIPES = {"best": best, "paper": paper}
