"""The window's dealings with files: opening, importing, exporting, and what to do when they go wrong."""

from annotator.gui.files.banner import FileBanner
from annotator.gui.files.damage_dialog import show_damage
from annotator.gui.files.export_dialog import export_with_dialog
from annotator.gui.files.opening import open_paths

__all__ = ["FileBanner", "export_with_dialog", "open_paths", "show_damage"]
