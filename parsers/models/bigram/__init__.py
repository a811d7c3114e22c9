"""The bigram parser, `--parser bigram`: Collins 1996. It scores dependencies between head words.

1. Sections 2.1 to 2.3 and 2.5, from trees to base NPs, dependencies and distances: counting.py.
2. Section 2.4, the backed-off estimates: estimates.py.
3. Section 3, the chart parser, with the refinements of section 2.7: search.py, over the items of items.py
   and the labels of grammar.py. parser.py sets a search up.
"""
