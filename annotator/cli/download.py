"""annotator download"""

from typing import Annotated

import typer

from parsers.errors import ModelError
from parsers.storage.catalog import encoder_of


def download(
    models: Annotated[list[str], typer.Argument(metavar="M", help="de, en or the path of a model file.")],
) -> None:
    """Fetch a model's pretrained encoder, with which its parses need fewer corrections."""
    from rich.console import Console
    from rich.progress import DownloadColumn, Progress

    from annotator.cli.streams import tell

    console = Console(stderr=True)
    columns = *Progress.get_default_columns(), DownloadColumn()
    bar = Progress(*columns, console=console, transient=True, disable=not console.is_terminal)
    task = bar.add_task("Downloading")

    for model in models:
        if not (source := encoder_of(model)):
            raise ModelError(
                f"{model}: this model has no encoder. `annotator train --encoder` makes one that has."
            )
        with bar:
            source = source.download(lambda done, size: bar.update(task, completed=done, total=size))
        tell(f"The encoder of {model}, {source.name}, is in {source.folder()}.")
