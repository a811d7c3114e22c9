"""The list of sentences at the left of the window."""
