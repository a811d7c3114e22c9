"""What the parsers refuse."""

from parsers.errors import TooLongError

LONGEST = 250
"""The most words that a parser takes at once."""


def check_length(words: int) -> None:
    if words > LONGEST:
        raise TooLongError(
            f"The parsers take up to {LONGEST} words at once, not {words}. "
            "Split the sentence, or select its phrases one by one."
        )
