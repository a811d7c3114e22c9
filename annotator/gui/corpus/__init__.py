"""The window's work on the whole corpus: a drawer of pages below the tree, and the dialogs that they open."""
