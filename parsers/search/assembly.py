"""From a candidate to a suggestion: graft its phrases, hang the punctuation, label the edges."""

from collections.abc import Mapping
from dataclasses import dataclass

from parsers.labels.labeller import Labeller
from parsers.labels.punctuation import gaps, place
from parsers.maxent.classifier import Classifier
from parsers.search.candidates import TOP_LEVEL, Candidate, Masked, Structure, Verdict, parents_in, tokens_in
from parsers.search.posing import Problem
from parsers.search.task import Sentence
from parsers.suggestion import Suggestion
from parsers.trees import ROOT, Phrase, Tree
from parsers.trees.scheme import Scheme

JOINED = "No whole parse was found, so the best fragments stand side by side."


def with_tags(tree: Tree, sentence: Sentence, chosen: Mapping[int, str]) -> Suggestion:
    """Give the untagged words the tags `chosen` for their positions, or else the tagger's best."""
    names, shares = sentence.taggings.names, sentence.taggings.shares
    changed, probabilities = [], {}
    for position, word in enumerate(tree.words):
        if not word.tag:
            tag = chosen.get(position, sentence.tags[position])
            changed.append(word._replace(tag=tag))
            probabilities[word.id] = float(shares[position, names.index(tag)])
    return Suggestion(tree.with_nodes(*changed) if changed else tree, 1.0, probabilities)


@dataclass(frozen=True)
class Assembler:
    scheme: Scheme
    labeller: Labeller
    punctuation: Classifier

    def suggestions(
        self, problem: Problem, found: Verdict, count: int, selection: bool, enclose: bool = False
    ) -> list[Suggestion]:
        """The first `count` candidates as whole sentences.

        With `selection` each is one phrase, which takes the place of the units. With `enclose` that holds
        its punctuation whatever the scheme says.
        """
        return [
            self._suggestion(problem, each, found.beliefs, selection, enclose)
            for each in found.candidates[:count]
        ]

    def _suggestion(
        self,
        problem: Problem,
        candidate: Candidate,
        beliefs: Mapping[Masked, float],
        selection: bool,
        enclose: bool,
    ) -> Suggestion:
        old, task = problem.tree, problem.task
        tagged = with_tags(old, task.sentence, dict(zip(task.positions, candidate.reading.tags, strict=True)))
        tree, added, loose = _graft(tagged.tree, problem, candidate.phrases)
        if self.scheme.punctuation_at_root and not enclose:
            loose = {node_id for node_id in loose if not old.positions(node_id)}
        if loose:
            tree = self._hang(tree, old, loose, added[0].id if selection else ROOT)

        asked = [node.id for node in added[selection and added[0].parent == ROOT :]]
        for unit in problem.units:  # a label that the annotator gave to a node at the root stays
            moved = tree.nodes[unit.id].parent != unit.parent
            if not unit.edge or (moved and unit.parent != ROOT):
                asked += [unit.id] * moved
        edges = self.labeller.best_edges(tree, asked)
        labelled = (
            tree.nodes[i]._replace(edge=edge.label)
            for i, edge in edges.items()
            if edge.label != tree.nodes[i].edge
        )
        shares = {
            phrase.id: min(beliefs[key], 1.0) for phrase, key in zip(added, candidate.phrases, strict=True)
        }
        return Suggestion(
            tree.with_nodes(*labelled),
            min(candidate.probability, 1.0),
            {**tagged.label_probabilities, **shares},
            {node_id: edge.probability for node_id, edge in edges.items()},
            JOINED if candidate.reading.joined else "",
            candidate.parsers,
        )

    def _hang(self, tree: Tree, old: Tree, loose: set[int], within: int) -> Tree:
        """Place the units that no parser has seen: punctuation, and nodes that are empty."""
        # A loose phrase goes where its first terminal would.
        proxies = {
            next(n for n in (old.nodes[i], *old.walk(i)) if not isinstance(n, Phrase)).id: i for i in loose
        }
        fixed = {phrase.id for phrase in old.phrases}
        parents = place(
            tree,
            gaps(tree, proxies, fixed, within),
            None if self.scheme.punctuation_at_root else self.punctuation,
        )
        return tree.with_nodes(
            *(tree.nodes[proxies[i]]._replace(parent=parent) for i, parent in parents.items())
        )


def _graft(tree: Tree, problem: Problem, phrases: Structure) -> tuple[Tree, list[Phrase], set[int]]:
    """The tree with the new phrases, those phrases from the top down, and the units left without a place."""
    old = problem.tree
    unit_at = {position: unit for unit in problem.units for position in old.positions(unit.id)}
    units = [unit_at[position] for position in problem.task.positions]
    ids = [
        *range(old.next_id, old.next_id + len(phrases)),
        units[0].parent if units else ROOT,
    ]  # the last: TOP_LEVEL
    added = [
        Phrase(ids[number], phrases[number][0], ids[parent])
        for number, parent in enumerate(parents_in(phrases))
    ]
    parents = {unit.id: ids[TOP_LEVEL] for unit in units}
    for phrase, (_, mask) in zip(added, phrases, strict=True):
        parents.update((units[token].id, phrase.id) for token in tokens_in(mask))
    moved = (tree.nodes[node_id]._replace(parent=parent) for node_id, parent in parents.items())
    return tree.with_nodes(*moved, *added), added, {unit.id for unit in problem.units} - parents.keys()
