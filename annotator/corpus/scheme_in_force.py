"""Which scheme a corpus is held to: the project's own, a shipped one that fits, or a derived one."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

from annotator.corpus.sources import Corpus, sample_of, scheme_shown_by
from annotator.editing.settings import MODEL, SCHEME_OVERRIDES
from annotator.project import is_project
from annotator.project.label_usage import label_usage
from annotator.project.own_scheme import own_scheme
from annotator.project.snapshot import Snapshot
from annotator.schemes import Label, LabelKind, ProjectScheme
from annotator.schemes.changing import with_labels
from annotator.schemes.files import read_scheme
from annotator.schemes.scheme import Usage
from annotator.schemes.toml_text import shipped
from parsers.storage import catalog
from parsers.trees.labels import parts_of
from parsers.trees.scheme import Scheme


def default_scheme(scheme: Scheme) -> ProjectScheme:
    """For a project that has none of its own. A derived one lists no label: it would know every slip."""
    if scheme.name in shipped():
        return shipped()[scheme.name].stating(scheme)
    return ProjectScheme(scheme.name)


def in_force(corpus: Corpus) -> tuple[ProjectScheme, Scheme]:
    """With the parsers' view of it. Text without tags has the scheme of the model that would tag it."""
    own, shown, sample = own_scheme(corpus), scheme_shown_by(corpus), sample_of(corpus)
    if not (own and own.labels) and not any(word.tag for tree in sample for word in tree.words):
        model = corpus.setting(MODEL)
        if model := catalog.choose_model(sample) if model is None else model:
            shown = replace(catalog.model_scheme(model), **corpus.setting(SCHEME_OVERRIDES, {}))
    return (own, own.over(shown)) if own else (default_scheme(shown), shown)


def scheme_from(path: Path, kind: LabelKind = LabelKind.TAG) -> ProjectScheme:
    """That of another project, or whatever `read_scheme` reads."""
    if not is_project(path):
        return read_scheme(path, kind)
    with Snapshot(path) as snapshot:
        scheme, structure = in_force(snapshot)
        return (
            scheme if scheme.labels else with_used_labels(scheme, label_usage(snapshot.blocks()), structure)
        )


def completed(scheme: ProjectScheme, present: ProjectScheme) -> ProjectScheme:
    """A file that lists no label, such as one with rules alone, keeps the present labels and structure."""
    if scheme.labels:
        return scheme
    name = present.name if scheme.name == ProjectScheme.name else scheme.name
    return replace(
        scheme, name=name, labels=present.labels, structure={**present.structure, **scheme.structure}
    )


def with_used_labels(
    scheme: ProjectScheme, usage: Usage, structure: Scheme, *kinds: LabelKind
) -> ProjectScheme:
    """With the labels that the trees use, of these kinds or of all."""
    for kind in kinds or LabelKind:
        names = sorted(used_labels(scheme, usage, structure, kind))
        if kind is not LabelKind.SECONDARY or kinds or not set(names) <= scheme.listed(kind).keys():
            scheme = with_labels(scheme, {kind: dict.fromkeys(names, Label())})
    return scheme


def used_labels(scheme: ProjectScheme, usage: Usage, structure: Scheme, kind: LabelKind) -> Counter[str]:
    """Function tags are joined, as in LOC-CLR. Where every edge has a label, A-OBJ is one label."""
    is_whole = kind in (LabelKind.EDGE, LabelKind.SECONDARY) and structure.edges_on_words
    counts, values = Counter[str](), usage[kind]
    if kind is LabelKind.EDGE and not scheme.table(LabelKind.SECONDARY):
        values = values + usage[LabelKind.SECONDARY]
    for value, count in values.items():
        is_joined = not is_whole or set(parts_of(kind, value)) <= scheme.listed(kind).keys()
        parts = scheme.parts(kind, value) if is_joined else [value]
        counts.update({part: count for part in parts if part.split() == [part] and part.isprintable()})
    return counts
