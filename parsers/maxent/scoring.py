"""p(outcome | context) = exp(sum of the weights of the features that hold) / Z(context).

Berger, Della Pietra and Della Pietra 1996; equation 1 of Ratnaparkhi 1997.
"""

import math
from typing import NamedTuple

import numpy as np

from parsers.kernels import IMPOSSIBLE, NONE, Floats, Ints, Longs, kernel, mix, step
from parsers.maxent.templates import Templates, feature_key
from parsers.maxent.weights import UNIT, WeightIndex, column_of, first_entry, is_last

_REMEMBERED = 1 << 11
NEGLIGIBLE = -16.0  # below this, exp() adds nothing to a sum of single precision


class Scorer(NamedTuple):
    """A model with its scratch space, for one thread.

    The hypotheses in a beam mostly differ where the templates do not look, so answers are remembered.
    """

    templates: Templates
    weights: WeightIndex
    columns: Ints  # [part, outcome]: the columns whose votes add up to each outcome's score
    context: Ints  # [term]
    found: Longs  # [template]: first entries
    votes: Floats  # [column]
    asked: Longs  # [memory]: hashes of recent contexts
    answers: Floats  # [memory, outcome]: their log probabilities


def new_scorer(templates: Templates, index: WeightIndex, columns: Ints) -> Scorer:
    return Scorer(
        templates,
        index,
        columns,
        context=np.zeros(len(templates.terms), np.int32),
        found=np.zeros(len(templates.members), np.int64),
        votes=np.zeros(columns.max() + 1, np.float32),
        asked=np.full(_REMEMBERED, NONE, np.int64),
        answers=np.zeros((_REMEMBERED, columns.shape[1]), np.float32),
    )


@step
def normalise(votes: Floats, columns: Ints, result: Floats) -> None:
    """Turn the votes into the log probability of each outcome, and clear them."""
    best = IMPOSSIBLE
    for outcome in range(len(result)):
        score = 0.0
        for part in range(len(columns)):
            score += votes[columns[part, outcome]]
        result[outcome] = score
        if score > best:
            best = score
    total = 0.0
    for outcome in range(len(result)):
        if result[outcome] - best > NEGLIGIBLE:
            total += math.exp(np.float32(result[outcome] - best))
    total = best + math.log(total)
    for outcome in range(len(result)):
        result[outcome] -= total
    for column in range(len(votes)):
        votes[column] = 0


@step
def _collect_votes(scorer: Scorer) -> None:
    # Three short loops rather than one: the processor can then wait for many cache misses at once.
    found = scorer.found
    for template in range(len(found)):
        found[template] = feature_key(scorer.templates.members, template, scorer.context)
    for template in range(len(found)):
        found[template] = first_entry(scorer.weights, found[template])
    for template in range(len(found)):
        position = found[template]
        while position != NONE:
            entry = scorer.weights.entries[position]
            scorer.votes[column_of(entry)] += np.float32(entry >> 16) * np.float32(UNIT)
            position = NONE if is_last(entry) else position + 1


@step
def predict(scorer: Scorer, table: Ints, places: Ints) -> int:
    """Score one decision. Returns the row of `scorer.answers`, which holds until the next call."""
    terms = scorer.templates.terms
    question = 0
    for term in range(len(terms)):
        scorer.context[term] = table[places[terms[term, 0]], terms[term, 1]]
        question = question * 0x100000001B3 + scorer.context[term]
    question = mix(question, 1)
    row = (question >> 40) & (_REMEMBERED - 1)
    if scorer.asked[row] != question:
        scorer.asked[row] = question
        _collect_votes(scorer)
        normalise(scorer.votes, scorer.columns, scorer.answers[row])
    return row


@kernel
def predict_all(scorer: Scorer, table: Ints, places: Ints, result: Floats) -> None:
    """Fill `result` [decision, outcome] with log probabilities, given `places` [decision, place]."""
    for decision in range(len(places)):
        row = predict(scorer, table, places[decision])
        for outcome in range(result.shape[1]):
            result[decision, outcome] = scorer.answers[row, outcome]
