"""The formats without phrases: words with or without tags, and running text."""
