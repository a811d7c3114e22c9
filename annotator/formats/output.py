"""From text to bytes on disk: all of a file or none of it, in the encoding that it had."""

import codecs
import glob
import os
import re
import secrets
import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from annotator.formats.compression import packing
from annotator.formats.decoding import UNDECODABLE
from annotator.formats.errors import FormatError
from parsers.storage.files import replace_file, sync_file

_DECLARED = re.compile(r"""^(\s*<\?xml[^>]*?encoding\s*=\s*["'])([\w.-]+)""")
_XML_NAMES = {"iso8859-1": "ISO-8859-1", "iso8859-15": "ISO-8859-15", "cp1252": "windows-1252"}
_ABANDONED_AFTER = 3600  # seconds without a write


def scratch_beside(path: Path) -> Path:
    """A hidden name in the same folder, from which a file can be moved to `path` in one step.

    Such files that a killed program has left for the same `path` are removed.
    """
    prefix = f".{path.name[:50]}."
    for old in path.parent.glob(f"{glob.escape(prefix)}{'[0-9a-f]' * 8}.part"):
        with suppress(OSError):
            if time.time() - old.stat().st_mtime > _ABANDONED_AFTER:
                old.unlink()
    return path.with_name(f"{prefix}{secrets.token_hex(4)}.part")


def sync_folder(folder: Path) -> None:
    """Make a new name in the folder outlast a power cut. Windows and some file systems do not offer this."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


@contextmanager
def atomic_output(path: Path) -> Iterator[BinaryIO]:
    """`path` keeps its old content until the new one is complete and on the disk."""
    try:
        if path.exists() and not path.is_file():  # a pipe or a device, which must not be replaced
            with path.open("wb") as stream:
                yield stream
        else:
            with _replacing(path.resolve()) as stream, ExitStack() as stack:
                packed = packing(stream, path)
                yield stack.enter_context(packed) if packed else stream
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = error.strerror or error
        raise FormatError(
            f"{path}: Cannot write: {cause}. Nothing was changed; choose another place."
        ) from error


@contextmanager
def _replacing(path: Path) -> Iterator[BinaryIO]:
    if path.exists():
        path.open("ab").close()  # moving would replace even a file that is write-protected
    scratch = scratch_beside(path)
    try:
        with scratch.open("xb") as stream:
            yield stream
            stream.flush()
            sync_file(stream.fileno())
        if path.exists():
            shutil.copymode(path, scratch)
        replace_file(scratch, path)
        sync_folder(path.parent)
    finally:
        with suppress(OSError):
            scratch.unlink()


class TextSink:
    """Encodes text. If a character turns up that the encoding lacks, the whole file becomes UTF-8."""

    def __init__(self, stream: BinaryIO, encoding: str, byte_order_mark: bool, old_encoding: str) -> None:
        self.encoding = encoding
        self.lacking = ""
        self._stream = stream
        self._mark = "\ufeff" if byte_order_mark else ""
        self._old_encoding = old_encoding
        self._is_new = True
        self._encoder = codecs.getincrementalencoder(encoding)("surrogateescape")
        self._held = None  # the text so far, as long as the encoding may yet fail
        if not encoding.startswith("utf"):
            self._held = tempfile.TemporaryFile("w+", encoding="utf-8", errors="surrogatepass", newline="")  # noqa: SIM115

    def write(self, text: str) -> None:
        if self._held is None:
            self._emit(text)
            return
        self._held.write(text)
        try:
            text.encode(self.encoding, "surrogateescape")
        except UnicodeEncodeError as error:
            self.lacking = self.lacking or text[error.start]

    def finish(self) -> None:
        if self._held is not None:
            if self.lacking:
                self.encoding, self._encoder = (
                    "utf-8",
                    codecs.getincrementalencoder("utf-8")("surrogateescape"),
                )
            self._held.seek(0)
            while block := self._held.read(1 << 20):
                self._emit(block)
        self._stream.flush()

    def close(self) -> None:
        if self._held is not None:
            self._held.close()

    def _emit(self, text: str) -> None:
        if self._is_new and text:
            self._is_new = False
            if self.encoding != self._old_encoding:
                name = _XML_NAMES.get(self.encoding, self.encoding.upper())
                text = _DECLARED.sub(lambda match: match[1] + name, text)
            text = self._mark + text
        try:
            self._stream.write(self._encoder.encode(text))
        except UnicodeEncodeError:  # bytes of a broken sentence, which this encoding cannot carry
            self._stream.write(
                self._encoder.encode(UNDECODABLE.sub("\ufffd", text).encode("utf-8", "replace").decode())
            )
