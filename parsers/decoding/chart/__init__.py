"""What the two chart parsers share: constraints on cells, the packed forest, and its k best trees."""
