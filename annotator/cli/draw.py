"""annotator draw"""

from pathlib import Path
from typing import Annotated

import typer

from annotator.cli.options import Encoding, FromFormat, as_wrong_usage
from parsers.errors import InputError


def draw(
    file: Annotated[
        Path,
        typer.Argument(metavar="FILE", readable=False, help="A treebank or a project; - is standard input."),
    ],
    output: Annotated[
        Path,
        typer.Option(
            "--output", "-o", metavar="OUT", readable=False, help="Ends in .svg, .pdf, .png or .tex."
        ),
    ],
    sentence: Annotated[
        str | None,
        typer.Option(metavar="ID", help="Its id; where the file has none, its number. Default: the first."),
    ] = None,
    dark: Annotated[bool, typer.Option("--dark", help="Light lines on a dark ground.")] = False,
    details: Annotated[bool, typer.Option("--details", help="Show morphology and lemmas.")] = False,
    from_format: FromFormat = None,
    encoding: Encoding = None,
) -> None:
    """Draw one tree as SVG, PDF, PNG or TikZ. No display is needed."""
    from annotator.cli import streams
    from annotator.drawing.figure import figure
    from annotator.drawing.layout import Options, layout
    from annotator.drawing.palette import DARK, LIGHT
    from annotator.gui.startup import missing_library

    try:
        from annotator.drawing import painting, pictures
    except ImportError as error:
        raise InputError(missing_library(error)) from error

    with as_wrong_usage():
        pictures.renderer_for(output)
    with streams.reading([file], from_format, encoding) as trees:
        tree = next((tree for tree in trees if sentence in (None, tree.id)), None)
        if tree is None:
            wanted = f"with the id '{sentence}'" if sentence else "to draw"
            raise InputError(f"{file}: There is no sound sentence {wanted}.")
        pictures.load_fonts()
        options = Options(inline_edges=not any(word.edge for word in tree.terminals), details=details)
        pictures.save_picture(
            figure(layout(tree, painting.measure, options), DARK if dark else LIGHT), output
        )
