"""The side panel with the parsers' suggestions, and two parses side by side."""
