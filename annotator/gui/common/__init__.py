"""Widgets, colours and keys that several parts of the window share."""
