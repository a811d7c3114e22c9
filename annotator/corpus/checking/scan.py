"""The part of a check that needs no model: one pass over the corpus."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from annotator.corpus.checking.findings import Finding
from annotator.corpus.checking.fragments import FragmentCounts, fragments
from annotator.corpus.checking.rules import Rules
from annotator.corpus.sources import Corpus, is_annotated, sample_of, scheme_of
from parsers.storage import catalog
from parsers.trees.derive import fit
from parsers.trees.scheme import Scheme, shipped_schemes

_FITTING_TAGS, _FITTING_CATEGORIES = 0.7, 0.5
_PROGRESS_STEP = 200


class CorpusScan(NamedTuple):
    scheme: Scheme
    keys: list[int]  # of the sentences that have a tree
    findings: list[Finding]
    fragment_counts: FragmentCounts


def scan(model: str | None, corpus: Corpus) -> Iterator[float | CorpusScan]:
    """Yields the share that is done, and at last the result."""
    from annotator.corpus.checking.variation import Variation  # with NumPy, which the window does without

    scheme, total = scheme_to_keep(corpus, model), len(corpus)
    rules, variation, result = Rules(scheme), Variation(scheme), CorpusScan(scheme, [], [], Counter())
    for number, record in enumerate(corpus.records()):
        if is_annotated(tree := record.tree, record.status):
            result.keys.append(record.key)
            result.fragment_counts.update(fragments(tree, scheme))
            rules.add(record.key, tree)
            variation.add(record.key, tree)
        if number % _PROGRESS_STEP == 0:
            yield number / total
    yield result._replace(findings=[*rules.findings(), *variation.findings()])


def scheme_to_keep(corpus: Corpus, model: str | None) -> Scheme:
    """A scheme that is derived from the corpus would know all of its wrong labels, so it lists none.

    The labels are those of the user's own model; or of a shipped scheme, even if the corpus often breaks it.
    """
    scheme = scheme_of(corpus)
    if model and model not in catalog.bundled_models():
        trained = catalog.model_scheme(model)
        return replace(scheme, tags=trained.tags, categories=trained.categories, edges=trained.edges)
    if scheme.name in shipped_schemes():
        return scheme
    sample = sample_of(corpus)
    tags = [word.tag for tree in sample for word in tree.words if word.tag]
    categories = [phrase.category for tree in sample for phrase in tree.phrases]
    for shipped in shipped_schemes().values():
        if (
            fit(tags, shipped.tags) >= _FITTING_TAGS
            and fit(categories, shipped.categories) >= _FITTING_CATEGORIES
        ):
            return shipped
    return replace(scheme, tags={}, categories={}, edges={})
