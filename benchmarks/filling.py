"""How often `fill` finds the whole structure of a selected phrase, and how fast.

python -m benchmarks.filling FOLDER

The selections are the largest noun, prepositional, adjective and adverb phrases of two or more words
that hold no clause and have no gap but punctuation.
"""

import time
from collections import Counter

import numpy as np

from benchmarks.corpora import MODELS, command_line, show, trees_of, words_of
from parsers import load_model
from parsers.evaluation.parseval import ignored_positions
from parsers.trees import ROOT, Phrase

SELECTED = {
    "NP",
    "PP",
    "AP",
    "AVP",
    "PN",
    "MPN",
    "NM",
    "CNP",
    "CPP",
    "CAP",
    "CAVP",
    "ADJP",
    "ADVP",
    "QP",
    "WHNP",
    "WHPP",
}


def selections(tree, clauses, marks, parent=ROOT):
    for node in tree.children(parent):
        own = tree.positions(node.id) - marks
        if len(own) > 1:
            span = range(min(own), max(own) + 1)
            below = {
                each.label
                for each in tree.walk(node.id)
                if isinstance(each, Phrase) and tree.positions(each.id)
            }
            if node.label in SELECTED and below.isdisjoint(clauses) and own == set(span) - marks:
                yield node, span
            else:
                yield from selections(tree, clauses, marks, node.id)


def structure(tree, top, marks):
    """The labelled brackets of a phrase, and the labelled edges inside it."""
    inner = [(node, own) for node in tree.walk(top.id) if (own := tree.positions(node.id) - marks)]
    phrases = [
        (top, tree.positions(top.id) - marks),
        *((node, own) for node, own in inner if isinstance(node, Phrase)),
    ]
    return Counter((node.label, own) for node, own in phrases), {
        (node.edge, own) for node, own in inner if node.edge
    }


def measure(model, trees, own_tags):
    counts, seconds = Counter(), []
    for tree in trees:
        marks, tags = ignored_positions(tree), None if own_tags else [word.tag for word in tree.words]
        model.prepare(tree)  # as the window does when it opens a sentence
        for phrase, span in selections(tree, model.scheme.clauses, marks):
            start = time.perf_counter()
            found = model.fill(words_of(tree), span, tags)[0].tree
            seconds.append(time.perf_counter() - start)
            (want, edges), (got, found_edges) = (
                structure(tree, phrase, marks),
                structure(found, found.children()[0], marks),
            )
            counts["shape"] += Counter(own for _, own in want.elements()) == Counter(
                own for _, own in got.elements()
            )
            if want == got:
                counts.update(labelled=1, edges=len(edges), right_edges=len(edges & found_edges))
    return {
        "selections": len(seconds),
        "structural_match": 100 * counts["shape"] / len(seconds),
        "labelled_match": 100 * counts["labelled"] / len(seconds),
        "edge_labels": 100 * counts["right_edges"] / max(counts["edges"], 1),
        "median_ms": 1000 * np.median(seconds),
        "95th_percentile_ms": 1000 * np.percentile(seconds, 95),
    }


if __name__ == "__main__":
    options = command_line(__doc__, ["de-squoia", "de-pcc", "en-masc"]).parse_args()
    for corpus in options.corpora:
        model = load_model(options.model or MODELS[corpus])
        model.warm_up()
        dev = trees_of(options.folder, corpus, "dev")[:: options.every]
        show(f"{corpus}, right tags", **measure(model, dev, own_tags=False))
        show(f"{corpus}, own tags", **measure(model, dev, own_tags=True))
