"""The best-first parser behind the common interface."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from parsers.compiled.kernels import NONE, Doubles, Ints
from parsers.decoding.chart.cells import BARE, Cells
from parsers.decoding.chart.packed import new_packed, readings
from parsers.decoding.columns import column
from parsers.decoding.heap import new_heap
from parsers.decoding.marks import MARKS, NO_MARK, marks_between
from parsers.decoding.task import Example, Reading, Task
from parsers.models.best_first.chart import EDGE_WIDTH, ITEMS, NODE_WIDTH, POPPED, Chart, Lookahead, Search
from parsers.models.best_first.counting import Refinement, count_grammar, tag_row
from parsers.models.best_first.grammar import Grammar, tag_bits
from parsers.models.best_first.merit import FIGURES, WITH_ALPHA, Merit
from parsers.models.best_first.search import ROOT, Leaves, run, update_alphas
from parsers.progress import Progress
from parsers.trees.scheme import Scheme

_FIRST_PARSE = 1e-300
_UNLIMITED = 1 << 62
_TAGS_PER_WORD = 3
_WIDER = 2
_GUIDED_OVERPARSING = 2.0  # among plausible spans only, the good constituents come sooner
_WORD_BONUS = 1.3  # of the wide search; the η of Charniak, Goldwater and Johnson (1998)
_USUAL_LENGTH, _USUAL_EDGES = 36, 110_000  # a chart of this size is filled in about a tenth of a second
_MOST_EDGES = 1 << 22
_BUILT = 100.0  # the inside probability of a built phrase, over that of its tags: as for a likely one
_ALPHA_REFRESH = 0.02  # the growth of the chart after which left outside probabilities are recomputed


class BestFirstConfig(NamedTuple):
    figure: str  # one of FIGURES
    overparsing: float  # parsing ends with this many times the constituents of the first parse
    edges_per_word: int  # the room in the chart


class Work(NamedTuple):
    """The measures of section 2.2."""

    edges: int  # what the paper calls so: our items
    popped: int
    inside: float  # of the sentence so far


def _lookahead(task: Task, cells: Cells, tags: Ints) -> Lookahead:
    """Only in an ensemble. Left to itself, the parser makes the same items as the paper's."""
    has_phrase = np.take(cells.permitted[:, BARE + 1 :].any(axis=1), cells.rules)
    reaches = (has_phrase * np.arange(len(task) + 1, dtype=np.int32)).max(axis=1)
    reaches[0] = len(task)  # for the root, which is no phrase
    bits = np.append(np.bitwise_or.reduce(tag_bits(tags), axis=1), 0)
    bits[[each.start for each in task.built]] = ~0
    return Lookahead(task.plausible is not None, reaches, bits)


class Parse:
    """The parsing of one task, which can be paused and taken up again."""

    def __init__(
        self, grammar: Grammar, task: Task, settings: BestFirstConfig, room: int, word_bonus: float = 1.0
    ) -> None:
        """`word_bonus` multiplies each word's probability: long constituents come sooner; no parse gains."""
        self._grammar = grammar
        tags, tag_scores = task.tag_choices(grammar.tag_numbers, _TAGS_PER_WORD)
        marks = marks_between(task)
        row = tag_row(tags[:, 0].tolist(), marks.tolist())
        probs = np.concatenate(([1.0, 1.0], grammar.trigram_probs(row.symbols)))
        own, symbols = np.array(row.places), np.array(row.symbols, np.int32)
        totals = np.cumsum(np.log(probs))
        before, ended = np.append(own, len(probs)) - 1, np.append(1, own)
        merit = Merit(
            FIGURES.index(settings.figure),
            grammar.boundaries,
            neighbours=np.stack((symbols[before], symbols[ended + 1]), axis=1),
            trigrams=np.stack((totals[before], totals[ended]), axis=1),
            following=np.log(probs[ended + 1]),
            alphas=np.ones((len(task), len(grammar.tag_of))),
        )
        cells = grammar.chains.cells(task)
        priors = grammar.boundaries.neighbours[MARKS:]
        # p(word | tag) is p(tag | word) / p(tag), but for a constant; the best tag gets 1.
        weights = np.exp(tag_scores - priors[tags] + priors[tags[:, :1]]) / probs[own, None]
        self._leaves = self._leaves_of(task, tags, weights, cells, word_bonus)
        mark_scales = np.where(marks == NO_MARK, 1.0, 1 / probs[before])
        ahead = _lookahead(task, cells, tags)
        self._search = Search(
            self._new_chart(len(task), room), grammar.rules, cells, ahead, merit, marks, mark_scales
        )
        self.packed = self._search.chart.packed

    def _new_chart(self, length: int, edges: int) -> Chart:
        edges += 2 * len(self._leaves.insides)
        nodes = edges // 2 + 1
        return Chart(
            new_packed(nodes, edges, NODE_WIDTH, EDGE_WIDTH),
            insides=np.empty((nodes, 2)),
            probs=np.empty(edges),
            slots=np.zeros(1 << (nodes + nodes // 4).bit_length(), np.int32),
            constituents=np.zeros((length, len(self._grammar.tag_of)), np.int32),
            items=np.zeros((length, len(self._grammar.rules.owners)), np.int32),
            agenda=new_heap(2 * edges),
            changed=np.empty(nodes, np.int32),
            counters=np.zeros(4, np.int64),
        )

    def _leaves_of(self, task: Task, tags: Ints, weights: Doubles, cells: Cells, word_bonus: float) -> Leaves:
        grammar, is_tried = self._grammar, tags != NONE
        for built in task.built:
            is_tried[built.start : built.end] = False
        tokens = is_tried.nonzero()[0]
        words = task.sentence.rows[task.positions, column("word")][tokens]
        # First a row for each tagged word and built phrase, and then one for each of its symbols.
        found = list(map(grammar.word_symbols, words.tolist(), tried := tags[is_tried].tolist()))
        spans = [(token, token + 1, NONE, tag) for token, tag in zip(tokens.tolist(), tried, strict=True)]
        scales = (weights[is_tried] * word_bonus).tolist()
        for _, start, end, _, _ in task.built:
            fitting = np.flatnonzero(cells.permitted[cells.rules[start, end], grammar.rules.chains])
            found.append((fitting.astype(np.int32), np.ones(len(fitting))))
            spans.append((start, end, NONE, NONE))
            scales.append(_BUILT * word_bonus ** (end - start))
        symbols, probs = zip(*found, strict=True)
        sizes = np.array(list(map(len, symbols)))
        leaves = Leaves(np.array(spans, np.int32).repeat(sizes, axis=0), np.repeat(scales, sizes))
        leaves.spans[:, 2] = np.concatenate(symbols)
        leaves.insides[:] *= np.concatenate(probs)
        return leaves

    @property
    def work(self) -> Work:
        chart = self._search.chart
        inside = float(chart.insides[ROOT].sum()) if self.packed.sizes[0] else 0.0
        return Work(int(chart.counters[ITEMS]), int(chart.counters[POPPED]), inside)

    def run(self, most_popped: int = _UNLIMITED, enough: float = math.inf) -> Work:
        """Go on until so many constituents are popped, or the sentence has this inside probability."""
        if self._search.merit.figure not in WITH_ALPHA:
            run(self._search, self._leaves, most_popped, enough)
            return self.work
        pause = self.work.popped
        while (
            run(self._search, self._leaves, pause, enough)
            and pause < most_popped
            and self.work.inside < enough
        ):
            update_alphas(self._search, self._grammar.left_corners, np.empty(len(self._grammar.tag_of)))
            pause = min(pause + 1 + int(pause * _ALPHA_REFRESH), most_popped)
        return self.work


class BestFirstParser:
    """Where the first grammar has no parse, or none is found in time, the wide search takes a coarser one."""

    def __init__(self, grammar: Grammar, coarse: Grammar, settings: BestFirstConfig) -> None:
        self.grammar, self._coarse, self.settings = grammar, coarse, settings
        self.categories = grammar.chains.categories

    def search(self, task: Task, count: int, wide: bool) -> list[Reading]:
        grammar = self._coarse if wide else self.grammar
        parse = Parse(grammar, task, self.settings, self._room(len(task), wide), _WORD_BONUS if wide else 1.0)
        work = parse.run(enough=_FIRST_PARSE)
        if work.inside:
            factor = self.settings.overparsing
            if task.plausible is not None:
                factor = min(factor, _GUIDED_OVERPARSING)
            parse.run(int(work.popped * factor))
        elif not wide or task.required:
            return []
        return readings(
            parse.packed, ROOT if work.inside else NONE, task, grammar.chains, grammar.tag_names, count
        )

    def _room(self, length: int, wide: bool) -> int:
        """The edges of the chart. They bound the time, since only a full chart ends a hopeless search."""
        in_time = int(_USUAL_EDGES * max(1, length / _USUAL_LENGTH) ** 3)
        return min(
            self.settings.edges_per_word * (length + 2) * (_WIDER if wide else 1), in_time, _MOST_EDGES
        )

    def adapted(self, examples: Sequence[Example], scheme: Scheme) -> BestFirstParser:
        grammar, coarse = (
            Grammar(count_grammar(examples, scheme, Refinement(**old["refinement"]), Progress(), old))
            for old in (self.grammar.counts, self._coarse.counts)
        )
        return BestFirstParser(grammar, coarse, self.settings)

    def pack(self) -> dict[str, Any]:
        return {
            "grammar": self.grammar.counts,
            "coarse": self._coarse.counts,
            "settings": self.settings._asdict(),
        }

    @staticmethod
    def unpack(data: dict[str, Any], scheme: Scheme) -> BestFirstParser:
        return BestFirstParser(
            Grammar(data["grammar"]), Grammar(data["coarse"]), BestFirstConfig(**data["settings"])
        )


def train_best_first(
    examples: Sequence[Example],
    scheme: Scheme,
    progress: Progress,
    refinement: Refinement,
    settings: BestFirstConfig,
) -> BestFirstParser:
    counts = count_grammar(examples, scheme, refinement, progress.part(0, 0.6), {})
    coarse = count_grammar(examples, scheme, Refinement(siblings=1, context=False), progress.part(0.6, 1), {})
    return BestFirstParser(Grammar(counts), Grammar(coarse), settings)
