"""The part of a check that needs no model: one pass over the corpus."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from annotator.corpus.checking.findings import Finding
from annotator.corpus.checking.fragments import FragmentCounts, fragments
from annotator.corpus.checking.rules import SchemeCheck
from annotator.corpus.checking.slips import Slips
from annotator.corpus.scheme_in_force import completed, default_scheme
from annotator.corpus.sources import Corpus, is_annotated, sample_of, scheme_shown_by
from annotator.project.own_scheme import own_scheme
from annotator.schemes import LabelKind, ProjectScheme
from annotator.schemes.toml_text import shipped
from parsers.storage import catalog
from parsers.trees.derive import fit
from parsers.trees.scheme import Scheme

_FITTING_TAGS, _FITTING_CATEGORIES = 0.7, 0.5
_PROGRESS_STEP = 200
_READING = 0.9  # the share of the time that is not the rules'


class CorpusScan(NamedTuple):
    scheme: Scheme
    keys: list[int]  # of the sentences that have a tree
    findings: list[Finding]
    fragment_counts: FragmentCounts
    skipped: list[str]  # a note for each rule that could not be run


def scan(
    model: str | None, corpus: Corpus, given: ProjectScheme | None = None
) -> Iterator[float | CorpusScan]:
    """Yields the share that is done, and at last the result. A `given` scheme takes the place of its own."""
    from annotator.corpus.checking.variation import Variation  # with NumPy, which the window does without

    shown, total = scheme_shown_by(corpus), len(corpus)
    kept = own_scheme(corpus) or _scheme_to_keep(corpus, shown, model)
    kept = completed(given, kept) if given else kept
    scheme = kept.over(shown)
    check, variation, slips = SchemeCheck(kept, scheme), Variation(scheme), Slips(kept)
    result = CorpusScan(scheme, [], [], Counter(), [])
    for number, record in enumerate(corpus.records()):
        if is_annotated(tree := record.tree, record.status):
            result.keys.append(record.key)
            result.fragment_counts.update(fragments(tree, scheme))
            for part in (check, variation, slips):
                part.add(record.key, tree)
        if number % _PROGRESS_STEP == 0:
            yield _READING * number / total
    yield from (_READING + (1 - _READING) * share for share in check.run_rules(corpus, set(result.keys)))
    findings = [*check.findings(), *slips.findings(), *variation.findings()]
    yield result._replace(findings=findings, skipped=check.skipped)


def _scheme_to_keep(corpus: Corpus, shown: Scheme, model: str | None) -> ProjectScheme:
    """For a corpus that has no scheme of its own.

    The labels are those of the user's own model; or of a shipped scheme, even if the corpus often breaks it.
    """
    if model and model not in catalog.bundled_models():
        return replace(default_scheme(shown), labels=ProjectScheme.of(catalog.model_scheme(model)).labels)
    if shown.name in shipped():
        return default_scheme(shown)
    sample = sample_of(corpus)
    tags = [word.tag for tree in sample for word in tree.words if word.tag]
    categories = [phrase.category for tree in sample for phrase in tree.phrases]
    for scheme in shipped().values():
        if (
            fit(tags, scheme.table(LabelKind.TAG)) >= _FITTING_TAGS
            and fit(categories, scheme.table(LabelKind.CATEGORY)) >= _FITTING_CATEGORIES
        ):
            return scheme
    return default_scheme(shown)
