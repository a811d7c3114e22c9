"""The bigram parser against the paper's equations, worked out slowly from the counted pairs."""

import math

import numpy as np
import pytest

from parsers.compiled.kernels import NONE
from parsers.decoding.examples import sentence_example
from parsers.models.bigram import counting, estimates
from parsers.models.bigram.estimates import DISTANCE, HEAD_TAG, HEAD_WORD, RELATION, TAG, WORD
from parsers.trees import Tree
from parsers.trees.constituent import spans_below
from parsers.trees.heads import Heads
from parsers.trees.scheme import shipped_schemes
from tests.parsers.toy import toy_trees, tree


def collected(trees, scheme):
    collector = counting._Collector(scheme, {})
    examples = [sentence_example(each, scheme, Heads(scheme)) for each in trees]
    for example in examples:
        collector.add(example)
    return collector, examples


def slow_estimate(pairs, pair):
    """Equations 12 to 18, with tags ignored where words are known."""

    def counts(*fields):
        together = pairs[(pairs[:, [*fields, DISTANCE]] == pair[[*fields, DISTANCE]]).all(axis=1)]
        return np.array([(together[:, RELATION] == pair[RELATION]).sum(), len(together)])

    def mixed(found, fallback):
        weight = found[1] / (found[1] + 1)
        return weight * found[0] / max(found[1], 1) + (1 - weight) * fallback

    tags = counts(TAG, HEAD_TAG)
    return mixed(
        counts(WORD, HEAD_WORD), mixed(counts(WORD, HEAD_TAG) + counts(TAG, HEAD_WORD), tags[0] / tags[1])
    )


def test_a_parse_scores_the_product_of_its_gaps_dependencies_and_unary_productions(models):
    """Equation 20. The search works out distances from flags, and training from the reduced sentence."""
    model = models("paper")
    collector, examples = collected(toy_trees(200), model.scheme)
    pairs = np.concatenate(collector.pairs)
    for number, (task, top) in enumerate(examples[:15]):
        own = np.concatenate(collector.pairs[2 * number : 2 * number + 2])
        own = own[(own[:, RELATION] != NONE) & (own[:, DISTANCE] != estimates.NEXT_CHILD)]
        expected = sum(math.log(slow_estimate(pairs, pair)) for pair in own)
        problem = model.make_problem(Tree.from_words(task.sentence.words, task.sentence.tags))
        found = {
            tuple(sorted(each.spans)): each.score
            for each in model.parts["bigram"].search(problem.task, 20, False)
        }
        assert found[tuple(sorted(spans_below(top)))] == pytest.approx(expected, abs=0.05)


def test_the_six_questions():
    sentence = tree(
        "(S (NP (NNP Kim)) (, ,) (ADVP (RB too)) (, ,) (VP (VBD saw) (NP (DT the) (NN owl))) (. .))"
    )
    collector, _ = collected([sentence], shipped_schemes()["penn"])
    distances = collector.pairs[1][:, DISTANCE].reshape(4, 3)  # Kim, too, saw, owl; each with the other three
    both_commas = estimates.COMMA_AFTER_FIRST | estimates.COMMA_BEFORE_SECOND
    assert distances[0].tolist() == [
        estimates.ADJACENT | both_commas | estimates.COMMAS,
        both_commas | 2 * estimates.COMMAS,
        estimates.VERB_BETWEEN | estimates.COMMA_AFTER_FIRST | 2 * estimates.COMMAS,
    ]
    assert distances[3, 2] == estimates.HEAD_FIRST | estimates.ADJACENT
    assert set(collector.triples) == {("(base)NP", "S", "VP"), ("ADVP", "S", "VP"), ("(base)NP", "VP", "VBD")}
