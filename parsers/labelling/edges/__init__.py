"""Edge labels and function tags, and the category of a local tree."""
