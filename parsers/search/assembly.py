"""From a candidate to a suggestion: graft its phrases, hang the punctuation, label the edges."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from parsers.labels.description import Description
from parsers.labels.labeller import Labeller
from parsers.labels.outline import Outline
from parsers.labels.punctuation import gaps, place
from parsers.maxent.classifier import Classifier
from parsers.search.candidates import TOP_LEVEL, Candidate, Masked, Structure, Verdict, parents_in, tokens_in
from parsers.search.posing import Problem
from parsers.search.task import Sentence
from parsers.suggestion import Suggestion
from parsers.trees import ROOT, Node, Tree, Word
from parsers.trees.scheme import Scheme

JOINED = "No whole parse was found, so the best fragments stand side by side."
_RELABELLED = 0.12  # the share of edge labels that change when a wrong parent is mended


def with_tags(tree: Tree, sentence: Sentence) -> Suggestion:
    """Give the untagged words the tagger's best tags."""
    outline = Outline(tree)
    probabilities = _tag(outline, sentence, ())
    return Suggestion(outline.finished() if probabilities else tree, 1.0, probabilities)


def _tag(outline: Outline, sentence: Sentence, chosen: Iterable[tuple[int, str]]) -> dict[int, float]:
    """The tags `chosen` for some positions go before the tagger's. Returns the new tags' probabilities."""
    found = sentence.taggings
    tags, numbers = found.best.copy(), found.sequences[0].tolist()
    for position, tag in chosen:
        if tag != tags[position]:
            tags[position], numbers[position] = tag, found.names.index(tag)
    probabilities = {}
    for position, word in enumerate(outline.tree.words):
        if not word.tag:
            outline.labels[word.id] = tags[position]
            probabilities[word.id] = found.shares.item(position, numbers[position])
    return probabilities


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
        outline, task = Outline(problem.tree), problem.task
        shares = _tag(outline, task.sentence, zip(task.positions, candidate.reading.tags, strict=True))
        added = _graft(outline, problem, candidate.phrases)
        shares.update(zip(added, [min(beliefs[phrase], 1.0) for phrase in candidate.phrases], strict=True))
        seen = self.labeller.describe(outline)

        parsed = set(problem.unit_ids)
        loose = [unit for unit in problem.units if unit.id not in parsed]
        if self.scheme.punctuation_at_root and not enclose:
            loose = [unit for unit in loose if not _holds_word(problem.tree, unit)]
        if loose:
            self._hang(outline, seen, loose, added[0] if selection else ROOT)

        # A label that the annotator gave to a node at the root stays.
        asked = [*added[selection and outline.parents[added[0]] == ROOT :]]
        moved = [unit for unit in problem.units if outline.parents[unit.id] != unit.parent]
        asked += [unit.id for unit in moved if not unit.edge or unit.parent != ROOT]
        edges = self.labeller.best_edges(seen, asked)
        outline.edges = {node_id: edge.label for node_id, edge in edges.items()}
        return Suggestion(
            outline.finished(),
            min(candidate.probability, 1.0),
            shares,
            {i: edge.probability * _given(shares.get(outline.parents[i], 1.0)) for i, edge in edges.items()},
            JOINED if candidate.reading.joined else "",
            candidate.parsers,
        )

    def _hang(self, outline: Outline, seen: Description, loose: Sequence[Node], within: int) -> None:
        """Place the units that no parser has seen: punctuation, and nodes that are empty."""
        proxies = {_first_terminal(outline.tree, unit).id: unit.id for unit in loose}
        found = list(gaps(outline, proxies, {phrase.id for phrase in outline.tree.phrases}, within))
        model = None if self.scheme.punctuation_at_root else self.punctuation
        for proxy, parent in place(outline, seen, found, model).items():
            outline.parents[proxies[proxy]] = parent


def _given(parent_probability: float) -> float:
    """The labeller takes the tree for right. This is the chance that its answer outlasts the parent's."""
    return 1 - _RELABELLED * (1 - parent_probability)


def _holds_word(tree: Tree, node: Node) -> bool:
    return not node.empty if isinstance(node, Word) else bool(tree.positions(node.id))


def _first_terminal(tree: Tree, node: Node) -> Word:
    while not isinstance(node, Word):
        node = tree.children(node.id)[0]
    return node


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
