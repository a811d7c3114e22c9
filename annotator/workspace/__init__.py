"""An open project: its editor, suggestions and learning together. The window only shows this state."""
