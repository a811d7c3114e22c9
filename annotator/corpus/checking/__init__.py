"""Finding likely errors: by the scheme's rules, by comparing equal passages, and by asking a model."""
