"""The small files of settings that options name, in whatever encoding they were saved."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from annotator.formats.compression import READ_ERRORS
from annotator.formats.decoding import open_text
from parsers.errors import InputError

Parsed = TypeVar("Parsed")
_LONGEST = 100_000  # characters


def parsed_file(path: Path, parse: Callable[[str], Parsed], what: str) -> Parsed:
    """The errors of `parse` begin with the line. `what` is the kind of file, with its article."""
    try:
        with open_text(path, None) as decoded:
            text = decoded.stream.read(_LONGEST + 1)
    except (InputError, *READ_ERRORS) as error:
        raise InputError(f"{path}: {getattr(error, 'strerror', None) or error}") from error
    if len(text) > _LONGEST:
        raise InputError(f"{path}: With more than {_LONGEST:,} characters, this is too long for {what}.")
    try:
        return parse(text)
    except InputError as error:
        raise InputError(f"{path}, {error}") from error
