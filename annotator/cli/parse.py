"""annotator parse"""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from annotator.cli.models import Jobs, ModelName, NBest, cores, one_of
from annotator.cli.options import Encoding, FromFormat, Output, TextLanguage, ToFormat
from parsers.storage.catalog import NETWORK, PARSERS
from parsers.trees import Tree


def parse(
    inputs: Annotated[list[Path], typer.Argument(metavar="IN", readable=False, help="- is standard input.")],
    model: ModelName,
    parser: Annotated[
        str,
        typer.Option(
            metavar="P", callback=one_of((*PARSERS, NETWORK)), help=f"{', '.join(PARSERS)}, {NETWORK}."
        ),
    ] = "combined",
    n_best: NBest = 1,
    empty_elements: Annotated[
        bool, typer.Option("--empty-elements", help="Propose traces and the like too.")
    ] = False,
    jobs: Jobs = None,
    output: Output = None,
    from_format: FromFormat = None,
    to_format: ToFormat = None,
    encoding: Encoding = None,
    language: TextLanguage = None,
) -> None:
    """Parse sentences. Tags and phrases that the input has are kept."""
    from annotator.cli.progress import status_line
    from annotator.cli.streams import check_output, reading, tell, write_output
    from parsers.running.batch import ParseOptions, parse_all
    from parsers.storage.catalog import bundled_models, open_archive

    check_output(output, to_format)
    open_archive(model)
    language = language or (model if model in bundled_models() else None)
    refused, total = 0, 0.0

    def on_reading(share: float | None, sentences: int) -> None:
        """Reading runs ahead of parsing, so it only tells how many sentences to expect."""
        nonlocal total
        total = sentences / share if share else 0

    def parsed(trees: Iterator[Tree]) -> Iterator[Tree]:
        nonlocal refused
        if all(path.exists() for path in inputs):  # else the user may be about to type
            status_line.say("Loading the model…")
        for number, result in enumerate(
            parse_all(trees, ParseOptions(model, parser, n_best, empty_elements), jobs or cores()), 1
        ):
            if result.message:
                name = f" (id {result.trees[0].id})" if result.trees[0].id else ""
                tell(f"{', '.join(map(str, inputs))}: sentence {number}{name}: {result.message}")
            refused += result.refused
            status_line.show("Parsing", number / total if total else None, number)
            yield from result.trees

    with reading(inputs, from_format, encoding, language, on_reading) as trees:
        write_output(parsed(trees), output, to_format)
    if refused:
        raise typer.Exit(1)
