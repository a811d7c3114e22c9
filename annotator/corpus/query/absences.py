"""What a query names that the corpus lacks. It is mostly a typing error, or a label of another treebank."""

from collections.abc import Iterator
from difflib import get_close_matches

from annotator.corpus.query.labels import DescriptionMatcher
from annotator.corpus.query.syntax import Description, Query, Text, descriptions_in
from annotator.corpus.query.table import Table
from annotator.project.node_table import Role

_NOUNS = {
    "": "label or word",
    "cat": "category",
    "tag": "tag",
    "word": "word",
    "edge": "edge label",
    "lemma": "lemma",
    "morph": "morphology",
}
"""By attribute; the first is for a node's own label."""
_SECONDARY = "secondary edge label"
_MOST_NAMED = 4


class Absences:
    """It is shown each block. Once everything has been found, that costs nothing."""

    def __init__(self, query: Query) -> None:
        self._matcher = DescriptionMatcher(query.ignore_case)
        self._lacking = dict(_terms(query))
        self._secondary = {link.relation.label for link in query.links if link.relation.label}
        self._known: dict[str, set[str]] = {"cat": set(), "tag": set(), "edge": set()}

    def see(self, table: Table) -> None:
        self._secondary -= {label for _, _, label in table.secondary} if self._secondary else set()
        self._lacking = {
            term: alone for term, alone in self._lacking.items() if not self._matcher.rows(alone, table).any()
        }
        for kind in table.kinds if self._lacking else ():
            if kind.role in (Role.PHRASE, Role.TAG):
                self._known["cat" if kind.role == Role.PHRASE else "tag"].add(kind.label)
                self._known["edge"].add(kind.edge)

    @property
    def message(self) -> str:
        """Of the blocks so far; empty if nothing is lacking."""
        parts = [self._describe(*term) for term in self._lacking]
        parts += [f"no {_SECONDARY} “{label}”" for label in sorted(self._secondary)]
        if len(parts) > _MOST_NAMED:
            parts[_MOST_NAMED:] = [f"lacks {len(parts) - _MOST_NAMED} more"]
        return f"The corpus has {', and '.join(parts)}." if parts else ""

    def _describe(self, attribute: str, text: Text) -> str:
        if not isinstance(text, str):
            return f"no {_NOUNS[attribute]} that matches /{text.pattern}/"
        known = self._known.get(attribute, set()) if attribute else self._known["cat"] | self._known["tag"]
        by_upper = {label.upper(): label for label in sorted(known) if label}
        similar = [label for label in by_upper if sorted(label) == sorted(text.upper())]  # letters swapped
        similar += get_close_matches(text.upper(), by_upper, 1, 0.75)
        guess = by_upper.get(text.upper()) or (by_upper[similar[0]] if similar else "")
        return f"no {_NOUNS[attribute]} “{text}”" + (f" (but it has {guess})" if guess else "")


def _terms(query: Query) -> Iterator[tuple[tuple[str, Text], Description]]:
    """Each attribute and text, with a description that asks for that alone."""
    for description in descriptions_in(query):
        for label in description.labels:
            yield ("", label), Description((label,), basic=description.basic)
        for attribute in description.attributes:
            for value in attribute.values if attribute.name in _NOUNS else ():
                if value:
                    alone = attribute._replace(values=(value,), negated=False)
                    yield (attribute.name, value), Description(attributes=(alone,))
