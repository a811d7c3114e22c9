"""From trees to the pairs that are counted: gaps, dependencies, unary productions (sections 2.1 to 2.5).

A base NP is a noun phrase whose children are all words.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np

from parsers.compiled.kernels import NONE, Ints
from parsers.decoding.chart.cells import unwrap
from parsers.decoding.columns import column
from parsers.decoding.marks import COMMA, marks_between
from parsers.decoding.task import Example
from parsers.loglinear.templates import atom
from parsers.models.bigram import estimates
from parsers.models.bigram.estimates import GAP, HEAD_OF_SENTENCE, NEXT_CHILD, PAIR_FIELDS, UNARY
from parsers.models.bigram.grammar import BASE, CONTINUE, Grammar, gap_tag, phrase_state
from parsers.progress import Progress
from parsers.trees.constituent import TOP, Constituent
from parsers.trees.heads import Heads
from parsers.trees.scheme import Scheme
from parsers.trees.splitting import category_of

Key = TypeVar("Key")


def _number(numbers: dict[Key, int], key: Key) -> int:
    return numbers.setdefault(key, len(numbers))


class _Unit(NamedTuple):
    """A word of the reduced sentence: a base NP, or a word outside any."""

    head: int
    start: int
    end: int
    is_base: bool


class _Collector:
    def __init__(self, scheme: Scheme, known: Mapping[str, Any]) -> None:
        """`known` is the grammar to go on from, as `grammar` gives it; its numbers stay."""
        self._scheme, self._heads = scheme, Heads(scheme)
        rows = known.get("triples", ())
        self.tags = set(known.get("tags", ()))
        self.chains = {tuple(chain): number for number, chain in enumerate(known.get("chains", [()]))}
        self.triples = {(label, parent, head): number for label, parent, head, _, number, _ in rows}
        self.steps = {(label, parent, side): step // 2 for label, parent, _, side, _, step in rows}
        self.rows: set[tuple[str, str, str, bool, int, int]] = set(map(tuple, rows))
        self.completions: set[tuple[str, int]] = set(map(tuple, known.get("completions", ())))
        self.bases = Counter({(category, tag): count for category, tag, count in known.get("bases", ())})
        self.tops = {label: number for number, label in enumerate(known.get("tops", ()))}
        self.pairs: list[Ints] = []

    def grammar(self) -> dict[str, Any]:
        return {
            "chains": list(self.chains),
            "tags": sorted(self.tags),
            "triples": sorted(self.rows),
            "completions": sorted(self.completions),
            "bases": sorted((*pair, count) for pair, count in self.bases.items()),
            "tops": list(self.tops),
        }

    def add(self, example: Example) -> None:
        task, top = example
        self._tags = task.tags
        self.tags.update(self._tags)
        self._atoms = task.sentence.rows[task.positions][:, [column("word"), column("tag")]]
        self._seen = self._atoms.tolist()
        self._units: list[_Unit] = []
        self._arrows: list[tuple[int, int, int]] = []  # modifier, head, triple; in the reduced sentence
        self._singles: list[tuple[int, ...]] = []

        label, head = (
            self._visit(top.children[0])
            if len(top.children) == 1
            else (TOP, self._join(TOP, top.children, NONE))
        )
        for number, unit in enumerate(self._units):
            self._note(unit.head, 0, HEAD_OF_SENTENCE, _number(self.tops, label) if number == head else NONE)
        marks = marks_between(task)
        inside = [unit.is_base for unit in self._units for _ in range(unit.start, unit.end)]
        starts = {unit.start for unit in self._units}
        for token in range(1, len(task)):
            gap = gap_tag(inside[token - 1], inside[token]) if token in starts else CONTINUE
            self._singles.append(
                (*self._seen[token - 1], *self._seen[token], GAP + (marks[token] == COMMA), gap)
            )
        self.pairs += [np.array(self._singles, np.int32), self._dependencies(marks)]

    def _note(self, token: int, second: int, kind: int, relation: int) -> None:
        self._singles.append((*self._seen[token], second, second, kind, relation))

    def _visit(self, node: Constituent | int) -> tuple[str, int]:
        """The label that the node shows to its parent, and its head among the units."""
        chain, children = unwrap(node)
        number = _number(self.chains, chain)
        tokens = [child for child in children if isinstance(child, int)]
        if chain and chain[0] in self._scheme.noun_phrases and len(tokens) == len(children):
            token = tokens[self._heads.among(chain[0], [self._tags[token] for token in tokens])]
            below, head = BASE + chain[0], len(self._units)
            self._units.append(_Unit(token, tokens[0], tokens[-1] + 1, True))
            self.bases[chain[0], self._tags[tokens[0]]] += 1
        elif len(children) == 1:
            below, head = self._tags[tokens[0]], len(self._units)
            self._units.append(_Unit(tokens[0], tokens[0], tokens[0] + 1, False))
        else:
            below, head = chain[0], self._join(chain[0], children, 2 * number)
        self.completions.add((below, number))
        self._note(self._units[head].head, atom(below), UNARY, number)
        return Grammar.shown(below, chain), head

    def _join(self, category: str, children: Sequence[Constituent | int], ending: int) -> int:
        """Note the dependencies of a phrase, from the head outwards, and return its head among the units."""
        visited = [self._visit(child) for child in children]
        labels = [self._tags[child] if isinstance(child, int) else child.label for child in children]
        middle = self._heads.among(category_of(category), labels)
        head_label, head = visited[middle]
        state = atom(head_label)
        for label, modifier in visited[middle + 1 :] + visited[:middle][::-1]:
            triple = _number(self.triples, (label, category, head_label))
            next_child = 2 * _number(self.steps, (label, category, head < modifier)) + 1
            self.rows.add((label, category, head_label, head < modifier, triple, next_child))
            self._arrows.append((modifier, head, triple))
            self._note(self._units[head].head, state, NEXT_CHILD, next_child)
            state = phrase_state(atom(category), atom(head_label), atom(label), modifier < head)
        self._note(self._units[head].head, state, NEXT_CHILD, ending)
        return head

    def _dependencies(self, marks: Ints) -> Ints:
        """Every ordered pair of words of the reduced sentence, with its distance (section 2.3)."""
        heads, starts, ends, is_base = np.array(self._units).T
        is_comma = marks == COMMA
        commas = np.cumsum(is_comma)[heads]
        is_verb = np.array([self._tags[head] in self._scheme.verbs for head in heads]) & (is_base == 0)
        verbs = np.cumsum(is_verb)
        modifier, head = np.indices((len(heads), len(heads)))
        first, second = np.minimum(modifier, head), np.maximum(modifier, head)
        pairs = np.empty((len(heads), len(heads), PAIR_FIELDS), np.int32)
        pairs[:, :, :2], pairs[:, :, 2:4] = self._atoms[heads, None], self._atoms[None, heads]
        pairs[:, :, estimates.DISTANCE] = (
            estimates.HEAD_FIRST * (head < modifier)
            + estimates.ADJACENT * (second == first + 1)
            + estimates.VERB_BETWEEN * ((verbs - is_verb)[second] > verbs[first])
            + estimates.COMMA_AFTER_FIRST * is_comma[ends][first]
            + estimates.COMMA_BEFORE_SECOND * is_comma[starts][second]
            + estimates.COMMAS * np.minimum(commas[second] - commas[first], estimates.MOST_COMMAS)
        )
        pairs[:, :, estimates.RELATION] = NONE
        for arrow_from, arrow_to, triple in self._arrows:
            pairs[arrow_from, arrow_to, estimates.RELATION] = triple
        return np.asarray(pairs[modifier != head])


def count_treebank(
    examples: Sequence[Example], scheme: Scheme, progress: Progress, known: Mapping[str, Any]
) -> tuple[dict[str, Any], Ints]:
    """The grammar, and the pairs [pair, field]."""
    found = _Collector(scheme, known)
    for example in progress.steps(examples):
        found.add(example)
    return found.grammar(), np.concatenate(found.pairs)
