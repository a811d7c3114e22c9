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
MAX_LINES = 100_000
"""Lines of one sentence. A file may have as many outside its sentences, and LINES_PER_SENTENCE for each."""
LINES_PER_SENTENCE = 100
MAX_BROKEN = 5_000
"""Broken sentences in a row. Together they may take up MAX_SENTENCE characters."""
SAMPLE = 4 << 20
"""Bytes at the start of a file from which its format and dialect are told."""
ENCODING_SAMPLE = 64 << 20
"""Bytes at the start of a file from which its encoding is told."""
MAX_INFLATION = 200
"""How many times its size a file may unpack to, if that is over ENCODING_SAMPLE. Treebanks reach 20."""
