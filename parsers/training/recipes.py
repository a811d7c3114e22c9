"""The two ways to train a model: as the papers did, and as well as we know how."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from parsers.compiled.kernels import IMPOSSIBLE
from parsers.decoding.task import Example, Parser
from parsers.ensemble.members import Seats
from parsers.ensemble.mirror import MIRRORED, Mirrored, mirrored_example, mirrored_scheme
from parsers.labelling import punctuation
from parsers.labelling.edges import features as labels
from parsers.labelling.empties import antecedents, slots
from parsers.labelling.tags import features as tagging
from parsers.loglinear.estimators import AdaGrad, IterativeScaling
from parsers.loglinear.training import Design
from parsers.models.best_first import parser as best_first
from parsers.models.best_first.counting import Refinement
from parsers.models.bigram import grammar as bigram
from parsers.models.bigram.parser import train_bigram
from parsers.models.maxent import templates as shift_reduce
from parsers.models.maxent.building import templates as building
from parsers.models.maxent.building.oracle import Designs
from parsers.models.maxent.building.search import Limits
from parsers.models.maxent.parser import SearchLimits, Settings, train_shift_reduce
from parsers.models.structural import clauses, markov
from parsers.models.structural.phrases import chunked_sentences, selected_phrases
from parsers.models.structural.stepwise import train_stepwise
from parsers.progress import Progress
from parsers.trees.scheme import Scheme


@dataclass(frozen=True)
class Trainer:
    """How one parser is made."""

    title: str
    kind: str  # see parts.py
    train: Callable[[Sequence[Example], Scheme, Progress], Parser]
    material: Callable[[Sequence[Example]], Sequence[Example]] = list  # what it learns from, given sentences
    on_drafts: bool = False  # it learns from a tagger's tags, and so to bear with their errors

    def __call__(self, sentences: Sequence[Example], scheme: Scheme, progress: Progress) -> Parser:
        examples = self.material(sentences)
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
    tagger: Design
    fold_tagger: Design | None  # a quick one for the reranker's lists; without it, committees stay untrained
    parsers: Mapping[str, Trainer]  # by role
    committees: Mapping[str, Seats]
    categories: Design
    edges: Design
    punctuation: Design
    clauses: Design
    empties: tuple[Design, Design]  # where they stand, and what they refer to


def _maxent_parser(settings: Settings) -> Trainer:
    return Trainer(
        "maxent parser", "shift-reduce", partial(train_shift_reduce, settings=settings), on_drafts=True
    )


def _full_parsers(
    maxent: Settings, dependencies: bigram.Settings, refinement: Refinement
) -> dict[str, Trainer]:
    agenda = best_first.Settings("boundary trigram", overparsing=3.0, edges_per_word=8000)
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

    def design(
        templates: str, smallest: float, epochs: int = 6, rate: float = 0.1, dropout: float = 0.25
    ) -> Design:
        return Design(templates, AdaGrad(epochs, rate, dropout, seed), smallest=smallest)

    def builder(smallest: float, epochs: int = 6, dropout: float = 0.25) -> Designs:
        tables = building.BUILD, building.CHECK
        build, check = (design(table, smallest, epochs, dropout=dropout) for table in tables)
        return Designs(build, check)

    def maxent(smallest: float) -> Settings:
        smallest, epochs = (smallest * 0.6, 10) if is_small else (smallest, 6)
        limits = SearchLimits(quick=Limits(14, 4, 0.99, 5.0), thorough=Limits(20, 10, 0.999, 8.0))
        return Settings(
            design(shift_reduce.CHUNK, smallest, epochs),
            builder(smallest, epochs)._replace(error_states=True),
            limits,
        )

    full = _full_parsers(
        maxent(0.07),
        bigram.Settings(
            beam=7.0,
            width=16,
            threshold=-3.5,
            doubt=2.0,
            relaxation=1.0,
            comma_rule=-1.0,
            valency=0.4,
            fewest=5,
        ),
        Refinement(siblings=1, context=True),
    )
    phrases = Trainer(
        "partial parser", "stepwise", partial(train_stepwise, designs=builder(0.07, 8, 0.4)), selected_phrases
    )
    chunker = Trainer(
        "chunker", "stepwise", partial(train_stepwise, designs=builder(0.13, 3)), chunked_sentences
    )
    return Recipe(
        seed,
        tagger=design(tagging.BEST, 0.1, 8, 0.2, 0.4),
        fold_tagger=design(tagging.BEST, 0.1, 3, 0.2, 0.25),
        parsers={
            "phrases": phrases,
            "mirrored phrases": phrases.mirrored(),
            "chunker": chunker,
            "mirrored maxent": _maxent_parser(maxent(0.11)).mirrored(),
            **full,
        },
        committees={
            "combined": Seats(
                {"maxent": 10, "mirrored maxent": 10},
                {"bigram": 6, "best-first": 6},
                {"chunker": 1},
                caution=1.0,
            ),
            "fill": Seats({"phrases": 8, "mirrored phrases": 8}, {}, {"maxent": 4}),
        },
        categories=design(labels.CATEGORIES, 0.15, 4, 0.2),
        edges=design(labels.EDGES, 0.08, 6, 0.2),
        punctuation=design(punctuation.TEMPLATES, 0.02, 6, 0.2, 0.1),
        empties=(
            design(slots.TEMPLATES, 0.18, 5, 0.2, 0.2),
            design(antecedents.TEMPLATES, 0.05, 5, 0.2, 0.1),
        ),
        clauses=design(clauses.TEMPLATES, 0.05, 4, 0.2, 0.1),
    )


def paper(seed: int, sentences: int = _SMALL) -> Recipe:
    """The papers have no models of labels, punctuation and so on: those are the same as in `best`."""

    def design(templates: str) -> Design:
        return Design(templates, IterativeScaling(iterations=100), cutoff=5)

    limits = Limits(width=20, complete=20, mass=0.95, margin=20.0)
    builder = Designs(design(shift_reduce.PAPER_BUILD), design(shift_reduce.PAPER_CHECK))
    full = _full_parsers(
        Settings(design(shift_reduce.PAPER_CHUNK), builder, SearchLimits(limits, limits)),
        bigram.Settings(
            beam=math.log(1000),
            width=32,
            threshold=-3.5,
            doubt=1.0,
            relaxation=1e-3,
            comma_rule=IMPOSSIBLE,
            valency=0.0,
            fewest=1,
        ),
        Refinement(siblings=None, context=False),
    )
    structural = partial(markov.train_markov, design=Design(markov.PATTERNS, IterativeScaling(10)))
    return replace(
        best(seed, sentences),
        tagger=design(tagging.PAPER),
        fold_tagger=None,
        parsers={
            "phrases": Trainer("partial parser", "markov", structural, selected_phrases),
            "chunker": Trainer("chunker", "markov", structural, chunked_sentences),
            **full,
        },
        committees={
            "combined": Seats(dict.fromkeys(full, 20), {}, {}),
            "fill": Seats({"phrases": 8}, {}, {}),
        },
    )


RECIPES = {"best": best, "paper": paper}
