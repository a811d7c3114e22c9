"""The best-first parser, `--parser best-first`: Caraballo and Charniak 1998.

1. Section 1, parsing with an agenda: search.py. parser.py sets it up, and takes the measures of section 2.2.
2. Sections 3 to 5, the figures of merit: merit.py.
3. Section 7.1 and appendix B, the treebank grammar and boundary statistics: counting.py and grammar.py.
4. Appendix A, inside probabilities that are computed on line: chart.py.
"""
