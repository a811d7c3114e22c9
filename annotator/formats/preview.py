"""A look at the beginning of what is about to be imported."""

from collections.abc import Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from annotator.formats.errors import FormatError
from annotator.formats.plain.scripts import WORDS_NOT_MARKED
from annotator.formats.provenance import Document
from annotator.formats.reading import CorpusFile, Entry, ReadOptions, corpus_files, open_document

_ENTRIES = 50
_FILES_TRIED = 20


class Preview(NamedTuple):
    document: Document  # with the format, encoding and language that were chosen or recognised
    entries: list[Entry]
    files: int
    encoding_is_guess: bool
    warnings: list[str]


def preview(sources: Sequence[Path | CorpusFile], options: ReadOptions) -> Preview:
    """Of the first file that has something to show. Raises FormatError if none has."""
    files = corpus_files(sources)
    errors = []
    for file in files[:_FILES_TRIED]:
        try:
            with open_document(file, options) as opened:
                if entries := list(islice(opened.entries, _ENTRIES)):
                    warnings = [*([WORDS_NOT_MARKED] if opened.needs_word_marks else []), *opened.warnings]
                    return Preview(opened.document, entries, len(files), opened.encoding_is_guess, warnings)
            raise FormatError(f"{file.path}: The file has no sentences.")
        except FormatError as error:
            errors.append(error)
    raise errors[0]
