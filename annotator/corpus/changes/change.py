"""Operations that are checked against a query, and carried out on its matches."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

import regex

from annotator.corpus.changes.operations import NEW, Match, Operation, Verb, Where
from annotator.corpus.changes.preview import Preview
from annotator.corpus.changes.run import Plan, Run
from annotator.corpus.changes.subtrees import Subtree, parse_subtree, split_name
from annotator.corpus.changes.templates import Template
from annotator.corpus.query import MATCH, Query
from annotator.corpus.query.syntax import VARIABLE, patterns_in
from annotator.editing.draft import Draft
from annotator.editing.fields import Field, edge_slot, label_slot
from annotator.project.batches import Edit
from annotator.project.snapshot import Record
from annotator.schemes import ProjectScheme
from parsers.errors import InputError
from parsers.trees import Node, Phrase, Tree
from parsers.trees.notation import EMPTY_TAG, parse_label
from parsers.trees.scheme import Scheme

_LIKE_EXPRESSION = regex.compile(r"\.[*+]|\\[dwsp]|^\^.*[$(\[]")
_FIELDS = {Verb.RELABEL: (Field.CATEGORY, Field.TAG), Verb.TAG: (Field.TAG,), Verb.EDGE: (Field.EDGE,)}


@dataclass
class Change:
    """`matches` must come sentence by sentence. One that is refused leaves the others be."""

    query: Query
    operations: Sequence[Operation]
    scheme: Scheme
    own_scheme: ProjectScheme | None = None  # if it is closed, no other label gets in
    refusals: Counter[str] = field(default_factory=Counter)  # by "sentence id: cause"

    def __post_init__(self) -> None:
        self.operations = sorted(self.operations, key=lambda operation: list(Verb).index(operation.verb))
        self._plan = Plan(self.operations, {}, {}, self.scheme, self.own_scheme)
        wanted, new = list[str](), set[str]()
        for operation in self.operations:
            for name in (name for name in operation.all_names if name not in new):
                self.query.check_name(name)
                wanted.append(name)
            wanted += self._prepare(operation)
            if operation in self._plan.subtrees:
                new |= self._plan.subtrees[operation].names.keys()
        self.names = list(dict.fromkeys(wanted))
        """Of the nodes and variables that the matches must have."""

    def _prepare(self, operation: Operation) -> list[str]:
        """Returns the names that its text refers to. Raises InputError."""
        verb, names, label, place = operation
        if verb is Verb.COINDEX and len(set(names)) < 2:
            raise InputError("To co-index, name two nodes or more.")
        if verb is Verb.WRAP:
            _check_label(verb, label)
        if verb is Verb.INSERT and place:
            self._plan.subtrees[operation] = subtree = self._subtree(label, place.where)
            if taken := subtree.names.keys() & {MATCH, *self.query.names}:
                raise InputError(f"The query has a node named “{min(taken)}” already.")
            subtree.names |= {} if NEW in self.query.names else {NEW: 1}
        references = []
        for name in names if verb.sets_text else ():
            self._plan.templates[operation, name] = template = Template.parse(label, self._expressions(name))
            if template.is_fixed and verb is not Verb.LEMMA:
                _check_label(verb, label)
            references += template.references
        for name in references:
            if not name.startswith(VARIABLE):
                self.query.check_name(name)
            elif name not in self.query.variables:
                raise InputError(f"The query has no variable “{name[1:]}”. Set one, as in /(.*)/#1{name}.")
        return references

    def _subtree(self, text: str, where: Where) -> Subtree:
        if where not in (Where.ABOVE, Where.BELOW):
            return parse_subtree(text, self.scheme)
        label, name = split_name(text.removeprefix("(").removesuffix(")").strip())
        _check_label(Verb.INSERT, label)
        return Subtree([Phrase(1, label)], {name: 1} if name else {})

    def _expressions(self, name: str) -> list[regex.Pattern[str]]:
        named = (
            [self.query.pattern]
            if name == MATCH
            else [p for p in patterns_in(self.query.pattern) if p.name == name]
        )
        descriptions = (pattern.description for pattern in named if not pattern.description.negated)
        return [label for each in descriptions for label in each.labels if not isinstance(label, str)]

    def fixed_labels(self) -> Iterator[tuple[tuple[Field, ...], str]]:
        """The labels that it brings in wherever it applies, each with the fields that it may go into."""
        for (operation, _), template in self._plan.templates.items():
            if template.is_fixed and operation.verb in _FIELDS:
                yield _FIELDS[operation.verb], template.text
        yield from (((Field.CATEGORY,), each.label) for each in self.operations if each.verb is Verb.WRAP)
        for subtree in self._plan.subtrees.values():
            yield from (((label_slot(n).field,), n.label) for n in subtree.nodes if n.label != EMPTY_TAG)

    def __str__(self) -> str:
        return f"{'; '.join(map(str, self.operations))} in {self.query.text.strip()}"

    def preview(self, tree: Tree, match: Match) -> Preview:
        """Of this match alone."""
        run = Run(self._plan, tree, [match])
        named = [node_id for name in self.names for node_id in match.nodes.get(name, ())]
        nodes = [*dict.fromkeys(named), *(run.tree.nodes.keys() - tree.nodes.keys())]
        return Preview(tree, run.tree, nodes, run.refusals[0] if run.refusals else "")

    def edits(self, matches: Iterable[Match], record_of: Callable[[int], Record]) -> Iterator[Edit]:
        """For the sentences that do change. What is changed counts as the annotator's decision."""
        for key, own in groupby(matches, lambda match: match.key):
            record = record_of(key)
            before = record.tree
            run = Run(self._plan, before, list(own))
            self.refusals.update(f"{before.id}: {refusal}" for refusal in run.refusals)
            if (after := run.tree) != before:
                changed = _changed(before, after)
                draft = Draft.restored(before, record.state).with_tree(after).binding(n.id for n in changed)
                if _empty_elements(before) != _empty_elements(after):  # or the model would put its own back
                    draft = replace(draft, own_empties=True)
                slots = (slot(node) for node in changed for slot in (label_slot, edge_slot))
                yield Edit(key, after, draft.decided(slots).state())


def _check_label(verb: Verb, label: str) -> None:
    if verb is not Verb.EDGE and not parse_label(label).category:
        example = {Verb.WORD: "the new word", Verb.TAG: "a tag"}.get(verb, "a label such as NP")
        raise InputError(f"To {verb} nodes, give {example}.")
    if verb is not Verb.WORD and _LIKE_EXPRESSION.search(label):
        raise InputError(f"“{label}” looks like a regular expression. Write it like /^VB(.*)/V$1/.")
    if verb is not Verb.WORD and label.split() not in ([], [label]):
        raise InputError(f"A label cannot hold a space: “{label}”.")


def _changed(before: Tree, after: Tree) -> list[Node]:
    return [node for node in after.nodes.values() if node != before.nodes.get(node.id)]


def _empty_elements(tree: Tree) -> list[tuple[int, int]]:
    return [(place, word.id) for place, word in enumerate(tree.terminals) if word.empty]
