"""Input and output as every command has them: messages go to standard error as they arise."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path

import typer

from annotator.cli.options import as_wrong_usage
from annotator.cli.progress import status_line
from annotator.formats import sound_trees
from annotator.formats.diagnosis import DamageReport
from annotator.formats.errors import Damage
from annotator.formats.reading import Entry, ReadOptions
from annotator.formats.registry import format_by_ending, format_named, nearest_writable
from annotator.formats.writing import Report, WriteOptions, entry_provenance, write_stream
from annotator.project import is_project
from annotator.treebanks import ReadingProgress, read_entries, write_entries
from parsers.errors import InputError
from parsers.trees import Tree

_MAX_SHOWN = 1000  # broken sentences


def tell(message: str) -> None:
    status_line.clear()
    print(message, file=sys.stderr)


def show_reading(share: float | None, sentences: int) -> None:
    status_line.show("Reading", share, sentences)


class DamageLog:
    """Prints each broken sentence, and fails the command once the sound ones are dealt with."""

    def __init__(self) -> None:
        self._report = DamageReport(_MAX_SHOWN)

    @property
    def count(self) -> int:
        return self._report.count

    def add(self, damage: Damage) -> None:
        for line in self._report.add(damage):
            tell(line)

    def watch(self, entries: Iterable[Entry]) -> Iterator[Entry]:
        for entry in entries:
            if isinstance(entry, Damage):
                self.add(entry)
            yield entry

    def exit_if_any(self) -> None:
        for line in self._report.last_lines():
            tell(line)
        if self.count:
            raise typer.Exit(1)


@contextmanager
def reading(
    paths: Iterable[Path],
    format: str | None = None,
    encoding: str | None = None,
    language: str | None = None,
    progress: ReadingProgress = show_reading,
) -> Iterator[Iterator[Tree]]:
    """The sound trees. Leaving the block exits with status 1 if any sentence was broken."""
    log = DamageLog()
    yield sound_trees(read_entries(paths, ReadOptions(format, encoding, language), tell, progress), log.add)
    status_line.end()
    log.exit_if_any()


def is_standard_output(output: Path | None) -> bool:
    return output is None or str(output) == "-"


def check_output(output: Path | None, format: str | None) -> None:
    """Fail before any work is done if the format cannot be told."""
    if output and not (format or is_standard_output(output) or output.is_dir() or is_project(output)):
        with as_wrong_usage():
            format_by_ending(output)


def write_output(
    entries: Iterable[Entry],
    output: Path | None,
    format: str | None,
    default: str | None = "discbracket",
    encoding: str | None = None,
    reformat: bool = False,
    with_labels: Callable[[str, str], str] | None = None,
) -> None:
    """Standard output gets `format`, else `default`, else the input's format."""
    check_output(output, format)
    remaining = iter(entries)
    first = next(remaining, None)
    if first is None:
        raise InputError("There is no sentence to write.")
    if output and not is_standard_output(output):
        report = write_entries(chain([first], remaining), output, WriteOptions(format, encoding, reformat))
    else:
        source = entry_provenance(first)
        name = format or default or (nearest_writable(source.document.format) if source else "discbracket")
        options = WriteOptions(name, encoding or "utf-8", reformat, with_labels=with_labels)
        status_line.give_way()
        sys.stdout.flush()
        report = write_stream(chain([first], remaining), sys.stdout.buffer, format_named(name, True), options)
    status_line.end()
    tell_notes(report)


def tell_notes(report: Report) -> None:
    for note in report.notes:
        tell(f"Note: {note}.")
