"""Corrections per sentence until all brackets are right, in sentences of up to 40 words.

python -m benchmarks.effort FOLDER

Five parses are shown. Picking one but the first is a correction. If none is right, a correction is to
require the largest missing bracket or, if none is missing, to forbid the largest wrong one.

"By editing" is the count that can be had of any parser: the missing or the wrong brackets of its first
parse, whichever are more.
"""

from statistics import fmean

from benchmarks.corpora import MODELS, command_line, show, trees_of, words_of
from parsers import Bracket, load_model
from parsers.evaluation.parseval import brackets, ignored_positions

SHOWN = 5
LONGEST = 40


def size(bracket):
    return len(bracket.positions), -min(bracket.positions), bracket.category


def distance(right, found):
    return max((right - found).total(), (found - right).total())


def edits(model, gold):
    marks = ignored_positions(gold)
    return distance(brackets(gold, marks), brackets(model.parse(words_of(gold))[0].tree, marks))


def corrections(model, gold):
    marks = ignored_positions(gold)
    right, require, forbid = brackets(gold, marks), [], []
    particles = {
        gold.positions(phrase.id) for phrase in gold.phrases if phrase.category == "PRT"
    }  # scored as ADVP
    while True:
        asked = [
            Bracket("PRT", b.positions) if b.category == "ADVP" and b.positions in particles else b
            for b in require
        ]
        shown = [
            brackets(each.tree, marks)
            for each in model.parse(words_of(gold), n_best=SHOWN, require=asked, forbid=forbid)
        ]
        made = len(require) + len(forbid)
        if right in shown:
            return made + (shown[0] != right)
        if missing := (right - shown[0]).keys() - require:
            require.append(max(missing, key=size))
        elif wrong := shown[0].keys() - right.keys() - set(forbid):
            forbid.append(max(wrong, key=size))
        else:  # constraints cannot say that a bracket occurs twice: the rest is edited by hand
            return made + distance(right, shown[0])


def effort(model, trees, count=corrections):
    return fmean(count(model, tree) for tree in trees if len(tree.words) <= LONGEST)


if __name__ == "__main__":
    options = command_line(__doc__, ["de-squoia", "en-masc"]).parse_args()
    for corpus in options.corpora:
        dev = trees_of(options.folder, corpus, "dev")[:: options.every]
        model = load_model(options.model or MODELS[corpus])
        show(corpus, corrections=effort(model, dev), by_editing=effort(model, dev, edits))
