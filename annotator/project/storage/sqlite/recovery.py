"""Before a project is opened: keeping SQLite from replaying a journal that belongs to another file.

SQLite pairs a file and its journal by their names alone. If a backup is copied over a project after a crash,
the crash's journal would be replayed into the backup and ruin it. Such a journal is renamed here.
"""

import mmap
import sqlite3
import struct
from contextlib import closing
from pathlib import Path

from annotator.project.storage.sqlite import stamp
from annotator.project.storage.sqlite.connections import beside, connect, structural_fault

# From SQLite's page "Database File Format".
_JOURNAL_HEADER = struct.Struct(">8s12xII")  # magic, sector size, page size; the page records follow
_JOURNAL_MAGIC = bytes.fromhex("d9d505f920a163d7")
_RECORD_OF_PAGE_1 = b"\0\0\0\1SQLite format 3\0"
_PAGE_NUMBER_SIZE = 4
_CHANGE_COUNTER = slice(24, 28)
_WRITE_VERSION, _WRITE_AHEAD = 18, 2


def has_journal(path: Path) -> bool:
    return beside(path, "-journal").exists() or beside(path, "-wal").exists()


def set_foreign_journals_aside(path: Path) -> None:
    """Only for the holder of the edit lock, since an editor's journal changes while it is looked at."""
    if not has_journal(path):
        return
    with path.open("rb") as stream:
        header = stream.read(100)
    for suffix, belongs in (("-journal", _journal_belongs), ("-wal", _log_belongs)):
        journal = beside(path, suffix)
        # A file that is not whole by itself needs its journal, whatever that looks like.
        if journal.exists() and not belongs(path, header, journal) and _is_whole(path, "immutable=1"):
            journal.replace(beside(path, f"{suffix}.stale"))
            beside(path, "-shm").unlink(missing_ok=True)


def _journal_belongs(path: Path, header: bytes, journal: Path) -> bool:
    """A journal holds pages as they were before a transaction. The file must be from just before or after."""
    if journal.stat().st_size < _JOURNAL_HEADER.size:
        return True
    with journal.open("rb") as stream, mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ) as data:
        magic, sector_size, page_size = _JOURNAL_HEADER.unpack(data[: _JOURNAL_HEADER.size])
        if magic != _JOURNAL_MAGIC:  # the commit had not begun, and SQLite ignores it
            return True
        if (start := data.find(_RECORD_OF_PAGE_1)) >= 0:
            before = data[start + _PAGE_NUMBER_SIZE : start + len(header)][_CHANGE_COUNTER]
            if int.from_bytes(header[_CHANGE_COUNTER]) - int.from_bytes(before) not in (0, 1):
                return False
        # An editor writes the stamp first, so that its page is the first in the journal.
        stamps = stamp.PATTERN.findall(data[sector_size : sector_size + _PAGE_NUMBER_SIZE + page_size])
    try:
        with closing(connect(path, "immutable=1")) as connection:
            tokens = stamp.tokens(connection)
    except (sqlite3.Error, UnicodeDecodeError):  # half written
        return True
    return not stamps or any(token.decode() in tokens for token, _ in stamps)


def _log_belongs(path: Path, header: bytes, log: Path) -> bool:
    """Release 0.1 kept a write-ahead log while a project was open, and marked the file for that time."""
    return header[_WRITE_VERSION] == _WRITE_AHEAD and _is_whole(path, "mode=ro")


def _is_whole(path: Path, options: str) -> bool:
    with closing(connect(path, options)) as connection:
        return structural_fault(connection) is None
