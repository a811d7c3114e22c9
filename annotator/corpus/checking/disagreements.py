"""Where a model would annotate a sentence otherwise. These functions run where the model is loaded."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from annotator.corpus.agreement.differences import ATTACHMENT, PHRASE, Difference, differences
from annotator.corpus.agreement.matching import SIDES, A, Alignment, B, MatchedNode
from annotator.corpus.agreement.merging import merged
from annotator.corpus.checking.findings import CheckKind, Finding
from annotator.corpus.checking.fragments import Fragment, FragmentCounts, fragments
from annotator.corpus.context import Location
from annotator.editing.corrections import with_field
from annotator.editing.fields import Field
from annotator.editing.nodes import quote
from annotator.editing.structure import keep_terminals
from annotator.workers.model_calls import Model
from parsers.errors import TooLongError
from parsers.suggestion import Choice, Suggestion
from parsers.trees import ROOT, Bracket, Node, Tree
from parsers.trees.scheme import Scheme

PARSES = 8
LEAST_ODDS = 2.0
"""The log odds for the model's reading against the annotated one, below which none is reported."""
_LEAST_BELIEF = 1 / 3  # in its own label; below that, the model is at a loss
_LEAST_PROBABILITY = 1e-6
_UNSEEN_PARSES = 0.002  # the least share that is granted to what no parse in the list has


class _Weights(NamedTuple):
    base: float
    odds: float
    rarity: float  # of the rarest fragment that the repair takes away
    novelty: float  # the rarity of the rarest fragment that it brings


_WEIGHTS = {
    Field.TAG: _Weights(-6.1, 0.55, 0.65, -0.45),
    Field.CATEGORY: _Weights(-1.7, 0.25, 0.75, -0.25),
    Field.EDGE: _Weights(-2.4, 0.35, 0.4, -0.05),
    ATTACHMENT: _Weights(-3.7, 0.95, 1.0, -0.8),
    PHRASE: _Weights(-2.6, 0.3, 1.05, -0.05),
}
"""From a logistic regression on errors planted in CRAFT and PCC train, which no bundled model has seen."""


class Disagreement(NamedTuple):
    location: Location
    about: str  # a key of _WEIGHTS
    text: str
    odds: float
    lost: tuple[Fragment, ...]  # by the repair
    gained: tuple[Fragment, ...]

    def rarities(self, fragment_counts: FragmentCounts) -> tuple[float, float]:
        """The negative logs of how often the rest of the corpus has the rarest fragment lost, and gained."""
        lost = min((fragment_counts[fragment] - 1 for fragment in self.lost), default=0)
        gained = min((fragment_counts[fragment] for fragment in self.gained), default=lost)
        return -math.log(max(lost, 0) + 0.5), -math.log(max(gained, 0) + 0.5)

    def finding(self, fragment_counts: FragmentCounts) -> Finding:
        weights, (rarity, novelty) = _WEIGHTS[self.about], self.rarities(fragment_counts)
        weight = weights.base + weights.odds * self.odds + weights.rarity * rarity + weights.novelty * novelty
        return Finding(self.location, CheckKind.MODEL, self.text, weight)


def disagreements(sentences: Sequence[tuple[int, Tree]], scheme: Scheme, model: Model) -> list[Disagreement]:
    """`sentences` are keys with their trees."""
    found: list[Disagreement] = []
    for key, tree in sentences:
        if tree.words and all(word.tag for word in tree.words):
            with suppress(TooLongError):
                found += _SentenceCheck(key, tree, scheme, model).disagreements()
    return found


class _SentenceCheck:
    def __init__(self, key: int, tree: Tree, scheme: Scheme, model: Model) -> None:
        self._key, self._scheme, self._model = key, scheme, model
        self._tree = keep_terminals(tree, tree.words)

    def disagreements(self) -> Iterator[Disagreement]:
        """The parsers get the annotated tags, so that a wrong tag and a wrong phrase are told apart."""
        tree, model = self._tree, self._model
        bare = Tree(tuple(word._replace(parent=ROOT, edge="", secondary=()) for word in tree.words))
        guessed = model.tag_tree(Tree(tuple(word._replace(tag="") for word in bare.words))).tree
        for word in tree.words:
            if guessed.nodes[word.id].label != word.tag:
                yield from self._label(word, Field.TAG, model.rank_tags(tree, word.id))
        labelled = model.label_edges(tree, [node.id for node in tree.walk() if node.parent != ROOT]).tree
        for node in tree.nodes.values():
            if labelled.nodes[node.id].edge != node.edge:
                yield from self._label(node, Field.EDGE, model.rank_edges(tree, node.id))
        if tree.phrases and (parses := model.parse_tree(bare, "combined", PARSES, (), (), ())):
            proposed = self._brackets(parses[0].tree)
            for phrase in tree.phrases:
                if (bracket := self._bracket(tree, phrase)).positions and bracket not in proposed:
                    yield from self._label(phrase, Field.CATEGORY, model.rank_categories(tree, phrase.id))
            yield from self._structure(parses)

    def _label(self, node: Node, field: Field, ranking: Sequence[Choice]) -> Iterator[Disagreement]:
        given = getattr(node, field)
        if not ranking or (probability := dict(ranking).get(given)) is None:
            return  # a model cannot judge a label that it has never seen
        best = ranking[0]
        odds = math.log(best.probability / max(probability, _LEAST_PROBABILITY))
        if odds >= LEAST_ODDS and best.probability >= _LEAST_BELIEF:
            text = f"{quote(self._tree, [node.id])} has {_spelt(field, given)}"
            text += f"; the model has {best.label or 'none'} ({min(best.probability, 0.99):.0%})"
            repaired = self._tree.with_nodes(with_field(node, field, best.label))
            location = Location(self._key, (node.id,), (node.parent,) * (node.parent != ROOT))
            yield Disagreement(location, field, text, odds, *self._exchange(self._tree, repaired))

    def _structure(self, parses: Sequence[Suggestion]) -> Iterator[Disagreement]:
        content = [word.id for word in self._tree.words if word.tag not in self._scheme.punctuation]
        own, best = (
            keep_terminals(tree, [word for word in tree.words if word.id in content])
            for tree in (self._tree, parses[0].tree)
        )
        both, wholes = Alignment(own, best), (self._tree, parses[0].tree)
        listed = [(self._brackets(parse.tree), parse.probability) for parse in parses]
        for difference in (each for each in differences(both) if each.field is None):
            phrases = [matched for matched in difference.aspects if isinstance(matched, MatchedNode)]
            annotated, proposed = (
                {self._bracket(wholes[s], both.node(matched, s)) for matched in phrases if s in matched.sides}
                for s in SIDES
            )
            against, in_favour = (
                sum(share for brackets, share in listed if wanted <= brackets and not unwanted & brackets)
                for wanted, unwanted in ((proposed, annotated), (annotated, proposed))
            )
            in_favour += max(_UNSEEN_PARSES, (1 - against - in_favour) / PARSES)
            if against and (odds := math.log(against / in_favour)) >= LEAST_ODDS:
                repaired = merged(both, [(difference, B)], self._scheme)
                nodes = difference.ids(A) or [n.id for n in own.walk() if self._moves(n, repaired)]
                around = {*(own.nodes[i].parent for i in nodes), *(t[A] for t in phrases if A in t.sides)}
                location = Location(self._key, tuple(nodes), tuple(sorted(around - {ROOT, *nodes})))
                yield Disagreement(
                    location,
                    difference.kind,
                    _text(difference, against),
                    odds,
                    *self._exchange(own, repaired),
                )

    @staticmethod
    def _moves(node: Node, repaired: Tree) -> bool:
        return node.id in repaired.nodes and repaired.nodes[node.id].parent != node.parent

    def _bracket(self, tree: Tree, phrase: Node) -> Bracket:
        marks = self._scheme.punctuation
        return Bracket(phrase.label, (p for p in tree.positions(phrase.id) if tree.words[p].tag not in marks))

    def _brackets(self, tree: Tree) -> set[Bracket]:
        return {self._bracket(tree, phrase) for phrase in tree.phrases}

    def _exchange(self, tree: Tree, repaired: Tree) -> tuple[tuple[Fragment, ...], tuple[Fragment, ...]]:
        before, after = Counter(fragments(tree, self._scheme)), Counter(fragments(repaired, self._scheme))
        return tuple(before - after), tuple(after - before)


def _spelt(field: Field, value: str) -> str:
    return f"the {field.noun} {value}" if value else f"no {field.noun}"


def _text(difference: Difference, probability: float) -> str:
    verb = "it " if difference.kind == ATTACHMENT else ""
    own, proposed = difference.texts
    return f"{difference.words} is {own}; the model has {verb}{proposed} ({min(probability, 0.99):.0%})"
