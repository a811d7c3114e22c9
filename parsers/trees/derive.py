"""The scheme of a treebank: a shipped one that fits it, or else one derived from its trees."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from statistics import fmean

from parsers.trees.bracket import spans_of
from parsers.trees.heads import Heads
from parsers.trees.labels import Renaming, after_renamings
from parsers.trees.scheme import Scheme, shipped_schemes
from parsers.trees.tree import ROOT, Node, Tree, Word

_SAMPLE = 3000  # sentences
_FITS = 0.85
_HEAD_NAMES = ("hd", "head", "h")
_SENTENCE_MARKS = set('.,;:!?…。、，؟،।"“”„«»')
_CLAUSE_LENGTH = 0.42  # a clause covers, on average, at least this share of a sentence's length


def fit(labels: Sequence[str], known: Iterable[str]) -> float:
    """The share of the labels that are known."""
    return sum(map(set(known).__contains__, labels)) / max(len(labels), 1)


def scheme_for(trees: Iterable[Tree], renamings: Sequence[Renaming] = ()) -> Scheme:
    """A shipped scheme is still recognised in trees that have gone through these renamings."""
    listed = list(trees)
    sample = listed[:: len(listed) // _SAMPLE + 1]
    tags = [word.tag for tree in sample for word in tree.words if word.tag]
    categories = [phrase.category for tree in sample for phrase in tree.phrases if phrase.category]
    for shipped in shipped_schemes().values():
        scheme = after_renamings(shipped, renamings)
        if fit(tags, scheme.tags) >= _FITS and (
            not categories or fit(categories, scheme.categories) >= _FITS
        ):
            return _as_used(scheme, sample)
    return _derived(listed, sample)


def with_labels_of(scheme: Scheme, trees: Sequence[Tree]) -> Scheme:
    """The scheme with the labels of these trees added, without descriptions."""

    def extended(known: Mapping[str, str], labels: Iterable[str]) -> dict[str, str]:
        return {**known, **dict.fromkeys(sorted(set(labels) - known.keys() - {""}), "")}

    edges = (node.edge for tree in trees for node in tree.nodes.values())
    return replace(
        scheme,
        tags=extended(scheme.tags, (word.tag for tree in trees for word in tree.words)),
        categories=extended(
            scheme.categories, (phrase.category for tree in trees for phrase in tree.phrases)
        ),
        edges=extended(
            scheme.edges, (edge for edge in edges if not set(edge.split("-")) <= scheme.edges.keys())
        ),
    )


def _as_used(scheme: Scheme, trees: Sequence[Tree]) -> Scheme:
    """The scheme, widened to allow what these trees have: crossing branches, inner punctuation, edges."""
    words = [word for tree in trees for word in tree.words]
    marks_inside = sum(word.parent != ROOT for word in words if word.tag in scheme.punctuation)
    marks = sum(word.tag in scheme.punctuation for word in words)
    attached = [word for word in words if word.parent != ROOT]
    return replace(
        scheme,
        crossing_branches=scheme.crossing_branches
        or any(_has_gap(tree, scheme.punctuation) for tree in trees),
        punctuation_at_root=scheme.punctuation_at_root and 2 * marks_inside <= marks,
        edges_on_words=scheme.edges_on_words
        or 20 * sum(bool(word.edge) for word in attached) > len(attached),
    )


def _has_gap(tree: Tree, punctuation: Collection[str]) -> bool:
    content = [position for position, word in enumerate(tree.words) if word.tag not in punctuation]
    ranks = {position: rank for rank, position in enumerate(content)}
    return any(
        len(spans_of(ranks[p] for p in tree.positions(each.id) if p in ranks)) > 1 for each in tree.phrases
    )


def _derived(trees: Sequence[Tree], sample: Sequence[Tree]) -> Scheme:
    texts: dict[str, Counter[str]] = defaultdict(Counter)
    for word in (word for tree in trees for word in tree.words if word.tag):
        texts[word.tag][word.text] += 1
    punctuation = sorted(tag for tag, counts in texts.items() if _is_punctuation(counts))
    families = [
        (phrase.category, children)
        for tree in sample
        for phrase in tree.phrases
        if (
            children := [
                c for c in tree.children(phrase.id) if c.label not in punctuation and tree.positions(c.id)
            ]
        )
    ]
    head_edges = _head_edges([children for _, children in families])
    scheme = Scheme(
        name="derived",
        crossing_branches=not families,  # nothing is known yet, so nothing is ruled out
        punctuation_at_root=True,
        punctuation=punctuation,
        commas=[tag for tag in punctuation if any(text[:1] in ",،、，" for text in texts[tag])],
        head_edges=head_edges,
        heads=_head_rules(families, head_edges),
    )
    scheme = with_labels_of(scheme, trees)
    return _with_clauses(_as_used(scheme, sample), sample) if families else scheme


def _is_punctuation(texts: Counter[str]) -> bool:
    marks = sum(n for text, n in texts.items() if text and unicodedata.category(text[0]).startswith("P"))
    return marks >= 0.9 * texts.total() and any(text[:1] in _SENTENCE_MARKS for text in texts)


def _head_edges(families: Sequence[Sequence[Node]]) -> list[str]:
    """The edge label that is named like a head, or else one that most phrases have exactly once."""
    single = Counter(
        edge
        for children in families
        for edge, n in Counter(c.edge for c in children).items()
        if edge and n == 1
    )
    named = sorted(edge for edge in single if edge.lower() in _HEAD_NAMES)
    return named or [edge for edge, n in single.most_common(1) if 2 * n > len(families)]


def _head_rules(
    families: Sequence[tuple[str, Sequence[Node]]], head_edges: Collection[str]
) -> dict[str, list[str]]:
    """Rank the child labels of each category by how often they are marked as the head.

    Where none is ever marked, the head is the child that is most regularly there; words go before phrases.
    """
    marked: dict[str, Counter[str]] = defaultdict(Counter)
    present: dict[str, Counter[str]] = defaultdict(Counter)
    lean: Counter[tuple[str, str]] = Counter()  # towards the right, among equal children
    tags: set[str] = set()
    for category, children in families:
        labels = [child.label for child in children]
        present[category].update(dict.fromkeys(labels, 1))
        tags.update(child.label for child in children if isinstance(child, Word))
        for number, child in enumerate(children):
            if child.edge in head_edges:
                marked[category][child.label] += 1
                lean[category, child.label] += labels[:number].count(child.label) - labels[
                    number + 1 :
                ].count(child.label)
    rules = {}
    for category, counts in sorted(present.items()):
        if heads := marked[category]:
            scores = {label: n / (counts[label] + 1) for label, n in heads.items()}
        else:
            scores = {label: n * (1 if label in tags else 0.5) for label, n in counts.items()}
        ranked = sorted(
            (label for label in scores if len(label.split()) == 1), key=lambda label: (-scores[label], label)
        )
        rules[category] = [f"{'right' if lean[category, label] > 0 else 'left'} {label}" for label in ranked]
    return rules


def _with_clauses(scheme: Scheme, trees: Sequence[Tree]) -> Scheme:
    """Clauses are the long categories, and verbs what mostly heads them. The commonest other is the NP."""
    lengths: dict[str, list[int]] = defaultdict(list)
    for tree in trees:
        for phrase in tree.phrases:
            lengths[phrase.category].append(len(tree.positions(phrase.id)))
    sentence = fmean(len(tree.words) for tree in trees)
    clauses = sorted(label for label, each in lengths.items() if fmean(each) >= _CLAUSE_LENGTH * sentence)
    heads, heading = Heads(scheme), Counter[str]()
    for tree in trees:
        found = (p for p in tree.phrases if p.category in clauses and tree.positions(p.id))
        heading.update(word.tag for word in {heads.word(tree, phrase.id) for phrase in found})
    totals = Counter(word.tag for tree in trees for word in tree.words)
    others = sorted(lengths.keys() - set(clauses), key=lambda label: (-len(lengths[label]), label))
    verbs = sorted(tag for tag, n in heading.items() if 2 * n > totals[tag])
    return replace(scheme, clauses=clauses, verbs=verbs, verb_phrases=clauses, noun_phrases=others[:1])
