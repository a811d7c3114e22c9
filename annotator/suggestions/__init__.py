"""What the model proposes for the open sentence: readings, parses, labels and empty elements. No Qt."""
