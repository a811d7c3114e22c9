"""A simulated annotator finishes sentences in the real window. See `__main__`."""
