"""One maximum-entropy trainer and scorer, shared by every model in the package."""
