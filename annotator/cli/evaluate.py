"""annotator evaluate"""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from annotator.cli.options import Encoding, FromFormat
from parsers.errors import InputError

if TYPE_CHECKING:
    from parsers.evaluation.parameters import Parameters

_TITLES = {
    "sentences": "Sentences",
    "failed": "Failed parses",
    "recall": "Labelled recall",
    "precision": "Labelled precision",
    "f1": "Labelled F1",
    "f1_without_failed": "The same without failed parses",
    "exact": "Exact match",
    "crossing": "Crossing brackets per sentence",
    "no_crossing": "Sentences without crossing",
    "tagging": "Tagging",
    "tagging_evalb": "Tagging, as EVALB counts it",
    "edge_labels": "Edge labels",
}

Column = Mapping[str, float | None]


def evaluate(
    gold: Annotated[Path, typer.Argument(metavar="GOLD", readable=False)],
    test: Annotated[Path, typer.Argument(metavar="TEST", readable=False)],
    parameter_file: Annotated[
        Path | None,
        typer.Option(
            "--parameters",
            "--param",
            "-p",
            metavar="FILE.prm",
            readable=False,
            help="A parameter file of EVALB.",
        ),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
    from_format: FromFormat = None,
    encoding: Encoding = None,
) -> None:
    """Score the trees of TEST against those of GOLD."""
    from annotator.cli.streams import DamageLog, show_reading, tell
    from annotator.corpus.parser_output import parses, trees_in_place
    from annotator.formats.reading import ReadOptions
    from annotator.treebanks import read_entries
    from parsers.evaluation import parseval

    parameters, log, options = _parameters(parameter_file), DamageLog(), ReadOptions(from_format, encoding)
    right = trees_in_place(read_entries([gold], options, tell, show_reading), log.add)
    guessed = parses(read_entries([test], options, tell), right, log.add)
    try:
        pairs = parseval.paired(right, guessed, parameters)
    except InputError as error:
        raise InputError(f"{gold} and {test}: {error}") from error
    if not pairs:
        raise InputError(f"{gold}: There is no sound sentence to score.")
    parameters = parseval.with_own_wrappers(pairs, parameters)
    scores = parseval.score(pairs, parameters).rounded()
    columns = {"All": scores}
    if parameters.cutoff is not None:
        short = parseval.score(parseval.short_pairs(pairs, parameters), parameters).rounded()
        columns[f"Up to {parameters.cutoff}"] = short
    if not as_json:
        _print_table(columns, parameters.labelled)
    elif parameters.cutoff is None:
        print(json.dumps(scores))
    else:
        print(json.dumps({**scores, "cutoff": {"length": parameters.cutoff, **short}}))
    log.exit_if_any()


def _parameters(path: Path | None) -> "Parameters":
    from annotator.cli.small_files import parsed_file
    from parsers.evaluation.parameters import parse_parameters, usual_parameters

    return parsed_file(path, parse_parameters, "a parameter file of EVALB") if path else usual_parameters()


def _print_table(columns: Mapping[str, Column], labelled: bool) -> None:
    """A figure that cannot be told has no row."""
    if len(columns) > 1:
        print(" " * 30 + "".join(f"{heading:>10}" for heading in columns))
    scores = columns["All"]
    for name, title in _TITLES.items():
        if scores[name] is not None and (scores["failed"] or name not in ("failed", "f1_without_failed")):
            cells = (_cell(column[name]) for column in columns.values())
            title = title if labelled else title.replace("Labelled", "Unlabelled")
            print(f"{title:<30}" + "".join(f"{cell:>10}" for cell in cells))


def _cell(value: float | None) -> str:
    return "" if value is None else f"{value:.2f}" if isinstance(value, float) else str(value)
