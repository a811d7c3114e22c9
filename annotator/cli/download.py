"""annotator download"""

from typing import Annotated

import typer

from parsers.errors import ModelError
from parsers.storage.catalog import encoder_of


def download(
    models: Annotated[list[str], typer.Argument(metavar="M", help="de, en or the path of a model file.")],
) -> None:
    """Fetch a model's pretrained encoder, with which its parses need fewer corrections."""
    from annotator.cli.streams import tell

    for model in models:
        if not (source := encoder_of(model)):
            raise ModelError(
                f"{model}: this model has no encoder. `annotator train --encoder` makes one that has."
            )
        tell(f"The encoder of {model}, {source.name}, is in {source.download().folder()}.")
