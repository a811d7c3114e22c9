"""annotator fill"""

from typing import Annotated

import typer

from annotator.cli.models import ModelName, NBest


def fill(
    words: Annotated[
        str, typer.Argument(metavar='"WORDS"', help="The words of one phrase, separated by spaces.")
    ],
    model: ModelName,
    n_best: NBest = 1,
    tags: Annotated[
        str | None, typer.Option(metavar='"TAGS"', help="Their tags. Default: the tagger's.")
    ] = None,
    probabilities: Annotated[
        bool, typer.Option("--probabilities", "-p", help="Print each after a tab.")
    ] = False,
) -> None:
    """Print the inner structure of a phrase, one reading a line."""
    from parsers import load_model

    listed = words.split()
    if not listed:
        raise typer.BadParameter("Give one word or more.")
    for suggestion in load_model(model).fill(
        listed, range(len(listed)), tags.split() if tags else None, n_best
    ):
        print(f"{suggestion.tree}\t{suggestion.probability:.4f}" if probabilities else suggestion.tree)
