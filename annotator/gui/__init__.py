"""The window. `window` holds the welcome page or a `workbench`, which arranges the parts: a folder each."""

NAME = "Treebank Annotator"
