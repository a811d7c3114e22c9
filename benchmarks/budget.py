"""Where the maxent parser's time goes, beside its feature look-ups times the cost of a cache miss.

python -m benchmarks.budget FOLDER

A scorer remembers its last answers in a hash table. How full that is after a sentence tells how many
decisions it had to work out.
"""

import gc
import math
import time
from collections import Counter
from contextlib import ExitStack
from unittest.mock import patch

import numba
import numpy as np

from benchmarks.corpora import command_line, show, trees_of, words_of
from parsers import load_model
from parsers.compiled.kernels import NONE
from parsers.decoding import beam
from parsers.loglinear import classifier
from parsers.loglinear.scoring import Scorer
from parsers.models.maxent.building import builder
from parsers.trees import Tree

KERNELS = {
    "BUILD_and_CHECK": (builder, "derive"),
    "TAG_and_CHUNK": (beam, "_search"),
    "labels": (classifier, "predict_all"),
}
TABLE = 1 << 24  # numbers: about as large as the parser's weights
BATCH = 64


@numba.njit
def chase(following):
    at = 0
    for _ in range(len(following)):
        at = following[at]
    return at


def nanoseconds_a_miss():
    order = np.random.default_rng(1).permutation(TABLE)
    following = np.empty(TABLE, np.int32)
    following[order] = np.roll(order, 1)
    chase(np.zeros(1, np.int32))
    start = time.process_time()
    chase(following)
    return 1e9 * (time.process_time() - start) / TABLE


def timed(kernel, name, totals):
    def call(*arguments):
        start = time.process_time()
        result = kernel(*arguments)
        totals[name] += time.process_time() - start
        return result

    return call


def counted(kernel, name, totals):
    def call(*arguments):
        scorers = [each for each in arguments if isinstance(each, Scorer)]
        for scorer in scorers:
            scorer.cached.fill(NONE)
        result = kernel(*arguments)
        for scorer in scorers:
            rows, free = len(scorer.cached), max(np.count_nonzero(scorer.cached == NONE), 1)
            totals["look-ups"] += rows * math.log(rows / free) * len(scorer.found)
        return result

    return call


def watch(model, sentences, watcher):
    totals, start = Counter(), time.process_time()
    with ExitStack() as patches:
        for name, (module, kernel) in KERNELS.items():
            patches.enter_context(
                patch.object(module, kernel, watcher(getattr(module, kernel), name, totals))
            )
        for first in range(0, len(sentences), BATCH):
            model.parse_trees(map(Tree.from_words, sentences[first : first + BATCH]), "maxent", 1)
    return totals, time.process_time() - start


if __name__ == "__main__":
    options = command_line(__doc__).parse_args()
    dev = [words_of(tree) for tree in trees_of(options.folder, "en-masc", "dev")[:: options.every]]
    english = load_model("en")
    english.warm_up("maxent")
    gc.freeze()
    seconds, whole = watch(english, dev, timed)
    seconds["Python_and_small_kernels"] = whole - seconds.total()
    show("ms a sentence", **{name: 1000 * each / len(dev) for name, each in seconds.items()})
    look_ups, miss = watch(english, dev, counted)[0]["look-ups"] / len(dev), nanoseconds_a_miss()
    show(
        "if all missed",
        look_ups_a_sentence=round(look_ups),
        ns_a_miss=miss,
        ms_a_sentence=look_ups * miss / 1e6,
    )
