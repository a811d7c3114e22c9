"""The partial parser of Skut and Brants (1998) with each of the paper's estimators, beside the default.

python -m benchmarks.estimators FOLDER [--sizes 20 100 500 1400]

Each is trained on the corpus's own training part, or on its first sentences, and given the right tags.
"""

from dataclasses import replace
from functools import partial

from benchmarks.corpora import command_line, show, trees_of
from benchmarks.filling import selections, structure
from parsers.decoding.candidates import candidates
from parsers.decoding.examples import sentence_example
from parsers.decoding.solving import solve
from parsers.decoding.task import ANY, Task
from parsers.evaluation.parseval import ignored_positions
from parsers.loglinear.estimators import Interpolation
from parsers.loglinear.training import ClassifierConfig
from parsers.models.structural import markov
from parsers.progress import Progress
from parsers.training import recipes
from parsers.training.corpus import Corpus
from parsers.trees.constituent import Span
from parsers.trees.derive import scheme_for
from parsers.trees.heads import Heads

PAPER = recipes.paper(1).parsers["phrases"]
TRAINERS = {
    "interpolated_trigrams": replace(
        PAPER, train=partial(markov.train_markov, config=ClassifierConfig(markov.TRIGRAMS, Interpolation()))
    ),
    "paper's_maximum_entropy": PAPER,
    "stepwise": recipes.best(1).parsers["phrases"],
}


def tasks(trees, scheme):
    """Each selection with its right brackets, unlabelled, as bit masks of its tokens."""
    for tree in trees:
        marks = ignored_positions(tree)
        for phrase, span in selections(tree, scheme.clauses, marks):
            positions = [position for position in span if position not in marks]
            task = Task(
                sentence_example(tree, scheme, Heads(scheme)).task.sentence,
                positions,
                [Span(ANY, 0, len(positions))],
            )
            right = structure(tree, phrase, marks)[0].elements()
            yield task, sorted(sum(1 << positions.index(position) for position in own) for _, own in right)


def structural_match(parser, tested):
    found = (
        sorted(mask for _, mask in candidates(task, solve(parser, task, 1))[0].phrases) for task, _ in tested
    )
    return 100 * sum(got == right for got, (_, right) in zip(found, tested, strict=True)) / len(tested)


if __name__ == "__main__":
    arguments = command_line(__doc__, ["de-squoia", "en-masc"])
    arguments.add_argument("--sizes", nargs="+", type=int, default=[None])
    options = arguments.parse_args()
    for name in options.corpora:
        train = trees_of(options.folder, name, "train")
        scheme = scheme_for(train)
        tested = list(tasks(trees_of(options.folder, name, "dev")[:: options.every], scheme))
        for size in options.sizes:
            examples = Corpus(train[:size], scheme).examples
            parsers = {title: trainer(examples, scheme, Progress()) for title, trainer in TRAINERS.items()}
            show(
                f"{name}, {len(train[:size])} sentences",
                **{title: structural_match(each, tested) for title, each in parsers.items()},
            )
