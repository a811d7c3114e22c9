"""Results as CSV."""

import csv
import io
from collections.abc import Iterable
from pathlib import Path
from typing import BinaryIO

from annotator.formats.output import atomic_output
from annotator.project import is_project
from parsers.errors import InputError

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")


def save_csv(rows: Iterable[Iterable[str | int]], path: Path, inputs: Iterable[Path]) -> None:
    refuse_input(path, inputs)
    with atomic_output(path) as stream:
        write_csv(rows, stream)


def refuse_input(output: Path, inputs: Iterable[Path]) -> None:
    if output.exists() and (is_project(output) or any(p.exists() and output.samefile(p) for p in inputs)):
        raise InputError(f"{output}: This is a source or a project, and stays as it is. Choose another name.")


def write_csv(rows: Iterable[Iterable[str | int]], stream: BinaryIO, for_file: bool = True) -> None:
    """A file begins with a byte-order mark, without which Excel would not read it as UTF-8."""
    text = io.TextIOWrapper(stream, "utf-8-sig" if for_file else "utf-8", "replace", newline="")
    try:
        csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(map(_as_text, row) for row in rows)
    finally:
        text.detach()


def _as_text(cell: str | int) -> str | int:
    """A spreadsheet would run a cell such as =1+1, so an apostrophe marks it as text."""
    is_formula = isinstance(cell, str) and cell.lstrip(" ").startswith(_FORMULA_STARTS)
    return f"'{cell}" if is_formula else cell
