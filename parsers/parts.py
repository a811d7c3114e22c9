"""The parts of a model, each unpacked from the file when it is first needed."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from parsers.archive import Archive
from parsers.best_first.parser import BestFirstParser
from parsers.bigram.parser import BigramParser
from parsers.errors import ModelError
from parsers.labels import punctuation
from parsers.labels.labeller import Labeller
from parsers.maxent.classifier import Classifier
from parsers.shift_reduce.parser import ShiftReduceParser
from parsers.structural import clauses
from parsers.structural.markov import MarkovParser
from parsers.structural.stepwise import StepwiseParser
from parsers.tagger.tagger import Tagger
from parsers.trees.scheme import Scheme

_KINDS: Mapping[str, Callable[[dict[str, Any], Scheme], Any]] = {
    "tagger": Tagger.unpack,
    "labeller": Labeller.unpack,
    "punctuation": lambda data, _: Classifier.unpack(data, punctuation.LAYOUT),
    "clauses": lambda data, _: Classifier.unpack(data, clauses.LAYOUT),
    "markov": MarkovParser.unpack,
    "stepwise": StepwiseParser.unpack,
    "shift-reduce": ShiftReduceParser.unpack,
    "bigram": BigramParser.unpack,
    "best-first": BestFirstParser.unpack,
}
"""How each kind of part is read. Model files hold these names."""


class Part(NamedTuple):
    kind: str
    value: Any  # it has a method `pack`


class Parts(Mapping[str, Any]):
    """By role: tagger, labels, punctuation, clauses, phrases (the partial parser), and each parser's name."""

    def __init__(self, scheme: Scheme, ready: Mapping[str, Part], archive: Archive | None = None) -> None:
        self._scheme, self._archive = scheme, archive
        self._ready = dict(ready)
        self._stored: dict[str, Any] = dict(archive.manifest["parts"]) if archive else {}
        self._locks = {role: threading.Lock() for role in self._stored}

    def __iter__(self) -> Iterator[str]:
        return iter(self._stored | self._ready)

    def __len__(self) -> int:
        return len(self._stored | self._ready)

    def __contains__(self, role: object) -> bool:
        return role in self._ready or role in self._stored

    def __getitem__(self, role: str) -> Any:
        return self.part(role).value

    def part(self, role: str) -> Part:
        if role not in self._ready:
            if not self._archive or role not in self._stored:
                raise ModelError(f"This model has no part '{role}'. Train it anew.")
            with self._locks[role], self._archive.guard():
                if role not in self._ready:
                    stored = self._archive.resolve(self._stored[role])
                    self._ready[role] = Part(stored["kind"], _KINDS[stored["kind"]](stored, self._scheme))
        return self._ready[role]

    def pack(self) -> dict[str, Any]:
        return {role: {"kind": self.part(role).kind} | self[role].pack() for role in self}
