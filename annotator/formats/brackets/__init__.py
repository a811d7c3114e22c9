"""Penn brackets, their CorpusSearch dialect, and discbracket."""
