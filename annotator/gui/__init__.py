"""The window. Widgets observe a Workspace and pass on what the user does; they hold no annotation logic."""
