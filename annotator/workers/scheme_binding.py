"""Holding a model to a project's scheme: its labels get their present names, and a closed scheme is kept."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, TypeVar, cast

from annotator.schemes import ProjectScheme
from annotator.workers.closed_model import ClosedModel
from annotator.workers.model_calls import Model
from parsers.trees.labels import Renaming

AnyModel = TypeVar("AnyModel", bound=Model)

FOLLOWED = "followed_renamings"
"""Where the `about` of a project's own model lists the project's renamings that it has taken in."""


class SchemeBinding(NamedTuple):
    """It goes to the worker with each question."""

    renamings: Sequence[Renaming] = ()
    closed: ProjectScheme | None = None

    def bound(self, model: Model) -> Model:
        model = following(model, self.renamings)
        return ClosedModel(model, self.closed) if self.closed else model


def followed(about: Mapping[str, Any]) -> list[Renaming]:
    return [Renaming.from_data(data) for data in about.get(FOLLOWED, ())]


def not_followed(about: Mapping[str, Any], renamings: Sequence[Renaming]) -> list[Renaming]:
    """Those of a project's renamings that a model has yet to take in."""
    known = followed(about)
    return list(renamings[len(known) :] if known == list(renamings[: len(known)]) else renamings)


def following(model: AnyModel, renamings: Sequence[Renaming]) -> AnyModel:
    if not renamings:
        return model
    from parsers.model import Model as RealModel  # NumPy and Numba load here, never in the window's process
    from parsers.renamed import renamed

    real = cast(RealModel, model)
    return cast(AnyModel, renamed(real, not_followed(real.about, renamings)))
