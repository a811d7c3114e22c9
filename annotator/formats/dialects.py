"""The ways in which files of one format differ, and the names by which users choose among them.

A format lists its conventions: the questions that each file answers in its own way. A dialect is
written as the answers that are not the usual ones, joined by commas: `lemma,sgml`.
"""

from collections.abc import Mapping
from typing import NamedTuple

from annotator.formats.errors import FormatError, quoted

PLAIN = "plain"
"""Stands for the usual answer to every question that is not answered otherwise."""


class Convention(NamedTuple):
    title: str
    answers: Mapping[str, str]  # name: description. The first is the usual one.
    guesses: tuple[str, ...] = ()  # answers that no file can prove, so that the user is told of them

    @property
    def usual(self) -> str:
        return next(iter(self.answers))


Conventions = Mapping[str, Convention]
Answers = Mapping[str, str]
"""By the key of the convention. An answer may have a detail after =, as in `untagged=Subj/Pred`."""


class AmbiguousDialectError(FormatError):
    """The file fits several dialects, and the user has to choose."""

    def __init__(self, message: str, format: str) -> None:
        super().__init__(message)
        self.format = format


def name_of(answer: str) -> str:
    return answer.partition("=")[0]


def answers_of(dialect: str, conventions: Conventions) -> dict[str, str]:
    """Only those that `dialect` gives. Raises FormatError for a name that is unknown."""
    keys = {name: key for key, convention in conventions.items() for name in convention.answers}
    named = [answer for answer in map(str.strip, dialect.split(",")) if answer]
    answers: dict[str, str] = {}
    for answer in named:
        if answer == PLAIN:
            continue
        key = keys.get(name_of(answer))
        if key is None:
            choices = f"Choose among {', '.join([PLAIN, *keys])}." if keys else "This format has none."
            raise FormatError(f"The dialect {quoted(answer)} is unknown. {choices}")
        if answers.setdefault(key, answer) != answer:
            raise FormatError(f"The dialects {answers[key]} and {answer} exclude each other. Choose one.")
    usual = {key: convention.usual for key, convention in conventions.items()}
    return usual | answers if PLAIN in named else answers


def dialect_of(answers: Answers, conventions: Conventions) -> str:
    """The one way to write these answers. It is empty if all are the usual ones."""
    given = ((answers.get(key, convention.usual), convention) for key, convention in conventions.items())
    return ",".join(answer for answer, convention in given if answer != convention.usual)


def has_guess(dialect: str, conventions: Conventions) -> bool:
    answers = answers_of(dialect, conventions)
    return any(name_of(answer) in conventions[key].guesses for key, answer in answers.items())


def describe(dialect: str, conventions: Conventions) -> str:
    answers = answers_of(dialect, conventions)
    return "; ".join(conventions[key].answers[name_of(answer)] for key, answer in answers.items())
