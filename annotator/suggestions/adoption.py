"""From a draft to the question for a model, and from a model's answer to a draft."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from annotator.editing.corrections import reshaped, with_field
from annotator.editing.draft import Constraint, Draft
from annotator.editing.empties import without_proposed_empties
from annotator.editing.fields import Field, Slot, edge_slot, index_text, label_slot
from annotator.editing.nodes import contents, terminals_below
from annotator.editing.structure import enclosing_empties, pruned
from parsers.suggestion import Suggestion
from parsers.trees import ROOT, Bracket, Node, Phrase, Tree
from parsers.trees.scheme import Scheme


class ParseTask(NamedTuple):
    """All that a parser is told. Drafts with equal tasks share their parses."""

    tree: Tree
    require: tuple[Bracket, ...]
    forbid: tuple[Bracket, ...]


def blanked(draft: Draft, slots: Iterable[Slot]) -> Draft:
    """Without these labels, so that the model guesses them."""
    slots = list(slots)
    nodes = dict(draft.tree.nodes)
    for slot in slots:
        nodes[slot.node] = with_field(nodes[slot.node], slot.field, "")
    return draft.with_tree(draft.tree.with_nodes(*nodes.values())).decided(slots)


def answered(asked: Draft, suggestion: Suggestion, scheme: Scheme) -> Draft:
    """The suggested tree, with a note of each label that the model filled in."""
    before, guessed = asked.tree.nodes, dict(asked.guessed)
    for node in suggestion.tree.nodes.values():
        was = before.get(node.id)
        if was is None or not was.label:
            guessed[label_slot(node)] = suggestion.label_probabilities.get(node.id, 1.0)
        if node.parent != ROOT and (was is None or (not was.edge and was.parent != node.parent)):
            guessed[edge_slot(node)] = suggestion.edge_probabilities.get(node.id, 1.0)
    return replace(asked, tree=enclosing_empties(suggestion.tree, scheme), guessed=guessed)


def _intact(draft: Draft, words: Mapping[int, frozenset[int]]) -> set[int]:
    """The nodes that a parser gets ready-made: those with nothing tentative inside, or beyond brackets."""
    tree = draft.tree
    unmet = [
        each
        for each in draft.required
        if not any(each.matches(p.category, words[p.id]) for p in tree.phrases)
    ]
    kept_whole = _beyond_brackets(draft, words)
    intact = {word.id for word in tree.terminals}
    for node in reversed(list(tree.walk())):
        if node.id in kept_whole:
            intact |= {node.id, *(below.id for below in tree.walk(node.id))}
        is_open = node.id in draft.tentative or any(each.words < words[node.id] for each in unmet)
        if not is_open and all(child.id in intact for child in tree.children(node.id)):
            intact.add(node.id)
    return intact


def _beyond_brackets(draft: Draft, words: Mapping[int, frozenset[int]]) -> set[int]:
    """Phrases that a bracket cannot stand for: with empty elements, links or remarks, or in a unary chain."""
    tree = draft.tree
    kept_whole = {edge.parent for node in tree.nodes.values() for edge in node.secondary}
    kept_whole |= {node.parent for node in tree.nodes.values() if not tree.positions(node.id)}
    kept_whole |= {p.id for p in tree.phrases if p.secondary or index_text(p) or p.comment or p.morphology}
    binding = {phrase.id: phrase for phrase in tree.phrases if phrase.id not in draft.tentative}
    alike = Counter(words[phrase_id] for phrase_id in binding)
    return kept_whole | {id for id in binding if alike[words[id]] > 1 or not words[id]}


class ParserInput:
    """A draft without what does not bind, for the parsers to complete.

    A phrase that binds but has tentative phrases inside is taken out too, and required as a bracket.
    """

    def __init__(self, draft: Draft, scheme: Scheme) -> None:
        self._unused_id = draft.tree.next_id
        draft = without_proposed_empties(draft)
        self.draft, self.scheme = draft, scheme
        self._contents = contents(draft.tree, scheme)
        intact = _intact(draft, self._contents)
        self._taken_out = [p for p in draft.tree.walk() if isinstance(p, Phrase) and p.id not in intact]
        tree = draft.tree.without_phrases(phrase.id for phrase in self._taken_out)
        self._tops = tree.children()
        guesses = [slot for top in self._tops for slot in (edge_slot(top), Slot(top.id, Field.TAG))]
        self._asked = blanked(draft.with_tree(tree), filter(self._is_open, guesses))
        binding = [
            Constraint(phrase.category or None, self._contents[phrase.id])
            for phrase in self._taken_out
            if phrase.id not in draft.tentative
        ]
        closed = [self._contents[top.id] for top in self._tops]
        requested = [each for each in draft.required if not any(each.words < words for words in closed)]
        settled = [
            *binding,
            *requested,
            *(Constraint(p.category, self._contents[p.id]) for p in tree.phrases),
        ]
        bans = [
            each
            for each in (*draft.forbidden, *self._intervening_spans())
            if not any(each.matches(*other) for other in settled)
        ]
        require, forbid = self._brackets([*binding, *requested]), self._brackets(bans)
        self.task = ParseTask(replace(self._asked.tree, comments=()), require, forbid)

    def _is_open(self, slot: Slot) -> bool:
        """Whether a label was guessed, or came with a phrase that is only tentative.

        A function tag belongs to its phrase, whatever the parent.
        """
        draft = self.draft
        owner = draft.tree.nodes[slot.node].parent if self.scheme.edges_on_words else slot.node
        return slot in draft.guessed or (slot.field is Field.EDGE and owner in draft.tentative)

    def _intervening_spans(self) -> Iterator[Constraint]:
        """Each stretch of words that would come between a node and the parent that was chosen for it."""
        draft, words = self.draft, self._contents
        opened = {phrase.id for phrase in self._taken_out} - draft.tentative
        for node in (draft.tree.nodes[node_id] for node_id in sorted(draft.attached - draft.tentative)):
            if node.parent in opened and words[node.id]:
                row = [word.id for word in draft.tree.words if word.id in words[node.parent]]
                own = [index for index, word_id in enumerate(row) if word_id in words[node.id]]
                for start, stop in product(range(own[0] + 1), range(own[-1] + 1, len(row) + 1)):
                    if len(own) < stop - start < len(row):
                        yield Constraint(None, frozenset(row[start:stop]))

    def _brackets(self, constraints: Iterable[Constraint]) -> tuple[Bracket, ...]:
        positions = {word.id: position for position, word in enumerate(self.draft.tree.words)}
        brackets = (Bracket(category, map(positions.__getitem__, words)) for category, words in constraints)
        return tuple(dict.fromkeys(bracket for bracket in brackets if bracket.positions))

    def adopt(self, suggestion: Suggestion) -> Draft:
        """The draft after taking this parse. Phrases that the draft has already keep their ids."""
        parsed = answered(self._asked, suggestion, self.scheme)
        ids = self._new_ids(parsed.tree)
        old = self.draft.tree.nodes
        nodes: list[Node] = []
        own_labels: list[Slot] = []
        for node in parsed.tree.nodes.values():
            node = node._replace(id=ids.get(node.id, node.id), parent=ids.get(node.parent, node.parent))
            was = old.get(node.id)
            if was in self._taken_out and was is not None:
                node = node._replace(attributes=was.attributes, lemma=was.lemma)
                if node.id not in self.draft.tentative:
                    own_labels += {label_slot(node)} - self.draft.guessed.keys()
            if was and not self._is_open(edge_slot(node)) and (was.edge or was.parent == node.parent != ROOT):
                node = node._replace(edge=was.edge)
                own_labels.append(edge_slot(node))
            nodes.append(node)
        tree = replace(self.draft.tree, phrases=()).with_nodes(*nodes)
        guessed = {slot._replace(node=ids.get(slot.node, slot.node)): p for slot, p in parsed.guessed.items()}
        tentative = self.draft.tentative.intersection(tree.nodes) | (tree.nodes.keys() - old.keys())
        adopted = replace(
            self.draft.with_tree(tree), tentative=tentative, guessed=guessed, wanted=frozenset()
        )
        return adopted.decided(own_labels)

    def _new_ids(self, parsed: Tree) -> dict[int, int]:
        """For each phrase that the parser made: the id of the same phrase in the draft, or an unused one."""
        words = contents(parsed, self.scheme)
        candidates = sorted(self._taken_out, key=lambda phrase: phrase.id in self.draft.tentative)
        ids, unused = {}, self._unused_id
        for node in parsed.walk():
            if node.id in self._asked.tree.nodes:
                continue
            same = (
                p
                for p in candidates
                if p.category in (node.label, "") and self._contents[p.id] == words[node.id]
            )
            if match := next(same, None):
                candidates.remove(match)
                ids[node.id] = match.id
            else:
                ids[node.id], unused = unused, unused + 1
        return ids


def graft(draft: Draft, parse: Draft, phrase_id: int, scheme: Scheme) -> Draft:
    """Take one phrase of an adopted parse, with what is below it. Tentative phrases in its way go."""
    taken = {node.id: node for node in (parse.tree.nodes[phrase_id], *parse.tree.walk(phrase_id))}
    parent, in_the_way = _place_for(draft, parse.tree, phrase_id, taken.keys(), scheme)
    top = taken[phrase_id]
    taken[phrase_id] = top._replace(parent=parent, edge=top.edge if parent != ROOT else "")
    rest = reshaped(draft, draft.tree.without_phrases(in_the_way), scheme)
    result = rest.with_tree(enclosing_empties(pruned(rest.tree.with_nodes(*taken.values())), scheme))
    guessed = {slot: p for slot, p in result.guessed.items() if slot.node not in taken}
    guessed |= {slot: p for slot, p in parse.guessed.items() if slot.node in taken}
    wanted = {slot for slot in result.wanted if slot.node not in taken}
    if parent not in (ROOT, top.parent):
        wanted.add(edge_slot(top))
    tentative = (result.tentative | parse.tentative.intersection(taken)) - {phrase_id}
    result = replace(result, guessed=guessed, wanted=frozenset(wanted), tentative=tentative)
    return result.decided([label_slot(top), *([edge_slot(top)] if parent == ROOT else [])])


def _place_for(
    draft: Draft, parse: Tree, phrase_id: int, taken: Collection[int], scheme: Scheme
) -> tuple[int, list[int]]:
    """The draft's lowest phrase around a parse's phrase, and the phrases that cross it or lie inside it."""
    words = contents(draft.tree, scheme)
    terminals = [word.id for word in terminals_below(parse, [phrase_id])]
    own = frozenset().union(*(words[word_id] for word_id in terminals))
    parent, in_the_way = ROOT, []
    for node in draft.tree.walk():
        if isinstance(node, Phrase) and node.id not in taken and words[node.id] & own:
            if words[node.id] > own or (words[node.id] == own and node.id in parse.nodes):
                parent = node.id
            else:
                in_the_way.append(node.id)
    return parent, in_the_way
