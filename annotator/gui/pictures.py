"""Actions that save or copy a picture of the tree."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog

from annotator.drawing import painting, pictures
from annotator.drawing.figure import figure
from annotator.drawing.layout import Options, layout
from annotator.drawing.shapes import Figure
from annotator.drawing.tikz import tikz
from annotator.project import unused_path, working_folder

if TYPE_CHECKING:
    from annotator.gui.window import MainWindow


PICTURE_TYPES = {"SVG (*.svg)": ".svg", "PDF (*.pdf)": ".pdf", "PNG (*.png)": ".png", "TikZ (*.tex)": ".tex"}


def _picture(window: MainWindow) -> Figure:
    """The tree as it is saved, on white and without the editor's marks."""
    work = window.work
    inline_edges, collapsed = not work.editor.scheme.edges_on_words, frozenset(work.collapsed)
    options = Options(inline_edges, details=window.settings["details"], collapsed=collapsed)
    return figure(layout(work.editor.tree, painting.measure, options))


def ask_for_picture_path(window: MainWindow) -> Path | None:
    name, kind = QFileDialog.getSaveFileName(
        window, "Save a picture", str(working_folder(window.work.project.path)), ";;".join(PICTURE_TYPES)
    )
    if name and Path(name).suffix.lower() not in pictures.RENDERERS:
        return unused_path(Path(name + PICTURE_TYPES.get(kind, ".svg")))
    return Path(name) if name else None


def save_picture(window: MainWindow) -> None:
    if path := ask_for_picture_path(window):
        pictures.save_picture(_picture(window), path)
        window.work.say(f"Saved {path}.")


def copy_picture(window: MainWindow) -> None:
    """As an image, as SVG and as brackets: the program that it is pasted into takes what suits it."""
    picture, data = _picture(window), QMimeData()
    data.setImageData(painting.image(picture))
    data.setData("image/svg+xml", pictures.RENDERERS[".svg"](picture))
    data.setText(str(window.editor.tree))
    QGuiApplication.clipboard().setMimeData(data)
    window.work.say("The tree is on the clipboard.")


def copy_tikz(window: MainWindow) -> None:
    QGuiApplication.clipboard().setText(tikz(_picture(window)))
    window.work.say("The TikZ code is on the clipboard.")
