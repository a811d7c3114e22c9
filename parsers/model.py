"""A model: the tagger, the parsers and the labellers of one treebank, behind one small interface."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from parsers.active_parts import ActiveParts
from parsers.decoding.candidates import NBest, candidates, n_best_list
from parsers.decoding.constraints import check_positions, reconcile
from parsers.decoding.limits import LONGEST, check_length
from parsers.decoding.problem import Problem, make_problem
from parsers.decoding.solving import solve_all
from parsers.decoding.task import Task
from parsers.ensemble.clear_best import clear_best
from parsers.ensemble.ensemble import Ensemble
from parsers.ensemble.selections import fill
from parsers.errors import InputError
from parsers.labelling.assembly import tag_question, with_tags
from parsers.labelling.empties.model import EmptyElementModel
from parsers.labelling.mutable_tree import MutableTree
from parsers.labelling.tags.sentences import all_tagged, tagged
from parsers.models.network.recent import groups
from parsers.models.network.threads import one_thread
from parsers.parts import Parts
from parsers.storage.archive import write_archive
from parsers.storage.catalog import NETWORK, PARSERS, archive_scheme, open_archive
from parsers.suggestion import Choice, Suggestion
from parsers.trees import ROOT, Bracket, Node, Tree
from parsers.trees.heads import Heads
from parsers.trees.notation import escape_label
from parsers.trees.scheme import Scheme

Tags = Sequence[str | None] | None

_WITH_NETWORKS = "combined", NETWORK  # the other parsers run by themselves, which is quickest


class Model:
    """`tag`, `fill`, `parse`, `with_empty_elements` and `save` are public. Threads may share a model.

    The methods that take a tree serve the editor. They return whole sentences, in which every node that
    was there keeps its id and its fields.
    """

    def __init__(self, scheme: Scheme, about: Mapping[str, Any], parts: Parts) -> None:
        self.scheme, self.about, self.parts = scheme, about, parts
        self._heads = Heads(scheme)
        self._plain, self._small, self._whole = (
            ActiveParts(parts, scheme, small=level > 0, encoder=level > 1) for level in range(3)
        )

    @property
    def has_encoder(self) -> bool:
        """One that is on this machine."""
        return bool((source := self.parts.encoder) and source.is_usable)

    def active_parts(self, parser: str = "combined", without: Collection[str] = ()) -> ActiveParts:
        if parser not in _WITH_NETWORKS:
            return self._plain
        return self._whole if NETWORK not in without and self.has_encoder else self._small

    @staticmethod
    def load(name: str | PathLike[str]) -> Model:
        archive = open_archive(name)
        scheme = archive_scheme(archive)
        with archive.guard():
            return Model(scheme, archive.manifest["about"], Parts(scheme, archive.manifest["parts"], archive))

    def save(self, path: str | PathLike[str], quickly: bool = False) -> None:
        """`quickly` makes a larger file."""
        parts = {role: self.parts.packed(role) for role in self.parts}
        manifest = {"about": self.about, "scheme": self.scheme.as_data(), "parts": parts}
        write_archive(manifest, Path(path), quickly)

    # Words in, suggestions out

    def tag(self, words: Sequence[str]) -> list[str]:
        return tagged(self._sentence(words, None), self.active_parts().tagger, self.scheme).tags

    def fill(
        self, words: Sequence[str], positions: Iterable[int], tags: Tags = None, n_best: int = 1
    ) -> list[Suggestion]:
        """The readings of the phrase over exactly these words, best first."""
        tree, selected = self._sentence(words, tags), sorted(set(positions))
        if not selected or selected[0] < 0 or selected[-1] >= len(words):
            raise InputError(
                f"Select one or more of the sentence's {len(words)} words, counting from 0; not {selected}."
            )
        found = self._fill(tree, [tree.words[position] for position in selected], n_best, enclose=True)
        return [_excerpt(suggestion, selected) for suggestion in found]

    def parse(
        self,
        words: Sequence[str],
        tags: Tags = None,
        parser: str = "combined",
        n_best: int = 1,
        require: Iterable[Bracket] = (),
        forbid: Iterable[Bracket] = (),
    ) -> list[Suggestion]:
        """Distinct parses of the sentence that have every bracket of `require` and none of `forbid`."""
        return self.parse_tree(self._sentence(words, tags), parser, n_best, require, forbid)

    def _sentence(self, words: Sequence[str], tags: Tags) -> Tree:
        if isinstance(words, str):
            raise InputError("Pass the sentence as a list of words, not as one string.")
        if tags is not None and len(tags) != len(words):
            raise InputError(
                f"There are {len(words)} words but {len(tags)} tags. Give None for an unknown tag."
            )
        if tags is None:
            return Tree.from_words(words)
        spelt = {escape_label(tag): tag for tag in self.scheme.punctuation}
        return Tree.from_words(words, [spelt.get(tag or "", tag) for tag in tags])

    # A sentence as annotated so far

    def tag_tree(self, tree: Tree) -> Suggestion:
        return with_tags(tree, tagged(tree, self.active_parts().tagger, self.scheme))

    def fill_tree(self, tree: Tree, node_ids: Iterable[int], n_best: int = 1) -> list[Suggestion]:
        """Readings of a new phrase over these siblings. Phrases among them stay intact."""
        return self._fill(
            tree, [tree.nodes[node_id] for node_id in dict.fromkeys(node_ids)], n_best, enclose=False
        )

    def _fill(self, tree: Tree, units: Sequence[Node], count: int, enclose: bool) -> list[Suggestion]:
        positions = {position for unit in units for position in tree.positions(unit.id)}
        _check_count(count)
        check_length(len(positions))
        if not positions:
            raise InputError("The selection holds no word.")
        parts = self.active_parts()
        sentence = tagged(tree, parts.tagger, self.scheme)
        if positions <= sentence.punctuation:
            sentence = replace(sentence, punctuation=sentence.punctuation - positions)
        problem = make_problem(tree, units, sentence, self._heads)
        found = fill(problem.task, parts, count)
        return parts.assembler.suggestions(problem, found, count, selection=True, enclose=enclose)

    def parse_tree(
        self,
        tree: Tree,
        parser: str = "combined",
        n_best: int = 1,
        require: Iterable[Bracket] = (),
        forbid: Iterable[Bracket] = (),
        without: Collection[str] = (),
    ) -> list[Suggestion]:
        """Complete the tree. Its phrases stay intact, whereas a required bracket is free inside.

        A combined list leaves out what only the parsers named in `without` propose.
        """
        _check_order(parser, n_best)
        parts = self.active_parts(parser, without)
        problem = self.make_problem(tree, list(require), list(forbid), parts)
        with one_thread():
            (found,) = _decide(parts, [problem.task], parser, n_best, without)
            return parts.assembler.suggestions(problem, found, n_best, selection=False)

    def parse_trees(self, trees: Iterable[Tree], parser: str, n_best: int) -> list[list[Suggestion]]:
        """`parse_tree` for each, but without the probabilities of single nodes.

        Each step runs over all sentences in turn, so that its model stays in the processor's cache.
        Networks remember only so many sentences, so they take them in groups.
        """
        _check_order(parser, n_best)
        trees = list(trees)
        for tree in trees:
            check_length(len(tree.words))
        parts = self.active_parts(parser)
        if not parts.experts and NETWORK not in parts:
            return self._parse_together(parts, trees, parser, n_best)
        found: dict[int, list[Suggestion]] = {}
        for numbers in groups([len(tree.words) for tree in trees]):
            group = [trees[number] for number in numbers]
            with one_thread():
                parts.experts.read([word.text for word in tree.words] for tree in group)
                found.update(zip(numbers, self._parse_together(parts, group, parser, n_best), strict=True))
        return [found[number] for number in range(len(trees))]

    def _parse_together(
        self, parts: ActiveParts, trees: Sequence[Tree], parser: str, n_best: int
    ) -> list[list[Suggestion]]:
        sentences = zip(trees, all_tagged(trees, parts.tagger, self.scheme), strict=True)
        problems = [
            make_problem(tree, tree.children(), sentence, self._heads) for tree, sentence in sentences
        ]
        lists = _decide(parts, [problem.task for problem in problems], parser, n_best, first_only=n_best == 1)
        chosen = [found.candidates[:n_best] for found in lists]
        solved = [(problem, each) for problem, own in zip(problems, chosen, strict=True) for each in own]
        parses = parts.assembler.parses(solved)
        return [list(islice(parses, len(own))) for own in chosen]

    def make_problem(
        self,
        tree: Tree,
        require: Sequence[Bracket] = (),
        forbid: Sequence[Bracket] = (),
        parts: ActiveParts | None = None,
    ) -> Problem:
        check_length(len(tree.words))
        check_positions([*require, *forbid], len(tree.words))
        sentence = tagged(tree, (parts or self.active_parts()).tagger, self.scheme, require, forbid)
        required, forbidden = reconcile(tree, require, forbid, sentence.punctuation)
        return make_problem(tree, tree.children(), sentence, self._heads, required, forbidden)

    def with_empty_elements(self, tree: Tree) -> Suggestion:
        """A finished tree with the traces and other empty elements that it probably has, co-indexed."""
        check_length(len(tree.words))
        model: EmptyElementModel = self.parts["empties"]
        return model.propose(tree, self.active_parts().experts)

    # Single labels

    def label_edges(self, tree: Tree, node_ids: Iterable[int]) -> Suggestion:
        """Guess the edge labels of these nodes afresh."""
        found = self.tag_tree(tree)
        labeller = self.parts["labels"]
        seen = labeller.describe(MutableTree(found.tree))
        (edges,) = labeller.best_edges([(seen, node_ids)], self.active_parts().experts)
        labelled = (found.tree.nodes[node_id]._replace(edge=edge) for node_id, edge in edges.labels.items())
        return replace(found, tree=found.tree.with_nodes(*labelled), edge_probabilities=edges.probabilities)

    def rank_tags(self, tree: Tree, word_id: int) -> list[Choice]:
        """Given the tags of the other words, and the phrase that it is in."""
        position = min(tree.positions(word_id), default=None)
        if position is None:
            return []
        options = [(word.tag,) if word.tag and word.id != word_id else None for word in tree.words]
        parts = self.active_parts()
        found = parts.tagger.tag([word.text for word in tree.words], options)
        probs = found.probs[[position]]
        if parts.experts and tree.nodes[word_id].parent != ROOT:
            seen = parts["labels"].describe(MutableTree(self.tag_tree(tree).tree))
            if seen.content([word_id], with_words=True):
                probs = np.exp(parts.experts.joined([tag_question(seen, [word_id], probs, found.names)])[0])
        choices = map(Choice, found.names, probs[0].tolist())
        return sorted(choices, key=lambda choice: -choice.probability)

    def rank_categories(self, tree: Tree, phrase_id: int) -> list[Choice]:
        return list(self.parts["labels"].rank_categories(self.tag_tree(tree).tree, phrase_id))

    def rank_edges(self, tree: Tree, node_id: int) -> list[Choice]:
        return list(
            self.parts["labels"].rank_edges(self.tag_tree(tree).tree, node_id, self.active_parts().experts)
        )

    def prepare(self, tree: Tree) -> None:
        """Have the networks read a sentence, so that the first selection in it is as quick as later ones."""
        if 0 < len(tree.words) <= LONGEST and self.active_parts().experts:
            self.tag([word.text for word in tree.words])

    def warm_up(self, parser: str | None = None) -> None:
        """Load, and on the very first start compile, what `fill` needs, or what a parser does."""
        words = list(self.about["common_words"][:3]) or ["a"]
        if parser:
            self.parse(words, parser=parser)
        else:
            self.fill(words, range(len(words)))


def _decide(
    parts: ActiveParts,
    tasks: Sequence[Task],
    parser: str,
    count: int,
    without: Collection[str] = (),
    first_only: bool = False,
) -> list[NBest]:
    """With `first_only`, the probabilities are not needed."""
    if parser == "combined":
        lists = _combined(parts, tasks, count, without, first_only)
    elif parser not in parts:
        raise InputError(
            f"This model has no parser '{parser}', or its encoder is missing. `annotator download` fetches a "
            "model's encoder, and `annotator train --encoder` makes a model that has one."
        )
    else:
        lists = list(map(n_best_list, map(candidates, tasks, solve_all(parts[parser], tasks, count))))
    return [
        parts["stacking"].pruned(task, found) if task.required else found
        for task, found in zip(tasks, lists, strict=True)
    ]


def _combined(
    parts: ActiveParts, tasks: Sequence[Task], count: int, without: Collection[str], first_only: bool
) -> list[NBest]:
    ensemble: Ensemble = parts["combined"]
    decoders, is_trusted = ensemble.members.decoders(parts, tasks), parts.is_taught and NETWORK not in without
    firsts = [
        clear_best(task, own[0]) if own and is_trusted else None
        for task, own in zip(tasks, decoders, strict=True)
    ]
    lists = {number: n_best_list([first]) for number, first in enumerate(firsts) if first and first_only}
    rest = [number for number in range(len(tasks)) if number not in lists]
    pools = (
        ensemble.members.pools(parts, [tasks[n] for n in rest], count, [decoders[n] for n in rest])
        if rest
        else []
    )
    for number, found in zip(rest, pools, strict=True):
        lists[number] = ensemble.ranked(tasks[number], found, without, firsts[number])
    return [lists[number] for number in range(len(tasks))]


def _check_order(parser: str, count: int) -> None:
    if parser not in (*PARSERS, NETWORK):
        raise InputError(f"There is no parser '{parser}'. Choose from {', '.join(PARSERS)}, {NETWORK}.")
    _check_count(count)


def _check_count(count: int) -> None:
    if count < 1:
        raise InputError(f"Ask for one suggestion or more, not {count}.")


def _excerpt(suggestion: Suggestion, positions: Sequence[int]) -> Suggestion:
    """Only the new phrase of a suggestion."""
    whole = suggestion.tree
    tree = Tree(
        tuple(whole.words[position] for position in positions), whole.phrases, excerpt=tuple(positions)
    )
    probs = {
        node_id: share for node_id, share in suggestion.label_probabilities.items() if node_id in tree.nodes
    }
    return replace(suggestion, tree=tree, label_probabilities=probs)
