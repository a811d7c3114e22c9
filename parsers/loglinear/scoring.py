"""p(outcome | context) = exp(sum of the weights of the features that hold) / Z(context).

Berger, Della Pietra and Della Pietra 1996; equation 1 of Ratnaparkhi 1997.

Parsers spend most of their time here, on cache misses and mispredicted branches. So each loop prefetches
what the next will read, and no loop branches on a feature.
"""

import math
from typing import NamedTuple

import numpy as np

from parsers.compiled.instructions import LANES, add_lanes, prefetch
from parsers.compiled.interpreter import interpretable, stands_in_for
from parsers.compiled.kernels import MULTIPLIER, NONE, Floats, Indices, Ints, Keys, Longs, kernel, mix, step
from parsers.loglinear import uncompiled
from parsers.loglinear.table import FIRST_ROW, WeightTable, row_width, worth_a_row
from parsers.loglinear.templates import Templates, feature_key
from parsers.loglinear.weights import (
    UNIT,
    column_of,
    first_entry,
    is_last,
    prefetch_slot,
)

_CACHE_SIZE = 1 << 8
_NEGLIGIBLE = 16  # exp() of minus this adds nothing to a sum of single precision
_POWERS = np.exp(-UNIT * np.arange(_NEGLIGIBLE / UNIT, dtype=np.float32))


class Scorer(NamedTuple):
    """A model with its scratch space, for one thread.

    The hypotheses in a beam mostly differ where the templates do not look, so answers are cached.
    """

    templates: Templates
    model: WeightTable
    powers: Floats  # [units]: exp(-units * UNIT)
    context: Ints  # [term]
    found: Keys  # [template]: keys, and then starts of rows
    pending: Indices  # entries to add
    sums: Ints  # [column], in UNITs
    cached: Longs  # [cache slot]: hashes of recent contexts
    answers: Floats  # [cache slot, outcome]: their log probabilities


def new_scorer(templates: Templates, model: WeightTable) -> Scorer:
    return Scorer(
        templates,
        model,
        _POWERS,
        context=np.zeros(len(templates.places), np.int32),
        found=np.zeros(len(templates.ends), np.uint32),
        pending=np.zeros(len(templates.ends) * worth_a_row(model.columns), np.uint32),
        sums=np.zeros(row_width(model.columns), np.int32),
        cached=np.full(_CACHE_SIZE, NONE, np.int64),
        answers=np.zeros((_CACHE_SIZE, model.columns.shape[1]), np.float32),
    )


@step
def _sum_weights(scorer: Scorer) -> None:
    index, found, pending, sums = scorer.model.weights, scorer.found, scorer.pending, scorer.sums
    for template in range(len(found)):
        found[template] = key = feature_key(scorer.templates, scorer.context, template)
        prefetch_slot(index, key)
    rows = listed = done = 0
    for template in range(len(found)):
        held = first_entry(index, found[template])  # see table.py
        single = held * (held & 1) * (held != NONE)  # its entry, or 0
        sums[np.uint32(column_of(single))] += single >> 16
        place = NONE if held & 1 else held
        prefetch(index.entries, max(place >> 1, 0))
        prefetch(scorer.model.rows, max(FIRST_ROW - place, 0))
        pending[listed], found[rows] = place >> 1, FIRST_ROW - place
        listed += place > NONE
        rows += place < NONE
    for column in range(0, len(sums), LANES):
        for row in range(rows):
            add_lanes(sums, column, scorer.model.rows, found[row] + column)
    while done < listed:
        entry = index.entries[pending[done]]
        sums[column_of(entry)] += entry >> 16
        pending[listed] = pending[done] + 1
        listed += not is_last(entry)
        done += 1


@step
def _normalise(scorer: Scorer, result: Floats) -> None:
    """Turn the summed weights into the log probability of each outcome, and clear them."""
    columns, best = scorer.model.columns, -(1 << 31)
    for outcome in range(len(result)):
        score = scorer.sums[columns[0, outcome]]
        for part in range(1, len(columns)):
            score += scorer.sums[columns[part, outcome]]
        result[outcome], best = score, max(best, score)
    total = 0.0
    for outcome in range(len(result)):
        total += scorer.powers[np.uint32(min(best - int(result[outcome]), len(scorer.powers) - 1))]
    total = best * UNIT + math.log(total)
    for outcome in range(len(result)):
        result[outcome] = result[outcome] * UNIT - total
    for column in range(len(scorer.sums)):
        scorer.sums[column] = 0


@step
def predict(scorer: Scorer, table: Ints, places: Ints) -> int:
    """Score one decision. Returns the row of `scorer.answers`, which holds until the next call."""
    templates, hashed = scorer.templates, 0
    for term in range(len(templates.places)):
        scorer.context[term] = table[np.uint32(places[templates.places[term]]), templates.attributes[term]]
        hashed = hashed * MULTIPLIER + scorer.context[term]
    hashed = mix(mix(hashed, 1), 1)
    row = (hashed >> 40) & (_CACHE_SIZE - 1)
    if scorer.cached[row] != hashed:
        scorer.cached[row] = hashed
        _sum_weights(scorer)
        _normalise(scorer, scorer.answers[row])
    return row


@stands_in_for(predict)
def _predict_uncompiled(scorer: Scorer, table: Ints, places: Ints) -> int:
    context = table[places[scorer.templates.places], scorer.templates.attributes]
    hashed = hash(context.tobytes())
    row = hashed % _CACHE_SIZE
    if scorer.cached[row] != hashed:
        scorer.cached[row] = hashed
        scorer.answers[row] = uncompiled.log_probabilities(scorer.templates, scorer.model, context)
    return row


@interpretable
@kernel
def predict_all(scorer: Scorer, table: Ints, places: Ints, result: Floats) -> None:
    """Fill `result` [decision, outcome] with log probabilities, given `places` [decision, place]."""
    for decision in range(len(places)):
        row = predict(scorer, table, places[decision])
        for outcome in range(result.shape[1]):
            result[decision, outcome] = scorer.answers[row, outcome]
