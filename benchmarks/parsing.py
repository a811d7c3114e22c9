"""Accuracy and speed of the full parsers, with their own tags, on sentences of all lengths.

python -m benchmarks.parsing FOLDER
"""

import time
from collections import Counter

import numpy as np

from benchmarks.corpora import MODELS, command_line, show, trees_of, words_of
from parsers import load_model
from parsers.evaluation import parseval
from parsers.storage.catalog import FULL_PARSERS

LIST = 20


def timed(model, tree, parser, count):
    start = time.process_time()
    found = model.parse(words_of(tree), parser=parser, n_best=count)
    return [each.tree for each in found], 1000 * (time.process_time() - start)


def best_parses(model, dev, parser):
    found, times = zip(*(timed(model, tree, parser, 1) for tree in dev), strict=True)
    scores = parseval.evaluate(dev, (trees[0] for trees in found))
    lengths, times = np.array([len(tree.words) for tree in dev]), np.array(times)
    per_word = {
        f"ms_per_word_at_{low}-{high}": times[within].sum() / lengths[within].sum()
        for low, high in ((10, 19), (20, 39), (40, 250))
        if (within := (low <= lengths) & (lengths <= high)).any()
    }
    return {
        "F1": scores.f1,
        "exact": scores.exact,
        "tagging": scores.tagging,
        "edge_labels": scores.edge_labels,
    } | per_word


def lists(model, dev, parser):
    """The F1 of each list's best parse, and the time for lists of sentences of about 40 words."""
    total, at_forty = Counter(), []
    for tree in dev:
        found, milliseconds = timed(model, tree, parser, LIST)
        total.update(
            max(
                (parseval.count(tree, each) for each in found),
                key=lambda counts: parseval.summarise(counts).f1,
            )
        )
        at_forty += [milliseconds] * (38 <= len(tree.words) <= 42)
    return {
        "best_F1": parseval.summarise(total).f1,
        "median_ms_at_40_words": np.median(at_forty),
        "slowest": max(at_forty),
    }


if __name__ == "__main__":
    arguments = command_line(__doc__, ["de-squoia", "en-masc"])
    arguments.add_argument("--parsers", nargs="+", default=[*FULL_PARSERS, "combined"])
    arguments.add_argument("--lists", action="store_true", help=f"measure lists of {LIST} parses instead")
    options = arguments.parse_args()
    for corpus in options.corpora:
        model = load_model(options.model or MODELS[corpus])
        for parser in options.parsers:
            model.warm_up(parser)
            dev = trees_of(options.folder, corpus, "dev")[:: options.every]
            show(f"{corpus}, {parser}", **(lists if options.lists else best_parses)(model, dev, parser))
