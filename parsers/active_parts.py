"""The parts of a model as they work together, given which of its networks can and should run."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

from parsers.labelling.assembly import Assembler
from parsers.labelling.network.experts import Experts
from parsers.labelling.tags.joint import JointTagger
from parsers.labelling.tags.tagger import Tagger
from parsers.models.network.parser import NetworkPair
from parsers.parts import Parts
from parsers.storage.catalog import LABELLING_NETWORK, NETWORK, SMALL, with_network
from parsers.trees.scheme import Scheme


class ActiveParts(Mapping[str, Any]):
    """By role. "network" is the best span parser at hand, and each ensemble is the one that can use it."""

    def __init__(self, parts: Parts, scheme: Scheme, small: bool, encoder: bool) -> None:
        self._parts, self._scheme = parts, scheme
        prefixes = [""] * encoder + [SMALL] * small
        self._parsers, self._labellers = (
            [prefix + role for prefix in prefixes if prefix + role in parts]
            for role in (NETWORK, LABELLING_NETWORK)
        )
        self.is_taught = SMALL + NETWORK in self._parsers
        self._roles = {
            role: with_network(role) if encoder and with_network(role) in parts else role
            for role in parts
            if role != NETWORK
        } | ({NETWORK: NETWORK} if self._parsers else {})

    def __iter__(self) -> Iterator[str]:
        return iter(self._roles)

    def __len__(self) -> int:
        return len(self._roles)

    def __contains__(self, role: object) -> bool:
        return role in self._roles

    def __getitem__(self, role: str) -> Any:
        return self._network if self._roles[role] == NETWORK else self._parts[self._roles[role]]

    @cached_property
    def _network(self) -> Any:
        networks = [self._parts[role] for role in self._parsers]
        return NetworkPair(*networks) if len(networks) > 1 else networks[0]

    @cached_property
    def experts(self) -> Experts:
        return Experts(*(self._parts[role] for role in self._labellers))

    @cached_property
    def tagger(self) -> Tagger | JointTagger:
        tagger: Tagger = self["tagger"]
        return JointTagger(tagger, self.experts, self._scheme) if self.experts else tagger

    @cached_property
    def assembler(self) -> Assembler:
        return Assembler(self._scheme, self["labels"], self["punctuation"], self.experts)
