"""A tree as a picture file."""

import os
import sys
from collections.abc import Callable, Mapping
from pathlib import Path

from PySide6.QtGui import QGuiApplication

from annotator.drawing import painting
from annotator.drawing.shapes import Figure
from annotator.drawing.svg import svg
from annotator.drawing.tikz import tikz
from annotator.formats.output import atomic_output
from parsers.errors import InputError

RENDERERS: Mapping[str, Callable[[Figure], bytes]] = {
    ".svg": lambda figure: svg(figure, painting.font_family()).encode(),
    ".pdf": painting.pdf,
    ".png": painting.png,
    ".tex": lambda figure: tikz(figure).encode(),
}


def load_fonts() -> None:
    """Qt measures and paints text only within an application. Start one that needs no display."""
    if QGuiApplication.instance() is None:
        has_own_fonts = sys.platform in ("win32", "darwin")  # there, only the native platform finds them
        if not has_own_fonts:
            os.environ["QT_QPA_PLATFORM"] = "offscreen"
        QGuiApplication([])


def renderer_for(path: Path) -> Callable[[Figure], bytes]:
    if path.suffix.lower() not in RENDERERS:
        raise InputError(f"{path}: A picture's name must end in one of {', '.join(RENDERERS)}.")
    return RENDERERS[path.suffix.lower()]


def save_picture(figure: Figure, path: Path) -> None:
    content = renderer_for(path)(figure)
    with atomic_output(path) as stream:
        stream.write(content)
