"""What all parsers share: the task they are given, and the way from their answer to a tree."""
