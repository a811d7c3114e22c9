"""The network's search and gradients against a list of all trees."""

from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest

from parsers.decoding.candidates import structure, tokens_in
from parsers.decoding.chart.cells import Chains
from parsers.decoding.examples import gathered_examples, sentence_example
from parsers.decoding.task import ANY
from parsers.models.network.decoder import SpanDecoder
from parsers.models.network.layers import Layers
from parsers.models.network.recurrent import Shape
from parsers.models.network.scorer import new_weights, score_spans
from parsers.models.network.spans import span_number
from parsers.models.network.training import SpanExample, errors
from parsers.trees.constituent import Span, spans_below
from parsers.trees.derive import scheme_for
from parsers.trees.heads import Heads
from tests.parsers.gradients import assert_gradients_are_slopes
from tests.parsers.toy import toy_trees, tree

CHAINS = [(), ("A",), ("A", "B")]
NUMBERS = {chain: number for number, chain in enumerate(CHAINS)}
SCHEME = scheme_for(toy_trees(50))


def example_of(text):
    return sentence_example(tree(text), SCHEME, Heads(SCHEME))


def all_trees(length, chains):
    """Each as the number of the chain over each of its spans."""
    spans = list(combinations(range(length + 1), 2))
    for numbers in product(range(chains), repeat=len(spans)):
        chosen = {span: number for span, number in zip(spans, numbers, strict=True) if number}
        if not any(a < c < b < d for (a, b), (c, d) in combinations(chosen, 2)):
            yield chosen


def score(scores, chosen):
    return sum(scores[span_number(*span), n] - scores[span_number(*span), 0] for span, n in chosen.items())


@pytest.mark.parametrize(
    ("required", "forbidden", "holds"),
    [
        ([], [], lambda chosen: True),
        (
            [Span("B", 1, 3)],
            [Span(ANY, 0, 4)],
            lambda chosen: chosen.get((1, 3)) == 2 and (0, 4) not in chosen,
        ),
    ],
)
def test_the_readings_are_the_best_trees(required, forbidden, holds):
    task = replace(example_of("(X (t a) (t b) (t c) (t d))").task, required=required, forbidden=forbidden)
    scores = np.random.default_rng(1).normal(size=(10, len(CHAINS) + 1)).astype(np.float32)
    decoder = SpanDecoder(task, scores, Chains(CHAINS), NUMBERS)
    best = sorted((score(scores, each) for each in all_trees(4, len(CHAINS)) if holds(each)), reverse=True)
    found = decoder.readings(30)
    assert [each.score for each in found] == pytest.approx(best[:30], abs=1e-4)
    assert [decoder.score(each.spans) for each in found] == pytest.approx(best[:30], abs=1e-4)


def test_the_gradient_of_each_weight_is_the_slope_of_the_loss():
    dice, trees, right = np.random.default_rng(1), list(all_trees(3, 3)), {(0, 2): 1, (0, 3): 2}
    weights = new_weights(Shape(token=4, state=3, layers=3, hidden=5), 6, 4, 3, dice)
    weights = {name: 3 * each for name, each in weights.items()}  # away from the kink of the rectifier
    weights["output"][-1] = 0
    vectors, features = dice.normal(size=(5, 1, 6)).astype(np.float32), dice.integers(4, size=(5, 1, 2))

    def loss(changed):
        scores = score_spans(Layers(weights | changed), vectors, features)[0][:, 0].astype(np.float64)
        of_trees = np.logaddexp.reduce([score(scores, each) for each in trees])
        of_spans = np.logaddexp.reduce(scores - scores[:, :1], axis=1).sum()
        return (of_trees + of_spans) / 2 - score(scores, right)

    layers = Layers(weights)
    scores, back = score_spans(layers, vectors, features)
    example = SpanExample(None, range(3), None, [Span("A", 0, 2), Span("A", 0, 3), Span("B", 0, 3)])
    back(errors(scores, [example], NUMBERS))
    assert_gradients_are_slopes(layers, loss, dice)


def test_a_gathered_example_has_the_same_phrases_and_requires_the_one_with_the_gap():
    def phrases(example):
        found = structure(example.task, spans_below(example.top))
        return {
            (label, frozenset(example.task.positions[t] for t in tokens_in(mask))) for label, mask in found
        }

    example = example_of("(CL (VG (NG (det 0=la) (noun 1=miko)) (part 4=vidit)) (aux 2=havas) (noun 3=rano))")
    [gathered] = gathered_examples(example, Heads(SCHEME))
    [(label, start, end)] = gathered.task.required
    assert (label, gathered.task.positions[start:end]) == ("VG", [0, 1, 4])
    assert phrases(gathered) == phrases(example)
    assert not list(gathered_examples(example_of("(X (t a) (t b))"), Heads(SCHEME)))
