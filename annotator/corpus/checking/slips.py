"""Mistyped labels in a corpus whose scheme does not list its labels: DTE beside DET, or det beside DET."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from annotator.corpus.checking.findings import CheckKind, Finding
from annotator.corpus.context import Location
from annotator.editing.nodes import quote
from annotator.schemes import LabelKind, ProjectScheme
from parsers.trees import Tree
from parsers.trees.labels import PARSED_KINDS, labels_of

_MOST_SLIPS = 2
_TIMES_AS_COMMON = 2
_SHORTEST = 3  # letters; of NP and PN, neither is a slip
_WEIGHT = 4.0


class Slips:
    def __init__(self, scheme: ProjectScheme) -> None:
        self._kinds = {kind for kind in PARSED_KINDS if not scheme.table(kind)}
        self._counts = Counter[tuple[LabelKind, str]]()
        self._places: dict[tuple[LabelKind, str], list[tuple[Location, str]]] = defaultdict(list)

    def add(self, key: int, tree: Tree) -> None:
        for node in tree.nodes.values() if self._kinds else ():
            for label in labels_of(node):
                if label[0] in self._kinds:
                    self._counts[label] += 1
                    if self._counts[label] <= _MOST_SLIPS:
                        self._places[label].append((Location(key, (node.id,)), quote(tree, [node.id])))

    def findings(self) -> Iterator[Finding]:
        for (kind, label), count in self._counts.items():
            for meant in _respellings(label) if count <= _MOST_SLIPS else ():
                if self._counts[kind, meant] >= _TIMES_AS_COMMON * count:
                    elsewhere = tuple(location for location, _ in self._places[kind, meant])
                    for location, words in self._places[kind, label]:
                        text = f"rare {kind.noun} {label} on {words}; is it {meant}?"
                        yield Finding(location, CheckKind.VARIATION, text, _WEIGHT, elsewhere)
                    break


def _respellings(label: str) -> list[str]:
    """In another case, or with two neighbouring letters exchanged."""
    places = range(len(label) - 1) if len(label) >= _SHORTEST else ()
    exchanged = (label[:at] + label[at + 1] + label[at] + label[at + 2 :] for at in places)
    return [other for other in (label.upper(), label.lower(), *exchanged) if other != label]
