"""A tree cut down to a few phrases. Each run of words between their brackets becomes one terminal."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import groupby

from annotator.editing.fields import Field, Slot
from annotator.editing.nodes import lineage, terminals_below
from parsers.trees import ROOT, Phrase, Tree, Word

CONTEXT_WORDS = 4
"""So many words are kept on each side of the place in question."""


def excerpt(
    tree: Tree,
    spans: Sequence[frozenset[int]],
    labels: Collection[Slot] = (),
    parts: Sequence[frozenset[int]] = (),
) -> Tree:
    """What a tree makes of these sets of word ids, and of these tags and edge labels.

    Kept are the phrases that have such a set's words, cross it or are the lowest around it. The runs of
    words end where the sets and the `parts` do, so that the excerpts of several parses have the same rows.
    A run that is a phrase has that phrase's category for its tag.
    """
    spans = [*spans, *(frozenset(word.id for word in terminals_below(tree, [slot.node])) for slot in labels)]
    marks = {word.id for word in tree.words if not any(map(str.isalnum, word.text))}
    marks -= {slot.node for slot in labels}
    spans = [span - marks or span for span in spans]
    held = {p.id: frozenset(tree.words[i].id for i in tree.positions(p.id)) - marks for p in tree.phrases}
    kept = {phrase_id for span in spans for phrase_id in _about(tree, span, held)}

    def kept_above(node_id: int) -> int:
        return next((each for each in reversed(lineage(tree, node_id)) if each in kept), ROOT)

    keys: dict[int, tuple[int, tuple[bool, ...]]] = {}
    key: tuple[int, tuple[bool, ...]] = ROOT, ()
    for word in tree.words:
        if word.id not in marks:  # punctuation stays with the word before it
            key = kept_above(word.id), tuple(word.id in span for span in (*spans, *parts))
        keys[word.id] = key
    runs = [(key, list(run)) for key, run in groupby(tree.words, lambda word: keys[word.id])]
    runs = [((parent, inside), run) for (parent, inside), run in runs if parent != ROOT or any(inside)]
    terminals = []
    for index, ((parent, inside), run) in enumerate(runs):
        while run[1:] and run[-1].id in marks:
            run.pop()
        texts, words = [word.text for word in run], frozenset(word.id for word in run) - marks
        if not any(inside) and len(run) > CONTEXT_WORDS and index in (0, len(runs) - 1):
            texts = [*texts[:CONTEXT_WORDS], "…"] if index else ["…", *texts[-CONTEXT_WORDS:]]
        first, whole = run[0], [child for child in tree.children(parent) if held.get(child.id) == words]
        tag = first.tag if Slot(first.id, Field.TAG) in labels else whole[0].label if whole else ""
        edge = first.edge if Slot(first.id, Field.EDGE) in labels else ""
        terminals.append(Word(first.id, " ".join(texts), tag=tag, edge=edge, parent=parent))
    phrases = [
        p._replace(
            parent=kept_above(p.id), edge=p.edge if Slot(p.id, Field.EDGE) in labels else "", secondary=()
        )
        for p in tree.phrases
        if p.id in kept
    ]
    return replace(tree, terminals=tuple(terminals), phrases=tuple(phrases), excerpt=())


def _about(tree: Tree, span: frozenset[int], held: dict[int, frozenset[int]]) -> list[int]:
    touching = [node.id for node in tree.walk() if isinstance(node, Phrase) and held[node.id] & span]
    around = [each for each in touching if held[each] > span]
    return [*around[-1:], *(each for each in touching if not held[each] < span and each not in around)]
