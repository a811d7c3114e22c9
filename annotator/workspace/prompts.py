"""Commands that need more from the annotator: a label to be typed, or a phrase to be picked."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Protocol

from annotator.editing import commands, links
from annotator.editing.completion import Offer, Prompt, empty_element_offers, takes_antecedent
from annotator.editing.errors import EditError
from annotator.editing.fields import Field, Slot, index_text, label_slot
from annotator.editing.nodes import describe, lineage, quote, terminals_below
from annotator.editing.structure import legal_parents
from annotator.editing.vocabulary import LABEL_FIELDS
from annotator.workspace.label_prompts import label_prompt, text_prompt
from annotator.workspace.workspace import TargetChoice, Workspace
from parsers.suggestion import Choice
from parsers.trees import ROOT, Node, Word


class PromptView(Protocol):
    """What the window does for these commands."""

    def open_prompt(self, prompt: Prompt, at: Slot) -> None: ...
    def update_offers(self, prompt: Prompt, offers: Sequence[Offer]) -> None: ...
    def from_left_to_right(self, node_ids: Sequence[int]) -> list[int]: ...


def new_parent_choice(work: Workspace) -> TargetChoice:
    editor = work.editor
    editor.require_open()
    nodes = commands.movable(editor)
    legal = legal_parents(editor.tree, nodes, editor.scheme)
    what = describe(editor.tree, nodes[0]) if len(nodes) == 1 else f"these {len(nodes)} nodes"
    return TargetChoice(f"New parent of {what}", legal, partial(commands.move, editor, nodes))


class Prompts:
    def __init__(self, work: Workspace, view: PromptView) -> None:
        self._work, self._editor, self._view = work, work.editor, view

    def _focus(self) -> Node:
        if self._editor.focus is None:
            raise EditError("Select one word or phrase first.")
        return self._editor.focus

    # Labels

    def edit(self, field: Field) -> None:
        """Edit a field of the selected node. Category and tag stand in for each other."""
        if self._editor.focus is None:  # correcting the phrase that is previewed keeps it
            self._work.readings.keep()
        node = self._focus()
        if field is Field.INDEX:
            node = links.index_bearer(self._editor.tree, node.id) if not index_text(node) else node
        self.edit_slot(label_slot(node) if field in (Field.TAG, Field.CATEGORY) else Slot(node.id, field))

    def edit_slot(self, slot: Slot) -> None:
        self._editor.require_open()
        work, node, field = self._work, self._editor.tree.nodes[slot.node], slot.field
        if field is Field.SECONDARY:
            self._with_secondary_parent("relabel", partial(self._label_secondary, node.id))
            return
        title = f"{field.noun.capitalize()} of {describe(self._editor.tree, node.id)}"
        current = index_text(node) if field is Field.INDEX else getattr(node, field)
        accept = partial(commands.set_field, self._editor, slot)
        if field in LABEL_FIELDS:
            self._ask_for_label(title, field, accept, current, slot, is_ranked=True)
            return
        title = "Correct the word; a space splits it" if field is Field.TEXT else title
        prompt = text_prompt(work.vocabulary, title, field, partial(self._remembering, accept), current)
        if field in (Field.LEMMA, Field.MORPHOLOGY):
            prompt.offers = work.vocabulary.offers(field, node, usage=work.label_counts.usage)
        self._view.open_prompt(prompt, slot)

    def _ask_for_label(
        self,
        title: str,
        field: Field,
        accept: Callable[[str], None],
        current: str | None,
        at: Slot,
        is_ranked: bool = False,
    ) -> None:
        """The list opens at once. The model's ranking and the counts join it as they come."""
        work, ranking = self._work, list[Choice]()
        prompt = label_prompt(work.vocabulary, title, field, partial(self._remembering, accept), current)

        def offers() -> list[Offer]:
            return work.vocabulary.offers(field, None, ranking, work.label_counts.usage)

        def update(choices: Sequence[Choice] = ()) -> None:
            ranking.extend(choices)
            self._view.update_offers(prompt, offers())

        prompt.offers = offers()
        self._view.open_prompt(prompt, at)
        if is_ranked:
            work.labeller.rank(at, update)
            work.catch_up()
        work.label_counts.count(update)

    def _remembering(self, accept: Callable[[str], None], value: str) -> None:
        """A label that was insisted on is not questioned again."""
        accept(value)
        self._work.vocabulary.learn(self._editor.tree)

    def accept(self) -> None:
        """Keep what is proposed. With no model to propose a phrase, ask for its category."""
        if self._work.is_proposing or self._work.client.available:
            self._work.accept()
        else:
            self.wrap()

    def group(self) -> None:
        """With no model to guess the category, ask for it."""
        if self._work.client.available:
            commands.group(self._editor)
        else:
            self.wrap()

    def wrap(self) -> None:
        editor = self._editor
        title = f"New phrase over {quote(editor.tree, editor.chosen.nodes)}"
        at = Slot(editor.chosen.nodes[0], Field.TAG)
        self._ask_for_label(title, Field.CATEGORY, partial(commands.group, editor), None, at)

    # Picking a phrase

    def _start_picking(
        self, picking: TargetChoice, near: int, refusal: str, likely: Callable[[Node], int] = lambda _: 0
    ) -> None:
        """The keys pass the targets from left to right, beginning at the likeliest and nearest."""
        if not picking.targets:
            raise EditError(refusal)
        tree = self._editor.tree
        own = {*lineage(tree, near), near}

        def remoteness(target: int) -> tuple[int, int]:
            if target == ROOT:
                return 1, 0
            return -likely(tree.nodes[target]), len(own ^ {*lineage(tree, target), target})

        picking.targets = self._view.from_left_to_right(picking.targets)
        picking.at = min(picking.targets, key=remoteness)
        self._work.set_picking(picking)

    def move(self) -> None:
        self._start_picking(
            new_parent_choice(self._work),
            self._editor.chosen.nodes[0],
            "There is nowhere else to attach this.",
        )

    def add_secondary(self) -> None:
        node, tree = self._focus(), self._editor.tree
        title = f"Secondary parent of {describe(tree, node.id)}"
        picking = TargetChoice(
            title, links.secondary_parents(tree, node.id), partial(self._label_secondary, node.id)
        )
        sibling_category = tree.nodes[node.parent].label if node.parent != ROOT else ""
        self._start_picking(
            picking,
            node.id,
            "There is no other phrase for a secondary edge to lead to.",
            lambda target: target.id != node.parent and target.label == sibling_category,
        )

    def _label_secondary(self, node_id: int, parent: int) -> None:
        node = self._editor.tree.nodes[node_id]
        current = next((edge.label for edge in node.secondary if edge.parent == parent), node.edge)
        accept = partial(commands.set_secondary, self._editor, node_id, parent)
        at = Slot(node_id, Field.SECONDARY)
        self._ask_for_label("Label of the secondary edge", Field.SECONDARY, accept, current, at)

    def remove_secondary(self) -> None:
        self._with_secondary_parent(
            "remove", partial(commands.remove_secondary, self._editor, self._focus().id)
        )

    def _with_secondary_parent(self, verb: str, then: Callable[[int], None]) -> None:
        node = self._focus()
        parents = [edge.parent for edge in node.secondary]
        if len(parents) == 1:
            then(parents[0])
        else:
            self._start_picking(
                TargetChoice(f"Secondary edge to {verb}", parents, then),
                node.id,
                "This has no secondary edge.",
            )

    def coindex(self, gapping: bool = False, amend: bool = False) -> None:
        node, tree = self._focus(), self._editor.tree
        if gapping and isinstance(node, Word):
            raise EditError("Only a phrase can have a gapping index.")
        above = lineage(tree, node.id)
        is_trace = not gapping and terminals_below(tree, [node.id])[0].text == "*T*"

        def likely(target: Node) -> int:
            if target.id in above:
                return -1
            if is_trace and (target.label.startswith("WH") or "TPC" in target.edge):
                return 3
            return (target.label == node.label) + ("SBJ" in target.edge and not gapping)

        link = partial(commands.coindex, self._editor, node.id, gapping=gapping, amend=amend)
        targets = [phrase.id for phrase in tree.phrases if phrase.id != node.id]
        title = f"{'Parallel phrase' if gapping else 'Antecedent'} of {describe(tree, node.id)}"
        self._start_picking(
            TargetChoice(title, targets, link),
            node.id,
            "There is no other phrase to share an index with.",
            likely,
        )

    def insert_empty(self, after: bool) -> None:
        editor = self._editor

        def accept(spelling: str) -> None:
            has_phrases = bool(editor.tree.phrases)
            commands.insert_empty(editor, spelling, after)
            if takes_antecedent(spelling) and has_phrases:
                self.coindex(amend=True)

        beside = editor.chosen.nodes[-1 if after else 0]
        title = f"Empty element {'after' if after else 'before'} {describe(editor.tree, beside)}"
        offers = empty_element_offers(editor.tree)
        prompt = Prompt(title, accept, offers, own=lambda typed: Offer(typed, "as typed"), width=440)
        self._view.open_prompt(prompt, Slot(beside, Field.TAG))
