"""The bigram parser (Collins 1996): base NPs, and dependencies between head words."""
