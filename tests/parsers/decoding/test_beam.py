"""The beam search, against trying every sequence."""

from itertools import product

import numpy as np
import pytest

from parsers.compiled.kernels import NONE
from parsers.decoding.beam import HISTORY, Beam, best_sequences, plain_lattice, with_history
from parsers.loglinear.templates import Layout
from parsers.loglinear.training import ClassifierConfig, Events
from parsers.progress import Progress

LENGTH, OUTCOMES = 5, 3
TABLE = np.arange(1 + OUTCOMES + LENGTH, dtype=np.int32)[:, None]
PLACES = np.array([(0, 0, 1 + OUTCOMES + position) for position in range(LENGTH)], np.int32)
FREE = plain_lattice(TABLE, PLACES.copy(), np.ones((LENGTH, OUTCOMES), np.bool_))


@pytest.fixture(scope="module")
def model():
    events = Events(
        Layout((*HISTORY, "w"), ["id"]), ClassifierConfig("w.id | last.id w.id | last2.id last.id"), "012"
    )
    for sequence in np.random.default_rng(1).integers(OUTCOMES, size=(30, LENGTH)):
        events.add(TABLE, with_history(PLACES, sequence), map(str, sequence))
    return events.train(Progress())


def ranked(model, keep=lambda sequence: True):
    def score(sequence):
        return model.log_probabilities(TABLE, with_history(PLACES, np.array(sequence)))[
            range(LENGTH), sequence
        ].sum()

    return sorted(
        ((score(each), each) for each in product(range(OUTCOMES), repeat=LENGTH) if keep(each)), reverse=True
    )


@pytest.mark.parametrize("count", [1, 4])
def test_keeping_n_for_each_state_gives_the_n_best(model, count):
    found = best_sequences(model, FREE, Beam(width=count * OUTCOMES**2 + 1, margin=99.0, alike=count))
    assert found.scores[:count] == pytest.approx([score for score, _ in ranked(model)[:count]], abs=1e-4)


def test_constraints_on_runs_and_positions(model):
    allowed = FREE.allowed.copy()
    allowed[2, 0] = False
    banned = np.array([[1, 0, 2], [1, 4, 5]], np.int32)
    lattice = FREE._replace(allowed=allowed, extends=np.array([NONE, NONE, 1], np.int32), banned=banned)

    def keep(sequence):
        text = "".join(map(str, sequence))
        well_formed = "02" not in text and text[0] != "2"
        return well_formed and text[2] != "0" and text[:3] not in ("120", "121") and text[4] != "1"

    found = best_sequences(model, lattice, Beam(300, 99.0, 300))
    assert set(map(tuple, found.outcomes.tolist())) == {sequence for _, sequence in ranked(model, keep)}
