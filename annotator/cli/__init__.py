"""Thin commands over the functions that the window calls too.

Command modules import what they need inside their functions, so that `--help` answers at once.
"""

from collections.abc import Sequence


def main(arguments: Sequence[str] | None = None) -> None:
    from annotator.cli import app  # not above, where each worker process would import it too

    app.main(arguments)
