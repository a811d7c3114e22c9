"""The window. `window` holds the welcome page or a `workbench`, which arranges the parts: a folder each."""

NAME = "Treebank Annotator"
DESKTOP_ID = "treebank-annotator"
"""The name of its menu entry and icon, by which a Linux desktop knows the window."""
