"""The child processes that hold the model or download for it, and the window's connection to them."""
