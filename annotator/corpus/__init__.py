"""Work on a whole corpus: search, changes, checks, two annotators and statistics. Free of Qt."""
