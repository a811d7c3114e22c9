"""The middle of the window: the tree, the header above it and the hints below it."""
