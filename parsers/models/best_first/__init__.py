"""The best-first parser (Caraballo and Charniak 1998): an agenda over a treebank grammar."""
