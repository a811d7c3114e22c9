"""Progress, label frequencies and effort."""

from collections import Counter
from dataclasses import dataclass, field
from statistics import fmean, median
from typing import Any

from annotator.corpus.sources import Corpus
from annotator.project import Status
from annotator.project.node_table import Role
from annotator.project.snapshot import Snapshot

LABELS = {"categories": "Categories", "edge_labels": "Edge labels", "tags": "Tags"}


@dataclass
class Statistics:
    sentences: int
    words: int = 0
    agreed: int = 0
    progress: dict[str, Counter[Status]] = field(default_factory=dict)  # by annotator, the owner first
    labels: dict[str, Counter[str]] = field(default_factory=lambda: {name: Counter() for name in LABELS})
    actions: list[int] = field(default_factory=list)  # for each done sentence, in the order of the work

    def as_data(self) -> dict[str, Any]:
        return {
            "sentences": self.sentences,
            "words": self.words,
            "agreed": self.agreed,
            "progress": {name: {each: own[each] for each in Status} for name, own in self.progress.items()},
            **{name: dict(counts.most_common()) for name, counts in self.labels.items()},
            "actions_per_sentence": {
                "sentences": len(self.actions),
                "mean": round(fmean(self.actions), 2) if self.actions else None,
                "median": median(self.actions) if self.actions else None,
                "counts": dict(sorted(Counter(self.actions).items())),
            },
        }


def statistics(corpus: Corpus) -> Statistics:
    """The labels are counted in the search index, without reading a tree."""
    from annotator.corpus.query.table import Table  # with NumPy, which the window does without

    result = Statistics(len(corpus))
    for table in map(Table, corpus.blocks()):
        for kind, count in zip(table.kinds, table.kind_counts, strict=True):
            if kind.role in (Role.PHRASE, Role.TAG) and count:
                result.labels["tags" if kind.role == Role.TAG else "categories"][kind.label] += count
                result.labels["edge_labels"][kind.edge] += count
        result.words += int(table.words_before[-1])
    for counts in result.labels.values():
        del counts[""]
    if isinstance(corpus, Snapshot):
        result.progress = {name: corpus.counts(name) for name in (corpus.owner, *corpus.colleagues())}
        result.agreed, result.actions = corpus.agreed_count(), corpus.actions()
    else:
        result.progress = {"": Counter({status: len(corpus.keys(status)) for status in Status})}
    return result
