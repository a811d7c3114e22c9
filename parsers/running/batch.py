"""Parsing a stream of sentences on several cores, in order and in bounded memory."""

from __future__ import annotations

import atexit
import gc
import multiprocessing
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from dataclasses import replace
from functools import cache
from itertools import chain, islice
from typing import TYPE_CHECKING, NamedTuple

from parsers.decoding.limits import check_length
from parsers.errors import TooLongError
from parsers.processes import end_with_parent, reuse_memory
from parsers.suggestion import Suggestion
from parsers.trees import Tree

if TYPE_CHECKING:
    from parsers.model import Model

_BATCH = 192  # sentences
_WORTH_A_POOL = 2  # batches; for fewer, starting processes takes longer than parsing
_QUEUED_PER_JOB = 2
_YOUNG_OBJECTS = 100_000  # between searches for cycles: most of a batch's objects are gone by then


class ParseOptions(NamedTuple):
    model: str
    parser: str
    n_best: int
    empty_elements: bool


class Result(NamedTuple):
    trees: list[Tree]  # the parses; of a refused sentence, the sentence with tags only
    message: str = ""
    refused: bool = False


def parse_all(trees: Iterable[Tree], options: ParseOptions, jobs: int) -> Iterator[Result]:
    remaining = iter(trees)
    batches = iter(lambda: list(islice(remaining, _BATCH)), [])
    first = list(islice(batches, _WORTH_A_POOL if jobs > 1 else 0))
    if len(first) < _WORTH_A_POOL:
        for batch in chain(first, batches):
            yield from _parse_batch(batch, options)
        return
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), end_with_parent)
    queued: deque[tuple[list[Tree], Future[list[Result]]]] = deque()
    try:
        for batch in chain(first, batches):
            queued.append((batch, pool.submit(_parse_batch, batch, options)))
            if len(queued) > _QUEUED_PER_JOB * jobs:
                yield from _received(*queued.popleft())
        while queued:
            yield from _received(*queued.popleft())
    finally:
        pool.shutdown(cancel_futures=True)


def _received(batch: list[Tree], answer: Future[list[Result]]) -> Iterator[Result]:
    """A tree's source does not travel between processes, so it is put back."""
    for sent, result in zip(batch, answer.result(), strict=True):
        yield result._replace(trees=[replace(tree, source=sent.source) for tree in result.trees])


@cache
def _model(name: str) -> Model:
    from parsers.renamed import load  # slow, and not needed by a parent that only hands out work

    reuse_memory()
    gc.set_threshold(_YOUNG_OBJECTS)
    model = load(name)
    gc.freeze()  # Numba's many objects need not be searched for cycles again and again
    atexit.register(gc.freeze)  # nor any others, when the process ends
    return model


def _parse_batch(batch: list[Tree], options: ParseOptions) -> list[Result]:
    model, refused = _model(options.model), {}
    for number, tree in enumerate(batch):
        try:
            check_length(len(tree.words))
        except TooLongError as error:
            refused[number] = Result([model.tag_tree(tree).tree], str(error), refused=True)
    taken = (tree for number, tree in enumerate(batch) if number not in refused)
    parses = iter(model.parse_trees(taken, options.parser, options.n_best))
    return [refused.get(number) or _result(model, next(parses), options) for number in range(len(batch))]


def _result(model: Model, found: list[Suggestion], options: ParseOptions) -> Result:
    if options.empty_elements:
        found = [replace(each, tree=model.with_empty_elements(each.tree).tree) for each in found]
    if options.n_best == 1:
        return Result([found[0].tree], found[0].note)
    ranked = [
        replace(
            each.tree, comments=(*each.tree.comments, f"parse {rank}, probability {each.probability:.4f}")
        )
        for rank, each in enumerate(found, 1)
    ]
    return Result(ranked, found[0].note)
