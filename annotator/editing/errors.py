"""The one error of editing."""

from parsers.errors import InputError


class EditError(InputError):
    """An edit is refused and nothing has changed. The text tells the annotator why."""
