"""Empty elements and their antecedents, proposed for a finished tree (the task of Johnson 2002)."""
