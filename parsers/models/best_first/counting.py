"""Reading a grammar and its statistics off a treebank (section 7.1 and appendix B).

A rule is read from left to right, through *states*: a state is a left-hand side with the last few children.
With all children in it, the grammar is the paper's; with fewer it is markovised, and has rules never seen
whole. Symbols may carry their context (Johnson 1998; Klein and Manning 2003).
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from hashlib import blake2b
from typing import Any, NamedTuple

import numpy as np

from parsers.compiled.kernels import NONE, Ints
from parsers.decoding.chart.cells import Chain, unwrap
from parsers.decoding.chart.counts import NEW_WEIGHT
from parsers.decoding.columns import column
from parsers.decoding.marks import MARKS, NO_MARK, marks_between
from parsers.decoding.task import Example
from parsers.progress import Progress
from parsers.trees.constituent import TOP, Constituent, first_leaf, last_leaf
from parsers.trees.heads import Heads
from parsers.trees.scheme import Scheme
from parsers.trees.splitting import category_of

EDGE = NO_MARK
"""In a sequence of tags and marks: the edge of the sentence. Marks keep their numbers, and tags follow."""

_COMMON_WORD = 3  # a word seen less often says no more than its tag


class Refinement(NamedTuple):
    siblings: int | None  # the children that a state remembers; None for all
    context: bool  # whether symbols carry their parent, and what they are headed by


class _Numbering:
    """Numbers for symbols or states. A model file keeps a hash of each, to go on from."""

    def __init__(self, hashes: Iterable[int], rows: Iterable[Any]) -> None:
        self.by_hash = {hashed: number for number, hashed in enumerate(hashes)}
        self.rows = list(rows)
        self._by_key: dict[Hashable, int] = {}

    def __call__(self, row: Hashable, details: Hashable) -> int:
        key = row, details
        if key not in self._by_key:
            hashed = int.from_bytes(blake2b(repr(key).encode(), digest_size=7).digest())
            self._by_key[key] = self.by_hash.setdefault(hashed, len(self.rows))
            self.rows += [row] * (len(self.by_hash) - len(self.rows))
        return self._by_key[key]


class _Counter:
    def __init__(self, scheme: Scheme, refinement: Refinement, known: Mapping[str, Any]) -> None:
        self._scheme, self._heads, self._refinement = scheme, Heads(scheme), refinement
        self.tags: dict[str, int] = {tag: number for number, tag in enumerate(known.get("tags", ()))}
        self.chains: dict[Chain, int] = {
            tuple(each): number for number, each in enumerate(known.get("chains", [()]))
        }
        self.symbols, self.states = (  # the row of a symbol is its chain and tag; that of a state, its symbol
            _Numbering(known[f"{name}_hashes"].tolist(), known[name].tolist())
            if known
            else _Numbering((), ())
            for name in ("symbols", "states")
        )
        self.symbols((0, NONE), TOP)
        self.tables: dict[str, Counter[tuple[int, ...]]] = {name: Counter() for name in _WIDTHS}

    def add(self, example: Example) -> None:
        task, top = example
        self._tags, self._marks = task.tags, marks_between(task).tolist()
        self._words = task.sentence.rows[task.positions, column("word")].tolist()
        self._row = tag_row([self.tags.setdefault(tag, len(self.tags)) for tag in self._tags], self._marks)
        self.tables["trigrams"].update(
            zip(self._row.symbols, self._row.symbols[1:], self._row.symbols[2:], strict=False)
        )
        self._count_rule(0, top.children, TOP, "")

    def _count_rule(self, symbol: int, children: Sequence[Constituent | int], label: str, above: str) -> None:
        """`label` is the category that holds the children, and `above` the one around that."""
        shown = [self._label(child) for child in children]
        head = self._heads.among(category_of(label), shown)
        state, remembered = NONE, self._refinement.siblings
        for number, child in enumerate(children):
            following = shown[number + 1] if number + 1 < len(shown) else ""
            below = self._visit(child, label, (above, following) if number == head else None)
            read: Hashable = tuple(
                shown[max(number + 1 - remembered, 0) if remembered is not None else 0 : number + 1]
            )
            if remembered is not None and self._refinement.context and shown[number] in self._scheme.verbs:
                read = (below,)
            target = self.states(symbol, (number == 0, number >= head, read))
            if number == 0:
                self.tables["starts"][below, target] += 1
            else:
                self.tables["steps"][state, below, target, self._marks[first_leaf(child)]] += 1
            state = target
        self.tables["stops"][state,] += 1

    def _label(self, node: Constituent | int) -> str:
        return self._tags[node] if isinstance(node, int) else node.label

    def _head_tag(self, node: Constituent | int) -> str:
        while not isinstance(node, int):
            node = node.children[
                self._heads.among(category_of(node.label), list(map(self._label, node.children)))
            ]
        return self._tags[node]

    def _visit(self, node: Constituent | int, parent: str, as_head: tuple[str, str] | None) -> int:
        """Count the rules below a node; return its symbol. A head knows its grandparent and next sibling."""
        chain, children = unwrap(node)
        number = self.chains.setdefault(chain, len(self.chains))
        tag = self.tags[self._tags[node]] if isinstance(node, int) else NONE
        context = self._context(node, children, parent, as_head) if self._refinement.context else None
        symbol = self.symbols((number, tag), context)
        if isinstance(node, int):
            self.tables["words"][self._words[node], symbol] += 1
        else:
            self._count_rule(symbol, children, chain[0], chain[1] if len(chain) > 1 else parent)
        self.tables["before"][self._row.symbols[self._row.places[first_leaf(node)] - 1], symbol] += 1
        self.tables["after"][self._row.symbols[self._row.places[last_leaf(node)] + 1], symbol] += 1
        return symbol

    def _context(
        self,
        node: Constituent | int,
        children: Sequence[Constituent | int],
        parent: str,
        as_head: tuple[str, str] | None,
    ) -> Hashable:
        if isinstance(node, int):
            if not as_head:
                return parent
            return parent, as_head[self._tags[node] in self._scheme.verbs]
        if category_of(node.label) in self._scheme.clauses:
            head_tag = self._head_tag(node)
            return (
                parent,
                head_tag if head_tag in self._scheme.verbs or node.label in self._scheme.verb_phrases else "",
            )
        return parent, all(isinstance(child, int) for child in children)


class TagRow(NamedTuple):
    symbols: list[int]  # two edges, the tags with the marks between them, and an edge
    places: list[int]  # [token]: where its tag stands


def tag_row(tags: Sequence[int], marks: Sequence[int]) -> TagRow:
    row = TagRow([EDGE, EDGE], [])
    for tag, mark in zip(tags, marks, strict=False):
        row.symbols.extend([mark, MARKS + tag] if mark != NO_MARK else [MARKS + tag])
        row.places.append(len(row.symbols) - 1)
    row.symbols.append(EDGE)
    return row


_WIDTHS = {"starts": 2, "steps": 4, "stops": 1, "words": 2, "trigrams": 3, "before": 2, "after": 2}


def count_grammar(
    examples: Sequence[Example],
    scheme: Scheme,
    refinement: Refinement,
    progress: Progress,
    known: Mapping[str, Any],
) -> dict[str, Any]:
    """A table has a row for each distinct event, with its count at the end. `known` is added to."""
    counter = _Counter(scheme, refinement, known)
    for example in progress.steps(examples):
        counter.add(example)
    for name, counts in counter.tables.items() if known else ():
        for event in counts:
            counts[event] *= NEW_WEIGHT
        counts.update({tuple(row[:-1]): row[-1] for row in known[name].tolist()})
    tables: dict[str, Ints] = {
        name: np.array([(*event, count) for event, count in sorted(counts.items())], np.int32).reshape(
            -1, _WIDTHS[name] + 1
        )
        for name, counts in counter.tables.items()
    }
    words = tables["words"]
    _, which = np.unique(words[:, 0], return_inverse=True)
    tables["words"] = words[np.bincount(which, words[:, 2])[which] >= _COMMON_WORD]
    return tables | {
        "tags": list(counter.tags),
        "chains": list(counter.chains),
        "symbols": np.array(counter.symbols.rows, np.int32),
        "symbols_hashes": np.array(list(counter.symbols.by_hash), np.int64),
        "states": np.array(counter.states.rows, np.int32),
        "states_hashes": np.array(list(counter.states.by_hash), np.int64),
        "refinement": refinement._asdict(),
    }
