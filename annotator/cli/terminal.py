"""What a command must see to itself on Windows, and gets from the shell elsewhere."""

import glob
import io
import os
import re
import sys
from collections.abc import Sequence

_FILE_PATTERN = re.compile(r"[^<>|\"]*[*?][^<>|\"]*\.[\w*]+|[^<>|\"]*\\[^<>|\"]*\*")


def prepare_streams() -> None:
    """Output is UTF-8, whatever the code page. `pythonw` and some launchers give no streams at all."""
    for name, errors in (("stdout", "replace"), ("stderr", "backslashreplace")):
        if (stream := getattr(sys, name)) is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: PTH123, SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors=errors)


def with_wildcards_expanded(arguments: Sequence[str]) -> list[str]:
    """Only what looks like *.mrg or texts\\* and matches files, so that the * of a query stays."""
    expanded = []
    for argument in arguments:
        is_pattern = _FILE_PATTERN.fullmatch(argument)
        found = glob.glob(argument.replace("[", "[[]")) if is_pattern else []  # noqa: PTH207 (it may be absolute)
        expanded += sorted(found) or [argument]
    return expanded
