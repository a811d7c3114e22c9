"""The parts of a model, each unpacked when it is first needed."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import nullcontext
from typing import Any

from parsers.decoding.unary_chains import UnaryChains
from parsers.ensemble.ensemble import Ensemble
from parsers.ensemble.mirror import MIRRORED, Mirrored, mirrored_scheme
from parsers.labelling import punctuation
from parsers.labelling.edges.labeller import Labeller
from parsers.labelling.empties.model import EmptyElementModel
from parsers.labelling.network.network import LabellingNetwork
from parsers.labelling.tags.tagger import Tagger
from parsers.loglinear.classifier import Classifier
from parsers.models.best_first.parser import BestFirstParser
from parsers.models.bigram.parser import BigramParser
from parsers.models.maxent.parser import MaxentParser
from parsers.models.network.adapters import Adapters
from parsers.models.network.parser import Network
from parsers.models.structural import clauses
from parsers.models.structural.markov import MarkovParser
from parsers.models.structural.stepwise import StepwiseParser
from parsers.storage.archive import Archive
from parsers.storage.catalog import ADAPTERS, NETWORK
from parsers.storage.pretrained import EncoderSource
from parsers.trees.scheme import Scheme

Packed = dict[str, Any]
"""A part as plain data and arrays, with its kind."""

_KINDS: Mapping[str, Callable[[Packed, Scheme], Any]] = {
    "tagger": Tagger.unpack,
    "labeller": Labeller.unpack,
    "punctuation": lambda data, _: Classifier.unpack(data, punctuation.LAYOUT),
    "clauses": lambda data, _: Classifier.unpack(data, clauses.LAYOUT),
    "markov": MarkovParser.unpack,
    "stepwise": StepwiseParser.unpack,
    "shift-reduce": MaxentParser.unpack,
    "bigram": BigramParser.unpack,
    "best-first": BestFirstParser.unpack,
    "network": Network.unpack,
    "labelling network": LabellingNetwork.unpack,
    "adapters": Adapters.unpack,
    "empties": EmptyElementModel.unpack,
    "committee": Ensemble.unpack,
    "stacking": lambda data, _: UnaryChains(data["companions"]),
}
"""How each kind of part is read. Model files hold these names."""


def packed(kind: str, part: Any) -> Packed:
    return {"kind": kind, **part.pack()}


def _unpacked(data: Packed, scheme: Scheme) -> Any:
    if data["kind"].startswith(MIRRORED):
        return Mirrored(_KINDS[data["kind"].removeprefix(MIRRORED)](data, mirrored_scheme(scheme)))
    return _KINDS[data["kind"]](data, scheme)


def _copied(data: Packed) -> Packed:
    return {key: _copied(value) if isinstance(value, dict) else value for key, value in data.items()}


class Parts(Mapping[str, Any]):
    """By role; training/recipes.py names the roles. With an archive, the arrays are still in that."""

    def __init__(self, scheme: Scheme, stored: Mapping[str, Packed], archive: Archive | None = None) -> None:
        self._scheme, self._stored, self._archive = scheme, dict(stored), archive
        self._ready: dict[str, Any] = {}
        self._locks = {role: threading.Lock() for role in stored}

    def __iter__(self) -> Iterator[str]:
        return iter(self._stored)

    def __len__(self) -> int:
        return len(self._stored)

    def __contains__(self, role: object) -> bool:
        return role in self._stored

    def __getitem__(self, role: str) -> Any:
        if role not in self._ready:
            with self._archive.guard() if self._archive else nullcontext(), self._locks[role]:
                if role not in self._ready:
                    data = self.packed(role)
                    if data.get("encoder") and ADAPTERS in self:
                        data["encoder"]["adapters"] = self[ADAPTERS]
                    self._ready[role] = _unpacked(data, self._scheme)
        return self._ready[role]

    @property
    def encoder(self) -> EncoderSource | None:
        """Told without unpacking a network, and so without its adapters."""
        return EncoderSource(**self._stored[NETWORK]["encoder"]) if NETWORK in self else None

    def kind(self, role: str) -> str:
        return str(self._stored[role]["kind"])

    def packed(self, role: str) -> Packed:
        """The dictionaries are the caller's own."""
        if not self._archive:
            return _copied(self._stored[role])
        with self._archive.guard():
            return dict(self._archive.resolve(self._stored[role]))
