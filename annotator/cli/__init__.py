"""Thin commands over the functions that the window calls too.

Command modules import what they need inside their functions, so that `--help` answers at once.
"""

from annotator.cli.app import main

__all__ = ["main"]
