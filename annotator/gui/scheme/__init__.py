"""The editor of the project's scheme: a table for each kind of label, and one for the rules."""
