"""From entries to a file. What was read in the target's format and not changed is copied as it was."""

import re
import sqlite3
from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import dataclass, field, replace
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from annotator.formats.decoding import encoding_named
from annotator.formats.dialects import answers_of, dialect_of
from annotator.formats.errors import Damage, FormatError
from annotator.formats.format import BLANK, Format
from annotator.formats.losses import Loss, Losses, count_dropped, describe
from annotator.formats.output import TextSink, atomic_output
from annotator.formats.provenance import Document, Provenance, Section, provenance_of
from annotator.formats.reading import Entry
from annotator.formats.registry import FORMATS, WRITABLE, format_by_ending, format_named
from parsers.trees import Tree

_FIRST_BREAK = re.compile(r"^[ \t]*(?:\r\n?|\n)")
_FRAME = re.compile(r"#FORMAT\s+\d|<\?xml[^>]*>|</?(?:corpus|body)\b[^>]*>")
_ORDINARY_ID = re.compile(r"s?0*([0-9]+)")


@dataclass(frozen=True)
class WriteOptions:
    format: str | None = None
    encoding: str | None = None  # else that of a source in the same format, else UTF-8
    reformat: bool = False  # lay out everything afresh
    replaces_source: bool = False  # then not even a faulty header is touched
    with_labels: Callable[[str, str], str] | None = (
        None  # from a format's name and a header to the one to write
    )


@dataclass
class Report:
    """What was written, and what the user should know about it."""

    sentences: int = 0
    losses: Losses = field(default_factory=Losses)
    remarks: list[str] = field(default_factory=list)

    @property
    def notes(self) -> list[str]:
        return describe(self.losses) + self.remarks


def entry_provenance(entry: Entry) -> Provenance | None:
    return entry.source if isinstance(entry, Damage) else provenance_of(entry)


def write_file(entries: Iterable[Entry], path: Path, options: WriteOptions) -> Report:
    format = format_named(options.format, for_writing=True) if options.format else format_by_ending(path)
    remaining = iter(entries)
    first = next(remaining, None)
    source = entry_provenance(first) if first else None
    if not options.format and format.name == "negra" and source and source.document.format == "negra3":
        format = WRITABLE["negra3"]  # the ending stands for both versions
    with atomic_output(path) as stream:
        return write_stream(chain([first] if first else [], remaining), stream, format, options)


def write_stream(entries: Iterable[Entry], stream: BinaryIO, format: Format, options: WriteOptions) -> Report:
    remaining = iter(entries)
    first = next(remaining, None)
    if format.dialect is None:
        format = format.in_dialect(_dialect_of(first, format))
    with closing(_Writer(stream, format, options, entry_provenance(first) if first else None)) as writer:
        for entry in chain([first] if first else [], remaining):
            writer.add(entry)
        return writer.finish()


def _dialect_of(entry: Entry | None, format: Format) -> str:
    """A file has one dialect. Unless the user names it, it is that of the first sentence."""
    source = entry_provenance(entry) if entry else None
    if source and source.document.format in (format.name, *format.includes):
        return source.document.dialect
    remembered = dict(entry.attributes).get(format.dialect_attribute, "") if isinstance(entry, Tree) else ""
    try:
        return dialect_of(answers_of(remembered, format.conventions), format.conventions)
    except FormatError:  # any file can claim such an attribute
        return ""


def _says_something(filler: str) -> bool:
    """Whether it is more than what any file of its format has."""
    is_ours = any(filler.strip(BLANK) == format.header.strip() for format in WRITABLE.values())
    return not is_ours and bool(_FRAME.sub("", filler).strip(BLANK))


class _Ids:
    """The sentence ids written so far. They are kept on disk, so that memory stays constant."""

    def __init__(self) -> None:
        self.table = sqlite3.connect("")
        self.table.execute("CREATE TABLE ids (id BLOB PRIMARY KEY) WITHOUT ROWID")
        self.last_number = 0

    def claim(self, sentence_id: str) -> bool:
        """False if the id was taken. 7 and s7 count as one, since the formats turn them into each other."""
        match = _ORDINARY_ID.fullmatch(sentence_id)
        key = (match[1] if match else sentence_id).encode("utf-8", "replace")
        return self.table.execute("INSERT OR IGNORE INTO ids VALUES (?)", (key,)).rowcount > 0

    def claim_number(self, at_least: int) -> str:
        self.last_number = max(self.last_number + 1, at_least)
        while not self.claim(str(self.last_number)):
            self.last_number += 1
        return str(self.last_number)


class _Writer:
    """The first entry's document gives the output its header and encoding, if it has the same format."""

    def __init__(
        self, stream: BinaryIO, format: Format, options: WriteOptions, first: Provenance | None
    ) -> None:
        self.format, self.options = format, options
        self.report = Report()
        own = first.document if first and self._is_own(first) else None
        self.frame = own or Document("", format.name, root=Section(format.header))
        self.encoding = encoding_named(options.encoding) if options.encoding else self.frame.encoding
        has_mark = self.frame.byte_order_mark and not options.encoding
        self.sink = TextSink(stream, self.encoding, has_mark, self.frame.encoding)
        self.ids = _Ids()
        self.open: list[Section] = []  # inside the frame
        self.last: Provenance | None = None
        self.at_line_start = True
        header = self.frame.root.opening
        if not options.replaces_source and (header := format.mend_header(header)) != self.frame.root.opening:
            self.report.remarks.append("the header was mended to fit the schema; it says the same as before")
        if options.with_labels:
            header = options.with_labels(format.name, header)
        self._put(header)

    def add(self, entry: Entry) -> None:
        source = entry_provenance(entry)
        own = source if source and self._is_own(source) else None
        if isinstance(entry, Damage):
            self.report.losses[Loss.KEPT_DAMAGE if own and own.text else Loss.DAMAGE] += 1
            text = own.text if own else ""
        else:
            text = self._text(entry, own)
            if own and own.document is not self.frame:
                text = self.format.self_contained(text, own.document)
        if source and not own:
            self._count_filler(source)
        if text:
            self._approach(own)
            self._put(text)
            self.report.sentences += isinstance(entry, Tree)
        self.last = source

    def finish(self) -> Report:
        self._enter([])
        self._close(self.frame.root)
        self.sink.finish()
        if self.sink.lacking:
            self.report.remarks.append(
                f"written as UTF-8, since {self.encoding} has no {self.sink.lacking!r}"
            )
        return self.report

    def close(self) -> None:
        self.sink.close()
        self.ids.table.close()

    def _is_own(self, source: Provenance | None) -> bool:
        if source is None or self.options.reformat or source.document.dialect != self.format.dialect:
            return False
        return source.document.format in (self.format.name, *self.format.includes)

    def _text(self, tree: Tree, own: Provenance | None) -> str:
        assert self.format.render
        if self.format.unique_ids:
            tree = self._with_unique_id(tree, keep=own is not None and own.document is self.frame)
        if own and own.tree == tree:
            return own.text
        if not tree.terminals:
            raise FormatError(f"Sentence {tree.id or self.report.sentences + 1} has no words to write.")
        count_dropped(tree, self.format.drops, self.report.losses)
        return self.format.render(tree, own if own and own.tree else None, self.report.losses).replace(
            "\n", self.frame.newline
        )

    def _with_unique_id(self, tree: Tree, keep: bool) -> Tree:
        usable = keep or (bool(tree.id) and self.format.holds_id(tree))
        if (usable and self.ids.claim(tree.id)) or keep:
            return tree
        source = provenance_of(tree)
        is_only_its_number = not tree.id or (source is not None and tree.id == str(source.number))
        self.report.losses[Loss.NEW_ID] += not is_only_its_number or self._is_own(source)
        comments = tree.comments if usable or is_only_its_number else (*tree.comments, f"id: {tree.id}")
        return replace(tree, id=self.ids.claim_number(self.report.sentences + 1), comments=comments)

    def _count_filler(self, source: Provenance) -> None:
        if source.document.format == "text":
            return
        self.report.losses[Loss.ELEMENT] += FORMATS[source.document.format].unread(source.text)
        known = self.last.section.path() if self.last else []
        texts = [
            source.before,
            *(section.opening for section in source.section.path() if section not in known),
        ]
        self.report.losses[Loss.HEADER] += sum(map(_says_something, texts))

    def _approach(self, source: Provenance | None) -> None:
        """Write what stands between the last sentence and this one."""
        sections = [s for s in source.section.path() if s is not self.frame.root] if source else []
        is_first = self._enter(sections) or self.last is None
        if source is None:
            self._end_line()
            self._put("" if is_first else self.format.separator)
        elif is_first:
            self._put(_FIRST_BREAK.sub("", source.before) if self.at_line_start else source.before)
        elif self.last and (self.last.document, self.last.number + 1) == (source.document, source.number):
            self._put(source.before)
        else:
            self._end_line()
            self._put(_FIRST_BREAK.sub("", source.before))

    def _enter(self, sections: list[Section]) -> bool:
        """Close and open sections until these are the open ones. True if any was opened."""
        while self.open != sections[: len(self.open)]:
            self._close(self.open.pop())
        new = sections[len(self.open) :]
        for section in new:
            if section.parent is None:
                self._end_line()
            self._put(self._kept(section, section.opening))
        self.open += new
        return bool(new)

    def _close(self, section: Section) -> None:
        is_last_of_file = self.last is not None and self.last.section.path()[0] is section.path()[0]
        if section.closing is None:
            self._end_line()
            self._put(
                self._kept(section, self.format.footer(section.opening)).replace("\n", self.frame.newline)
            )
        else:
            closing = self._kept(section, section.closing)
            self._put(closing if is_last_of_file or not self.at_line_start else _FIRST_BREAK.sub("", closing))
            if not is_last_of_file:
                self._end_line()

    def _kept(self, section: Section, text: str) -> str:
        if section.parent or section is self.frame.root:
            return text
        kept = self.format.inner_header(text)
        self.report.losses[Loss.HEADER] += not kept and _says_something(text)
        return kept

    def _end_line(self) -> None:
        if not self.at_line_start:
            self._put(self.frame.newline)

    def _put(self, text: str) -> None:
        if text:
            self.sink.write(text)
            self.at_line_start = text[-1] in "\r\n"
