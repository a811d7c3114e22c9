"""`en` on a new domain, before and after it has learnt from the first sentences of en-craft train.

python -m tests.benchmarks.adapting FOLDER
"""

import time

from parsers import load_model
from parsers.training.adapting import adapt
from tests.benchmarks.corpora import command_line, show, trees_of, words_of
from tests.benchmarks.effort import effort

if __name__ == "__main__":
    arguments = command_line(__doc__)
    arguments.add_argument("--sentences", type=int, default=500)
    options = arguments.parse_args()
    done = trees_of(options.folder, "en-craft", "train")[: options.sentences]
    dev = trees_of(options.folder, "en-craft", "dev")[:: options.every]
    model = load_model("en")
    before = effort(model, dev)
    start = time.process_time()
    adapted = adapt(model, done)
    seconds = time.process_time() - start
    after = effort(adapted, dev)
    show(
        "corrections",
        before=before,
        after=after,
        **{"fall_in_%": 100 * (1 - after / before)},
        update_seconds=seconds,
    )
    new = adapted.scheme.categories.keys() - model.scheme.categories.keys()
    having = [tree for tree in dev if any(phrase.category in new for phrase in tree.phrases)]
    proposed = [
        p.category
        for tree in having
        for p in adapted.parse(words_of(tree))[0].tree.phrases
        if p.category in new
    ]
    show(
        f"new categories proposed in the {len(having)} sentences with one",
        **{each: proposed.count(each) for each in sorted(new)},
    )
