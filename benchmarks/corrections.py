"""The model's time from a correction to the new list of parses, in sentences of 38 to 42 words.

python -m benchmarks.corrections FOLDER

As in the window, a sentence is parsed first. Then up to four corrections follow, each on top of the last. In
turn they require a phrase that the first parse lacks, and forbid one that it should not have.
"""

import gc
import time

import numpy as np

from annotator.workers import model_calls
from benchmarks.corpora import MODELS, command_line, show, trees_of, words_of
from parsers import load_model
from parsers.errors import ConstraintError
from parsers.trees import Bracket, Tree

CORRECTIONS = 4


def brackets(tree, marks):
    found = (Bracket(phrase.category, tree.positions(phrase.id) - marks) for phrase in tree.phrases)
    return [bracket for bracket in dict.fromkeys(found) if bracket.positions]


def correction_times(model, gold):
    """In milliseconds of processor time."""
    marks = {position for position, word in enumerate(gold.words) if word.tag in model.scheme.punctuation}
    right, sentence, require, forbid = brackets(gold, marks), Tree.from_words(words_of(gold)), [], []
    for turn in range(1 + CORRECTIONS):
        start = time.process_time()
        try:
            found = model_calls.parse(sentence, require, forbid, "combined", (), model)
        except ConstraintError:  # the model takes other words for punctuation
            return
        if turn:
            yield 1000 * (time.process_time() - start)
        own = brackets(found[0].tree, marks)
        missing = [bracket for bracket in right if bracket not in (*own, *require)]
        wrong = [bracket for bracket in own if bracket not in (*right, *forbid)]
        if wrong and (turn % 2 or not missing):
            forbid.append(wrong[0])
        elif missing:
            require.append(missing[0])
        else:
            return


if __name__ == "__main__":
    options = command_line(__doc__, ["de-squoia", "en-masc"]).parse_args()
    for corpus in options.corpora:
        model = load_model(options.model or MODELS[corpus])
        model.warm_up("combined")
        gc.freeze()
        dev = [tree for tree in trees_of(options.folder, corpus, "dev") if 38 <= len(tree.words) <= 42]
        times = [each for tree in dev[:: options.every] for each in correction_times(model, tree)]
        median, high, slowest = np.percentile(times, [50, 95, 100])
        show(corpus, corrections=len(times), median_ms=median, ms_at_95th_percentile=high, slowest=slowest)
