"""Several annotators' versions of the same sentences: how far they agree, and making one of them all.

1. `submissions` says which file is whose, `pairing` which of its sentences is which of the project, and
   `colleagues` takes them in. `versions` and `history` read them again.
2. `scores` counts what two trees have in common, `comparison` does so for two annotators, and `matrix` for
   all pairs.
3. `matching` aligns the nodes of any number of trees. `differences` cuts what they disagree on into pieces
   that can be decided one by one, and `wording` describes those.
4. `curation` holds the decisions, and `merging` makes the agreed tree of them.
"""
