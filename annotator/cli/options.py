"""The options that several commands share. Wrong values are wrong usage, with exit status 2."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from parsers.errors import InputError


@contextmanager
def as_wrong_usage() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise typer.BadParameter(str(error)) from error


def _format_check(for_writing: bool) -> Callable[[str | None], str | None]:
    def check(name: str | None) -> str | None:
        if name is None:
            return None
        from annotator.formats.registry import format_named

        format, colon, dialect = name.partition(":")
        name = format.lower() + colon + dialect
        with as_wrong_usage():
            format_named(name, for_writing)
        return name

    return check


def _check_encoding(name: str | None) -> str | None:
    if name is None:
        return None
    from annotator.formats.decoding import encoding_named

    with as_wrong_usage():
        return encoding_named(name)


def _check_language(name: str | None) -> str | None:
    if name is None:
        return None
    from annotator.formats.plain.languages import choose_language

    with as_wrong_usage():
        return choose_language("", name)


_WRITABLE = "penn, psd, negra, negra3, tiger, discbracket, conll2012, tokens, tagged, chunked"

Output = Annotated[
    Path | None,
    typer.Option(
        "--output", "-o", metavar="OUT", readable=False, help="Where to write. Default: standard output."
    ),
]
FromFormat = Annotated[
    str | None,
    typer.Option(
        "--from",
        metavar="F",
        callback=_format_check(for_writing=False),
        help=f"{_WRITABLE}, alpino, conllu, conll2000, conll2006, conll2009, vertical or text. "
        "A dialect may follow, as in penn:lemma, penn:spaces, penn:untagged or penn:plain. "
        "Default: recognised by content.",
    ),
]
ToFormat = Annotated[
    str | None,
    typer.Option(
        "--to",
        metavar="F",
        callback=_format_check(for_writing=True),
        help=f"{_WRITABLE}. Brackets keep their dialect, unless one is named, as in penn:plain. "
        "Default: by the ending of OUT.",
    ),
]
Encoding = Annotated[
    str | None,
    typer.Option(metavar="E", callback=_check_encoding, help="Of the input. Default: recognised by content."),
]
OutputEncoding = Annotated[
    str | None,
    typer.Option(
        metavar="E",
        callback=_check_encoding,
        help="Default: UTF-8, but a file written in its own format keeps its encoding.",
    ),
]
TextLanguage = Annotated[
    str | None,
    typer.Option(
        metavar="L",
        callback=_check_language,
        help="How to split running text: de, en, fr, it or other. Default: by its common words.",
    ),
]
