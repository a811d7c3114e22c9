"""Tags, edge labels, the place of punctuation and empty elements, and the tree that holds them all."""
