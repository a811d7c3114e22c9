"""Running a model in several processes: over a whole corpus, and on the very first start."""
