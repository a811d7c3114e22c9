"""A whole check at one go, with the model in this process or on several cores."""

import gc
import multiprocessing
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from functools import cache, partial

import parsers
from annotator.corpus.checking.disagreements import Disagreement, disagreements
from annotator.corpus.checking.findings import DISMISSED, Finding, ranked
from annotator.corpus.checking.scan import CorpusScan, scan
from annotator.corpus.sources import Corpus
from annotator.project.own_scheme import renamings
from annotator.project.snapshot import Record
from annotator.schemes import ProjectScheme
from annotator.workers.model_calls import Model
from annotator.workers.scheme_binding import following
from parsers.processes import end_with_parent
from parsers.trees.labels import Renaming
from parsers.trees.scheme import Scheme

_BATCH = 25  # sentences
_WORTH_A_POOL = 300

Report = Callable[[str, float], None]
"""Is told what is being done, and the share of it that is done."""


def check_corpus(
    corpus: Corpus, model: str | None, jobs: int, report: Report, scheme: ProjectScheme | None = None
) -> tuple[CorpusScan, list[Finding]]:
    """With no `jobs`, the model is not asked."""
    for result in scan(model, corpus, scheme):
        report("Reading", 1 if isinstance(result, CorpusScan) else result)
    assert isinstance(result, CorpusScan)
    disputed = _disputed(corpus, result, model, jobs, report) if model and jobs else ()
    return result, ranked([*result.findings, *disputed], set(corpus.setting(DISMISSED, ())))


def _disputed(corpus: Corpus, scan: CorpusScan, model: str, jobs: int, report: Report) -> Iterator[Finding]:
    records = [corpus.record(key) for key in scan.keys]
    batches = [records[start : start + _BATCH] for start in range(0, len(records), _BATCH)]
    ask = partial(_ask, model, renamings(corpus), scan.scheme)
    with ExitStack() as stack:
        answers: Iterator[list[Disagreement]] = map(ask, batches)
        if jobs > 1 and len(records) >= _WORTH_A_POOL:
            pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), end_with_parent)
            stack.callback(pool.shutdown, cancel_futures=True)
            answers = pool.map(ask, batches)
        for number, found in enumerate(answers, 1):
            yield from (disagreement.finding(scan.fragment_counts) for disagreement in found)
            report("Asking the model", number / len(batches))


def _ask(
    name: str, renamings: Sequence[Renaming], scheme: Scheme, records: Sequence[Record]
) -> list[Disagreement]:
    model = following(_loaded(name), renamings)
    return disagreements([(record.key, record.tree) for record in records], scheme, model)


@cache
def _loaded(name: str) -> Model:
    model = parsers.load_model(name)
    gc.freeze()  # as in parsers.running.batch
    return model
