"""The table of formats, and how one is chosen for writing."""

from pathlib import Path

from annotator.formats.alpino import ALPINO
from annotator.formats.brackets.discbracket import DISCBRACKET
from annotator.formats.brackets.penn import PENN
from annotator.formats.brackets.psd import PSD
from annotator.formats.compression import unpacked_name
from annotator.formats.dialects import answers_of, dialect_of
from annotator.formats.errors import FormatError, quoted
from annotator.formats.format import Format
from annotator.formats.negra import NEGRA, NEGRA3
from annotator.formats.plain.chunks import CHUNKED, CONLL2000
from annotator.formats.plain.columns import VERTICAL
from annotator.formats.plain.dependencies import CONLL2006, CONLL2009, CONLLU
from annotator.formats.plain.lines import TAGGED, TOKENS
from annotator.formats.plain.parse_column import CONLL2012
from annotator.formats.plain.text import TEXT
from annotator.formats.tiger import TIGER

FORMATS = {
    format.name: format
    for format in (
        *(PENN, PSD, NEGRA, NEGRA3, TIGER, ALPINO, DISCBRACKET, CONLL2012),
        *(TOKENS, TAGGED, CHUNKED, CONLL2000, CONLLU, CONLL2006, CONLL2009, VERTICAL, TEXT),
    )
}
WRITABLE = {name: format for name, format in FORMATS.items() if format.render}
_NEAREST = {"text": "tokens", "alpino": "tiger", "conll2000": "chunked"}


def format_named(name: str, for_writing: bool = False) -> Format:
    """A dialect may follow a colon, as in penn:lemma."""
    name, _, dialect = name.partition(":")
    choices = WRITABLE if for_writing else FORMATS
    if name not in choices:
        problem = "can only be read" if name in FORMATS else "is unknown"
        raise FormatError(f"The format {quoted(name)} {problem}. Choose one of {', '.join(choices)}.")
    format = choices[name]
    answers = answers_of(dialect, format.conventions)
    return (
        format.in_dialect(dialect_of(answers, format.conventions), True)
        if dialect and for_writing
        else format
    )


def ending_of(path: Path) -> str:
    """The ending that tells the format, which may stand before .gz or the like."""
    return unpacked_name(path).suffix.lower()


def format_by_ending(path: Path) -> Format:
    for format in WRITABLE.values():
        if ending_of(path) in format.endings:
            return format
    endings = ", ".join(format.endings[0] for format in WRITABLE.values() if format.endings)
    raise FormatError(f"{path}: The ending does not tell the format. Use --to, or one of {endings}.")


def nearest_writable(name: str) -> str:
    """The format itself, or for one that can only be read, the one that holds the most of it."""
    return name if name in WRITABLE else _NEAREST.get(name, "tagged")
