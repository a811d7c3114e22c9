"""The stamp, which tells one state of a project file from all others, those of its copies too.

It is a row among the settings, and holds a random token for the last transaction and that of the one before.
"""

import re
import secrets
import sqlite3

from annotator.project.storage.database import Statement
from annotator.project.storage.rows import UPSERTS, Setting

NAME = "stamp"
PATTERN = re.compile(rb"stamp:([0-9a-f]{16}):([0-9a-f]{16})")
NONE = "0" * 16


def new_token() -> str:
    return secrets.token_hex(8)


def stamping(token: str, previous: str) -> Statement:
    return UPSERTS[Setting], Setting(NAME, f'"stamp:{token}:{previous}"')


def tokens(connection: sqlite3.Connection) -> tuple[str, str]:
    """The last token and the one before."""
    for (value,) in connection.execute("SELECT CAST(value AS BLOB) FROM settings WHERE name = ?", (NAME,)):
        if found := PATTERN.search(value or b""):
            return found[1].decode(), found[2].decode()
    return NONE, NONE
