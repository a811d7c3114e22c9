"""The errors that bad input to this package causes. Their texts are written for the user."""


class InputError(ValueError):
    """What the caller passed cannot be used; the text gives the cause and the remedy."""


class TreeError(InputError):
    """The nodes do not form a tree."""


class ConstraintError(InputError):
    """No tree can satisfy the constraints."""


class TooLongError(InputError):
    """The sentence or selection has more words than the parsers take."""


class ModelError(InputError):
    """A model cannot be read, written or trained."""
