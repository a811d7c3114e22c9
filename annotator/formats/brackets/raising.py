"""Resolving crossing branches for the formats that cannot draw them.

Bottom-up, a phrase with gaps keeps the unbroken run of children that has its head. The others are
raised to its parent, and each leaves a co-indexed trace.
Punctuation that hangs from the root makes no gap: it is moved into the phrase around it.
"""

from bisect import bisect
from dataclasses import replace
from itertools import count

from annotator.formats.losses import Loss, Losses
from parsers.trees import ROOT, Node, Phrase, Tree, Word
from parsers.trees.notation import EMPTY_TAG
from parsers.trees.scheme import shipped_schemes

TRACE = "*T*"


def is_continuous(tree: Tree) -> bool:
    """Whether brackets would keep the terminals in their order."""
    return [node for node in tree.walk() if type(node) is Word] == list(tree.terminals)


def make_continuous(tree: Tree, losses: Losses) -> Tree:
    return tree if is_continuous(tree) else _Raising(tree, losses).result()


def _is_loose_punctuation(word: Word) -> bool:
    if word.parent != ROOT or word.empty:
        return False
    is_tagged_so = any(word.tag in scheme.punctuation for scheme in shipped_schemes().values())
    return is_tagged_so or not any(character.isalnum() for character in word.text)


class _Raising:
    def __init__(self, tree: Tree, losses: Losses) -> None:
        self.tree = tree
        self.losses = losses
        self.nodes = dict(tree.nodes)
        self.words = [word for word in tree.terminals if not _is_loose_punctuation(word)]
        self.spans = {word.id: range(index, index + 1) for index, word in enumerate(self.words)}
        # Terminals sort by these. A trace leans on a word: before it if negative, else after it.
        self.places = {word.id: (index, 0) for index, word in enumerate(tree.terminals)}
        self.ids = count(tree.next_id)
        used = [node.coindex or 0 for node in self.nodes.values()] + [p.gap_index or 0 for p in tree.phrases]
        self.coindices = count(max(used) + 1)
        self.traced: set[int] = set()

    def result(self) -> Tree:
        raised: dict[int, list[int]] = {}
        for node in reversed(list(self.tree.walk())):
            if isinstance(node, Phrase):
                children = [child.id for child in self.tree.children(node.id)] + raised.pop(node.id, [])
                raised.setdefault(node.parent, []).extend(self._close_gaps(node, children))
        order = sorted(self.places, key=self.places.__getitem__)
        terminals = tuple(node for node in map(self.nodes.get, order) if isinstance(node, Word))
        phrases = tuple(node for node in self.nodes.values() if isinstance(node, Phrase))
        return self._lower_punctuation(replace(self.tree, terminals=terminals, phrases=phrases))

    def _close_gaps(self, phrase: Phrase, children: list[int]) -> list[int]:
        """Raise the children that are detached from the head, and return them."""
        runs: list[list[int]] = []
        for child in sorted(children, key=lambda child: self.spans[child].start):
            if runs and self.spans[runs[-1][-1]].stop == self.spans[child].start:
                runs[-1].append(child)
            else:
                runs.append([child])
        kept = max(runs, key=lambda run: self._weight(phrase, run))
        span = self.spans[phrase.id] = range(self.spans[kept[0]].start, self.spans[kept[-1]].stop)
        before = [child for run in runs[: runs.index(kept)] for child in run]
        after = [child for run in runs[runs.index(kept) + 1 :] for child in run]
        for child in reversed(before):
            self._raise(child, phrase, self.words[span.start], -1)
        for child in after:
            self._raise(child, phrase, self.words[span.stop - 1], +1)
        return before + after

    def _weight(self, phrase: Phrase, run: list[int]) -> tuple[bool, bool, int]:
        """A run with the head wins, then one with children of the phrase's own, then the longest."""
        own = [self.nodes[child] for child in run if self.tree.nodes[child].parent == phrase.id]
        heads = {edge for scheme in shipped_schemes().values() for edge in scheme.head_edges}
        length = sum(len(self.spans[child]) for child in run)
        return any(child.edge.upper() in heads for child in own), bool(own), length

    def _raise(self, node_id: int, phrase: Phrase, neighbour: Word, side: int) -> None:
        node: Node = self.nodes[node_id]._replace(parent=phrase.parent)
        if node_id not in self.traced:
            self.traced.add(node_id)
            self.losses[Loss.CROSSING] += 1
            if node.coindex is None:
                node = node._replace(coindex=next(self.coindices))
            trace = Word(next(self.ids), TRACE, EMPTY_TAG, phrase.id, empty=True, coindex=node.coindex)
            if isinstance(node, Phrase):
                holder = Phrase(next(self.ids), node.category, phrase.id, node.edge)
                self.nodes[holder.id] = holder
                trace = trace._replace(parent=holder.id)
            self.nodes[trace.id] = trace
            self.places[trace.id] = self.places[neighbour.id][0], side * trace.id
        self.nodes[node_id] = node

    def _lower_punctuation(self, tree: Tree) -> Tree:
        """Put each loose mark under the lowest phrase above the terminals on both its sides."""
        loose = {word.id for word in self.tree.terminals if _is_loose_punctuation(word)}
        fixed = [index for index, word in enumerate(tree.terminals) if word.id not in loose]
        moved = []
        for index, word in enumerate(tree.terminals):
            if word.id in loose and 0 < (right := bisect(fixed, index)) < len(fixed):
                above_left = {node.id for node in tree.ancestors(tree.terminals[fixed[right - 1]].id)}
                above_right = (node.id for node in tree.ancestors(tree.terminals[fixed[right]].id))
                if parent := next((phrase for phrase in above_right if phrase in above_left), ROOT):
                    moved.append(word._replace(parent=parent))
        self.losses[Loss.PUNCTUATION] += len(moved)
        return tree.with_nodes(*moved)
