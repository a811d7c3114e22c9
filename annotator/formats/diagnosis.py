"""Telling the user of broken sentences: each on its own, or one diagnosis if a file fails throughout."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from annotator.formats.errors import Damage
from annotator.formats.provenance import Document
from parsers.trees import Tree

_STUDIED = 50  # sentences from a broken one onwards
_MANY = 10  # broken ones among those; or more than _FEW, if that is nearly all
_FEW = 4
_EXAMPLES_OF_A_CAUSE = 3
_EXAMPLES = 5
_PARTICULARS = re.compile(r"""'[^']*'|"[^"]*"|[0-9]+""")


def diagnosed(entries: Iterable[Tree | Damage]) -> Iterator[Tree | Damage]:
    """The entries of one file. From where many are broken, the broken ones carry a diagnosis."""
    remaining = iter(entries)
    for entry in remaining:
        if isinstance(entry, Tree):
            yield entry
            continue
        studied = [entry, *_some(remaining)]
        broken = [each for each in studied if isinstance(each, Damage)]
        are_nearly_all = len(broken) > _FEW and len(broken) >= 0.8 * len(studied)
        if len(broken) < _MANY and not are_nearly_all:
            yield from studied
            continue
        diagnosis = _diagnosis(broken, len(studied))
        for each in chain(studied, remaining):
            yield (
                each._replace(diagnosis=diagnosis) if isinstance(each, Damage) and each.source.text else each
            )


def _some(entries: Iterator[Tree | Damage]) -> Iterator[Tree | Damage]:
    """Fewer if they are huge, so that memory stays bounded."""
    size = 0
    for entry in islice(entries, _STUDIED - 1):
        yield entry
        size += len(entry.terminals) if isinstance(entry, Tree) else len(entry.source.text) // 20
        if size > 50_000:
            return


def _kind(damage: Damage) -> str:
    return _PARTICULARS.sub("", damage.cause)


def _diagnosis(broken: list[Damage], studied: int) -> str:
    source = broken[0].source
    document = source.document
    format = f"{document.format}:{document.dialect}" if document.dialect else document.format
    share = f"The {studied}" if len(broken) == studied else f"{len(broken)} of the {studied}"
    place = "at the start of the file" if source.number == 1 else f"from line {broken[0].line} on"
    [(_, commonest)] = Counter(map(_kind, broken)).most_common(1)
    causes = ", most of them for one reason" if commonest > len(broken) / 2 else ""
    return (
        f"{share} sentences {place} cannot be read as {format}{causes}. "
        "If format or encoding are wrong, name them with --from or --encoding."
    )


class DamageReport:
    """Chooses the lines that are worth showing, and counts the broken sentences that get none."""

    def __init__(self, most_lines: int) -> None:
        self.count = 0
        self._most_lines = most_lines
        self._shown = 0
        self._diagnosed: Document | None = None
        self._examples: Counter[str] = Counter()

    def add(self, damage: Damage) -> list[str]:
        self.count += 1
        if self._shown >= self._most_lines:
            return []
        lines = []
        if damage.diagnosis:
            if self._diagnosed is not damage.source.document:
                self._diagnosed, self._examples = damage.source.document, Counter()
                lines.append(f"{self._diagnosed.name}: {damage.diagnosis} Examples:")
            kind = _kind(damage)
            if self._examples[kind] >= _EXAMPLES_OF_A_CAUSE or self._examples.total() >= _EXAMPLES:
                return []
            self._examples[kind] += 1
        self._shown += 1
        return [*lines, str(damage)]

    def last_lines(self) -> list[str]:
        return [f"… and {self.count - self._shown:,} more."] if self.count > self._shown else []
