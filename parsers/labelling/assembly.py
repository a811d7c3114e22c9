"""From a candidate to a suggestion: graft its phrases, hang the punctuation, label the edges."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from parsers.decoding.candidates import (
    TOP_LEVEL,
    Candidate,
    Masked,
    Structure,
    Verdict,
    parents_in,
    tokens_in,
)
from parsers.decoding.problem import Problem
from parsers.decoding.task import Sentence
from parsers.labelling.edges.labeller import Edges, Labeller
from parsers.labelling.edges.table import Description
from parsers.labelling.mutable_tree import Outline
from parsers.labelling.punctuation import gaps, place
from parsers.loglinear.classifier import Classifier
from parsers.suggestion import Suggestion
from parsers.trees import ROOT, Node, Tree, Word
from parsers.trees.scheme import Scheme

JOINED = "No whole parse was found, so the best fragments stand side by side."
_AT_ONCE = 64  # drafts, each of which takes more memory than its suggestion
_RELABELLED = 0.12  # the share of edge labels that change when a wrong parent is mended


def with_tags(tree: Tree, sentence: Sentence) -> Suggestion:
    """Give the untagged words the tagger's best tags."""
    outline = Outline(tree)
    _tag(outline, sentence, ())
    probabilities = _tag_probabilities(outline, sentence)
    return Suggestion(outline.finished() if probabilities else tree, 1.0, probabilities)


def _tag(outline: Outline, sentence: Sentence, chosen: Iterable[tuple[int, str]]) -> None:
    """The tags `chosen` for some positions go before the tagger's."""
    tags = sentence.tags.copy()
    for position, tag in chosen:
        tags[position] = tag
    for word, tag in zip(outline.tree.words, tags, strict=True):
        outline.labels[word.id] = word.tag or tag


def _tag_probabilities(outline: Outline, sentence: Sentence) -> dict[int, float]:
    """Of the tags that are new."""
    found = sentence.taggings
    return {
        word.id: found.shares.item(position, found.names.index(outline.labels[word.id]))
        for position, word in enumerate(outline.tree.words)
        if not word.tag
    }


@dataclass
class _Draft:
    """A candidate on its way to a suggestion."""

    problem: Problem
    candidate: Candidate
    outline: Outline
    added: range  # the ids of the new phrases, from the top down
    seen: Description = field(init=False)
    edges: Edges = field(init=False)

    def suggestion(self, beliefs: Mapping[Masked, float] | None) -> Suggestion:
        """Without `beliefs`, its nodes get no probabilities."""
        outline, candidate = self.outline, self.candidate
        shares: dict[int, float] = {}
        edge_shares: dict[int, float] = {}
        if beliefs is not None:
            shares = _tag_probabilities(outline, self.problem.task.sentence)
            for phrase_id, phrase in zip(self.added, candidate.phrases, strict=True):
                shares[phrase_id] = min(beliefs[phrase], 1.0)
            for node_id, share in self.edges.probabilities.items():
                edge_shares[node_id] = share * _given(shares.get(outline.parents[node_id], 1.0))
        note = JOINED if candidate.reading.joined else ""
        return Suggestion(
            outline.finished(), min(candidate.probability, 1.0), shares, edge_shares, note, candidate.parsers
        )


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
        drafts = self._drafts([(problem, each) for each in found.candidates[:count]], selection, enclose)
        return [draft.suggestion(found.beliefs) for draft in drafts]

    def parses(self, solved: Sequence[tuple[Problem, Candidate]]) -> Iterator[Suggestion]:
        """A whole sentence for each, without the probabilities of its nodes."""
        for first in range(0, len(solved), _AT_ONCE):
            drafts = self._drafts(solved[first : first + _AT_ONCE], selection=False, enclose=False)
            yield from [draft.suggestion(None) for draft in drafts]

    def _drafts(
        self, solved: Iterable[tuple[Problem, Candidate]], selection: bool, enclose: bool
    ) -> list[_Draft]:
        """Taking all through one step keeps that in the processor's caches."""
        drafts = [_grafted(problem, candidate) for problem, candidate in solved]
        for draft in drafts:
            draft.seen = self.labeller.describe(draft.outline, draft.problem.task.sentence)
        for draft in drafts:
            self._hang(draft, draft.added[0] if selection else ROOT, enclose)
        for draft in drafts:
            self._label_edges(draft, selection)
        return drafts

    def _hang(self, draft: _Draft, within: int, enclose: bool) -> None:
        """Place the units that no parser has seen: punctuation, and nodes that are empty."""
        outline, tree, parsed = draft.outline, draft.problem.tree, set(draft.problem.unit_ids)
        loose = [unit for unit in draft.problem.units if unit.id not in parsed]
        if self.scheme.punctuation_at_root and not enclose:
            loose = [unit for unit in loose if not _holds_word(tree, unit)]
        if not loose:
            return
        proxies = {_first_terminal(tree, unit).id: unit.id for unit in loose}
        found = list(gaps(outline, proxies, {phrase.id for phrase in tree.phrases}, within))
        model = None if self.scheme.punctuation_at_root else self.punctuation
        for proxy, parent in place(outline, draft.seen, found, model).items():
            outline.parents[proxies[proxy]] = parent

    def _label_edges(self, draft: _Draft, selection: bool) -> None:
        """A label that the annotator gave to a node at the root stays."""
        parents, added = draft.outline.parents, draft.added
        asked = [*added[selection and parents[added[0]] == ROOT :]]
        asked += [
            unit.id
            for unit in draft.problem.units
            if parents[unit.id] != unit.parent and (not unit.edge or unit.parent != ROOT)
        ]
        draft.edges = self.labeller.best_edges(draft.seen, asked)
        draft.outline.edges = draft.edges.labels


def _given(parent_probability: float) -> float:
    """The labeller takes the tree for right. This is the chance that its answer outlasts the parent's."""
    return 1 - _RELABELLED * (1 - parent_probability)


def _holds_word(tree: Tree, node: Node) -> bool:
    return not node.empty if isinstance(node, Word) else bool(tree.positions(node.id))


def _first_terminal(tree: Tree, node: Node) -> Word:
    while not isinstance(node, Word):
        node = tree.children(node.id)[0]
    return node


def _grafted(problem: Problem, candidate: Candidate) -> _Draft:
    outline, task = Outline(problem.tree), problem.task
    _tag(outline, task.sentence, zip(task.positions, candidate.reading.tags, strict=True))
    return _Draft(problem, candidate, outline, _graft(outline, problem, candidate.phrases))


def _graft(outline: Outline, problem: Problem, phrases: Structure) -> range:
    """Put the new phrases over the units. Returns their ids, from the top down."""
    first = problem.tree.next_id
    added = range(first, first + len(phrases))
    ids = [*added, outline.parents[problem.unit_ids[0]] if phrases else ROOT]  # the last is TOP_LEVEL
    own = [mask for _, mask in phrases]
    for number, parent in enumerate(parents_in(phrases)):
        category, mask = phrases[number]
        outline.labels[first + number], outline.parents[first + number] = category, ids[parent]
        if parent != TOP_LEVEL:
            own[parent] -= mask
    for phrase_id, mask in enumerate(own, first):
        for token in tokens_in(mask):
            outline.parents[problem.unit_ids[token]] = phrase_id
    return added
