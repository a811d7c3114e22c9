"""The maximum-entropy full parser (Ratnaparkhi 1997): TAG, CHUNK, then BUILD and CHECK."""
