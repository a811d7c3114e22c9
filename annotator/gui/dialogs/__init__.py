"""Actions that ask for a text, a choice or a file name."""
