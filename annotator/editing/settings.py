"""The names of the settings that a project keeps for its workspace."""

MODEL = "model"
"""A model's name or path, or "" for none. Unset, the model is chosen automatically."""
PARSERS_OFF = "parsers_off"
EMPTIES = "empty_elements"
"""Whether they are proposed. Unset, the corpus's own trees tell."""
SCHEME_OVERRIDES = "liberties"
"""Overrules yes-or-no fields of the scheme, such as `crossing_branches`."""
