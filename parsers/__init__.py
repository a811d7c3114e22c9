"""Taggers and parsers, and the trees they work on."""
