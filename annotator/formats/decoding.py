"""The one place where bytes become text: standard input, compression, byte-order marks and encodings."""

import codecs
import io
import re
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import islice
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple, TextIO, cast

from annotator.formats.code_pages import guess_code_page
from annotator.formats.compression import READ_ERRORS, unpacking
from annotator.formats.errors import FormatError, quoted
from annotator.formats.limits import ENCODING_SAMPLE, MAX_INFLATION, SAMPLE

STANDARD_INPUT = "-"
UNDECODABLE = re.compile("[\udc00-\udcff]")
"""A byte that is not valid in the encoding becomes one of these, and breaks only its own sentence."""

_BLOCK = 1 << 20
_GLANCE = 1 << 16  # bytes that show whether this is text at all
_MAX_EVIDENCE = 5_000  # lines
_PROOF = 100_000  # bytes outside ASCII, after which more would not change the decision
_MARKS = {  # UTF-32 first: its mark begins like that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_FOREIGN = {
    b"PK\x03\x04": "a ZIP archive or an office document. Unpack it, or save it as plain text",
    b"\x28\xb5\x2f\xfd": "compressed with Zstandard. Unpack it first, or use gzip, xz or bzip2",
    b"%PDF-": "a PDF document. Save its text as a plain text file",
    b"{\\rtf": "an RTF document. Save it as plain text",
    b"SQLite format 3\0": "a database. Open a project by its own path",
}
_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)""")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1b-\x1f]")
_ALIASES = {"latin-9": "iso8859-15", "ansi": "cp1252", "utf-8-sig": "utf-8"}


def _keep_bytes(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return "".join(chr(0xDC00 + byte) for byte in error.object[error.start : error.end]), error.end


# Like "surrogateescape", which however fails on the bytes of a UTF-16 file that was cut short.
codecs.register_error("keep-bytes", _keep_bytes)


class Decoded(NamedTuple):
    stream: TextIO  # line endings are not translated
    sample: str  # its beginning
    encoding: str
    byte_order_mark: bool
    guessed: bool  # nothing in the file proves the encoding
    bytes_read: Callable[[], int]  # of the file on disk, for progress


def encoding_named(name: str) -> str:
    """Python's name of an encoding that the user or a file named."""
    try:
        codec = codecs.lookup(_ALIASES.get(name.lower(), name))
        "a".encode(codec.name)  # refuses base64 and other codecs that are no encodings of text
    except (LookupError, ValueError):
        raise FormatError(
            f"There is no encoding {quoted(name)}. Try --encoding utf-8, latin-1, latin-9 or windows-1252."
        ) from None
    return codec.name


@contextmanager
def open_text(path: Path, encoding: str | None = None) -> Iterator[Decoded]:
    with ExitStack() as stack:
        raw = stack.enter_context(_open_seekable(path))
        data = unpacking(raw)
        if data is not raw:
            _check_inflation(data, raw)
        head = _head(data)
        mark = next((mark for mark in _MARKS if head.startswith(mark)), b"")
        guessed = False
        if mark:
            encoding = _MARKS[mark]
        elif encoding:
            encoding = encoding_named(encoding)
            if encoding in ("utf-16", "utf-32"):
                encoding += "-be" if head.startswith(b"\0") else "-le"
        else:
            encoding, guessed = _detect(data, head[:_GLANCE])
        if _is_binary(head[len(mark) : _GLANCE].decode(encoding, "keep-bytes")):
            raise FormatError("This is not a text file. If it is, name its encoding with --encoding.")
        sample = head[len(mark) :].decode(encoding, "replace")
        data.seek(len(mark))
        stream = stack.enter_context(io.TextIOWrapper(data, encoding, "keep-bytes", newline=""))
        yield Decoded(stream, sample, encoding, bool(mark), guessed, raw.tell)


class _RewindablePipe(io.RawIOBase):
    """Copies what it reads to a temporary file, since the encoding is told before the text is read."""

    def __init__(self, pipe: BinaryIO, copy: BinaryIO) -> None:
        self._pipe, self._copy = pipe, copy

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        return self._copy.seek(offset, whence)

    def readinto(self, buffer: Any) -> int:
        block = self._copy.read(len(buffer))
        if not block:
            self._copy.write(block := self._pipe.read(len(buffer)))
        buffer[: len(block)] = block
        return len(block)


@contextmanager
def _open_seekable(path: Path) -> Iterator[BinaryIO]:
    with ExitStack() as stack:
        is_file = str(path) != STANDARD_INPUT
        stream = stack.enter_context(path.open("rb")) if is_file else sys.stdin.buffer
        if not is_file or not stream.seekable():
            stream = io.BufferedReader(_RewindablePipe(stream, stack.enter_context(tempfile.TemporaryFile())))
        yield stream


def _blocks(data: BinaryIO, limit: int) -> Iterator[bytes]:
    """The first `limit` bytes. A broken archive is reported later, at the sentence where it breaks."""
    data.seek(0)
    with suppress(*READ_ERRORS):
        while limit and (block := cast(io.BufferedIOBase, data).read1(min(_BLOCK, limit))):
            limit -= len(block)
            yield block


def _check_inflation(unpacked: BinaryIO, packed: BinaryIO) -> None:
    size = sum(map(len, _blocks(unpacked, ENCODING_SAMPLE)))
    if size == ENCODING_SAMPLE and size > MAX_INFLATION * packed.tell():
        raise FormatError(
            f"The file unpacks to more than {MAX_INFLATION} times its size, which no real corpus does. "
            "If it is one, unpack it first."
        )


def _head(data: BinaryIO) -> bytes:
    head = b"".join(_blocks(data, SAMPLE))
    for magic, description in _FOREIGN.items():
        if head.startswith(magic):
            raise FormatError(f"This is {description}.")
    return head


def _is_binary(sample: str) -> bool:
    return len(_CONTROL.findall(sample)) > len(sample) / 50 + 1


def _detect(data: BinaryIO, head: bytes) -> tuple[str, bool]:
    """The encoding of a file that has no byte-order mark, and whether it is a guess."""
    for offset, name in enumerate(("utf-16-be", "utf-16-le")):
        if head[offset::2].count(0) > len(head) / 16 > head[1 - offset :: 2].count(0) * 4:
            return name, False
    if _is_binary(head.decode("latin-1")):
        return "latin-1", False  # for the caller to refuse
    valid, invalid, evidence = _try_utf8(data)
    declaration = _DECLARATION.match(head)
    declared = encoding_named(declaration[1].decode()) if declaration else "utf-8"
    # An editor that saves a file in another encoding leaves the declaration as it was.
    if declared not in ("utf-8", "ascii") and not declared.startswith(("utf-16", "utf-32")):
        return ("utf-8" if valid and not invalid else declared), False
    if valid >= invalid:
        return "utf-8", False
    return guess_code_page(evidence), True


def _try_utf8(data: BinaryIO) -> tuple[int, int, list[tuple[int, bytes]]]:
    """Count the valid continuation bytes and the invalid bytes; give the lines that have the latter."""
    decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")
    valid = invalid = 0
    line = 1
    evidence: list[tuple[int, bytes]] = []
    for block in _blocks(data, ENCODING_SAMPLE):
        text = decoder.decode(block)
        if not text.isascii():
            encodable = text.encode("utf-8", "ignore")
            bad = len(text.encode("utf-8", "replace")) - len(encodable)
            invalid += bad
            valid += len(encodable) + bad - len(text)
            if bad and len(evidence) < _MAX_EVIDENCE:
                lines = enumerate(block.split(b"\n"), line)
                found = ((number, part[:_GLANCE]) for number, part in lines if not part.isascii())
                evidence += islice(found, _MAX_EVIDENCE)
        line += block.count(b"\n")
        if valid + invalid > _PROOF:
            break
    return valid, invalid, evidence
