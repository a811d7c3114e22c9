"""Training the project's own model on the done sentences, in the background. No Qt."""
