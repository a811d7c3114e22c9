"""A model whose answers are known beforehand. It runs in a real worker process."""

import os
import time

from annotator.editing import links
from parsers.errors import ModelError, TooLongError
from parsers.storage import catalog
from parsers.suggestion import Choice, Suggestion
from parsers.trees import Bracket, Phrase

SENTENCE = "She saw the man with a telescope ."
TAGS = dict(zip(SENTENCE.split(), ["PRP", "VBD", "DT", "NN", "IN", "DT", "NN", "."], strict=True))

# Parses of any sentence of eight words, from the bottom up.
_LOW = [("NP", 0, 1), ("NP", 2, 4), ("NP", 5, 7), ("PP", 4, 7)]
_HIGH = [("VP", 1, 7), ("S", 0, 8)]
PARSES = {"verb": _LOW + _HIGH, "noun": [*_LOW, ("NP", 2, 7), *_HIGH], "clause": [*_LOW, ("S", 2, 7), *_HIGH]}
LISTS = {"maxent": ["verb", "noun"], "bigram": ["noun", "verb"], "best-first": ["verb", "clause"]}
PROBABILITIES = {"verb": 0.6, "noun": 0.3, "clause": 0.1}


def load(name):
    if name == "broken":
        raise ModelError("broken: This is no model.")
    return ScriptedModel()


def list_parsers(monkeypatch):
    """Have the window offer the scripted parsers, whichever the bundled model has."""
    monkeypatch.setattr(catalog, "full_parsers", lambda name: list(LISTS))


def crash(model):
    os._exit(9)


def process_id(model):
    return os.getpid()


def dawdle(model):
    time.sleep(60)


def grouped(tree, node_ids, category):
    phrase = Phrase(tree.next_id, category, tree.nodes[node_ids[0]].parent)
    return tree.with_nodes(phrase, *(tree.nodes[id]._replace(parent=phrase.id) for id in node_ids))


def has(tree, bracket):
    def content(positions):
        return {position for position in positions if tree.words[position].tag != "."}

    same = (p for p in tree.phrases if content(tree.positions(p.id)) == content(bracket.positions))
    return any(bracket.category in (None, phrase.category) for phrase in same)


def _shares(tree):
    """The second word's tag is doubtful, and so is a phrase over "the man with a telescope"."""
    return {2: 0.5} | {p.id: 0.3 for p in tree.phrases if tree.positions(p.id) == set(range(2, 7))}


class ScriptedModel:
    def prepare(self, tree):
        pass

    def warm_up(self, parser=None):
        pass

    def tag_tree(self, tree):
        untagged = [word for word in tree.words if not word.tag]
        tagged = tree.with_nodes(*(word._replace(tag=TAGS.get(word.text, "NN")) for word in untagged))
        return Suggestion(tagged, 1.0, {word.id: 0.5 if word.text == "saw" else 1.0 for word in untagged})

    def fill_tree(self, tree, node_ids, n_best):
        tree = self.tag_tree(tree).tree
        return [Suggestion(grouped(tree, node_ids, label), p) for label, p in (("NP", 0.8), ("ADJP", 0.2))]

    def label_edges(self, tree, node_ids):
        phrases = [tree.nodes[id] for id in node_ids if isinstance(tree.nodes[id], Phrase)]
        return Suggestion(
            tree.with_nodes(*(p._replace(edge="MNR") for p in phrases if p.category == "PP")), 1.0
        )

    def rank_tags(self, tree, word_id):
        return [Choice("VBD", 0.5), Choice("NN", 0.4)]

    def rank_categories(self, tree, phrase_id):
        return [Choice("QP", 0.9), Choice("NP", 0.1)]

    def rank_edges(self, tree, node_id):
        return [Choice("TMP", 0.9), Choice("", 0.1)]

    def with_empty_elements(self, tree):
        """An inner clause gets a subject that refers to the first phrase of the sentence."""
        clause = next((p for p in tree.phrases if p.category == "S" and p.parent), None)
        if clause is None:
            return Suggestion(tree, 1.0)
        filled = links.insert_empty(tree, tree.children(clause.id)[0].id, False, "*", "NP")
        return Suggestion(
            links.coindex(filled, tree.next_id, tree.words[0].parent), 1.0, {tree.next_id + 1: 0.6}
        )

    def parse_tree(self, tree, parser, n_best, require, forbid, without=()):
        if len(tree.words) != 8:
            raise TooLongError("The script has only sentences of eight words.")
        heard = [each for each in LISTS if each not in without and parser in (each, "combined")]
        found = []
        for name, probability in PROBABILITIES.items():
            parsed = self._parse(self.tag_tree(tree).tree, PARSES[name])
            backers = tuple(each for each in heard if name in LISTS[each])
            if (
                parsed
                and backers
                and all(parsed != other for other, _, _ in found)
                and all(has(parsed, b) for b in require)
                and not any(has(parsed, b) for b in forbid)
            ):
                found.append((parsed, probability, backers))
        total = sum(probability for _, probability, _ in found)
        return [
            Suggestion(parsed, share / total, _shares(parsed), parsers=backers)
            for parsed, share, backers in found
        ]

    def _parse(self, tree, spans):
        built = [tree.positions(top.id) for top in tree.children() if isinstance(top, Phrase)]
        for category, start, stop in spans:
            span = frozenset(range(start, stop))
            if any(span <= positions for positions in built):
                continue
            tops = [top.id for top in tree.children() if tree.positions(top.id) & span]
            tree = grouped(tree, tops, category)
            if not has(tree, Bracket(category, span)):
                return None
        return tree
