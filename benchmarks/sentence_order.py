"""What a model learns per word annotated: in the order of the text, by chance, or the least sure first.

python -m benchmarks.sentence_order FOLDER

de-pcc begins from nothing, and en-craft from `en`. Each order begins with the same 250 words, and the model
is updated whenever the words have grown by 41%. The figure is the F1 on dev from bare words.
"""

import random

from annotator.learning.sentence_order import POOL
from annotator.workers import model_calls
from benchmarks.corpora import command_line, show, trees_of, words_of
from parsers import load_model, train_model
from parsers.evaluation.parseval import evaluate
from parsers.training.adapting import adapt
from parsers.trees import Tree

BASES = {"de-pcc": None, "en-craft": "en"}
UPDATES = [round(250 * 2 ** (step / 2)) for step in range(11)]
MEASURED = (1000, 4000, 8000)


def in_the_text(rest, model, dice):
    return rest


def by_chance(rest, model, dice):
    return dice.sample(rest, min(POOL, len(rest)))


def least_sure_first(rest, model, dice):
    pool = by_chance(rest, model, dice)
    ratings = model_calls.rate([Tree.from_words(words_of(tree)) for tree in pool], model)
    return [pool[row] for row in sorted(range(len(pool)), key=lambda row: -ratings[row])]


def curve(order, base, train, dev):
    done, model, dice, scores = [], None, random.Random(1), {}
    for budget in UPDATES:
        taken = set(map(id, done))
        rest = [tree for tree in train if id(tree) not in taken]
        for tree in order(rest, model, dice) if done else rest:
            if sum(len(each.words) for each in done) < budget:
                done.append(tree)
        if budget in MEASURED or order is least_sure_first:
            model = adapt(base, done) if base else train_model(done, held_out=0)
        if budget in MEASURED:
            scores[f"{budget}_words"] = evaluate(
                dev, [model.parse(words_of(each))[0].tree for each in dev]
            ).f1
    return scores


if __name__ == "__main__":
    options = command_line(__doc__, list(BASES)).parse_args()
    for corpus in options.corpora:
        name = options.model or BASES[corpus]
        train, dev = (trees_of(options.folder, corpus, part) for part in ("train", "dev"))
        for order in (in_the_text, by_chance, least_sure_first):
            scores = curve(order, name and load_model(name), train, dev[:: options.every])
            show(f"{corpus}, {order.__name__.replace('_', ' ')}", **scores)
