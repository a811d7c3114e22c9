"""Corrections per sentence until all of it is right, in sentences of up to 40 words.

python -m benchmarks.effort FOLDER

Five parses are shown. Picking one but the first is a correction. If none is right, a correction is to
require the largest missing bracket or, if none is missing, to forbid the largest wrong one. In the tree that
this ends with, each wrong tag, each wrong edge label and each wrong or missing empty element is one more.

"By editing" is the count that can be had of any parser: the missing or the wrong brackets of its first
parse, whichever are more.
"""

from collections import Counter
from statistics import fmean

from benchmarks.corpora import MODELS, command_line, show, trees_of, words_of
from benchmarks.empties import elements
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


def guided(model, gold):
    """The corrections of brackets, and the tree that they end with."""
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
        trees = [
            each.tree for each in model.parse(words_of(gold), n_best=SHOWN, require=asked, forbid=forbid)
        ]
        shown = [brackets(tree, marks) for tree in trees]
        made = len(require) + len(forbid)
        if right in shown:
            return made + (shown[0] != right), trees[shown.index(right)]
        if missing := (right - shown[0]).keys() - require:
            require.append(max(missing, key=size))
        elif wrong := shown[0].keys() - right.keys() - set(forbid):
            forbid.append(max(wrong, key=size))
        else:  # constraints cannot say that a bracket occurs twice: the rest is edited by hand
            return made + distance(right, shown[0]), trees[0]


def edge_labels(tree, marks):
    """By a phrase's category and words, or by a word's position."""
    found = {}
    for node in (*tree.words, *tree.phrases):
        if positions := tree.positions(node.id) - marks:
            name = getattr(node, "category", ""), positions
            found[name] = found.get(name, set()) | set(node.edge.split("-")) - {""}
    return found


def finishing(model, gold, with_empties):
    count, tree = guided(model, gold)
    tree, marks = model.with_empty_elements(tree).tree if with_empties else tree, ignored_positions(gold)
    proposed = edge_labels(tree, marks)
    return {
        "brackets": count,
        "tags": sum(right.tag != found.tag for right, found in zip(gold.words, tree.words, strict=True)),
        "labels": sum(proposed.get(name, set()) != label for name, label in edge_labels(gold, marks).items()),
        "empties": distance(Counter(elements(gold, marks)), Counter(elements(tree, marks))),
    }


def effort(model, trees):
    """Of brackets alone."""
    return fmean(guided(model, tree)[0] for tree in trees if len(tree.words) <= LONGEST)


if __name__ == "__main__":
    options = command_line(__doc__, ["de-squoia", "en-masc"]).parse_args()
    for corpus in options.corpora:
        dev = [
            tree
            for tree in trees_of(options.folder, corpus, "dev")[:: options.every]
            if len(tree.words) <= LONGEST
        ]
        model = load_model(options.model or MODELS[corpus])
        with_empties = any(word.empty for tree in dev for word in tree.terminals)
        counts, by_editing = zip(
            *((finishing(model, tree, with_empties), edits(model, tree)) for tree in dev), strict=True
        )
        means = {kind: fmean(each[kind] for each in counts) for kind in counts[0]}
        untouched = 100 * fmean(not any(each.values()) for each in counts)
        show(corpus, **means, total=sum(means.values()), untouched=untouched, by_editing=fmean(by_editing))
