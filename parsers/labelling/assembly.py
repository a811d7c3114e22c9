"""From a candidate to a suggestion: add its phrases, attach the punctuation, label the edges."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from parsers.compiled.kernels import Floats
from parsers.decoding.candidates import (
    TOP_LEVEL,
    Candidate,
    Masked,
    NBest,
    Structure,
    parents_in,
    tokens_in,
)
from parsers.decoding.problem import Problem
from parsers.decoding.task import Sentence
from parsers.labelling.edges.labeller import Edges, Labeller
from parsers.labelling.edges.table import NodeTable
from parsers.labelling.mutable_tree import MutableTree
from parsers.labelling.network.experts import Experts, Question
from parsers.labelling.punctuation import gaps, place
from parsers.loglinear.classifier import Classifier
from parsers.suggestion import Suggestion
from parsers.trees import ROOT, Node, Tree, Word
from parsers.trees.scheme import Scheme

JOINED = "No whole parse was found, so the best fragments stand side by side."
_AT_ONCE = 64  # assemblies, each of which takes more memory than its suggestion
_RELABELLED = 0.12  # the share of edge labels that change when a wrong parent is mended


def with_tags(tree: Tree, sentence: Sentence) -> Suggestion:
    """Give the untagged words the tagger's best tags."""
    edited = MutableTree(tree)
    _tag(edited, sentence, ())
    probabilities = _tag_probabilities(edited, sentence)
    return Suggestion(edited.finished() if probabilities else tree, 1.0, probabilities)


def _tag(edited: MutableTree, sentence: Sentence, chosen: Iterable[tuple[int, str]]) -> None:
    """The tags `chosen` for some positions go before the tagger's."""
    tags = sentence.tags.copy()
    for position, tag in chosen:
        tags[position] = tag
    for word, tag in zip(edited.tree.words, tags, strict=True):
        edited.labels[word.id] = word.tag or tag


def _tag_probabilities(edited: MutableTree, sentence: Sentence) -> dict[int, float]:
    """Of the tags that are new."""
    found = sentence.taggings
    return {
        word.id: found.probs.item(position, found.names.index(edited.labels[word.id]))
        for position, word in enumerate(edited.tree.words)
        if not word.tag
    }


@dataclass
class _Assembly:
    """A candidate on its way to a suggestion."""

    problem: Problem
    candidate: Candidate
    edited: MutableTree
    added: range  # the ids of the new phrases, from the top down
    nodes: NodeTable = field(init=False)
    edges: Edges = field(init=False)
    retagged: dict[int, float] = field(default_factory=dict)  # by word: its tag's probability in this tree

    def suggestion(self, marginals: Mapping[Masked, float] | None) -> Suggestion:
        """Without `marginals`, its nodes get no probabilities."""
        edited, candidate = self.edited, self.candidate
        probs: dict[int, float] = {}
        edge_probs: dict[int, float] = {}
        if marginals is not None:
            probs = _tag_probabilities(edited, self.problem.task.sentence) | self.retagged
            for phrase_id, phrase in zip(self.added, candidate.phrases, strict=True):
                probs[phrase_id] = min(marginals[phrase], 1.0)
            for node_id, share in self.edges.probabilities.items():
                edge_probs[node_id] = share * _given(probs.get(edited.parents[node_id], 1.0))
        note = JOINED if candidate.reading.joined else ""
        return Suggestion(
            edited.finished(), min(candidate.probability, 1.0), probs, edge_probs, note, candidate.parsers
        )


@dataclass(frozen=True)
class Assembler:
    scheme: Scheme
    labeller: Labeller
    punctuation: Classifier
    experts: Experts

    def suggestions(
        self, problem: Problem, found: NBest, count: int, selection: bool, enclose: bool = False
    ) -> list[Suggestion]:
        """The first `count` candidates as whole sentences.

        With `selection` each is one phrase, which takes the place of the units. With `enclose` that holds
        its punctuation whatever the scheme says.
        """
        assemblies = self._assemble(
            [(problem, each) for each in found.candidates[:count]], selection, enclose
        )
        return [assembly.suggestion(found.marginals) for assembly in assemblies]

    def parses(self, solved: Sequence[tuple[Problem, Candidate]]) -> Iterator[Suggestion]:
        """A whole sentence for each, without the probabilities of its nodes."""
        for first in range(0, len(solved), _AT_ONCE):
            assemblies = self._assemble(solved[first : first + _AT_ONCE], selection=False, enclose=False)
            yield from [assembly.suggestion(None) for assembly in assemblies]

    def _assemble(
        self, solved: Iterable[tuple[Problem, Candidate]], selection: bool, enclose: bool
    ) -> list[_Assembly]:
        """Each step runs over all sentences in turn, so that its model stays in the processor's cache."""
        assemblies = [_with_phrases(problem, candidate) for problem, candidate in solved]
        for assembly in assemblies:
            assembly.nodes = self.labeller.describe(assembly.edited, assembly.problem.task.sentence)
        if self.experts:
            self._retag(assemblies)
        for assembly in assemblies:
            self._attach_loose(assembly, assembly.added[0] if selection else ROOT, enclose)
        asked = [(assembly.nodes, _unlabelled(assembly, selection)) for assembly in assemblies]
        for assembly, edges in zip(assemblies, self.labeller.best_edges(asked, self.experts), strict=True):
            assembly.edges, assembly.edited.edges = edges, edges.labels
        return assemblies

    def _retag(self, assemblies: Sequence[_Assembly]) -> None:
        """Judge the open tags again, now that the phrases are known."""
        opened, questions = list(map(_open_words, assemblies)), []
        for assembly, words in zip(assemblies, opened, strict=True):
            found = assembly.problem.task.sentence.taggings
            questions.append(
                tag_question(assembly.nodes, words, found.probs[list(words.values())], found.names)
            )
        for assembly, ids, scores in zip(assemblies, opened, self.experts.joined(questions), strict=True):
            edited, sentence, probs = assembly.edited, assembly.problem.task.sentence, np.exp(scores)
            names = sentence.taggings.names
            probs[:, [name in self.scheme.punctuation for name in names]] = 0
            tags = {
                word_id: names[tag] for word_id, tag in zip(ids, probs.argmax(axis=1).tolist(), strict=True)
            }
            assembly.retagged = dict(zip(ids, probs.max(axis=1).tolist(), strict=True))
            if not tags.items() <= edited.labels.items():
                edited.labels.update(tags)
                assembly.nodes = self.labeller.describe(edited, sentence)

    def _attach_loose(self, assembly: _Assembly, within: int, enclose: bool) -> None:
        """Place the units that no parser has seen: punctuation, and nodes that are empty."""
        edited, tree, parsed = assembly.edited, assembly.problem.tree, set(assembly.problem.unit_ids)
        loose = [unit for unit in assembly.problem.units if unit.id not in parsed]
        if self.scheme.punctuation_at_root and not enclose:
            loose = [unit for unit in loose if not _holds_word(tree, unit)]
        if not loose:
            return
        proxies = {_first_terminal(tree, unit).id: unit.id for unit in loose}
        found = list(gaps(edited, proxies, {phrase.id for phrase in tree.phrases}, within))
        model = None if self.scheme.punctuation_at_root else self.punctuation
        for proxy, parent in place(edited, assembly.nodes, found, model).items():
            edited.parents[proxies[proxy]] = parent


def _open_words(assembly: _Assembly) -> dict[int, int]:
    """By id, the positions of the untagged words that are now in a phrase."""
    words, parents = assembly.edited.tree.words, assembly.edited.parents
    return {
        words[position].id: position
        for position in assembly.problem.task.positions
        if not words[position].tag and parents[words[position].id] != ROOT
    }


def _unlabelled(assembly: _Assembly, selection: bool) -> list[int]:
    """The nodes that need an edge label. One that the annotator gave to a node at the root stays."""
    parents, added = assembly.edited.parents, assembly.added
    return [*added[selection and parents[added[0]] == ROOT :]] + [
        unit.id
        for unit in assembly.problem.units
        if parents[unit.id] != unit.parent and (not unit.edge or unit.parent != ROOT)
    ]


def tag_question(seen: NodeTable, word_ids: Iterable[int], probs: Floats, names: Sequence[str]) -> Question:
    """For words in phrases. `probs` are [word, tag], as the words alone give them."""
    return Question(seen.texts, seen.tag_queries(word_ids), names, np.log(probs + 1e-30))


def _given(parent_probability: float) -> float:
    """The labeller assumes a right tree. This is the chance that no wrong parent changes its label."""
    return 1 - _RELABELLED * (1 - parent_probability)


def _holds_word(tree: Tree, node: Node) -> bool:
    return not node.empty if isinstance(node, Word) else bool(tree.positions(node.id))


def _first_terminal(tree: Tree, node: Node) -> Word:
    while not isinstance(node, Word):
        node = tree.children(node.id)[0]
    return node


def _with_phrases(problem: Problem, candidate: Candidate) -> _Assembly:
    edited, task = MutableTree(problem.tree), problem.task
    _tag(edited, task.sentence, zip(task.positions, candidate.reading.tags, strict=True))
    return _Assembly(problem, candidate, edited, _add_phrases(edited, problem, candidate.phrases))


def _add_phrases(edited: MutableTree, problem: Problem, phrases: Structure) -> range:
    """Put the new phrases over the units. Returns their ids, from the top down."""
    first = problem.tree.next_id
    added = range(first, first + len(phrases))
    ids = [*added, edited.parents[problem.unit_ids[0]] if phrases else ROOT]  # the last is TOP_LEVEL
    own = [mask for _, mask in phrases]
    for number, parent in enumerate(parents_in(phrases)):
        category, mask = phrases[number]
        edited.labels[first + number], edited.parents[first + number] = category, ids[parent]
        if parent != TOP_LEVEL:
            own[parent] -= mask
    for phrase_id, mask in enumerate(own, first):
        for token in tokens_in(mask):
            edited.parents[problem.unit_ids[token]] = phrase_id
    return added
