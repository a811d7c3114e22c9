"""Training a whole model from a treebank, and adapting one to further sentences."""
