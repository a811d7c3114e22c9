"""What a check reports, and in which order."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from enum import StrEnum
from typing import NamedTuple

from annotator.corpus.context import Location

DISMISSED = "dismissed"
"""The project's setting that lists the marks of findings which are no errors."""
_CORROBORATION = 1.0
"""What a second finding at the same place adds to the weight of the first."""


class CheckKind(StrEnum):
    SCHEME = "scheme"
    VARIATION = "variation"
    MODEL = "model"


class Finding(NamedTuple):
    location: Location
    source: CheckKind
    text: str
    weight: float  # roughly the log odds that this is an error
    elsewhere: tuple[Location, ...] = ()  # where the same words are annotated otherwise

    @property
    def mark(self) -> str:
        """What it is known by once it has been dismissed. It returns when that node is changed."""
        return mark_of(self.location.key, self.location.nodes, self.text)


def mark_of(key: int, nodes: tuple[int, ...], text: str) -> str:
    return f"{key} {nodes} {text.partition(';')[0]}"


def ranked(findings: Iterable[Finding], dismissed: Collection[str] = ()) -> list[Finding]:
    """The likeliest error first.

    One error often makes a model question the nodes around it too, and only the strongest of these is kept.
    """
    kept: dict[int, list[Finding]] = defaultdict(list)
    raised = set()
    for finding in sorted(findings, key=lambda finding: -finding.weight):
        own = kept[finding.location.key]
        index = next((index for index, other in enumerate(own) if _is_duplicate(finding, other)), None)
        if index is None:
            own.append(finding)
        elif own[index].mark not in raised:
            raised.add(own[index].mark)
            elsewhere = own[index].elsewhere or finding.elsewhere
            own[index] = own[index]._replace(weight=own[index].weight + _CORROBORATION, elsewhere=elsewhere)
    listed = (each for own in kept.values() for each in own if not dismissed or each.mark not in dismissed)
    return sorted(listed, key=lambda finding: (-finding.weight, finding.location))


def _is_duplicate(finding: Finding, stronger: Finding) -> bool:
    own, other = finding.location, stronger.location
    if CheckKind.MODEL not in (finding.source, stronger.source) or finding.source is CheckKind.SCHEME:
        return False
    if finding.source is CheckKind.VARIATION:
        return own.nodes == other.nodes
    return bool({*own.nodes} & {*other.nodes, *other.others} or {*own.others} & {*other.nodes})
