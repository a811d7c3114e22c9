"""The labels that can be chosen, with all that the scheme says about them."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

from annotator.editing.completion import Offer, percent
from annotator.editing.fields import Field
from annotator.schemes import Label, LabelKind, ProjectScheme
from annotator.schemes.scheme import Usage
from parsers.suggestion import Choice
from parsers.trees import Node, Tree, Word
from parsers.trees.scheme import Scheme

LABEL_FIELDS = (Field.TAG, Field.CATEGORY, Field.EDGE, Field.SECONDARY)
"""Fields whose values are picked, and not written freely."""
_KINDS = {
    Field.TAG: LabelKind.TAG,
    Field.CATEGORY: LabelKind.CATEGORY,
    Field.EDGE: LabelKind.EDGE,
    Field.SECONDARY: LabelKind.SECONDARY,
    Field.MORPHOLOGY: LabelKind.MORPHOLOGY,
}


class Vocabulary:
    """The labels of a scheme, and those met in the project's sentences so far."""

    def __init__(self, scheme: Scheme, trees: Iterable[Tree] = ()) -> None:
        self.use(ProjectScheme(scheme.name), scheme)
        self.begin_with(trees)

    def use(self, project_scheme: ProjectScheme, scheme: Scheme) -> None:
        """Of a kind that the project's scheme does not list, the labels are those that the models know."""
        self.project_scheme, self.scheme = project_scheme, scheme
        self._known = ProjectScheme(labels={**ProjectScheme.of(scheme).labels, **project_scheme.labels})

    def begin_with(self, trees: Iterable[Tree]) -> None:
        self._met: dict[Field, Counter[str]] = defaultdict(Counter)
        self._by_word: dict[tuple[Field, str], str] = {}
        for tree in trees:
            self.learn(tree)

    def learn(self, tree: Tree) -> None:
        for node in tree.nodes.values():
            own = Field.TAG if isinstance(node, Word) else Field.CATEGORY
            for field in (own, Field.EDGE, Field.MORPHOLOGY, Field.LEMMA):
                if value := getattr(node, field):
                    self._met[field][value] += 1
                    if isinstance(node, Word) and field not in LABEL_FIELDS:
                        self._by_word[field, node.text] = value
            self._met[Field.SECONDARY].update(edge.label for edge in node.secondary if edge.label)

    # One label

    def _listed(self, field: Field) -> Mapping[str, Label]:
        return self._known.listed(_KINDS[field]) if field in _KINDS else {}

    def _met_in(self, field: Field) -> Counter[str]:
        shares_edges = field is Field.SECONDARY and not self._known.table(LabelKind.SECONDARY)
        return self._met[field] + self._met[Field.EDGE] if shares_edges else self._met[field]

    def describe(self, field: Field, value: str) -> str:
        listed = self._listed(field)
        parts = self._known.parts(_KINDS[field], value) if listed else []
        return ", ".join(
            listed[part].description for part in parts if part in listed and listed[part].description
        )

    def _parts(self, field: Field, value: str) -> list[tuple[Field, str]]:
        """Where function tags are written so, NP-SBJ is a category and an edge label."""
        category, _, edge = value.partition("-")
        is_joined = field is Field.CATEGORY and not self.scheme.edges_on_words and bool(category and edge)
        if is_joined and value not in self._listed(field):
            return [(field, category), (Field.EDGE, edge)]
        return [(field, value)]

    def refusal(self, field: Field, value: str) -> str:
        """Why a closed scheme does not take this, or ""."""
        scheme = self.project_scheme
        for own, part in self._parts(field, value) if scheme.closed and field in _KINDS else ():
            for label in scheme.unlisted(_KINDS[own], part):
                return scheme.refusal(_KINDS[own], label)
        return ""

    def knows(self, field: Field, value: str) -> bool:
        """Labels joined as in NP-SBJ or LOC-CLR are known if their parts are."""
        if self.refusal(field, value):
            return False
        if (
            field not in LABEL_FIELDS
            or not value
            or value in self._listed(field)
            or value in self._met_in(field)
        ):
            return True
        first, _, rest = value.partition("-")
        joined = field is not Field.TAG and not self.scheme.edges_on_words and bool(first and rest)
        return joined and self.knows(field, first) and self.knows(Field.EDGE, rest)

    def spelt(self, field: Field, typed: str) -> str:
        """np-sbj stands for NP-SBJ, if only that is known."""
        return typed.upper() if not self.knows(field, typed) and self.knows(field, typed.upper()) else typed

    def is_closed(self, field: Field) -> bool:
        return self.project_scheme.closed and bool(self.project_scheme.listed(_KINDS[field]))

    # Lists to pick from

    def offers(
        self,
        field: Field,
        node: Node | None = None,
        ranking: Sequence[Choice] = (),
        usage: Usage | None = None,
    ) -> list[Offer]:
        """The model's ranking, or what this word had before; then the rest by frequency."""
        shares = {label: percent(probability) for label, probability in ranking if probability >= 0.005}
        first = [choice.label for choice in ranking]
        if isinstance(node, Word) and field not in LABEL_FIELDS:
            first += filter(None, [self._by_word.get((field, node.text)), node.text * (field is Field.LEMMA)])
        frequent = [value for value, _ in self._met_in(field).most_common()]
        unset = [""] * (field not in (Field.TAG, Field.CATEGORY))
        uses = (
            self._known.counts(usage, _KINDS[field]) | usage[_KINDS[field]]
            if usage and field in _KINDS
            else None
        )
        return [
            self._offer(field, value)._replace(
                aside=shares.get(value, ""), uses=None if uses is None or not value else uses[value]
            )
            for value in dict.fromkeys([*first, *frequent, *self._listed(field), *unset])
            if not self.refusal(field, value)
        ]

    def next_features(self, typed: str) -> list[Offer]:
        """The ways to complete the last feature of a morphology: Nom.Sg for Nom.S."""
        begun = re.split(r"[.|]", typed)[-1]
        start, features = typed.removesuffix(begun), self._listed(Field.MORPHOLOGY)
        fitting = (name for name in features if start and name.casefold().startswith(begun.casefold()))
        return [self._offer(Field.MORPHOLOGY, name)._replace(value=start + name) for name in fitting]

    def _offer(self, field: Field, value: str) -> Offer:
        label = self._listed(field).get(value, Label())
        description, link = (
            self.describe(field, value) if value else "none",
            self.project_scheme.address(label),
        )
        return Offer(value, description, key=label.key.upper(), example=label.example, link=link)
