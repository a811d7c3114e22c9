"""Actions that save or copy a picture of the tree."""

from pathlib import Path

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QWidget

from annotator.drawing import painting, pictures
from annotator.drawing.figure import figure
from annotator.drawing.layout import Options, layout
from annotator.drawing.shapes import Figure
from annotator.drawing.tikz import tikz
from annotator.project import unused_path, working_folder
from annotator.workspace.workspace import Workspace

PICTURE_TYPES = {"SVG (*.svg)": ".svg", "PDF (*.pdf)": ".pdf", "PNG (*.png)": ".png", "TikZ (*.tex)": ".tex"}


def picture_of(work: Workspace, details: bool) -> Figure:
    """The tree as it is saved, on white and without the editor's marks."""
    inline_edges, collapsed = not work.editor.scheme.edges_on_words, work.folds.phrases
    options = Options(inline_edges, details=details, collapsed=collapsed)
    return figure(layout(work.editor.tree, painting.measure, options))


def ask_for_picture_path(parent: QWidget, project: Path) -> Path | None:
    name, kind = QFileDialog.getSaveFileName(
        parent, "Save a picture", str(working_folder(project)), ";;".join(PICTURE_TYPES)
    )
    if name and Path(name).suffix.lower() not in pictures.RENDERERS:
        return unused_path(Path(name + PICTURE_TYPES.get(kind, ".svg")))
    return Path(name) if name else None


def save_picture(parent: QWidget, work: Workspace, picture: Figure) -> None:
    if path := ask_for_picture_path(parent, work.project.path):
        pictures.save_picture(picture, path)
        work.say(f"Saved {path}.")


def copy_picture(work: Workspace, picture: Figure) -> None:
    """As an image, as SVG and as brackets: the program that it is pasted into takes what suits it."""
    data = QMimeData()
    data.setImageData(painting.image(picture))
    data.setData("image/svg+xml", pictures.RENDERERS[".svg"](picture))
    data.setText(str(work.editor.tree))
    QGuiApplication.clipboard().setMimeData(data)
    work.say("The tree is on the clipboard.")


def copy_tikz(work: Workspace, picture: Figure) -> None:
    QGuiApplication.clipboard().setText(tikz(picture))
    work.say("The TikZ code is on the clipboard.")
