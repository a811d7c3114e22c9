"""Decisions about a given tree: edge labels, the category of a local tree, and where punctuation hangs."""
