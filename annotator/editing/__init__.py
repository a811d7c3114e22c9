"""Edits as functions from tree to tree, the selection, and the editor that applies and saves them."""
