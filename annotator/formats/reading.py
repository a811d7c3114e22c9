"""From files to entries: a tree for each sound sentence, and damage for each broken one."""

import io
import os
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, TextIO

from annotator.formats.compression import READ_ERRORS
from annotator.formats.decoding import STANDARD_INPUT, UNDECODABLE, open_text
from annotator.formats.detection import detect_format, refine_format
from annotator.formats.diagnosis import diagnosed
from annotator.formats.dialects import AmbiguousDialectError, answers_of, describe, has_guess
from annotator.formats.errors import BrokenSentenceError, Damage, FormatError
from annotator.formats.format import BLANK, Segment, SegmentKind
from annotator.formats.limits import (
    LINES_PER_SENTENCE,
    MAX_BROKEN,
    MAX_FILLER,
    MAX_LINES,
    MAX_SENTENCE,
    MAX_WORDS,
    SAMPLE,
)
from annotator.formats.plain.languages import choose_language
from annotator.formats.plain.scripts import WORDS_NOT_MARKED, needs_word_marks
from annotator.formats.provenance import Document, Provenance, Section, count_lines, with_provenance
from annotator.formats.registry import FORMATS, ending_of, format_named
from parsers.trees import Tree

Entry = Tree | Damage

_NOT_CORPUS = re.compile(
    r"\..*|.*(?:~|\.bak|\.model|\.treebank(?:-\w+)?)|(?:readme|licen[cs]e|copying)\b.*"
    r"|thumbs\.db|desktop\.ini",  # which Windows hides without a dot
    re.IGNORECASE,
)
_MAX_SECTION_DEPTH = 100
_MAX_WARNINGS = 10
_GLANCE = 1 << 16  # characters that show the format


@dataclass(frozen=True)
class ReadOptions:
    """What the user may say in place of our guesses."""

    format: str | None = None  # perhaps with a dialect, as in penn:lemma
    encoding: str | None = None
    language: str | None = None


class CorpusFile(NamedTuple):
    path: Path
    relative_name: str
    companions: frozenset[Path] = frozenset()  # all the files that are read with it, resolved


class OpenDocument(NamedTuple):
    document: Document
    entries: Iterator[Entry]
    bytes_read: Callable[[], int]
    encoding_is_guess: bool
    needs_word_marks: bool
    warnings: list[str]  # of what sound sentences have lost. It grows while the entries are read.


def corpus_files(paths: Iterable[Path | CorpusFile]) -> list[CorpusFile]:
    """Each folder stands for the files below it, in natural order: doc2 comes before doc10."""
    files = []
    for path in paths:
        if isinstance(path, CorpusFile) or str(path) == STANDARD_INPUT or not path.is_dir():
            files.append(path if isinstance(path, CorpusFile) else CorpusFile(path, path.name))
            continue
        found = []
        for folder, subfolders, names in os.walk(path):
            subfolders[:] = [name for name in subfolders if not name.startswith((".", "__MACOSX"))]
            found += [Path(folder, name) for name in names if not _NOT_CORPUS.fullmatch(name)]
        below = [CorpusFile(file, file.relative_to(path).as_posix()) for file in found if file.is_file()]
        if not below:
            raise FormatError(f"{path}: The folder has no files to read.")
        files += sorted(below, key=lambda file: _natural_order(file.relative_name))
    companions = frozenset(file.path.resolve() for file in files)
    return [file._replace(companions=companions) for file in files] if len(files) > 1 else files


def _natural_order(name: str) -> list[str]:
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"([0-9]+)", name)]


@contextmanager
def open_document(file: CorpusFile, options: ReadOptions) -> Iterator[OpenDocument]:
    """Raises FormatError for a file that cannot be read at all. Later trouble comes as damage."""
    name = "standard input" if str(file.path) == STANDARD_INPUT else str(file.path)
    opened = False
    try:
        with open_text(file.path, options.encoding) as decoded:
            document = _document(name, decoded.sample, ending_of(file.path), options)
            document.encoding, document.byte_order_mark = decoded.encoding, decoded.byte_order_mark
            document.relative_name = file.relative_name
            document.path = None if str(file.path) == STANDARD_INPUT else file.path
            document.companions = file.companions
            opened = True
            reader = _DocumentReader(document)
            entries = diagnosed(reader.entries(decoded.stream))
            unmarked = document.format in ("text", "tokens") and needs_word_marks(decoded.sample[:_GLANCE])
            yield OpenDocument(
                document, entries, decoded.bytes_read, decoded.guessed, unmarked, reader.warnings
            )
    except (FormatError, *READ_ERRORS) as error:
        if opened:
            raise
        if isinstance(error, AmbiguousDialectError):
            raise AmbiguousDialectError(f"{name}: {error}", error.format) from error
        cause = f"{error.strerror}." if isinstance(error, OSError) and error.strerror else str(error)
        raise FormatError(f"{name}: {cause}") from error


def string_entries(text: str, name: str, options: ReadOptions) -> Iterator[Entry]:
    document = _document(name, text[:SAMPLE], "", options)
    return diagnosed(_DocumentReader(document).entries(io.StringIO(text, newline="")))


def _document(name: str, sample: str, ending: str, options: ReadOptions) -> Document:
    newline = re.search(r"\r\n?|\n", sample)
    whole = sample.lstrip(BLANK)
    sample = whole[:_GLANCE]
    if options.format:
        format = refine_format(format_named(options.format).name, sample, ending)
    else:
        format = detect_format(sample, ending)
    language = choose_language(sample, options.language) if format == "text" else ""
    given = answers_of((options.format or "").partition(":")[2], FORMATS[format].conventions)
    dialect = FORMATS[format].recognise(whole, given)
    return Document(name, format, newline=newline[0] if newline else "\n", language=language, dialect=dialect)


def parse_sentence(source: Provenance, fault: BrokenSentenceError | None = None) -> Entry:
    """A sentence without an id of its own is known by its number."""
    document, text = source.document, source.text
    format = FORMATS[document.format]
    try:
        if fault:
            raise fault
        if not text.isascii() and (match := UNDECODABLE.search(text)):
            cause = f"The byte 0x{ord(match[0]) & 0xFF:02X} is not valid in {document.encoding}."
            remedy = "Retype the word, or name the file's encoding with --encoding."
            raise BrokenSentenceError(cause, remedy, count_lines(text[: match.start()]))
        tree = format.parse(text, document)
        if not tree.terminals:
            raise BrokenSentenceError("The sentence has no words.", "Remove it.")
        if len(tree.terminals) > MAX_WORDS:
            raise BrokenSentenceError(f"The sentence has more than {MAX_WORDS:,} words.", "Split it.")
    except BrokenSentenceError as error:
        sentence_id = UNDECODABLE.sub("?", format.find_id(text, document))[:100] or str(source.number)
        return Damage(source, source.line + error.line, sentence_id, str(error))
    if not tree.id:
        tree = Tree(tree.terminals, tree.phrases, format.default_id(source), tree.comments, tree.attributes)
    return with_provenance(tree, Provenance(*source[:-1], tree))


def reread(broken: Provenance, text: str) -> list[Tree]:
    """The trees of a text that is to replace a broken sentence. Raises FormatError if it is broken too."""
    stream = io.StringIO(text, newline="")
    segments = FORMATS[broken.document.format].scan(stream, broken.document)
    trees = []
    line = 1
    for kind, segment, fault, *_ in segments:
        if kind is SegmentKind.SENTENCE:
            entry = parse_sentence(broken._replace(line=line, text=segment.rstrip(BLANK)), fault)
            if isinstance(entry, Damage):
                raise FormatError(f"Line {entry.line}: {entry.cause}")
            trees.append(entry)
        line += count_lines(segment)
    return trees


class _DocumentReader:
    """Gives each segment that a scanner yields its line, and its place in the document's sections."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.section = document.root
        self.filler = io.StringIO(newline="")
        self.line = 1
        self.number = 0
        self.fillers = 0  # segments, most of them one line
        self.broken = self.broken_size = 0  # since the last sound sentence
        self.unused: list[Section] = [document.root]  # open sections that have had no sentence yet
        self.warnings: list[str] = []
        self.warned = 0

    def entries(self, stream: TextIO) -> Iterator[Entry]:
        yield from self._entries(stream)
        if self.warned > _MAX_WARNINGS:
            self.warnings.append(
                f"{self.document.name}: … and {self.warned - _MAX_WARNINGS:,} more like these."
            )

    def _entries(self, stream: TextIO) -> Iterator[Entry]:
        try:
            for segment in FORMATS[self.document.format].scan(stream, self.document):
                if segment.kind is SegmentKind.SENTENCE:
                    yield self._sentence(segment)
                else:
                    self._add_filler(segment.kind, segment.text)
                if not segment.origin:
                    self.line += count_lines(segment.replaces or segment.text)
        except (FormatError, BrokenSentenceError, *READ_ERRORS) as error:
            cause = (
                str(error)
                if isinstance(error, ValueError)
                else f"The file is cut short or corrupt ({error})."
            )
            self._take_filler()
            yield Damage(self._source(""), self.line, "", f"{cause} The rest of the file was not read.")
            return
        rest = self._take_filler()
        if not self.number and rest.strip(BLANK) and not re.match(r"\s*(?:#FORMAT|<)", rest):
            cause = (
                f"Nothing in the file is a sentence in {self.document.format}. Name its format with --from."
            )
            yield Damage(self._source(rest), 1, "", cause)
        elif self.section is self.document.root:
            self.section.closing = rest

    def _sentence(self, segment: Segment) -> Entry:
        text = segment.text.rstrip(BLANK)
        entry = self._counted(parse_sentence(self._source(text), segment.fault))
        self.filler.write(segment.text[len(text) :])
        if isinstance(entry, Tree):
            warnings = FORMATS[self.document.format].warnings
            for warning in warnings(entry) if warnings else ():
                self._warn(segment.origin or (self.document.name, self.line), entry.id, warning)
        elif segment.origin:
            name, line = segment.origin
            cause = f"In {name}, line {line + entry.line - self.line}: {entry.cause}"
            return entry._replace(line=self.line, cause=cause)
        return entry

    def _warn(self, place: tuple[str, int], sentence_id: str, warning: str) -> None:
        self.warned += 1
        if self.warned <= _MAX_WARNINGS:
            self.warnings.append(f"{place[0]}, line {place[1]}, sentence {sentence_id}: {warning}")

    def _counted(self, entry: Entry) -> Entry:
        if isinstance(entry, Tree):
            self.broken = self.broken_size = 0
            return entry
        if self.broken >= MAX_BROKEN or self.broken_size > MAX_SENTENCE:
            raise FormatError(f"{self.broken:,} sentences in a row are broken.")
        self.broken += 1
        self.broken_size += len(entry.source.text)
        return entry

    def _take_filler(self) -> str:
        text = self.filler.getvalue()
        self.filler.seek(0)
        self.filler.truncate()
        return text

    def _source(self, text: str) -> Provenance:
        before = self._take_filler()
        if self.unused:
            self.section.opening += before
            self.unused, before = [], ""
        self.number += 1
        return Provenance(self.document, self.section, self.number, self.line, before, text)

    def _add_filler(self, kind: SegmentKind, text: str) -> None:
        if kind is SegmentKind.OPEN:
            if self.unused:
                self.section.opening += self._take_filler()
            self.section = Section(self._take_filler() + text, parent=self.section)
            self.unused.append(self.section)
            if len(self.section.path()) > _MAX_SECTION_DEPTH:
                raise FormatError(f"Subcorpora are nested more than {_MAX_SECTION_DEPTH} deep.")
        elif kind is SegmentKind.CLOSE and self.section.parent:
            closing = self._take_filler() + text
            if self.unused:
                self.filler.write(self.unused.pop().opening + closing)
            self.section.closing = closing
            self.section = self.section.parent
        else:
            self.filler.write(text)
        if self.filler.tell() + len(self.section.opening) > MAX_FILLER:
            raise FormatError(f"No sentence comes for more than {MAX_FILLER:,} characters.")
        self.fillers += 1
        if self.fillers > MAX_LINES + LINES_PER_SENTENCE * self.number:
            raise FormatError(f"More than {MAX_LINES:,} lines are blank or belong to no sentence.")


def unreadable(file: CorpusFile, error: FormatError) -> Damage:
    """One file among several that cannot be read at all must not stop the others."""
    document = Document(str(file.path), "tokens", relative_name=file.relative_name)
    cause = str(error).removeprefix(f"{document.name}: ")
    return Damage(Provenance(document, document.root, 1, 1, "", ""), 1, "", cause)


def _guesses(opened: OpenDocument, options: ReadOptions) -> Iterator[str]:
    """What the user should check, or has to do."""
    document = opened.document
    if opened.encoding_is_guess:
        yield f"Not UTF-8, so read as {document.encoding}. --encoding names another."
    if opened.needs_word_marks:
        yield WORDS_NOT_MARKED
    conventions = FORMATS[document.format].conventions
    if has_guess(document.dialect, conventions) and ":" not in (options.format or ""):
        name, description = f"{document.format}:{document.dialect}", describe(document.dialect, conventions)
        yield f"Read as {name}, with {description}. --from names another dialect."


def file_entries(
    file: CorpusFile,
    options: ReadOptions,
    on_notice: Callable[[str], None],
    is_alone: bool,
    on_open: Callable[[OpenDocument], None] = lambda opened: None,
) -> Iterator[Entry]:
    try:
        with open_document(file, options) as opened:
            on_open(opened)
            for guess in _guesses(opened, options):
                on_notice(f"{opened.document.name}: {guess}")
            is_empty = True
            for entry in opened.entries:
                is_empty = False
                yield entry
            for warning in opened.warnings:
                on_notice(warning)
            if is_empty:
                on_notice(f"{opened.document.name}: The file has no sentences.")
    except FormatError as error:
        if is_alone:
            raise
        yield unreadable(file, error)
