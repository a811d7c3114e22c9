"""annotator evaluate"""

import json
from pathlib import Path
from typing import Annotated

import typer

from annotator.cli.options import Encoding

_TITLES = {
    "sentences": "Sentences",
    "recall": "Labelled recall",
    "precision": "Labelled precision",
    "f1": "Labelled F1",
    "exact": "Exact match",
    "crossing": "Crossing brackets per sentence",
    "no_crossing": "Sentences without crossing",
    "tagging": "Tagging",
    "edge_labels": "Edge labels",
}


def evaluate(
    gold: Annotated[Path, typer.Argument(metavar="GOLD", readable=False)],
    test: Annotated[Path, typer.Argument(metavar="TEST", readable=False)],
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
    encoding: Encoding = None,
) -> None:
    """Score the trees of TEST against those of GOLD."""
    from annotator.cli.streams import reading
    from parsers.errors import InputError
    from parsers.evaluation import parseval

    with reading([gold], None, encoding) as right, reading([test], None, encoding) as guessed:
        try:
            scores = parseval.evaluate(right, guessed).rounded()
        except InputError as error:
            raise InputError(f"{gold} and {test}: {error}") from error
        if as_json:
            print(json.dumps(scores))
        else:
            for name, title in _TITLES.items():
                print(f"{title:<32}{scores[name]:>8{'' if name == 'sentences' else '.2f'}}")
