"""The kinds of compressed file that are read and written: gzip, xz and bzip2."""

import bz2
import gzip
import lzma
import re
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple, cast

READ_ERRORS = (OSError, EOFError, zlib.error, lzma.LZMAError)


class _Compression(NamedTuple):
    magic: re.Pattern[bytes]
    open: Callable[[BinaryIO, Any], Any]  # with the mode


_BY_ENDING = {
    ".gz": _Compression(
        re.compile(rb"\x1f\x8b"), lambda file, mode: gzip.GzipFile("", mode, 6, file, mtime=0)
    ),
    ".xz": _Compression(re.compile(rb"\xfd7zXZ\0"), lzma.LZMAFile),
    ".bz2": _Compression(re.compile(rb"BZh[1-9](?:1AY&SY|\x17rE8P\x90)"), bz2.BZ2File),
}


def unpacking(file: BinaryIO) -> BinaryIO:
    """What a seekable file holds, by its first bytes. That is `file` itself unless it is compressed."""
    file.seek(0)
    start = file.read(10)
    file.seek(0)
    found = next((each for each in _BY_ENDING.values() if each.magic.match(start)), None)
    return cast(BinaryIO, found.open(file, "rb")) if found else file


def packing(file: BinaryIO, path: Path) -> BinaryIO | None:
    """A stream that compresses into `file`, if the ending of its `path` asks for one."""
    found = _BY_ENDING.get(path.suffix.lower())
    return cast(BinaryIO, found.open(file, "wb")) if found else None


def unpacked_name(path: Path) -> Path:
    return path.with_suffix("") if path.suffix.lower() in _BY_ENDING else path
