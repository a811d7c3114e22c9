"""What can be wrong with a file, with one sentence in it, and how the user is told."""

from collections.abc import Sequence
from typing import NamedTuple

from annotator.formats.provenance import Provenance
from parsers.errors import InputError


class FormatError(InputError):
    """A file cannot be read or written, or not beyond some point."""


class BrokenSentenceError(InputError):
    """Raised by a format's parser, which knows the cause but not where in the file it is."""

    def __init__(self, cause: str, remedy: str, line: int = 0) -> None:
        super().__init__(f"{cause} {remedy}")
        self.line = line
        """Counted from the sentence's first line, which is 0."""


class Damage(NamedTuple):
    """A stretch of a file that could not be read. `source.text` keeps it."""

    source: Provenance
    line: int
    sentence_id: str
    cause: str
    diagnosis: str = ""  # of the whole file, if this is one of very many

    def __str__(self) -> str:
        sentence = f", sentence {self.sentence_id}" if self.sentence_id else ""
        return f"{self.source.document.name}, line {self.line}{sentence}: {self.cause}"


class DamageError(FormatError):
    """Some sentences were broken. It is raised only after all the sound ones were delivered."""

    def __init__(self, lines: Sequence[str], first: Sequence[Damage], count: int) -> None:
        super().__init__("\n".join(lines))
        self.damage = first
        self.count = count


def quoted(text: str, limit: int = 40) -> str:
    """A piece of the user's file, short and harmless enough for a message."""
    return repr(text if len(text) <= limit else text[:limit] + "…")
