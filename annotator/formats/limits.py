"""Where reading stops, so that no file can exhaust time or memory. All lie far above real corpora."""

MAX_DEPTH = 1_000
"""Phrases inside each other."""
MAX_WORDS = 10_000
"""Terminals of one sentence."""
MAX_LINE = 1_000_000
"""Characters of one line. XML has no lines to speak of, and is exempt."""
MAX_SENTENCE = 4_000_000
"""Characters that one sentence takes up in its file."""
MAX_FILLER = 16_000_000
"""Characters of a header, or between two sentences."""
