"""Which rows of a block are the heads of their parents, by a scheme's rules."""

import numpy as np

from annotator.corpus.query.table import Mask, Rows, Table
from parsers.trees.heads import Heads
from parsers.trees.scheme import Scheme


def head_rows(table: Table, scheme: Scheme) -> Mask:
    """A child with a head's edge label comes first, and one over only empty elements last.

    Among equals, the head rules decide. A word is the head of its tag.
    """
    children = np.flatnonzero(table.up)
    parents, ranks = table.parent[children], _ranks(table, scheme, children)
    marks = set(scheme.head_edges)
    is_marked = table.spread([not marks.isdisjoint((k.edge, *k.edge.split("-"))) for k in table.kinds], False)
    words_before = np.concatenate([[0], np.cumsum((table.size == 1) & ~table.is_empty)])
    is_wordless = words_before[table.end[children]] == words_before[children]
    order = np.lexsort(
        (np.where(ranks % 2, children, -children), ranks, is_wordless, ~is_marked[children], parents)
    )
    is_head = np.zeros(table.length, bool)
    is_head[children[order[np.flatnonzero(np.diff(parents[order], prepend=-1))]]] = True
    return is_head


def _ranks(table: Table, scheme: Scheme, children: Rows) -> Rows:
    """Each distinct pair of a parent's and a child's label is ranked once."""
    labels = ["", *{kind.label for kind in table.kinds} - {""}]
    numbers = {label: number for number, label in enumerate(labels)}
    label = table.spread([numbers[kind.label] for kind in table.kinds], 0, np.intp)
    pairs, which = np.unique(
        label[table.parent[children]] * len(labels) + label[children], return_inverse=True
    )
    heads = Heads(scheme)
    ranks = [heads.rank(labels[pair // len(labels)], labels[pair % len(labels)]) for pair in pairs.tolist()]
    return np.array(ranks, np.intp)[which]
