"""A trained maximum-entropy model: templates, outcomes and weights."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from typing import Any

import numpy as np

from parsers.compiled.kernels import Floats, Ints
from parsers.errors import ModelError
from parsers.loglinear.scoring import Scorer, new_scorer, predict_all
from parsers.loglinear.table import index_of, new_weight_table
from parsers.loglinear.templates import ARROW, Layout, compile_templates
from parsers.loglinear.weights import (
    MOST_COLUMNS,
    WeightIndex,
    Weights,
    columns_of,
    pack_index,
    unpack_index,
    weights_of,
)
from parsers.suggestion import Choice

SEPARATOR = "\t"


class Outcomes:
    """What a model chooses from, and the columns in which features have their weights.

    Mostly a column is an outcome. An outcome may also have several fields, joined by SEPARATOR, and a
    template that ends in "-> 0 2" has one weight for all outcomes that agree in fields 0 and 2.
    """

    def __init__(self, names: Sequence[str], templates: Sequence[str]) -> None:
        self.names = list(names)
        fields = [tuple(map(int, text.partition(ARROW)[2].split())) for text in templates]
        parts = list(dict.fromkeys(fields))
        numbers: dict[tuple[object, ...], int] = {}

        def column(part: tuple[int, ...], name: str) -> int:
            values = [name.split(SEPARATOR)[field] for field in part] or [name]
            return numbers.setdefault((part, *values), len(numbers))

        self.columns: Ints = np.array([[column(part, name) for name in names] for part in parts], np.int32)
        self.part_of_template = [parts.index(part) for part in fields]
        if len(numbers) >= MOST_COLUMNS:
            raise ModelError(f"{len(names)} different labels are more than a model can hold.")


class Classifier:
    def __init__(
        self, layout: Layout, templates: Sequence[str], outcomes: Sequence[str], weights: WeightIndex
    ) -> None:
        self.template_texts = list(templates)
        self.templates = compile_templates(templates, layout)
        self.outcomes = list(outcomes)
        self.numbers = {name: number for number, name in enumerate(outcomes)}
        columns = Outcomes(outcomes, templates).columns
        if columns_of(weights.entries).max(initial=0) > columns.max():
            raise ModelError("The weights do not fit the labels.")
        self._table = new_weight_table(weights, columns)
        self._local = threading.local()

    @property
    def scorer(self) -> Scorer:
        """What kernels need to call `predict`."""
        if not hasattr(self._local, "scorer"):
            self._local.scorer = new_scorer(self.templates, self._table)
        scorer: Scorer = self._local.scorer
        return scorer

    def log_probabilities(self, table: Ints, places: Ints) -> Floats:
        """[decision, outcome], for the places [decision, place] in the table."""
        result = np.empty((len(places), len(self.outcomes)), np.float32)
        # In any other layout they would have the kernel compiled a second time.
        predict_all(self.scorer, np.ascontiguousarray(table), np.ascontiguousarray(places, np.int32), result)
        return result

    def ranking(self, log_probabilities: Floats) -> list[Choice]:
        """The outcomes of one decision, best first."""
        probs = np.exp(log_probabilities)
        return [Choice(self.outcomes[i], float(probs[i])) for i in np.argsort(-probs, kind="stable")]

    @property
    def weights(self) -> Weights:
        return weights_of(index_of(self._table))

    def pack(self) -> dict[str, Any]:
        weights = pack_index(index_of(self._table))
        return {"templates": self.template_texts, "outcomes": self.outcomes, **weights}

    @staticmethod
    def unpack(data: dict[str, Any], layout: Layout) -> Classifier:
        return Classifier(layout, data["templates"], data["outcomes"], unpack_index(data))
