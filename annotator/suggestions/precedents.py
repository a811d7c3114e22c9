"""The structure that the annotator last gave to the same words. It counts before any model has learnt it.

It is looked up in the project each time, so it follows undo and outlasts a restart.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from annotator.editing.draft import Draft
from annotator.editing.editor import Editor
from annotator.editing.fields import edge_slot, label_slot
from annotator.editing.nodes import is_stray_punctuation
from annotator.editing.structure import enclosing_empties
from annotator.project import Status
from annotator.project.own_work import history, worked_on
from parsers.trees import ROOT, Node, Phrase, Tree, Word
from parsers.trees.bracket import spans_of

SENTENCES = 20
"""Of those that have the words, so many are searched for a phrase over them."""
STEPS_BACK = 12
"""In the open sentence, where the phrase may have been dissolved since."""


def precedent(editor: Editor, asked: Draft, node_ids: Sequence[int]) -> Draft | None:
    """The draft with a phrase over these siblings, as the annotator built one before."""
    tree = asked.tree
    nodes = (tree.nodes[node_id] for node_id in node_ids)
    units = [
        node for node in nodes if tree.positions(node.id) and not is_stray_punctuation(node, editor.scheme)
    ]
    positions = sorted(position for unit in units for position in tree.positions(unit.id))
    texts = [tree.words[position].text.lower() for position in positions]
    runs = [" ".join(word.text for word in tree.words[run.start : run.stop]) for run in spans_of(positions)]
    for earlier in _drafts(editor, runs) if units else ():
        for phrase in _own_phrases(earlier, texts):
            if matched := _counterparts(earlier.tree, phrase, tree, units):
                found = _copied(earlier.tree, phrase, matched, asked)
                if found.tree.canonical() != editor.tree.canonical():
                    return replace(found, tree=enclosing_empties(found.tree, editor.scheme))
    return None


def _drafts(editor: Editor, runs: Sequence[str]) -> Iterator[Draft]:
    for tree, state in history(editor.project, editor.key, STEPS_BACK):
        yield Draft.restored(tree, state)
    for each in worked_on(editor.project, runs, SENTENCES):
        yield Draft(each.tree) if each.status is Status.DONE else Draft.restored(each.tree, each.state)


def _own_phrases(draft: Draft, texts: Sequence[str]) -> Iterator[Phrase]:
    """Those over these words, from the top down, that are more than a parser's unexamined guess."""
    tree = draft.tree
    for node in tree.walk():
        own = tree.positions(node.id)
        if isinstance(node, Phrase) and len(own) == len(texts):
            inside = [each for each in (node, *tree.walk(node.id)) if isinstance(each, Phrase)]
            if (
                [tree.words[position].text.lower() for position in sorted(own)] == texts
                and any(each.id not in draft.tentative for each in inside)
                and all(each.category for each in inside)
            ):
                yield node


def _counterparts(source: Tree, phrase: Phrase, target: Tree, units: Sequence[Node]) -> dict[int, Node]:
    """The units, by the ids of their equals in the source. Empty if a built phrase has no equal."""
    ours = sorted(position for unit in units for position in target.positions(unit.id))
    theirs = dict(zip(ours, sorted(source.positions(phrase.id)), strict=True))
    below = {
        (source.positions(n.id), isinstance(n, Phrase) and n.category): n for n in source.walk(phrase.id)
    }
    matched = {}
    for unit in units:
        own = frozenset(map(theirs.__getitem__, target.positions(unit.id)))
        if (counterpart := below.get((own, isinstance(unit, Phrase) and unit.category))) is None:
            return {}
        matched[counterpart.id] = unit
    return matched


def _copied(source: Tree, top: Phrase, matched: dict[int, Node], asked: Draft) -> Draft:
    """The phrases between the top and the units, and the labels of all these."""
    above = {phrase.id for source_id in matched for phrase in source.ancestors(source_id)}
    inner = [node for node in source.walk(top.id) if node.id in above]
    ids = {node.id: asked.tree.next_id + number for number, node in enumerate((top, *inner))}
    parent = next(iter(matched.values())).parent
    nodes: list[Node] = [Phrase(ids[node.id], node.label, ids[node.parent], node.edge) for node in inner]
    for source_id, unit in matched.items():
        counterpart = source.nodes[source_id]
        if isinstance(unit, Word) and (not unit.tag or label_slot(unit) in asked.guessed):
            unit = unit._replace(tag=counterpart.label or unit.tag)
        nodes.append(unit._replace(parent=ids[counterpart.parent], edge=unit.edge or counterpart.edge))
    # The top's own edge label depends on the sentence around it, so it is no more than a guess.
    is_function_tag = not any(word.edge for word in source.words)
    new = Phrase(ids[top.id], top.category, parent, top.edge if is_function_tag else "")
    draft = asked.with_tree(asked.tree.with_nodes(new, *nodes))
    draft = draft.decided(slot(node) for node in nodes for slot in (label_slot, edge_slot))
    draft = replace(draft, guessed={**draft.guessed, edge_slot(new): 1.0})
    return draft.wanting([edge_slot(new)] if parent != ROOT and not new.edge else [])
