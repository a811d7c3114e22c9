"""The partial parser, for `fill` and `--parser chunker`: Skut and Brants 1998.

It finds the inner structure of noun, prepositional and adjective phrases. Each word gets a structural tag,
which says how it relates to the word before it.

1. Section 4.1, the encoding of trees as structural tags: tags.py.
2. Sections 4.2 and 4.3, the Markov model and its features: markov.py, used by `--recipe paper`.
   The interpolated trigrams of section 4.3.1 are in loglinear/estimators.py.
3. Section 5, the two applications (selected phrases, and chunking): phrases.py picks their training data.
4. Beyond the paper: stepwise.py, the default, has tags of any depth. clauses.py detects selections that
   need a full parser.
"""
