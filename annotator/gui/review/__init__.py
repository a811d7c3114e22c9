"""The Review menu: search, checks and comparison, in a drawer below the tree and in dialogs."""
