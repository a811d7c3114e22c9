"""Reading a scheme from whatever file has one, and writing it to a file."""

from pathlib import Path

from annotator.formats.decoding import UNDECODABLE, open_text
from annotator.formats.errors import FormatError
from annotator.formats.output import atomic_output
from annotator.formats.reading import ReadOptions, corpus_files, open_document
from annotator.schemes.headers import scheme_in_header
from annotator.schemes.label_lists import read_list
from annotator.schemes.scheme import ProjectScheme, SchemeError
from annotator.schemes.toml_text import from_toml, shipped, to_toml
from parsers.trees.labels import LabelKind

LIST_ENDINGS = (".csv", ".tsv", ".txt")
LONGEST = 2_000_000
"""Characters in a scheme's file."""


def is_scheme_file(path: Path) -> bool:
    """Whether it is a scheme, or the name of a shipped one, and no treebank."""
    return path.suffix.lower() == ".toml" or (str(path) in shipped() and not path.exists())


def read_scheme(path: Path, kind: LabelKind = LabelKind.TAG) -> ProjectScheme:
    """A shipped scheme by its name, a TOML file, a list of labels of this kind, or a treebank's header."""
    if str(path) in shipped() and not path.exists():
        return shipped()[str(path)]
    if path.suffix.lower() not in LIST_ENDINGS and (
        scheme := None if is_scheme_file(path) else header_of(path)
    ):
        return scheme
    text = _text_of(path)
    if path.suffix.lower() in LIST_ENDINGS:
        try:
            return ProjectScheme(labels=read_list(text, kind))
        except SchemeError as error:
            raise SchemeError(f"{path}: {error}") from error
    for format in () if is_scheme_file(path) else ("negra", "tiger"):  # a header in a file of its own
        if scheme := scheme_in_header(format, text):
            return scheme
    try:
        return from_toml(text, str(path))
    except SchemeError:
        if is_scheme_file(path):
            raise
        raise _no_scheme(path) from None


def _no_scheme(path: Path) -> SchemeError:
    return SchemeError(
        f"{path}: This has no scheme. Give a .toml file, a list of labels ({', '.join(LIST_ENDINGS)}), "
        "or a NeGra or TIGER file whose header lists its labels."
    )


def _text_of(path: Path) -> str:
    try:
        with open_text(path) as decoded:
            text = decoded.stream.read(LONGEST + 1)
    except FormatError as error:
        raise SchemeError(f"{path}: {error}") from error
    if len(text) > LONGEST:
        too_long = SchemeError(f"{path}: A scheme may have {LONGEST:,} characters, and this file has more.")
        raise too_long if is_scheme_file(path) else _no_scheme(path)
    if found := UNDECODABLE.search(text):
        line = text.count("\n", 0, found.start()) + 1
        raise SchemeError(f"{path}: Line {line} is not valid {decoded.encoding}. Save the file as UTF-8.")
    return text


def header_of(path: Path, options: ReadOptions | None = None) -> ProjectScheme | None:
    """The labels that a treebank's header lists. Of a folder, its first file."""
    for file in corpus_files([path])[:1]:
        try:
            with open_document(file, options or ReadOptions()) as opened:
                next(opened.entries, None)
                return scheme_in_header(opened.document.format, opened.document.root.opening)
        except FormatError:
            return None
    return None


def write_scheme(scheme: ProjectScheme, path: Path) -> None:
    with atomic_output(path) as stream:
        stream.write(to_toml(scheme).encode())
