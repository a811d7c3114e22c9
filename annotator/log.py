"""The log that goes into a problem report. By construction it holds no corpus text and no password.

Of an error it keeps the kind and the places in the code, but never the message, which may quote anything.
Of the user's work it keeps the names of the last actions.
"""

import faulthandler
import re
import time
import traceback
from collections import deque
from contextlib import suppress
from pathlib import Path
from typing import LiteralString

import platformdirs

KEPT_BYTES = 200_000
REPORTED_LINES = 200
_FRAMES = 20  # the innermost
_CRASH_FILE = re.compile(r'(?<=[Ff]ile ")[^"]*(?=")')  # as faulthandler writes it
_BELOW_INSTALLATION = re.compile(
    r".*/(?:site-packages/(.*)|((?:annotator|parsers)/.*)|(?:python3[.0-9]*|Lib)/(.*))|.*/(.*)"
)

_actions: deque[str] = deque(maxlen=30)


def log_path() -> Path:
    return platformdirs.user_data_path("treebank-annotator", appauthor=False) / "log.txt"


def begin() -> None:
    """When the window starts. From now on a crash in native code is logged too."""
    path = log_path()
    with suppress(OSError):
        if path.exists() and path.stat().st_size > 2 * KEPT_BYTES:
            path.write_bytes(path.read_bytes()[-KEPT_BYTES:].partition(b"\n")[2])
        note("The window was started.")
        faulthandler.enable(path.open("ab"))  # which keeps it open


def note(event: LiteralString) -> None:
    _write([event])


def note_action(action_id: str) -> None:
    _actions.append(action_id)


def last_actions() -> str:
    return ", ".join(_actions)


def note_error(error: BaseException, frames: int = _FRAMES) -> None:
    lines, seen = list[str](), list[BaseException]()
    cause: BaseException | None = error
    while cause and not any(cause is each for each in seen):
        number = f" {cause.errno}" if isinstance(cause, OSError) and isinstance(cause.errno, int) else ""
        lines.append(f"{'  caused by ' if seen else ''}{type(cause).__qualname__}{number}")
        for frame, line in list(traceback.walk_tb(cause.__traceback__))[-frames:]:
            lines.append(f"    {_public(frame.f_code.co_filename)}:{line} in {frame.f_code.co_name}")
        seen.append(cause)
        cause = cause.__cause__ or cause.__context__
    _write([*lines, f"  after: {last_actions()}"] if _actions else lines)


def _public(file: str) -> str:
    """Without the folders above the package, which name the user."""
    found = _BELOW_INSTALLATION.fullmatch(file.replace("\\", "/"))
    return next(filter(None, found.groups()), "") if found else file


def _write(lines: list[str]) -> None:
    """Any process may append. A log is never worth an error."""
    with suppress(OSError):
        log_path().parent.mkdir(parents=True, exist_ok=True)
        with log_path().open("a", encoding="utf-8", errors="replace") as stream:
            stream.write(f"{time.strftime('%Y-%m-%d %H:%M:%S')} " + "\n".join(lines) + "\n")


def recent() -> str:
    try:
        lines = log_path().read_text(encoding="utf-8", errors="replace").splitlines()
    except OSError:
        return ""
    return "\n".join(_CRASH_FILE.sub(lambda file: _public(file[0]), line) for line in lines[-REPORTED_LINES:])
