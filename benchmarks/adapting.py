"""`en` on a new domain, before and after the first sentences of en-craft train are marked done.

python -m benchmarks.adapting FOLDER

The last 25 come in an update of their own, as they would in the window.
"""

from collections import Counter

from annotator.learning.learner import LONGEST_WAIT
from benchmarks.corpora import command_line, show, trees_of, words_of
from benchmarks.effort import effort
from benchmarks.updates import learning_project
from parsers import load_model


def show_new_categories(model, new, trees):
    """Among all parses, so that a label that is proposed everywhere shows as such."""
    right, proposed, both = Counter(), Counter(), Counter()
    for tree in trees:
        wanted, found = (
            {phrase.category for phrase in each.phrases} & new
            for each in (tree, model.parse(words_of(tree))[0].tree)
        )
        for counter, categories in ((right, wanted), (proposed, found), (both, wanted & found)):
            counter.update(categories)
    for category in sorted(new):
        show(category, sentences_with_it=right[category], proposed=proposed[category], rightly=both[category])


if __name__ == "__main__":
    arguments = command_line(__doc__)
    arguments.add_argument("--sentences", type=int, default=500)
    options = arguments.parse_args()
    done = trees_of(options.folder, "en-craft", "train")[: options.sentences]
    dev = trees_of(options.folder, "en-craft", "dev")[:: options.every]
    with learning_project(done, "en") as learn:
        for count in (len(done) - LONGEST_WAIT, len(done)):
            adapted, outcome, seconds = learn(count)
            show(f"update at {count}", seconds=seconds, **outcome._asdict())
    model = load_model("en")
    show_new_categories(adapted, adapted.scheme.categories.keys() - model.scheme.categories.keys(), dev)
    after, before = effort(adapted, dev), effort(model, dev)
    show("corrections", before=before, after=after, **{"fall_in_%": 100 * (1 - after / before)})
