"""The maximum-entropy parser, `--parser maxent`: Ratnaparkhi 1997.

1. Section 2.1, the first pass, TAG: labelling/tags/, which serves all parsers.
2. Section 2.2, the second pass, CHUNK: chunking.py.
3. Section 2.3, the third pass, BUILD and CHECK: building/. Its states and moves are in forest.py, the valid
   moves in rules.py, and the training derivations in oracle.py.
4. Section 3.1, the contextual predicates: templates.py and building/templates.py. Section 3.2: loglinear/.
5. Section 4, the search: building/search.py. parser.py joins the three passes.
"""
