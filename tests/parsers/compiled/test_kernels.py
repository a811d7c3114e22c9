"""The ways into compiled code."""

import os
import subprocess
import sys
from typing import NamedTuple

import numpy as np
import pytest

from parsers import load_model
from parsers.compiled.kernels import is_yet_to_be_cached, kernel


class Inner(NamedTuple):
    values: np.ndarray
    factor: float


class Outer(NamedTuple):
    inner: Inner
    start: int


def total(given: Outer, stop: int) -> float:
    result = 0.0
    for index in range(given.start, stop):
        result += given.inner.values[index] * given.inner.factor
    return result


def test_other_types_inside_a_named_tuple_get_their_own_machine_code():
    quick, numbers = kernel(total), np.arange(8, dtype=np.int32)
    for inner in (
        Inner(numbers, 2),
        Inner(numbers, 0.5),
        Inner(numbers[::2], 2),
        Inner(np.float32(numbers), 2),
    ):
        assert quick(Outer(inner, 1), 4) == total(Outer(inner, 1), 4)


def test_a_kernel_is_cached_by_its_first_call(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    quick = kernel(total)
    assert is_yet_to_be_cached(quick)
    quick(Outer(Inner(np.ones(2), 1.0), 0), 2)
    assert not is_yet_to_be_cached(kernel(total))


WITHOUT_INTERNALS = """
import numba, numba._dispatcher
{change}
from parsers.compiled import internals
from tests.parsers.compiled.test_kernels import tagged_sentences
assert not internals.AVAILABLE
print(tagged_sentences())
"""


def tagged_sentences():
    """The tagger's beam search has steps, fast dispatch and both intrinsics."""
    found = load_model("de").parts["tagger"].tag(["Die", "Grünen", "sichern", "das", "zu", "."])
    return found.sequences.tolist(), found.scores.round(4).tolist()


@pytest.mark.parametrize(
    "change",
    [
        "del numba._dispatcher.compute_fingerprint",
        "numba.version_info = numba.version_info._replace(short=(9, 0))",
    ],
)
def test_kernels_give_the_same_results_without_the_internals_of_numba(tmp_path_factory, change):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path_factory.getbasetemp() / "plain kernels")}
    command = sys.executable, "-c", WITHOUT_INTERNALS.format(change=change)
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    assert done.stdout.strip() == str(tagged_sentences()), done.stderr
